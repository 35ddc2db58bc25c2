"""A DC's figures are partly in `sizes` and `dc_products`. A change to one moves those too.

The functions give the changed tables by name, for `Network.replace`.
"""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.analysis.scenarios.columns import NO_LIMIT, NewValue, only_rows, scaled
from tuflp_core.analysis.scenarios.picking import product_position
from tuflp_core.analysis.scenarios.plant_limits import growth_to
from tuflp_core.model import DcProducts, InputError, Network
from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.schema import TABLES
from tuflp_core.model.schema.dc_options import OVERRIDDEN

Tables = dict[str, Any]

SHARED_COLUMNS = (*OVERRIDDEN, "opening_cost")
"""The columns of `dcs` that the other two tables have too."""


def changed_dcs(network: Network, column: str, is_picked: Bools, new: NewValue) -> Tables:
    """With one of the `SHARED_COLUMNS` changed for the picked DCs, wherever they have it."""
    if new.times is not None:
        if column == "capacity" and new.times != 0 and not _is_limited(network)[is_picked].any():
            raise InputError(NO_LIMIT)
        return _scaled(network, column, np.where(is_picked, new.times, 1.0))
    if column == "capacity":
        return _with_capacity(network, is_picked, new.to)
    own = new.put_in(getattr(network.dcs, column), is_picked)
    tables: Tables = {"dcs": _with(network.dcs, column, own)}
    # A figure that is set is the whole figure, at every size and for every product. A size's
    # opening cost is the price of that size, and stays on top.
    if (sizes := network.sizes) is not None and column in OVERRIDDEN:
        blanked = np.where(is_picked[sizes.dc], np.nan, getattr(sizes, column))
        tables["sizes"] = _with(sizes, column, blanked)
    if (limits := network.dc_products) is not None and column == "unit_cost":
        free = np.where(is_picked[limits.dc], 0.0, limits.unit_cost)
        tables["dc_products"] = _with(limits, column, free)
    return tables


def changed_sizes(network: Network, column: str, is_picked: Bools, new: NewValue) -> Tables:
    """With a column of the picked sizes changed. A blank is multiplied as the DC's own figure."""
    sizes = network.sizes
    assert sizes is not None
    values = getattr(sizes, column)
    if column in OVERRIDDEN:
        values = np.where(is_picked, network.at_each_size(column), values)
    return {"sizes": _with(sizes, column, new.put_in(values, is_picked))}


def changed_products(
    network: Network, column: str, is_picked: Bools, product: str, new: NewValue
) -> Tables:
    """With one `product`, or all, changed at the picked DCs. Setting a value adds missing rows."""
    if not network.products:
        raise InputError("The network has no products.")
    is_wanted = np.ones(len(network.products), bool)
    if product:
        is_wanted = np.arange(len(is_wanted)) == product_position(network, product)
    limits = network.dc_products or DcProducts(dc=np.zeros(0, np.int64))
    if new.times is None:
        limits = _with_rows_for(limits, np.outer(is_picked, is_wanted))
    is_changed = is_picked[limits.dc] & is_wanted[limits.product]
    if not is_changed.any():
        raise InputError("There is no such figure by product to multiply. Set a value instead.")
    return {"dc_products": _with(limits, column, new.put_in(getattr(limits, column), is_changed))}


def columns_of(network: Network, column: str) -> list[Floats]:
    """A column of `dcs`, and those of its name in `sizes` and `dc_products`."""
    return [getattr(table, column) for table in _tables_with(network, column).values()]


def product_rows(network: Network, dc: int) -> list[int]:
    """The rows of `dc_products` that limit a product at this DC. One of 0 forbids it."""
    limits = network.dc_products
    if limits is None:
        return []
    return where((limits.dc == dc) & (limits.capacity > 0) & np.isfinite(limits.capacity))


# The `repr` of the changes below is part of a run's key in users' journals, so the classes and
# their fields keep their names.


@dataclass(frozen=True)
class KeepSizes:
    """Each DC that has one of these `rows` of `sizes` loses its other sizes."""

    rows: tuple[int, ...]

    def apply(self, network: Network) -> Network:
        sizes = network.sizes
        assert sizes is not None
        is_chosen = np.isin(np.arange(len(sizes)), self.rows)
        is_kept = is_chosen | ~np.isin(sizes.dc, sizes.dc[is_chosen])
        return network.replace(sizes=only_rows(sizes, is_kept))


