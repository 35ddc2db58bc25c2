"""One change to a network, in a form that can be saved and applied to another."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, Protocol

import numpy as np

from tuflp_core.analysis.scenarios import plant_limits
from tuflp_core.io.language.kinds import SETTINGS
from tuflp_core.model import InputError, Network, Settings
from tuflp_core.model.arrays import Bools, assign
from tuflp_core.model.ids import id_hint, id_texts, matching_id
from tuflp_core.model.settings import AMOUNTS, LEGS
from tuflp_core.model.sites import STATUSES, Sites
from tuflp_core.text import names, number, suggestion

TARGETS = {
    "demand": "Demand",
    "transport": "Transport costs",
    **{f"transport.{leg}": f"{leg.capitalize()} transport costs" for leg in LEGS},
    "dcs.status": "DC status",
    "dcs.fixed_cost": "DC fixed costs",
    "dcs.unit_cost": "DC handling costs",
    "dcs.capacity": "DC capacity",
    "plants.status": "Plant status",
    "plants.fixed_cost": "Plant fixed costs",
    "plants.unit_cost": "Production costs",
    "plants.capacity": "Plant capacity",
}
"""What an edit can change besides a setting, each with its name on screen."""
NOUNS = {"dcs": "DC", "plants": "plant", "clients": "client"}
VERBS = {"open": "Open", "closed": "Close", "candidate": "Leave the choice open for"}


class Change(Protocol):
    """An `Edit`, or a change that an analysis makes for itself."""

    def apply(self, network: Network) -> Network: ...


@dataclass(frozen=True)
class Edit:
    """Set `target`, one of `TARGETS` or a setting's key, `to` a value, or multiply it by `times`.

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
        if self.to == math.inf and self.target.endswith(".capacity"):
            assign(self, to=None)
        if fault := self._fault():
            raise InputError(fault)

    @property
    def table(self) -> str:
        return table_of(self.target)

    def apply(self, network: Network) -> Network:
        """Raises `InputError` if the edit does not fit the network."""
        if self.target in SETTINGS:
            return self._with_setting(network)
        if not self.table:
            return _with_transport(network, self.target.partition(".")[2], self.times or 0.0)
        sites = getattr(network, self.table)
        is_picked = self._picked(sites)
        if self.target == "demand":
            return self._with_demand(network, is_picked)
        if self.target == "plants.capacity":
            if self.times is not None:
                return plant_limits.scaled(network, is_picked, self.times)
            return plant_limits.set_to(network, is_picked, np.inf if self.to is None else self.to)
        column = self.target.partition(".")[2]
        changed = self._changed(np.array(getattr(sites, column)), is_picked)
        network = network.replace(**{self.table: dataclasses.replace(sites, **{column: changed})})
        return self._with_supply(network, is_picked)

    def __str__(self) -> str:
        picked = "" if self.among is None else names(self.among, 4)
        if self.target.endswith(".status"):
            noun = NOUNS[self.table]
            who = f"{noun}{'s' * (len(self.among or ()) > 1)} {picked}"
            if self.among is None or self.by != "id":
                who = f"every {noun}" + f" whose {self.by} is {picked}" * bool(picked)
            return f"{VERBS[self.to]} {who}"
        what = TARGETS.get(self.target, self.target) + f' for "{self.product}"' * bool(self.product)
        where = picked and (f" at {picked}" if self.by == "id" else f" where {self.by} is {picked}")
        if self.times is not None:
            return f"{what}{where} {100 * (self.times - 1):+.4g}%"
        is_number = isinstance(self.to, Real) and not isinstance(self.to, bool)
        return f"{what}{where} = {number(self.to) if is_number else str(self.to).lower()}"

    def _fault(self) -> str:
        target, known = self.target, (*TARGETS, *SETTINGS)
        if target not in known:
            return f'There is nothing called "{target}" to edit.{suggestion(str(target), known)}'
        if self.among is not None and not (self.table and self.among):
            return f"{target}: pick at least one site." if self.table else f"{target} has no sites."
        if self.product and target != "demand":
            return "Only demand is edited by product."
        if self.times is not None:
            is_amount = target in (*AMOUNTS, "circuity", *TARGETS) and "status" not in target
            is_factor = is_amount and self.to is None and _is_amount(self.times)
            return "" if is_factor else f"{target} cannot be multiplied by {self.times!r}."
        if target in SETTINGS:
            try:
                Settings(**{target: self.to})
            except TypeError:
                return f"{target} cannot be {self.to!r}."
            return ""
        if target.endswith(".status"):
            return "" if self.to in STATUSES else f"A status is one of {', '.join(STATUSES)}."
        if self.table in ("", "clients"):
            return f"{target} is changed by a factor: give times."
        is_valid = _is_amount(self.to) or (self.to is None and target.endswith(".capacity"))
        return "" if is_valid else f"{target} cannot be {self.to!r}. Enter a number, 0 or more."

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
        if (cells := sites.ids if self.by == "id" else sites.extra.get(self.by)) is None:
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

    def _changed(self, values: np.ndarray, is_picked: Bools) -> np.ndarray:
        if self.times is None:
            return np.where(is_picked, np.inf if self.to is None else self.to, values)
        if self.times and np.isinf(values[is_picked]).all() and is_picked.any():
            raise InputError(plant_limits.NO_LIMIT)
        return np.where(is_picked, values * self.times if self.times else 0.0, values)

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
        return with_demand(network, self._changed(orders.quantity, is_picked))


def table_of(target: str) -> str:
    """The sites that an edit of this target can pick from, or blank."""
    table = "clients" if target == "demand" else target.partition(".")[0]
    return table if table in NOUNS else ""


def targets_for(network: Network) -> list[str]:
    """What is worth editing in this network."""
    absent = {f"transport.{leg}" for leg in LEGS if leg not in priced_legs(network)}
    absent |= {target for target in TARGETS if table_of(target) == "plants" and not network.plants}
    absent |= {"currency", "unit", "distance_unit"}  # which would not convert the figures
    return [target for target in (*TARGETS, *SETTINGS) if target not in absent]


def with_demand(network: Network, quantity: np.ndarray) -> Network:
    """With another quantity for each row of `network.orders`."""
    if network.demand is None:
        return network.replace(clients=dataclasses.replace(network.clients, demand=quantity))
    return network.replace(demand=dataclasses.replace(network.demand, quantity=quantity))


def apply_edits(network: Network, edits: Sequence[Change]) -> Network:
    for edit in edits:
        network = edit.apply(network)
    return network


def priced_legs(network: Network) -> list[str]:
    """The legs that have transport costs of their own."""
    legs = network.inbound_leg, network.outbound_leg, network.direct_leg
    has_routes = network.routes is not None
    return [leg.name for leg in legs if leg.exists and (leg.name == "direct" or not has_routes)]


def _with_transport(network: Network, only: str, times: float) -> Network:
    """Both a leg's rate and its listed costs change."""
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
