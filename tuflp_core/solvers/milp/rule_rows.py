"""Each rule's rows in the mixed-integer model: one function a rule, listed in `RULE_ROWS`.

Every function is called for every network, and adds no rows where its rule has nothing to say.
A new one finds what it needs on the `Draft`, in the network's terms.
"""

from collections.abc import Callable

import numpy as np

from tuflp_core.model import NO_SIZE
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.linear_model import NO_ROW, Names, Term, rows_where

ONE_LIMIT = {"limit": np.zeros(1, np.int64)}
"""The names of a group that has only one row."""


def lanes(draft: Draft) -> None:
    """A DC ships as much of each product as it is fed. A missing lane has no column."""
    if draft.is_by_route:  # a Y is a whole route, so nothing can go astray
        return
    shares, output = draft.shares, draft.output
    products, _, dcs = draft.instance.inbound.shape
    product, dc = np.indices((products, dcs)).reshape(2, -1)
    row = np.arange(products * dcs).reshape(products, dcs)
    shipped = Term(row[shares.product, shares.dc], shares.column, shares.volume)
    less_fed = Term(row[output.product, output.dc], output.column, -output.volume)
    names = {"kind": product} | draft.dc_names(dc)
    draft.add_rows("balance", names, shipped, less_fed, at_least=0, at_most=0)


def demand(draft: Draft) -> None:
    """The shares of each order add up to 1."""
    shares = Term(draft.shares.order, draft.shares.column, 1.0)
    draft.add_rows("demand", {"client": draft.instance.orders}, shares, at_least=1, at_most=1)


def dc_capacity(draft: Draft) -> None:
    """A DC handles at most its capacity, and nothing unless it is open.

    The weak formulation has this row for every DC, as its only link from flows to openings. So
    has single sourcing for every size, as its own rows know only the DC.
    """
    capacity, shares = draft.instance.capacity.dc, draft.shares
    has_row = np.isfinite(capacity)
    if draft.formulation == "weak":
        has_row[:] = True
    elif draft.instance.single_source:
        has_row |= draft.instance.sizes != NO_SIZE
    handled = Term(shares.dc, shares.column, shares.volume)
    names = draft.dc_names()
    _add_capacities(draft, "throughput", names, has_row, handled, capacity, draft.dc_columns)


def plant_capacity(draft: Draft) -> None:
    """A plant makes at most its capacity, and nothing unless it runs."""
    instance, output = draft.instance, draft.output
    capacity = instance.capacity.plant
    has_row = np.isfinite(capacity) | ~instance.is_forced[instance.plant_part]
    made = Term(output.plant, output.column, output.volume)
    names = {"plant": draft.plant_name}
    _add_capacities(draft, "capacity", names, has_row, made, capacity, draft.plant_columns)


def supply(draft: Draft) -> None:
    """A plant makes at most its capacity for a product. One that it cannot make has no column."""
    by_product, output = draft.instance.capacity.supply, draft.output
    product, plant = np.indices(by_product.shape).reshape(2, -1)
    limit = np.arange(by_product.size).reshape(by_product.shape)
    made = Term(limit[output.product, output.plant], output.column, output.volume)
    names = {"kind": product, "plant": draft.plant_name[plant]}
    capacity, runs = by_product.ravel(), draft.plant_columns[plant]
    _add_capacities(draft, "supply", names, np.isfinite(capacity), made, capacity, runs)


