"""Add, drop and swap moves, screened at the plant prices and confirmed exactly."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.kernels.screening import move_deltas, two_nearest
from tuflp_core.solvers.plan import Plan

Move = tuple[Ints, Ints]
"""The DC to open and the DC to close. Either may be empty."""

BATCH_FROM_OPEN_DCS = 100


class Neighbourhood:
    """The moves from a plan that open one of `may_add`, close one of `may_drop`, or both."""

    def __init__(self, instance: Instance, plan: Plan, may_add: Bools, may_drop: Bools) -> None:
        self._is_open = plan.is_open
        self._open, self._closed = plan.is_open.nonzero()[0], may_add.nonzero()[0]
        entry, reach, floors = self._priced = instance.priced(plan.prices)
        nearest, best, second = two_nearest(entry[self._open], self._open, reach, floors)
        # A lost lane has to cost something finite, or ∞ − ∞ hides swaps. No move can repay this.
        penalty = plan.cost + instance.capacity_value(plan.prices)
        second = self._second = np.minimum(second, best + penalty / instance.demand)
        self._deltas: Floats = move_deltas(
            *(entry, reach, floors, instance.demand, instance.fixed_cost),
            *(self._open, self._closed, nearest, best, second),
        )
        self._deltas[:, :-1][:, ~may_drop[self._open]] = self._deltas[-1, -1] = np.inf

    def moves(self, below: float) -> Iterator[Move]:
        """The moves whose cost change may be `below`, the most promising first."""
        rows, columns = (self._deltas < below).nonzero()
        for move in self._deltas[rows, columns].argsort(kind="stable"):
            row, column = rows[move], columns[move]
            yield self._closed[row : row + 1], self._open[column : column + 1]

    def far_apart(self, moves: Iterable[Move]) -> list[Move]:
        """Those of the moves that touch no block of clients that an earlier chosen one does."""
        entry, _, floors = self._priced
        ceilings = np.maximum.reduceat(self._second, np.arange(0, len(self._second), BLOCK))
        is_taken, chosen = np.zeros(len(ceilings), bool), []
        for move in moves:
            dcs = np.concatenate(move)
            touches = (entry[dcs, None] + floors[dcs] <= ceilings).any(axis=0)
            if not (touches & is_taken).any():
                is_taken |= touches
                chosen.append(move)
        return chosen

    def after(self, *moves: Move) -> Bools:
        is_open = self._is_open.copy()
        for added, dropped in moves:
            is_open[added], is_open[dropped] = True, False
        return is_open


def descent(evaluator: Evaluator, plan: Plan) -> Iterator[Plan]:
    """Ever cheaper plans, starting with this one. The last is a true local optimum.

    A screened change is a lower bound on the true one, so skipping the other moves loses nothing.
    """
    while True:
        yield plan
        for is_open in _promising_sets(evaluator.instance, plan):
            neighbour = evaluator.plan(is_open, plan.prices, cutoff=plan.cost_to_beat)
            if neighbour is not None and neighbour.cost < plan.cost_to_beat:
                plan = neighbour
                break
        else:
            return


def _promising_sets(instance: Instance, plan: Plan) -> Iterator[Bools]:
    """With many DCs open, batches of moves that are far apart. Then each move alone."""
    neighbourhood = Neighbourhood(instance, plan, ~plan.is_open, ~instance.is_forced)
    saving, opened = plan.cost_to_beat - plan.cost, int(plan.is_open.sum())
    if opened >= BATCH_FROM_OPEN_DCS:
        batch = neighbourhood.far_apart(islice(neighbourhood.moves(below=saving), opened))
        while len(batch) > 1:
            yield neighbourhood.after(*batch)
            batch = batch[: len(batch) // 2]
    yield from map(neighbourhood.after, neighbourhood.moves(below=saving))
