"""Give each client one outlet within the outlets' capacities: a generalised assignment problem.

An *outlet* is a DC, or direct delivery. This is a heuristic: shifts and exchanges, in which an
outlet may be overloaded at a fine per unit. The fine rises where the overload persists, and falls
once all fit, so the search keeps crossing the edge of what fits, where the best assignments are.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import Flag, Floats, Ints, Matrix, is_raised, kernel, step

ROUNDS = 150  # each with its own fines
MOST_PASSES = 20  # over the clients, in a round
DEARER, CHEAPER = 1.15, 0.8  # what a round multiplies a fine by
LEAST_SAVING = 1e-9  # of the moved client's cost; less is rounding, and could cycle
NOBODY = -1


class Packing(NamedTuple):
    cost: Matrix  # clients × outlets: of serving the whole client, and finite
    volume: Floats  # by client
    least: Floats  # by outlet. What it lacks of that is fined as an overload is
    capacity: Floats  # by outlet
    first_fines: Floats  # by outlet
    most_fine: float
    dust: float  # an overload up to this is rounding


@step
def _misfit(packing: Packing, outlet: int, load: float) -> float:
    return max(0.0, load - packing.capacity[outlet], packing.least[outlet] - load)


@step
def _added_fine(packing: Packing, load: Floats, fines: Floats, outlet: int, change: float) -> float:
    """What a change in an outlet's load adds to its fine."""
    before = _misfit(packing, outlet, load[outlet])
    return fines[outlet] * (_misfit(packing, outlet, load[outlet] + change) - before)


@step
def _improve(packing: Packing, outlets: Ints, load: Floats, fines: Floats) -> bool:
    """Try to move each client, alone or in exchange for another. Whether any moved."""
    cost, volume = packing.cost, packing.volume
    clients, has_moved = len(volume), False
    alone = clients  # in place of a partner
    for client in range(clients):
        for other in range(cost.shape[1]):
            here, size = outlets[client], volume[client]
            least = -LEAST_SAVING * (cost[client, here] + fines[here] * size)
            change = cost[client, other] - cost[client, here]
            # In any exchange that pays, one of the two gains by leaving.
            # It may also gain by coming to an outlet that lacks load.
            fine_here = min(0.0, _added_fine(packing, load, fines, here, -size))
            lack = max(0.0, packing.least[other] - load[other])
            if other == here or not change + fine_here - fines[other] * min(lack, size) < least:
                continue
            chosen = NOBODY
            for partner in range(alone + 1):
                if partner < alone and outlets[partner] != other:
                    continue
                moved, total = size, change
                if partner < alone:
                    moved -= volume[partner]
                    total += cost[partner, here] - cost[partner, other]
                fine_here = _added_fine(packing, load, fines, here, -moved)
                total += fine_here + _added_fine(packing, load, fines, other, moved)
                if total < least:
                    chosen, least = partner, total
            if chosen == NOBODY:
                continue
            if chosen < alone:
                outlets[chosen] = here
                size -= volume[chosen]
            outlets[client] = other
            load[here] -= size
            load[other] += size
            has_moved = True
    return has_moved


@kernel
def assign(packing: Packing, start: Ints, halt: Flag) -> Ints:
    """Each client's outlet, in the cheapest assignment met that fits, or else in the last."""
    cost, volume = packing.cost, packing.volume
    outlets, fines = start.copy(), packing.first_fines.copy()
    load = np.zeros(len(fines))  # by outlet
    for client, outlet in enumerate(outlets):
        load[outlet] += volume[client]
    best, least = start.copy(), np.inf  # infinite until one fits
    for _ in range(ROUNDS):
        for _ in range(MOST_PASSES):
            if is_raised(halt) or not _improve(packing, outlets, load, fines):
                break
        fits = True
        for outlet in range(len(fines)):
            if _misfit(packing, outlet, load[outlet]) > packing.dust:
                fits = False
        total = 0.0
        for client, outlet in enumerate(outlets):
            total += cost[client, outlet]
        if least == np.inf or (fits and total < least):
            best = outlets.copy()
            least = total if fits else np.inf
        for outlet in range(len(fines)):
            if fits:
                fines[outlet] *= CHEAPER
            elif _misfit(packing, outlet, load[outlet]) > packing.dust:
                fines[outlet] *= DEARER
            fines[outlet] = min(packing.most_fine, fines[outlet])
    return best
