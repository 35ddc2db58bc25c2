"""Add, drop and swap moves, screened at the plant prices and confirmed exactly."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.screening import move_deltas, two_nearest
from tuflp_core.solvers.plan import Plan


def descent(evaluator: Evaluator, plan: Plan) -> Iterator[Plan]:
    """The current plan after each move tried. The last is a true local optimum."""
    while True:
        for is_open in promising_neighbours(evaluator.instance, plan):
            neighbour = evaluator.plan(is_open, plan.prices, cutoff=plan.cost_to_beat)
            if neighbour is not None and neighbour.cost < plan.cost_to_beat:
                plan = neighbour
                yield plan
                break
            yield plan
        else:
            return


def promising_neighbours(instance: Instance, plan: Plan) -> Iterator[Bools]:
    """The open sets one move away that may be cheaper, the most promising first."""
    open_dcs, closed_dcs = plan.is_open.nonzero()[0], (~plan.is_open).nonzero()[0]
    entry, reach, floors = instance.priced(plan.prices)
    nearest, best, second = two_nearest(entry[open_dcs], open_dcs, reach, floors)
    # A lost lane has to cost something finite, or ∞ − ∞ hides swaps. No move can repay this much.
    penalty = plan.cost + instance.capacity_value(plan.prices)
    np.minimum(second, best + penalty / instance.demand, out=second)
    deltas = move_deltas(
        *(entry, reach, floors, instance.demand, instance.fixed_cost),
        *(open_dcs, closed_dcs, nearest, best, second),
    )
    deltas[:, :-1][:, instance.is_forced[open_dcs]] = np.inf
    rows, columns = (deltas < plan.cost_to_beat - plan.cost).nonzero()
    for move in deltas[rows, columns].argsort(kind="stable"):
        is_open = plan.is_open.copy()
        is_open[closed_dcs[rows[move] : rows[move] + 1]] = True
        is_open[open_dcs[columns[move] : columns[move] + 1]] = False
        yield is_open
