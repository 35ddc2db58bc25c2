"""How a node is split in two, and which open set it suggests."""

from dataclasses import replace

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.kernels.lagrangian import CLOSED, FREE, OPEN
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.siting import Siting
from tuflp_core.solvers.proof.relaxation import Node

NODE_PACE = 0.05
FEW_DCS = 5  # up to so many open, a new node starts at the full NODE_PACE
SIZE_STAKE = 0.5  # of a DC's cost: what is taken to hang on its size


def suggested_set(node: Node, instance: Instance) -> Bools:
    """The open set that the relaxation leans toward. A DC is as open as all its sizes are."""
    is_open = node.rounded
    if (siting := instance.siting) is not None:
        share = _shares(node)
        likeliest = siting.least_of_each(-share)
        is_open[: instance.real_dcs] = False
        is_open[likeliest[siting.by_place(share) > 0.5]] = True
    return is_open


def children(node: Node, instance: Instance) -> list[Node]:
    """Close, then open, a dear site that is partly open: that lifts the bound on both sides."""
    # Among many open DCs, one choice closes little of the gap, and a full step would overshoot.
    opened = int(np.count_nonzero(suggested_set(node, instance) & (instance.fixed_cost != 0)))
    node = replace(node, pace=NODE_PACE * FEW_DCS / max(FEW_DCS, opened), is_root=False)

    share, stake = _shares(node), instance.keeping_cost
    if instance.least is not None:  # even a DC that costs nothing is a choice if it has a minimum
        stake = np.maximum(stake, stake.mean() or 1.0)
    scores = np.where(node.state == FREE, _score(share) * stake, -np.inf)
    if (siting := instance.siting) is not None:
        place_scores = _score_sizes(node, siting, share, stake, scores)
        if place_scores.max() > scores.max():
            return _by_place(node, siting, int(place_scores.argmax()))
    return [_with_state(node, int(scores.argmax()), choice) for choice in (CLOSED, OPEN)]


def _shares(node: Node) -> Floats:
    return np.where(node.state == FREE, node.openness, node.state == OPEN)


def _score(share: Floats) -> Floats:
    return share * share * (1 - share)  # most at 2/3 open


def _score_sizes(
    node: Node, siting: Siting, share: Floats, stake: Floats, scores: Floats
) -> Floats:
    """Score each choice among a DC's sizes in `scores`, and give that of opening the DC at all.

    To close one size only hands its share to the others, so a DC in doubt is branched on whole.
    """
    is_free = node.state[: len(siting.place)] == FREE
    has_choice = siting.by_place(is_free) > 1
    whole = siting.by_place(share)
    sizes = np.flatnonzero(is_free & has_choice[siting.place])
    of_place = whole[siting.place[sizes]]
    scores[sizes] = SIZE_STAKE * stake[sizes] * share[sizes] ** 2 * (of_place - share[sizes])
    place_scores = whole * (1 - whole) * siting.by_place(share * stake)
    return np.where(has_choice & ~node.is_required, place_scores, -np.inf)


def _by_place(node: Node, siting: Siting, place: int) -> list[Node]:
    copies = slice(siting.starts[place], siting.starts[place + 1])
    is_required = node.is_required.copy()
    is_required[place] = True
    return [_with_state(node, copies, CLOSED), replace(node, is_required=is_required)]


def _with_state(node: Node, sites: int | slice, choice: int) -> Node:
    state = node.state.copy()
    state[sites] = choice
    return replace(node, state=state)
