"""One change to a network, in a form that can be saved and applied to another."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, Protocol

import numpy as np

from tuflp_core.analysis.scenarios import dc_options, freight, plant_limits
from tuflp_core.analysis.scenarios.columns import NewValue
from tuflp_core.analysis.scenarios.picking import picked, product_position, usual_column
from tuflp_core.analysis.scenarios.targets import (
    DEMAND,
    TARGETS as TARGETS,
    is_scalable,
    priced_legs as priced_legs,
    rows_of,
    spec_of,
    table_of,
    takes_product,
)
from tuflp_core.model import InputError, Network, Settings
from tuflp_core.model.arrays import Bools, assign
from tuflp_core.model.ids import id_texts
from tuflp_core.model.schema import NOUNS as NOUNS, SETTINGS, Kind, Spec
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
    A plant's capacity and unit cost include its rows in `supply`, and a DC's figures include its
    rows in `sizes` and `dc_products`.

    The numbers of three more tables are targets too:

    - "rates.load" and so on, or "rates.charges" to multiply all the charges. `among` picks modes,
      unless `by` is "leg", or "leg and mode" for cells such as "outbound: truckload".
    - "sizes.capacity" and so on. `among` picks DCs, unless `by` is "size", or "dc and size" for
      cells such as "Cali: large".
    - "dc_products.capacity" and "dc_products.unit_cost", for one `product` or all. `among` picks
      DCs, and setting a value adds the rows that are missing.

    For example:

        Edit("max_dcs", to=4)
        Edit("plants.status", to="closed", among=["Cali"])
        Edit("demand", times=1.2, by="region", among=["North"], product="chilled")
        Edit("rates.charges", times=1.1, among=["truckload"])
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
        if self.to == math.inf and spec is not None and _may_be_unlimited(spec):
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
        table, _, column = self.target.partition(".")
        if not (rows := rows_of(self.target)):
            return freight.with_transport(network, column, self.times or 0.0)
        is_picked = picked(network, rows, self.among, self.by)
        new = self._new_value()
        if self.target == DEMAND:
            return self._with_demand(network, is_picked)
        if table == "rates":
            return freight.with_rates(network, self.target, is_picked, self.product, new)
        if table == "sizes":
            return network.replace(**dc_options.changed_sizes(network, column, is_picked, new))
        if table == "dc_products":
            tables = dc_options.changed_products(network, column, is_picked, self.product, new)
            return network.replace(**tables)
        return self._with_sites(network, is_picked, new)

    def __str__(self) -> str:
        if self.target.endswith(".status"):
            return f"{VERBS[self.to]} {self._who()}"
        what = TARGETS.get(self.target, self.target)
        if self.product:
            what += f' for "{self.product}"'
        if self.among is not None:
            cells = names(self.among, MOST_SITES_NAMED)
            by = usual_column(rows_of(self.target)) if self.by == "id" else self.by
            what += f" at {cells}" if by == "id" else f" where {by} is {cells}"
        if self.times is not None:
            return f"{what} {100 * (self.times - 1):+.4g}%"
        is_number = isinstance(self.to, Real) and not isinstance(self.to, bool)
        if is_number and (spec := spec_of(self.target)) is not None and spec.is_share:
            return f"{what} = {100 * self.to:.6g}%"
        return f"{what} = {number(self.to) if is_number else str(self.to).lower()}"

    def _who(self) -> str:
        noun = NOUNS[self.table]
        if self.among is None:
            return f"every {noun}"
        cells = names(self.among, MOST_SITES_NAMED)
        if self.by == "id":
            return f"{plural(noun, len(self.among))} {cells}"
        return f"every {noun} whose {self.by} is {cells}"

    def _fault(self) -> str:
        """What is wrong with the edit, whatever the network. Blank if nothing is."""
        target, known = self.target, (*TARGETS, *SETTINGS)
        if target not in known:
            return f'There is nothing called "{target}" to edit.{suggestion(str(target), known)}'
        if self.among is not None and not rows_of(target):
            return f"{target} has no sites."
        if self.among is not None and not self.among:
            return f"{target}: pick at least one site."
        if self.product and not takes_product(target):
            return "Only demand, rates and dc_products are edited by product."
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
            is_in_range = _is_amount(self.to) and not (spec.is_positive and self.to == 0)
            is_valid = is_in_range or (self.to is None and spec.may_be_unset)
            remedy = "" if is_valid else f"Enter a number, {spec.range_in_words}."
        return f"{self.target} cannot be {self.to!r}. {remedy}" if remedy else ""

    def _with_setting(self, network: Network) -> Network:
        if self.times is None:
            return network.with_settings(**{self.target: self.to})
        if (value := getattr(network.settings, self.target)) is None:
            raise InputError(f"{self.target} is not set, so it cannot be multiplied.")
        return network.with_settings(**{self.target: value * self.times})

    def _new_value(self) -> NewValue:
        spec = spec_of(self.target)
        if spec is None or self.to is not None:
            return NewValue(self.to, self.times)
        return NewValue(math.inf if _may_be_unlimited(spec) else spec.default, self.times)

    def _with_sites(self, network: Network, is_picked: Bools, new: NewValue) -> Network:
        spec, sites = spec_of(self.target), getattr(network, self.table)
        assert spec is not None
        if self.target == "plants.capacity":
            if self.times is not None:
                return plant_limits.scaled(network, is_picked, self.times)
            return plant_limits.set_to(network, is_picked, new.to)
        if self.table == "dcs" and spec.field in dc_options.SHARED_COLUMNS:
            return network.replace(**dc_options.changed_dcs(network, spec.field, is_picked, new))
        values = getattr(sites, spec.field)
        if spec.field == "existing":  # with no such column, some sites exist all the same
            values = network.existing_dcs if self.table == "dcs" else network.existing_plants
        elif self.target == "clients.unmet_cost" and self.times is not None:
            in_force = network.unmet_costs  # a blank stands for the setting
            values = np.where(is_picked & np.isfinite(in_force), in_force, values)
        changed = dataclasses.replace(sites, **{spec.field: new.put_in(values, is_picked)})
        return self._with_supply(network.replace(**{self.table: changed}), is_picked)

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
            is_picked &= orders.product == product_position(network, self.product)
        return with_demand(network, self._new_value().put_in(orders.quantity, is_picked))


def with_demand(network: Network, quantity: np.ndarray) -> Network:
    """With another quantity for each row of `network.orders`."""
    if network.demand is None:
        return network.replace(clients=dataclasses.replace(network.clients, demand=quantity))
    return network.replace(demand=dataclasses.replace(network.demand, quantity=quantity))


def apply_edits(network: Network, edits: Sequence[Change]) -> Network:
    for position in working_order(edits):
        network = edits[position].apply(network)
    return network


def working_order(edits: Sequence[Change]) -> list[int]:
    """The edits' positions, in an order that never leaves a service share without its distance.

    So edits of the distance come first, or last if they end by removing it. They affect no other.
    """
    of_distance = {
        position: edit
        for position, edit in enumerate(edits)
        if isinstance(edit, Edit) and edit.target == "service_distance"
    }
    others = [position for position in range(len(edits)) if position not in of_distance]
    if of_distance and of_distance[max(of_distance)] == Edit("service_distance", to=None):
        return [*others, *of_distance]
    return [*of_distance, *others]


def _may_be_unlimited(spec: Spec) -> bool:
    return spec.is_limit or spec.may_be_unlimited


def _is_amount(value: Any) -> bool:
    return isinstance(value, int | float) and 0 <= value < math.inf
