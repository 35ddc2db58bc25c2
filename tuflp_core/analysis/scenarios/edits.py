"""One change to a network, in a form that can be saved and applied to another."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, Protocol

import numpy as np

from tuflp_core.analysis.scenarios import plant_limits
from tuflp_core.analysis.scenarios.targets import (
    DEMAND,
    TARGETS as TARGETS,
    is_scalable,
    priced_legs as priced_legs,
    spec_of,
    table_of,
)
from tuflp_core.model import InputError, Network, Settings
from tuflp_core.model.arrays import Bools, Floats, assign
from tuflp_core.model.ids import id_hint, id_texts, matching_id
from tuflp_core.model.schema import NOUNS as NOUNS, SETTINGS, Kind, Sites, Spec
from tuflp_core.text import names, number, plural, suggestion

MOST_SITES_NAMED = 4
VERBS = {"open": "Open", "closed": "Close", "candidate": "Leave the choice open for"}


class Change(Protocol):
    """An `Edit`, or a change that an analysis makes for itself."""

    def apply(self, network: Network) -> Network: ...


@dataclass(frozen=True)
class Edit:
    """Set `target` `to` a value, or multiply it by `times`. A wrong edit raises `InputError`.

    A target is a setting's key, a column of the sites such as "dcs.fixed_cost", "demand" (of one
    `product`, or all), "transport", or one leg's transport such as "transport.inbound".
    `among` picks sites by their ids, or by their cells in the column `by`. None picks all.
    For a setting or a capacity, `to=None` is no limit. Demand and transport are only multiplied.
    A plant's capacity and unit cost include its rows in `supply`.

        Edit("max_dcs", to=4)
        Edit("plants.status", to="closed", among=["Cali"])
        Edit("demand", times=1.2, by="region", among=["North"], product="chilled")
    """

    target: str
    _: KW_ONLY
    to: Any = None
    times: float | None = None
    among: Sequence[Any] | None = None
    by: str = "id"
    product: str = ""

    def __post_init__(self) -> None:
        if self.among is not None:
            is_blank = isinstance(self.among, str) and not self.among  # which picks blank cells
            assign(self, among=("",) if is_blank else id_texts(self.among))
        if self.product is not None:
            assign(self, product=str(self.product))
        for name in ("to", "times"):
            if isinstance(value := getattr(self, name), np.generic):
                assign(self, **{name: value.item()})
        spec = spec_of(self.target)
        if self.to == math.inf and spec is not None and spec.is_limit:
            assign(self, to=None)  # JSON has no infinity
        if fault := self._fault():
            raise InputError(fault)

    @property
    def table(self) -> str:
        """The table of sites that it picks from, or blank."""
        return table_of(self.target)

    def apply(self, network: Network) -> Network:
        """The changed network. Raises `InputError` if the edit does not fit it."""
        if self.target in SETTINGS:
            return self._with_setting(network)
        if not self.table:
            _, _, leg = self.target.partition(".")
            return _with_transport(network, leg, self.times or 0.0)
        sites = getattr(network, self.table)
        is_picked = self._picked(sites)
        if (spec := spec_of(self.target)) is None:
            return self._with_demand(network, is_picked)
        value = spec.default if self.to is None else self.to
        if self.target == "plants.capacity":
            if self.times is not None:
                return plant_limits.scaled(network, is_picked, self.times)
            return plant_limits.set_to(network, is_picked, value)
        values = np.array(getattr(sites, spec.field))
        if self.times is None:
            values = np.where(is_picked, value, values)
        else:
            values = _multiplied(values, is_picked, self.times)
        changed = dataclasses.replace(sites, **{spec.field: values})
        return self._with_supply(network.replace(**{self.table: changed}), is_picked)

    def __str__(self) -> str:
        if self.target.endswith(".status"):
            return f"{VERBS[self.to]} {self._who()}"
        what = TARGETS.get(self.target, self.target)
        if self.product:
            what += f' for "{self.product}"'
        if self.among is not None:
            picked = names(self.among, MOST_SITES_NAMED)
            what += f" at {picked}" if self.by == "id" else f" where {self.by} is {picked}"
        if self.times is not None:
            return f"{what} {100 * (self.times - 1):+.4g}%"
        is_number = isinstance(self.to, Real) and not isinstance(self.to, bool)
        return f"{what} = {number(self.to) if is_number else str(self.to).lower()}"

    def _who(self) -> str:
        noun = NOUNS[self.table]
        if self.among is None:
            return f"every {noun}"
        picked = names(self.among, MOST_SITES_NAMED)
        if self.by == "id":
            return f"{plural(noun, len(self.among))} {picked}"
        return f"every {noun} whose {self.by} is {picked}"

    def _fault(self) -> str:
        """What is wrong with the edit, whatever the network. Blank if nothing is."""
        target, known = self.target, (*TARGETS, *SETTINGS)
        if target not in known:
            return f'There is nothing called "{target}" to edit.{suggestion(str(target), known)}'
        if self.among is not None and not self.table:
            return f"{target} has no sites."
        if self.among is not None and not self.among:
            return f"{target}: pick at least one site."
        if self.product and target != DEMAND:
            return "Only demand is edited by product."
        if self.times is not None:
            is_factor = is_scalable(target) and self.to is None and _is_amount(self.times)
            return "" if is_factor else f"{target} cannot be multiplied by {self.times!r}."
        if (spec := spec_of(target)) is None:
            return f"{target} is changed by a factor: give times."
        if target in SETTINGS:
            return self._setting_fault()
        return self._cell_fault(spec)

    def _setting_fault(self) -> str:
        """A value that is out of range raises the settings' own error."""
        try:
            Settings(**{self.target: self.to})
        except TypeError:
            return f"{self.target} cannot be {self.to!r}."
        return ""

    def _cell_fault(self, spec: Spec) -> str:
        if spec.kind is Kind.CHOICE:
            is_valid = self.to in spec.choices
            return "" if is_valid else f"A {spec.noun} is one of {', '.join(spec.choices)}."
        if spec.kind is Kind.SWITCH:
            remedy = spec.fault(self.to)
        else:
            is_valid = _is_amount(self.to) or (self.to is None and spec.may_be_unset)
            remedy = "" if is_valid else f"Enter a number, {spec.range_in_words}."
        return f"{self.target} cannot be {self.to!r}. {remedy}" if remedy else ""

    def _with_setting(self, network: Network) -> Network:
        if self.times is None:
            return network.with_settings(**{self.target: self.to})
        if (value := getattr(network.settings, self.target)) is None:
            raise InputError(f"{self.target} is not set, so it cannot be multiplied.")
        return network.with_settings(**{self.target: value * self.times})

    def _picked(self, sites: Sites) -> Bools:
        noun = NOUNS[self.table]
        if not sites:
            raise InputError(f"The network has no {noun}s.")
        if self.among is None:
            return np.ones(len(sites), bool)
        cells = sites.ids if self.by == "id" else sites.extra.get(self.by)
        if cells is None:
            hint = suggestion(self.by, sites.extra)
            raise InputError(f'The {noun}s have no column "{self.by}".{hint}')
        texts = id_texts(cells)
        present = dict.fromkeys(texts)
        found = {each: matching_id(each, present) for each in self.among}
        if lacking := [each for each in found if found[each] is None]:
            hint = id_hint(lacking[0], present)
            raise InputError(f"No {noun} has the {self.by} {names(lacking)}.{hint}")
        wanted = set(found.values())
        return np.array([cell in wanted for cell in texts], bool)

    def _with_supply(self, network: Network, is_picked: Bools) -> Network:
        """A plant's production costs are partly in the supply table, where they add to its own."""
        supply = network.supply
        if self.target != "plants.unit_cost" or supply is None:
            return network
        factor = 0.0 if self.times is None else self.times  # a cost that is set is the whole cost
        changed = np.where(is_picked[supply.plant], factor * supply.unit_cost, supply.unit_cost)
        return network.replace(supply=dataclasses.replace(supply, unit_cost=changed))

    def _with_demand(self, network: Network, is_picked: Bools) -> Network:
        orders = network.orders
        is_picked = is_picked[orders.client]
        if self.product:
            if (product := matching_id(self.product, network.products)) is None:
                hint = id_hint(self.product, network.products)
                raise InputError(f'There is no product "{self.product}".{hint}')
            is_picked &= orders.product == network.products.index(product)
        return with_demand(network, _multiplied(orders.quantity, is_picked, self.times or 0.0))