def single_source(draft: Draft) -> None:
    """A client is served only by its assigned outlet, which is open, and it has at most one."""
    if not draft.instance.single_source:
        return
    columns = draft.assignment_columns
    _add_links(draft, draft.assigned_shares, columns[draft.assignment_of_share])

    each = np.arange(len(columns))
    outlets, is_real = draft.instance.dcs, draft.instance.dcs >= 0
    # A DC's sizes stand side by side, so each round takes every DC's next one.
    first = np.searchsorted(outlets[is_real], draft.assignments.outlet)
    dc = np.where(draft.assignments.outlet < 0, draft.assignment_dc, first)
    less_open, row = [], each
    while len(row):
        less_open.append(Term(row, draft.dc_columns[dc], -1.0))
        has_next = is_real[dc] & (np.append(outlets, -1)[dc + 1] == outlets[dc])
        row, dc = row[has_next], dc[has_next] + 1
    draft.add_rows(
        "through", draft.assignment_names, Term(each, columns, 1.0), *less_open, at_most=0
    )

    clients, row = np.unique(draft.assignments.client, return_inverse=True)
    draft.add_rows("single", {"client": clients}, Term(row, columns, 1.0), at_most=1)


def status(draft: Draft) -> None:
    """Only an open DC delivers: the strong formulation says so for each order.

    Single sourcing's rows imply these. A site that must open has 1 as its X's lower bound, and a
    closed one is not in the instance.
    """
    if draft.formulation == "strong" and not draft.instance.single_source:
        every_share = np.arange(len(draft.shares.column))
        _add_links(draft, every_share, draft.dc_columns[draft.shares.dc])


def dc_count(draft: Draft) -> None:
    """Two rows, since an MPS range cannot say that the least is above the most."""
    instance = draft.instance
    if not instance.limits_count:
        return
    opened = Term(ONE_LIMIT["limit"], draft.open_dcs.column, 1.0)
    draft.add_rows("least", ONE_LIMIT, opened, at_least=instance.min_dcs)
    draft.add_rows("most", ONE_LIMIT, opened, at_most=instance.max_dcs)


def sizes(draft: Draft) -> None:
    """A DC has at most one size, and one if it has to be open."""
    if (siting := draft.instance.siting) is None:
        return
    has_row = siting.has_sizes[siting.starts[:-1]]
    names = {"dc": draft.dc_name[siting.starts[:-1][has_row]]}
    chosen = Term(rows_where(has_row)[siting.place], draft.open_dcs.column, 1.0)
    draft.add_rows("size", names, chosen, at_least=siting.is_required[has_row], at_most=1)


def min_throughput(draft: Draft) -> None:
    """What a DC handles, less its minimum if it is open, is 0 or more."""
    least, shares = draft.instance.minimums.dc / draft.unit, draft.shares
    row = rows_where(least > 0)
    handled = Term(row[shares.dc], shares.column, shares.volume)
    less_least = Term(row, draft.dc_columns, -least)
    draft.add_rows(
        "minimum", draft.dc_names(np.flatnonzero(least)), handled, less_least, at_least=0
    )


def dc_products(draft: Draft) -> None:
    """A DC handles at most its capacity for a product. One that it may not has no feed."""
    if not draft.instance.limits_dc_products:
        return
    by_product, shares = draft.instance.capacity.dc_product, draft.shares
    product, dc = np.indices(by_product.shape).reshape(2, -1)
    limit = np.arange(by_product.size).reshape(by_product.shape)
    handled = Term(limit[shares.product, shares.dc], shares.column, shares.volume)
    names, capacity = {"kind": product} | draft.dc_names(dc), by_product.ravel()
    is_open = draft.dc_columns[dc]
    _add_capacities(draft, "handling", names, np.isfinite(capacity), handled, capacity, is_open)


def service_share(draft: Draft) -> None:
    """Only so much is far or unmet. At a share of 1, none of that has a column."""
    instance, shares = draft.instance, draft.shares
    if instance.is_far is None:
        return
    row = np.where(instance.is_far[shares.dc, shares.order], 0, NO_ROW)
    far = Term(row, shares.column, shares.volume)
    draft.add_rows("far", ONE_LIMIT, far, at_most=instance.capacity.far / draft.unit)


