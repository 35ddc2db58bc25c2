"""The construction phase of the published GRASP (Montoya-Torres, Aponte and Rosas, 2010)."""

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Cube,
    Flag,
    Floats,
    Ints,
    Matrix,
    is_raised,
    kernel,
    step,
)


@step
def _threshold_list(scores: Floats, alpha: float, listed: Ints) -> int:
    """List the candidates within α of the least score, on the range of scores. Their number."""
    least, most = np.inf, 0.0
    for score in scores:
        if score < np.inf:
            least, most = min(least, score), max(most, score)
    threshold = most if alpha == 1 else least + alpha * (most - least)
    size = 0
    for candidate, score in enumerate(scores):
        if score <= threshold and score < np.inf:
            listed[size] = candidate
            size += 1
    return size


@step
def _k_best_list(scores: Floats, k: int, listed: Ints) -> int:
    """List the k candidates with the least scores, the earlier one in a tie. Their number."""
    size = 0
    for candidate, score in enumerate(scores):
        if score < (np.inf if size < k else scores[listed[size - 1]]):
            size = min(size + 1, k)
            place = size - 1
            while place > 0 and score < scores[listed[place - 1]]:
                listed[place] = listed[place - 1]
                place -= 1
            listed[place] = candidate
    return size


@step
def _weight(score: float, least: float, is_weighted: bool) -> float:
    """Proportional to 1 ÷ score, where zero scores share all the probability."""
    return least / score if is_weighted and score > least else 1.0


@step
def _draw(scores: Floats, listed: Ints, is_weighted: bool, chance: float) -> int:
    least, total = np.inf, 0.0
    for candidate in listed:
        least = min(least, scores[candidate])
    for candidate in listed:
        total += _weight(scores[candidate], least, is_weighted)
    left, chosen = chance * total, -1
    for candidate in listed:
        weight = _weight(scores[candidate], least, is_weighted)
        if weight > 0 and left >= 0:
            chosen, left = candidate, left - weight
    return chosen


@kernel
def classic_construction(
    inbound: Matrix,
    outbound: Cube,
    demand: Floats,
    capacity: Floats,
    fixed_cost: Floats,
    is_forced: Bools,
    order: Ints,
    alpha: float,
    k_best: int,
    per_unit: bool,
    is_weighted: bool,
    chances: Floats,
    dust: float,
    halt: Flag,
) -> tuple[Bools, float]:
    """The DCs that one greedy randomised pass opens, and its cost: NaN after a dead end.

    `k_best` 0 means the α threshold. Each draw fills a client or a plant, so `chances` needs one
    number for each of either.
    """
    plants, dcs = inbound.shape
    is_open, left = is_forced.copy(), capacity.copy()
    costs, scores = np.empty(plants * dcs), np.empty(plants * dcs)
    listed = np.empty(plants * dcs, np.int64)
    total, draws = 0.0, 0
    for client in order:
        if is_raised(halt):
            break
        for plant in range(plants):
            layer = min(plant, outbound.shape[1] - 1)
            for dc in range(dcs):
                costs[plant * dcs + dc] = inbound[plant, dc] + outbound[dc, layer, client]
        wanted = demand[client]
        while wanted > 0:
            units = 1.0 if per_unit else wanted
            for plant in range(plants):
                for dc in range(dcs):
                    score = units * costs[plant * dcs + dc] + (
                        0.0 if is_open[dc] else fixed_cost[dc]
                    )
                    scores[plant * dcs + dc] = score if left[plant] > 0 else np.inf
            if k_best > 0:
                size = _k_best_list(scores, k_best, listed)
            else:
                size = _threshold_list(scores, alpha, listed)
            if size == 0:
                total = np.nan
                break
            chosen = _draw(scores, listed[:size], is_weighted, chances[draws])
            draws += 1
            plant, dc = divmod(chosen, dcs)
            shipped = wanted if wanted <= left[plant] + dust else left[plant]
            is_open[dc] = True
            total += shipped * costs[chosen]
            wanted -= shipped
            left[plant] = left[plant] - shipped if left[plant] - shipped > dust else 0.0
    for dc in range(dcs):
        total += fixed_cost[dc] * is_open[dc]
    return is_open, total
