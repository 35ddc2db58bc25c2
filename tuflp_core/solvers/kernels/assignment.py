"""Give each client one outlet within the outlets' capacities: a generalised assignment problem."""

import numpy as np

from tuflp_core.solvers.kernels.jit import Flag, Floats, Ints, Matrix, is_raised, kernel, step

ROUNDS = 150
DEARER, CHEAPER = 1.15, 0.8
SAVING = 1e-9  # of the moved client's cost; less is rounding


@step
def _fine(overload: Floats, fines: Floats, outlet: int, change: float) -> float:
    """What a change in an outlet's load adds to its fine."""
    return fines[outlet] * (max(0.0, overload[outlet] + change) - max(0.0, overload[outlet]))


@step
def _improve(cost: Matrix, volume: Floats, outlets: Ints, overload: Floats, fines: Floats) -> bool:
    """Try to move each client, alone or in exchange for another. Whether any moved."""
    has_moved = False
    for client in range(len(volume)):
        for other in range(cost.shape[1]):
            own, size = outlets[client], volume[client]
            least = -SAVING * (cost[client, own] + fines[own] * size)
            change = cost[client, other] - cost[client, own]
            # In any exchange that pays, one of the two gains by leaving.
            if other == own or not change + _fine(overload, fines, own, -size) < least:
                continue
            chosen = -1
            for partner in range(len(volume) + 1):  # the last is nobody
                if partner < len(volume) and outlets[partner] != other:
                    continue
                moved, total = size, change
                if partner < len(volume):
                    moved -= volume[partner]
                    total += cost[partner, own] - cost[partner, other]
                total += _fine(overload, fines, own, -moved) + _fine(overload, fines, other, moved)
                if total < least:
                    chosen, least = partner, total
            if chosen >= 0:
                if chosen < len(volume):
                    outlets[chosen], size = own, size - volume[chosen]
                outlets[client], has_moved = other, True
                overload[own] -= size
                overload[other] += size
    return has_moved


@kernel
def assign(
    cost: Matrix,
    volume: Floats,
    capacity: Floats,
    start: Ints,
    first_fines: Floats,
    most_fine: float,
    dust: float,
    halt: Flag,
) -> Ints:
    """The cheapest assignment met that fits, else the last. `cost` is clients × outlets.

    Overloading is allowed at a fine per unit, which rises where it persists and falls once all fit.
    """
    outlets, best, least = start.copy(), start.copy(), np.inf
    overload, fines = -capacity, first_fines.copy()
    for client, outlet in enumerate(outlets):
        overload[outlet] += volume[client]
    for _ in range(ROUNDS):
        for _ in range(20):
            if is_raised(halt) or not _improve(cost, volume, outlets, overload, fines):
                break
        fits, total = overload.max() <= dust, 0.0
        for client, outlet in enumerate(outlets):
            total += cost[client, outlet]
        if least == np.inf or (fits and total < least):
            best, least = outlets.copy(), total if fits else np.inf
        for outlet in range(len(fines)):
            change = CHEAPER if fits else DEARER if overload[outlet] > dust else 1.0
            fines[outlet] = min(most_fine, fines[outlet] * change)
    return best
