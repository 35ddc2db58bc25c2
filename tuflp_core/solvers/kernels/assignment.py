"""Give each client one outlet within the outlets' capacities: a generalised assignment problem.

An *outlet* is a DC, or direct delivery. This is a heuristic: shifts and exchanges, in which an
outlet may be overloaded at a fine per unit. The fine rises where the overload persists, and falls
once all fit, so the search keeps crossing the edge of what fits, where the best assignments are.

An outlet has one or more *loads*: first all that it handles, then each product that is limited.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import Flag, Ints, Matrix, is_raised, kernel, step

ROUNDS = 150  # each with its own fines
MOST_PASSES = 20  # over the clients, in a round
DEARER, CHEAPER = 1.15, 0.8  # what a round multiplies a fine by
LEAST_SAVING = 1e-9  # of the moved client's cost; less is rounding, and could cycle
NOBODY = -1


class Packing(NamedTuple):
    cost: Matrix  # clients × outlets: of serving the whole client, and finite
    volume: Matrix  # clients × loads, and one more row of zeros, for a move with no partner
    least: Matrix  # outlets × loads. What one lacks of that is fined as an overload is
    capacity: Matrix  # outlets × loads
    first_fines: Matrix  # outlets × loads
    most_fine: float
    dust: float  # a misfit up to this is rounding


@step
def _misfit(packing: Packing, outlet: int, kind: int, load: float) -> float:
    return max(0.0, load - packing.capacity[outlet, kind], packing.least[outlet, kind] - load)


@step
def _added_fine(
    packing: Packing, load: Matrix, fines: Matrix, outlet: int, coming: int, leaving: int
) -> float:
    """What it adds to an outlet's fines if one client comes and another leaves."""
    added = 0.0
    for kind in range(load.shape[1]):
        before = load[outlet, kind]
        after = before + (packing.volume[coming, kind] - packing.volume[leaving, kind])
        change = _misfit(packing, outlet, kind, after) - _misfit(packing, outlet, kind, before)
        added += fines[outlet, kind] * change
    return added


@step
def _improve(packing: Packing, outlets: Ints, load: Matrix, fines: Matrix) -> bool:
    """Try to move each client, alone or in exchange for another. Whether any moved."""
    cost, volume = packing.cost, packing.volume
    clients, has_moved = len(outlets), False
    alone = clients  # in place of a partner
    for client in range(clients):
        here, size = outlets[client], volume[client, 0]
        relief = min(0.0, _added_fine(packing, load, fines, here, alone, client))
        for other in range(cost.shape[1]):
            least = -LEAST_SAVING * (cost[client, here] + fines[here, 0] * size)
            change = cost[client, other] - cost[client, here]
            # In any exchange that pays, one of the two gains by leaving, or by filling a lack.
            filled = min(size, max(0.0, packing.least[other, 0] - load[other, 0]))
            if other == here or not change + relief - fines[other, 0] * filled < least:
                continue
            chosen = NOBODY
            for partner in range(alone + 1):
                if partner < alone and outlets[partner] != other:
                    continue
                total = change
                if partner < alone:
                    total += cost[partner, here] - cost[partner, other]
                fine_here = _added_fine(packing, load, fines, here, partner, client)
                total += fine_here + _added_fine(packing, load, fines, other, client, partner)
                if total < least:
                    chosen, least = partner, total
            if chosen == NOBODY:
                continue
            if chosen < alone:
                outlets[chosen] = here
            outlets[client] = other
            for kind in range(load.shape[1]):
                moved = volume[client, kind] - volume[chosen, kind]
                load[here, kind] -= moved
                load[other, kind] += moved
            here, has_moved = other, True
            relief = min(0.0, _added_fine(packing, load, fines, here, alone, client))
    return has_moved


@step
def _adjust_fines(packing: Packing, load: Matrix, fines: Matrix) -> bool:
    """Raise those of the loads that do not fit, or lower all if all fit. Whether all do."""
    fits = True
    for outlet in range(len(load)):
        for kind in range(load.shape[1]):
            if _misfit(packing, outlet, kind, load[outlet, kind]) > packing.dust:
                fits = False
                fines[outlet, kind] *= DEARER
    for outlet in range(len(load)):
        for kind in range(load.shape[1]):
            fine = fines[outlet, kind] * (CHEAPER if fits else 1.0)
            fines[outlet, kind] = min(packing.most_fine, fine)
    return fits


@kernel
def assign(packing: Packing, start: Ints, halt: Flag) -> Ints:
    """Each client's outlet, in the cheapest assignment met that fits, or else in the last."""
    outlets, fines = start.copy(), packing.first_fines.copy()
    load = np.zeros(fines.shape)
    for client, outlet in enumerate(outlets):
        for kind in range(packing.volume.shape[1]):
            load[outlet, kind] += packing.volume[client, kind]
    best, least = start.copy(), np.inf  # infinite until one fits

    for _ in range(ROUNDS):
        for _ in range(MOST_PASSES):
            if is_raised(halt) or not _improve(packing, outlets, load, fines):
                break
        fits = _adjust_fines(packing, load, fines)
        total = 0.0
        for client, outlet in enumerate(outlets):
            total += packing.cost[client, outlet]
        if least == np.inf or (fits and total < least):
            best = outlets.copy()
            least = total if fits else np.inf
    return best
