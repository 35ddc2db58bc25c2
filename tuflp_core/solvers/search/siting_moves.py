"""What a construction needs where DCs have sizes, or the changes from today are limited."""

from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.problem.instance import Instance, Priced
from tuflp_core.solvers.problem.siting import Siting


class Leeway(NamedTuple):
    """How many real DCs a construction may end with, and by DC which it may not add."""

    most_open: int
    is_barred: Bools


def keep_some_existing(
    instance: Instance, siting: Siting, is_open: Bools, alpha: float, rng: np.random.Generator
) -> Leeway:
    """Open the required DCs, and as many existing ones as have to stay.

    The cheapest stay, and the more so the lower α is. How a limit on all changes is shared between
    openings and closures is drawn too, and at α = 0 is even.
    """
    cheapest = siting.least_of_each(instance.fixed_cost)
    closures = min(siting.max_closures, siting.max_changes)
    if siting.max_changes < len(siting.exists):
        closures = int(rng.integers(closures + 1)) if alpha > 0 else closures // 2
    existing = np.flatnonzero(siting.exists)
    rank = np.argsort(np.argsort(instance.fixed_cost[cheapest[existing]], kind="stable"))
    score = rank + 2 * alpha * len(existing) * rng.random(len(existing))
    score[siting.is_required[existing]] = -1
    kept = existing[np.argsort(score, kind="stable")][: max(0, len(existing) - closures)]
    is_open[cheapest[kept]] = is_open[cheapest[siting.is_required]] = True
    openings = min(siting.max_openings, siting.max_changes)
    if siting.max_changes < len(siting.exists):
        openings = min(openings, siting.max_changes - min(closures, len(existing)))
    is_barred = np.zeros(len(instance.dcs), bool)
    if openings <= 0:
        is_barred[: instance.real_dcs] = ~(siting.exists | siting.is_required)[siting.place]
    return Leeway(min(instance.max_dcs, len(existing) + max(openings, 0)), is_barred)


def fit_sizes(instance: Instance, siting: Siting, is_open: Bools, priced: Priced) -> None:
    """Give each open DC the cheapest size for the orders that prefer it, or else the closest."""
    open_dcs = np.flatnonzero(is_open[instance.dc_part])
    if not (siting.has_sizes.any() and len(open_dcs)):
        return
    entry, reach, floors = priced
    nearest, _, _ = two_nearest(entry[open_dcs], open_dcs, reach, floors)
    real = slice(0, instance.real_dcs)
    by_copy = np.bincount(open_dcs[nearest], instance.demand, len(instance.dcs)).astype(float)
    load = siting.by_place(by_copy)[siting.place]
    misfit = np.maximum(load - instance.capacity.dc[real], instance.minimums.dc[real] - load)
    cost = instance.fixed_cost[real] + load * np.where(entry[real] < np.inf, entry[real], 0)
    keys = cost, np.maximum(misfit, 0), np.isinf(entry[real]), siting.place
    best = np.lexsort(keys)[siting.starts[:-1]]
    is_wanted = siting.by_place(is_open) > 0
    is_open[real] = False
    is_open[best[is_wanted]] = True


def allowed_set_near(instance: Instance, siting: Siting, is_open: Bools) -> Bools:
    """By copy: the allowed set that differs least from this one.

    Of several open sizes the largest stays. Otherwise those go, or come, whose capacity costs most,
    or least. If no set is allowed, it is this one.
    """
    real = slice(0, instance.real_dcs)
    size = np.minimum(instance.capacity.dc[real], instance.total_demand)
    rank = np.argsort(np.argsort(instance.fixed_cost[real] / size, kind="stable")) / len(size)
    # A change costs more than any difference in rank, which is below 1.
    cost = 2 + rank
    largest = siting.least_of_each(np.where(is_open[real], -size, np.inf))
    kept = largest[is_open[largest]]
    cost[kept] = rank[kept] - 3
    allowed = siting.cheapest_set(cost)
    return is_open[real] if allowed is None else allowed
