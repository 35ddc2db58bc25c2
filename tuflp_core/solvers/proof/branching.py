"""How a node is split in two, and which open set it suggests.

A *choice* is what a node can be split on: a site, open or closed, or with a `Siting` a place, open
at any size or closed. The sites are numbered first.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.kernels.jit import Codes
from tuflp_core.solvers.kernels.lagrangian import CLOSED, FREE, OPEN
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.proof.relaxation import Branch, Node

NODE_PACE = 0.05
FEW_DCS = 5  # up to so many open, a new node starts at the full NODE_PACE
SIZE_STAKE = 0.5  # of a DC's cost: what is first taken to hang on its size
LEAST_DOUBT = 0.02  # a share that is nearer than this to 0 or to 1 counts as settled


@dataclass(frozen=True, eq=False)
class Pseudocosts:
    """What each branch has lifted the bound by, for each unit of openness that it moved.

    After Bénichou et al. (1971). The arrays are 2 × choices, for closing and for opening: the sum
    of those `gains`, their number, and the sum of the costs that were at stake.
    """

    gains: Floats
    counts: Floats
    stakes: Floats

    @classmethod
    def unknown(cls, instance: Instance) -> "Pseudocosts":
        places = 0 if instance.siting is None else len(instance.siting.exists)
        return cls(*np.zeros((3, 2, len(instance.fixed_cost) + places)))

    def with_seen(self, seen: Iterable[tuple[Branch, float]]) -> "Pseudocosts":
        """A copy that also knows what these branches gained."""
        gains, counts, stakes = self.gains.copy(), self.counts.copy(), self.stakes.copy()
        for branch, gain in seen:
            at = int(branch.opens), branch.choice
            gains[at] += gain / branch.distance
            counts[at] += 1
            stakes[at] += branch.stake
        return Pseudocosts(gains, counts, stakes)

    def expected(self, stake: Floats) -> Floats:
        """Each choice's mean, with one more branch that gains as usual for its `stake`."""
        gains, stakes = self.gains.sum(axis=1), self.stakes.sum(axis=1)
        usual = np.divide(gains, stakes, out=np.ones(2), where=(gains > 0) & (stakes > 0))
        return np.asarray((self.gains + usual[:, None] * stake) / (self.counts + 1))


def suggested_set(node: Node, instance: Instance) -> Bools:
    """The open set that the relaxation leans toward. A DC is as open as all its sizes are."""
    is_open = node.rounded
    if (siting := instance.siting) is not None:
        share = _shares(node)
        likeliest = siting.least_of_each(-share)
        is_open[: instance.real_dcs] = False
        is_open[likeliest[siting.by_place(share) > 0.5]] = True
    return is_open


def children(node: Node, instance: Instance, pseudocosts: Pseudocosts) -> list[Node]:
    """The node with one choice closed, and then with it open."""
    # Among many open DCs, one choice closes little of the gap, and a full step would overshoot.
    opened = int(np.count_nonzero(suggested_set(node, instance) & (instance.fixed_cost != 0)))
    node = replace(node, pace=NODE_PACE * FEW_DCS / max(FEW_DCS, opened), is_root=False)
    if instance.has_side_rules:
        share, stake = _choices(node, instance)
        if (is_in_doubt := (share > LEAST_DOUBT) & (share < 1 - LEAST_DOUBT)).any():
            down, up = pseudocosts.expected(stake)
            choice = int(np.where(is_in_doubt, down * share * up * (1 - share), -1).argmax())
            branches = (
                Branch(choice, False, share[choice], stake[choice]),
                Branch(choice, True, 1 - share[choice], stake[choice]),
            )
            return [_child(node, instance, branch) for branch in branches]

    # A dear site that is partly open lifts the bound on both sides. This is highest at 2/3 open.
    free = (node.state == FREE).nonzero()[0]
    share = node.openness[free]
    site = free[np.argmax(share * share * (1 - share) * instance.keeping_cost[free])]
    return [replace(node, state=_with(node, site, state)) for state in (CLOSED, OPEN)]


def _shares(node: Node) -> Floats:
    return np.where(node.state == FREE, node.openness, node.state == OPEN)


def _choices(node: Node, instance: Instance) -> tuple[Floats, Floats]:
    """By choice: how far it is open, which is 0 or 1 if it is settled, and the cost at stake.

    To close one size only hands its share to the others. So a size counts as open by its part of
    its DC's share, and has little at stake until the DC itself is open.
    """
    share, stake = _shares(node), instance.keeping_cost
    # Under these rules even a site that costs nothing can be in doubt.
    stake = np.where(stake > 0, stake, stake.mean() or 1.0)
    if (siting := instance.siting) is None:
        return share, stake
    is_free = node.state[: instance.real_dcs] == FREE
    whole, has_choice = siting.by_place(share), siting.by_place(is_free) > 1
    divisor = np.maximum(whole, LEAST_DOUBT)
    place_share = np.where(has_choice & ~node.is_required, whole, 0.0)
    place_stake = siting.by_place(share * stake) / divisor

    sizes = np.flatnonzero(is_free & has_choice[siting.place])
    place = siting.place[sizes]
    share[sizes] /= divisor[place]
    stake[sizes] *= SIZE_STAKE * whole[place] ** 2
    return np.append(share, place_share), np.append(stake, place_stake)


def _child(node: Node, instance: Instance, branch: Branch) -> Node:
    place = branch.choice - len(node.state)
    if instance.siting is None or place < 0:
        state = _with(node, branch.choice, OPEN if branch.opens else CLOSED)
        return replace(node, state=state, branch=branch)
    if branch.opens:
        is_required = node.is_required.copy()
        is_required[place] = True
        return replace(node, is_required=is_required, branch=branch)
    sizes = slice(*instance.siting.starts[place : place + 2])
    return replace(node, state=_with(node, sizes, CLOSED), branch=branch)


def _with(node: Node, sites: int | slice, choice: int) -> Codes:
    state = node.state.copy()
    state[sites] = choice
    return state
