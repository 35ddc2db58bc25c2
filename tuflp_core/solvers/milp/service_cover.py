"""Whether any allowed set of DCs is near enough to the demand, and large enough for it.

This maximal covering model (Church and ReVelle, 1974) has no flows, so it is far smaller than the
whole one. Every plan's open set is a solution of it: if it has none, there is no plan.
"""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.check import ROUNDING
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.milp import rule_rows
from tuflp_core.solvers.milp.cover import Cover, interruptible_highs, open_set_found
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.linear_model import Term
from tuflp_core.solvers.milp.rule_rows import ONE_LIMIT
from tuflp_core.solvers.problem.instance import Instance

MOST_COSTS = 5_000_000  # of an instance; beyond that even this model is no quick one
COVER_GAP = 0.01  # a set that covers nearly the most leaves the flows room enough
LEEWAY = 1e3 * ROUNDING  # of all demand, so that rounding rules out no plan

ONLY_ROW = ONE_LIMIT["limit"]


class _SitesAlone(Draft):
    def _usable_lanes(self) -> tuple[Ints, Ints, Ints]:
        none = np.zeros(0, np.int64)
        return none, none, none


def find_service_cover(instance: Instance, halt: Flag) -> Cover:
    """The set that has about the most demand near. It names no orders if there is none."""
    entry, reach, _ = instance.priced(instance.zero_prices())
    can_serve = np.isfinite(reach) & np.isfinite(entry)[:, None]
    draft = _SitesAlone(instance, "weak", instance.total_demand)  # so quantities are shares of all
    for add_rows in (rule_rows.sizes, rule_rows.change_limits, rule_rows.dc_count):
        add_rows(draft)
    _add_sizes_in_all(draft, can_serve)
    kinds, _ = _kinds_of_orders(can_serve)
    _add_covers(draft, "reach", kinds, at_least=1)
    near, share = np.zeros(0, np.int64), np.zeros(0)
    if instance.is_far is not None:
        near, share = _add_service(draft, can_serve & ~instance.is_far)

    model = draft.finished()
    model.cost[:] = 0
    model.cost[near] = -share
    highs = interruptible_highs(halt, COVER_GAP)
    highs.passModel(*model.arrays(is_integer=True))
    is_open = open_set_found(highs, halt)
    if is_open is None:
        return Cover(None, None)
    return Cover(np.append(is_open[instance.dc_part], np.ones(len(instance.plants), bool)), None)


def _kinds_of_orders(serves: Bools) -> tuple[Bools, Ints]:
    """Kinds × DCs, and each order's kind: orders that the same DCs serve are alike here."""
    _, example, kind = np.unique(
        np.packbits(serves, axis=0), return_index=True, return_inverse=True, axis=1
    )
    return serves[:, example].T, kind.ravel()


def _add_covers(draft: Draft, name: str, kinds: Bools, *terms: Term, at_least: float) -> None:
    kind, dc = kinds.nonzero()
    opened = Term(kind, draft.dc_columns[dc], 1.0)
    draft.add_rows(name, {"kind": np.arange(len(kinds))}, opened, *terms, at_least=at_least)


def _most_handled(draft: Draft, serves: Bools) -> Term:
    instance = draft.instance
    most = np.minimum(instance.capacity.dc, serves @ instance.demand) / draft.unit
    return Term(ONLY_ROW, draft.dc_columns, most)


def _add_sizes_in_all(draft: Draft, can_serve: Bools) -> None:
    draft.add_rows("hold", ONE_LIMIT, _most_handled(draft, can_serve), at_least=1 - LEEWAY)
    least = Term(ONLY_ROW, draft.dc_columns, draft.instance.minimums.dc / draft.unit)
    draft.add_rows("fill", ONE_LIMIT, least, at_most=1 + LEEWAY)


def _add_service(draft: Draft, is_near: Bools) -> tuple[Ints, Floats]:
    """Gives the column that says whether each kind of order is near, and its share of demand."""
    instance = draft.instance
    kinds, kind = _kinds_of_orders(is_near)
    each, share = np.arange(len(kinds)), np.bincount(kind, instance.demand) / draft.unit
    near = draft.add_columns("near", {"kind": each}, upper=1)
    _add_covers(draft, "cover", kinds, Term(each, near, -1.0), at_least=0)
    wanted = 1 - instance.capacity.far / draft.unit - LEEWAY
    draft.add_rows("service", ONE_LIMIT, Term(ONLY_ROW, near, share), at_least=wanted)
    draft.add_rows("hold_near", ONE_LIMIT, _most_handled(draft, is_near), at_least=wanted)
    return near, share