def change_limits(draft: Draft) -> None:
    """Each existing DC that is open is one closure less."""
    siting = draft.instance.siting
    if siting is None or not siting.limits_changes:
        return
    columns, exists, existing = (
        draft.open_dcs.column,
        siting.exists[siting.place],
        siting.exists.sum(),
    )
    opened = Term(ONE_LIMIT["limit"], columns[~exists], 1.0)
    less_kept = Term(ONE_LIMIT["limit"], columns[exists], -1.0)
    draft.add_rows("openings", ONE_LIMIT, opened, at_most=siting.max_openings)
    draft.add_rows("closures", ONE_LIMIT, less_kept, at_most=siting.max_closures - existing)
    draft.add_rows("changes", ONE_LIMIT, opened, less_kept, at_most=siting.max_changes - existing)


def one_off_costs(draft: Draft) -> None:
    """A site that is not open pays for closing, by a column of its own. Opening costs are in X's.

    The sites that have to close share a column that is held at 1, since programs disagree on the
    sign of a constant in an MPS file.
    """
    instance = draft.instance
    if instance.closing is None:
        return
    _, closing, sunk_cost = instance.closing
    for table, sites, cost, columns in (
        ("dc", draft.dc_name, closing[instance.dc_part], draft.dc_columns),
        ("plant", draft.plant_name, closing[instance.plant_part], draft.plant_columns),
    ):
        pays = cost > 0
        site, first, row = np.unique(sites[pays], return_index=True, return_inverse=True)
        closes = draft.add_columns(f"close_{table}", {table: site}, cost[pays][first], upper=1)
        either = Term(np.arange(len(site)), closes, 1.0), Term(row, columns[pays], 1.0)
        draft.add_rows(f"keep_{table}", {table: site}, *either, at_least=1, at_most=1)
    if sunk_cost:
        draft.add_columns("closed", ONE_LIMIT, sunk_cost, lower=1, upper=1)


def in_the_columns(draft: Draft) -> None:
    """No rows: `prepare` has put the rule into which columns there are, and what they cost."""


RULE_ROWS: dict[str, Callable[[Draft], None]] = {
    "lanes": lanes,
    "demand": demand,
    "dc_capacity": dc_capacity,
    "plant_capacity": plant_capacity,
    "supply": supply,
    "single_source": single_source,
    "status": status,
    "dc_count": dc_count,
    "sizes": sizes,
    "min_throughput": min_throughput,
    "dc_products": dc_products,
    "service_share": service_share,
    "change_limits": change_limits,
    "one_off_costs": one_off_costs,
    "rates": in_the_columns,
    "plant_costs": in_the_columns,
    "direct": in_the_columns,
    "products": in_the_columns,
    "max_distance": in_the_columns,
    "unmet_cost": in_the_columns,
    "co2": in_the_columns,
}
"""By the rule's name, in the order of the rows in an exported file."""


def _add_capacities(
    draft: Draft,
    name: str,
    names: Names,
    has_row: Bools,
    load: Term,
    capacity: Floats,
    opening: Ints,
) -> None:
    """For each limit that `has_row`: its `load` is at most its capacity times its `opening` column.

    No load is above the total demand, which so stands in for an unlimited capacity.
    """
    size = np.minimum(capacity, draft.instance.total_demand) / draft.unit
    row = rows_where(has_row)
    names = {table: positions[has_row] for table, positions in names.items()}
    less_room = Term(row, opening, -size)
    draft.add_rows(name, names, load._replace(row=row[load.row]), less_room, at_most=0)


def _add_links(draft: Draft, linked: Ints, switch: Ints) -> None:
    """Of the `linked` Ys, an order's that have one `switch` column add up to at most its value."""
    shares = draft.shares
    pairs = switch * len(draft.instance.demand) + shares.order[linked]  # one number for each pair
    _, example, row = np.unique(pairs, return_index=True, return_inverse=True)
    names = draft.lane_names(shares.dc[linked[example]], shares.order[linked[example]])
    delivered = Term(row, shares.column[linked], 1.0)
    less_switch = Term(np.arange(len(example)), switch[example], -1.0)
    draft.add_rows("link", names, delivered, less_switch, at_most=0)
