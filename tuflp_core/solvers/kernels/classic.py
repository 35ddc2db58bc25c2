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
def _threshold(scores: Floats, alpha: float) -> float:
    """α of the way from the least score to the greatest."""
    least, most = np.inf, 0.0
    for score in scores:
        if score < np.inf:
            least, most = min(least, score), max(most, score)
    return most if alpha == 1 else least + alpha * (most - least)


@step
def _threshold_list(scores: Floats, threshold: float, listed: Ints) -> int:
    """List the candidates up to the threshold. Their number."""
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
def _weights(scores: Floats, listed: Ints, is_weighted: bool) -> tuple[float, float]:
    """The least score in the list, and the sum of the weights."""
    least, total = np.inf, 0.0
    for candidate in listed:
        least = min(least, scores[candidate])
    for candidate in listed:
        total += _weight(scores[candidate], least, is_weighted)
    return least, total


@step
def _draw(scores: Floats, listed: Ints, is_weighted: bool, chance: float) -> int:
    least, total = _weights(scores, listed, is_weighted)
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
    facts: Matrix,
    seen: Cube,
) -> tuple[Bools, float]:
    """The DCs that one greedy randomised pass opens, and its cost: NaN after a dead end.

    `k_best` 0 means the α threshold. Each draw fills a client or a plant, so `chances` needs one
    number for each of either. If they have rows, `facts` gets each draw's client, demand,
    threshold, choice and shipment, and `seen` its candidates' transport, fixed cost and chance.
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
        for _ in range(plants + 1):  # each draw fills the client or empties a plant
            if not wanted > 0:
                break
            units = 1.0 if per_unit else wanted
            for plant in range(plants):
                for dc in range(dcs):
                    score = units * costs[plant * dcs + dc] + (
                        0.0 if is_open[dc] else fixed_cost[dc]
                    )
                    scores[plant * dcs + dc] = score if left[plant] > 0 else np.inf
            if k_best > 0:
                size = _k_best_list(scores, k_best, listed)
                threshold = scores[listed[size - 1]] if size else np.inf
            else:
                threshold = _threshold(scores, alpha)
                size = _threshold_list(scores, threshold, listed)
            if size == 0:
                total = np.nan
                break
            chosen = _draw(scores, listed[:size], is_weighted, chances[draws])
            plant, dc = divmod(chosen, dcs)
            shipped = wanted if wanted <= left[plant] + dust else left[plant]
            if len(facts):
                facts[draws, 0], facts[draws, 1], facts[draws, 2] = client, wanted, threshold
                facts[draws, 3], facts[draws, 4] = chosen, shipped
                for each, score in enumerate(scores):
                    seen[draws, 0, each] = units * costs[each] if score < np.inf else np.inf
                    seen[draws, 1, each] = 0.0 if is_open[each % dcs] else fixed_cost[each % dcs]
                least, weight = _weights(scores, listed[:size], is_weighted)
                for each in listed[:size]:
                    seen[draws, 2, each] = _weight(scores[each], least, is_weighted) / weight
            draws += 1
            is_open[dc] = True
            total += shipped * costs[chosen]
            wanted -= shipped
            left[plant] = left[plant] - shipped if left[plant] - shipped > dust else 0.0
    for dc in range(dcs):
        total += fixed_cost[dc] * is_open[dc]
    return is_open, total
