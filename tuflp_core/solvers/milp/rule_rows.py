"""Each rule's rows in the mixed-integer model: one function a rule, listed in `RULE_ROWS`.

Every function is called for every network, and adds no rows where its rule has nothing to say.
A new one finds what it needs on the `Draft`, in the network's terms.
"""

from collections.abc import Callable

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.linear_model import Names, Term, rows_where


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
    names = {"kind": product, "dc": draft.dc_name[dc]}
    draft.add_rows("balance", names, shipped, less_fed, at_least=0, at_most=0)


def demand(draft: Draft) -> None:
    """The shares of each order add up to 1."""
    shares = Term(draft.shares.order, draft.shares.column, 1.0)
    draft.add_rows("demand", {"client": draft.instance.orders}, shares, at_least=1, at_most=1)


def dc_capacity(draft: Draft) -> None:
    """A DC handles at most its capacity, and nothing unless it is open.

    The weak formulation has this row for every DC, as its only link from flows to openings.
    """
    capacity, shares = draft.instance.capacity.dc, draft.shares
    has_row = np.isfinite(capacity)
    if draft.formulation == "weak":
        has_row[:] = True
    handled = Term(shares.dc, shares.column, shares.volume)
    names = {"dc": draft.dc_name}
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
    less_open = Term(each, draft.dc_columns[draft.assignment_dc], -1.0)
    draft.add_rows(
        "through", draft.assignment_names, Term(each, columns, 1.0), less_open, at_most=0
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
    row = np.zeros(1, np.int64)
    opened = Term(row, draft.open_dcs.column, 1.0)
    draft.add_rows("least", {"limit": row}, opened, at_least=instance.min_dcs)
    draft.add_rows("most", {"limit": row}, opened, at_most=instance.max_dcs)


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
