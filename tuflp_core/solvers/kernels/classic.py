"""The construction phase of the published GRASP (Montoya-Torres, Aponte and Rosas, 2010).

A *candidate* is a plant and a DC, numbered `plant * dcs + dc`. Its score is infinite if it lacks a
lane or its plant is empty.
"""

from typing import NamedTuple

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

CLIENT, WANTED, THRESHOLD, CHOSEN, SHIPPED = range(5)
"""The columns of a recording's `facts`, which has a row for each draw."""
TRANSPORT, FIXED, PROBABILITY = range(3)
"""The middle axis of a recording's `seen`, which is draws × these × candidates."""


class ClassicProblem(NamedTuple):
    inbound: Matrix  # plants × DCs
    outbound: Cube  # DCs × layers × clients: one layer, or with route costs one for each plant
    demand: Floats  # by client
    capacity: Floats  # by plant
    fixed_cost: Floats  # by DC
    is_forced: Bools  # by DC
    sequence: Ints  # the clients, in the order in which they are served
    dust: float  # a quantity up to this is rounding


class DrawRule(NamedTuple):
    alpha: float
    k_best: int  # list so many candidates, or if 0 those within α
    per_unit: bool  # score the transport of one unit, and not of all that the client still wants
    is_weighted: bool  # by 1 ÷ score, and not uniform


@step
def _threshold(scores: Floats, alpha: float) -> float:
    """α of the way from the least score to the greatest."""
    least, most = np.inf, 0.0
    for score in scores:
        if score < np.inf:
            least, most = min(least, score), max(most, score)
    if alpha == 1:  # the sum could round to just below the greatest
        return most
    return least + alpha * (most - least)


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
    for candidate, score in enumerate(scores):  # an insertion sort that keeps only the first k
        to_beat = np.inf if size < k else scores[listed[size - 1]]
        if score < to_beat:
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
def _draw(scores: Floats, listed: Ints, is_weighted: bool, uniform: float) -> int:
    """A roulette wheel. If rounding runs off its end, the last candidate with any weight wins."""
    least, total = _weights(scores, listed, is_weighted)
    left, chosen = uniform * total, -1
    for candidate in listed:
        weight = _weight(scores[candidate], least, is_weighted)
        if weight > 0 and left >= 0:
            chosen = candidate
            left -= weight
    return chosen


@step
def _record_chances(scores: Floats, listed: Ints, is_weighted: bool, chances: Floats) -> None:
    least, total = _weights(scores, listed, is_weighted)
    for candidate in listed:
        chances[candidate] = _weight(scores[candidate], least, is_weighted) / total


@kernel
def classic_construction(
    problem: ClassicProblem, rule: DrawRule, uniforms: Floats, halt: Flag, facts: Matrix, seen: Cube
) -> tuple[Bools, float]:
    """The DCs that one greedy randomised pass opens, and its cost: NaN after a dead end.

    Each draw fills a client or empties a plant, so `uniforms` needs a random number from 0 to 1 for
    each of either. If `facts` and `seen` have rows, each draw is recorded in them.
    """
    inbound, outbound, fixed_cost = problem.inbound, problem.outbound, problem.fixed_cost
    plants, dcs = inbound.shape
    is_open = problem.is_forced.copy()
    left = problem.capacity.copy()  # by plant
    costs, scores = np.empty(plants * dcs), np.empty(plants * dcs)  # by candidate
    listed = np.empty(plants * dcs, np.int64)
    total, draws = 0.0, 0
    for client in problem.sequence:
        if is_raised(halt):
            break
        for plant in range(plants):
            layer = min(plant, outbound.shape[1] - 1)
            for dc in range(dcs):
                costs[plant * dcs + dc] = inbound[plant, dc] + outbound[dc, layer, client]
        wanted = problem.demand[client]
        for _ in range(plants + 1):  # each draw fills the client or empties a plant
            if not wanted > 0:
                break
            units = 1.0 if rule.per_unit else wanted
            for plant in range(plants):
                for dc in range(dcs):
                    opening = 0.0 if is_open[dc] else fixed_cost[dc]
                    score = units * costs[plant * dcs + dc] + opening
                    scores[plant * dcs + dc] = score if left[plant] > 0 else np.inf
            if rule.k_best > 0:
                size = _k_best_list(scores, rule.k_best, listed)
                threshold = scores[listed[size - 1]] if size else np.inf
            else:
                threshold = _threshold(scores, rule.alpha)
                size = _threshold_list(scores, threshold, listed)
            if size == 0:  # the other clients are still served, for the DCs that they open
                total = np.nan
                break
            chosen = _draw(scores, listed[:size], rule.is_weighted, uniforms[draws])
            plant, dc = divmod(chosen, dcs)
            shipped = wanted if wanted <= left[plant] + problem.dust else left[plant]
            if len(facts):
                facts[draws, CLIENT] = client
                facts[draws, WANTED] = wanted
                facts[draws, THRESHOLD] = threshold
                facts[draws, CHOSEN] = chosen
                facts[draws, SHIPPED] = shipped
                for each, score in enumerate(scores):
                    seen[draws, TRANSPORT, each] = units * costs[each] if score < np.inf else np.inf
                    seen[draws, FIXED, each] = (
                        0.0 if is_open[each % dcs] else fixed_cost[each % dcs]
                    )
                _record_chances(scores, listed[:size], rule.is_weighted, seen[draws, PROBABILITY])
            draws += 1
            is_open[dc] = True
            total += shipped * costs[chosen]
            wanted -= shipped
            remaining = left[plant] - shipped
            left[plant] = remaining if remaining > problem.dust else 0.0
    for dc in range(dcs):
        total += fixed_cost[dc] if is_open[dc] else 0.0
    return is_open, total
