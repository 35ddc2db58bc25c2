"""Collections of distinct good plans."""

from collections.abc import Iterable

import numpy as np

from tuflp_core.solvers.problem.plan import Plan

POOL_SIZE = 10
NEAR_BEST = 0.05  # a runner-up costs at most this share of spend more than the best plan


def difference(plan: Plan, other: Plan) -> int:
    """How many sites are open in only one of the two."""
    return int(np.count_nonzero(plan.is_open ^ other.is_open))


def cheapest_distinct(plans: Iterable[Plan]) -> list[Plan]:
    """The cheapest plan of each open set, as many as a pool holds, cheapest first."""
    dearest_first = sorted(plans, key=lambda plan: -plan.cost)
    distinct = {plan.is_open.tobytes(): plan for plan in dearest_first}  # the last one stays
    return sorted(distinct.values(), key=lambda plan: plan.cost)[:POOL_SIZE]


def with_member(pool: list[Plan], plan: Plan) -> list[Plan]:
    """The elite pool after offering it a plan, cheapest first.

    In a full pool the plan replaces the dearer member that is most like it, which keeps the pool
    varied (Resende and Werneck, 2006).
    """
    if any(difference(plan, member) == 0 for member in pool):
        return pool
    if len(pool) >= POOL_SIZE:
        dearer = [member for member in pool if member.cost > plan.cost]
        if not dearer:
            return pool
        twin = min(dearer, key=lambda member: difference(plan, member))
        pool = [member for member in pool if member is not twin]
    return cheapest_distinct([*pool, plan])


def partner(pool: list[Plan], plan: Plan, rng: np.random.Generator) -> Plan | None:
    """A member to relink with: the more it differs, the likelier."""
    running_total = np.cumsum([difference(plan, member) for member in pool])
    if not pool or running_total[-1] == 0:
        return None
    drawn = rng.random() * running_total[-1]
    return pool[int(np.searchsorted(running_total, drawn, side="right"))]