@dataclass(frozen=True)
class OneMoreAtDc:
    """One more unit in a DC's total, at any size, and in one `row` of `dc_products` if given."""

    dc: int
    row: int | None = None

    def apply(self, network: Network) -> Network:
        dcs, sizes, limits = network.dcs, network.sizes, network.dc_products
        dcs = _with(dcs, "capacity", dcs.capacity + (np.arange(len(dcs)) == self.dc))
        if sizes is not None:
            sizes = _with(sizes, "capacity", sizes.capacity + (sizes.dc == self.dc))
        if limits is not None:
            is_raised = np.arange(len(limits)) == self.row
            limits = _with(limits, "capacity", limits.capacity + is_raised)
        return network.replace(dcs=dcs, sizes=sizes, dc_products=limits)

    def product(self, network: Network) -> str:
        """The product whose limit grows. Blank if only the total does."""
        if self.row is None or network.dc_products is None:
            return ""
        return network.products[network.dc_products.product[self.row]]


@dataclass(frozen=True)
class ScaledWithinCapacity:
    """Every DC's capacity or minimum multiplied. A minimum that would pass the capacity meets it.

    An `Edit` would be refused for that, as a network with such a minimum is.
    """

    column: str
    times: float

    def apply(self, network: Network) -> Network:
        tables = _scaled(network, self.column, np.full(len(network.dcs), self.times))
        dcs, sizes = tables["dcs"], tables.get("sizes")
        if sizes is not None:
            # A size that is too small for its DC's minimum is never taken, and stays so.
            least = network.at_each_size("min_throughput")
            capacity = network.at_each_size("capacity")
            could_be_taken = least <= capacity
            if self.column == "capacity":
                capacity = scaled(capacity, np.full(len(sizes), self.times))
            else:
                least = least * self.times
            lowered = np.where(could_be_taken & (least > capacity), capacity, sizes.min_throughput)
            tables["sizes"] = _with(sizes, "min_throughput", lowered)
        most = np.where(network.has_sizes, np.inf, dcs.capacity)
        tables["dcs"] = _with(dcs, "min_throughput", np.minimum(dcs.min_throughput, most))
        return network.replace(**tables)


def _with_capacity(network: Network, is_picked: Bools, capacity: float) -> Tables:
    """The DC's largest size holds `capacity`.

    A lower figure cuts off the sizes above it, and binds the products by itself. Under a higher
    one, the sizes and the products' limits grow in proportion.
    """
    before = network.largest_dcs.capacity
    factors = growth_to(capacity, before, is_picked)
    tables = _scaled(network, "capacity", factors)
    tables["dcs"] = _with(
        network.dcs, "capacity", np.where(is_picked, capacity, network.dcs.capacity)
    )
    if (sizes := network.sizes) is not None:
        held = network.at_each_size("capacity")
        smaller = np.minimum(scaled(held, factors[sizes.dc]), capacity)
        new = np.where(held == before[sizes.dc], capacity, smaller)  # exactly, for the largest
        tables["sizes"] = _with(
            sizes, "capacity", np.where(is_picked[sizes.dc], new, sizes.capacity)
        )
    return tables


def _scaled(network: Network, column: str, factors: Floats) -> Tables:
    """`factors` are by DC."""
    tables = {}
    for name, table in _tables_with(network, column).items():
        by_row = factors if name == "dcs" else factors[table.dc]
        tables[name] = _with(table, column, scaled(getattr(table, column), by_row))
    return tables


def _tables_with(network: Network, column: str) -> Tables:
    tables = {name: getattr(network, name) for name in ("dcs", "sizes", "dc_products")}
    return {
        name: table
        for name, table in tables.items()
        if table is not None and column in TABLES[name].columns
    }


def _is_limited(network: Network) -> Bools:
    is_limited = np.isfinite(network.dcs.capacity)
    for table in (network.sizes, network.dc_products):
        if table is not None:
            is_limited[table.dc[np.isfinite(table.capacity)]] = True
    return is_limited


def _with_rows_for(limits: DcProducts, is_wanted: Bools) -> DcProducts:
    """With a row, which changes nothing yet, for each wanted DC and product that has none."""
    dc, product = is_wanted.nonzero()
    is_new = limits.find(dc, product=product) < 0
    count = int(is_new.sum())
    return DcProducts(
        dc=np.append(limits.dc, dc[is_new]),
        product=np.append(limits.product, product[is_new]),
        capacity=np.append(limits.capacity, np.full(count, np.inf)),
        unit_cost=np.append(limits.unit_cost, np.zeros(count)),
        extra={name: [*cells, *[""] * count] for name, cells in limits.extra.items()},
    )


def _with(table: Any, column: str, values: Floats) -> Any:
    return dataclasses.replace(table, **{column: values})