def _multiplied(values: Floats, is_picked: Bools, times: float) -> Floats:
    if times == 0:  # which makes 0 of no limit too, where the product would be NaN
        return np.where(is_picked, 0.0, values)
    if is_picked.any() and np.isinf(values[is_picked]).all():
        raise InputError(plant_limits.NO_LIMIT)
    return np.where(is_picked, values * times, values)


def with_demand(network: Network, quantity: np.ndarray) -> Network:
    """With another quantity for each row of `network.orders`."""
    if network.demand is None:
        return network.replace(clients=dataclasses.replace(network.clients, demand=quantity))
    return network.replace(demand=dataclasses.replace(network.demand, quantity=quantity))


def apply_edits(network: Network, edits: Sequence[Change]) -> Network:
    for edit in edits:
        network = edit.apply(network)
    return network


def _with_transport(network: Network, only: str, times: float) -> Network:
    """Of one leg, or of all if `only` is blank. Both a leg's rate and its listed costs change."""
    legs = priced_legs(network)
    if only and only not in legs:
        raise InputError(f"The network has no separate {only} costs.")
    tables: dict[str, Any] = {}
    rates: dict[str, Any] = {}
    for name in [only] if only else [*legs, "routes"]:
        if (table := getattr(network, name)) is not None:
            tables[name] = dataclasses.replace(table, unit_cost=table.unit_cost * times)
        if (rate := getattr(network.settings, f"{name}_rate", None)) is not None:
            rates[f"{name}_rate"] = rate * times
    return network.replace(**tables, settings=dataclasses.replace(network.settings, **rates))


def _is_amount(value: Any) -> bool:
    return isinstance(value, int | float) and 0 <= value < math.inf
