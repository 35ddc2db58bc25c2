"""Add, drop and swap moves, screened at the capacity prices and confirmed exactly."""

from collections.abc import Iterable, Iterator
from itertools import islice

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.search.neighbourhood import Move, Neighbourhood

BATCH_FROM_OPEN_DCS = 100  # with so many open, finding the flows after each single move is slow

# Prices say little about closing a site that is needed for its capacity, so very many moves pass
# the screen. Only the most promising are tried, and those that have failed before go last.
MOST_TRIES = 100


def descent(evaluator: Evaluator, plan: Plan) -> Iterator[Plan]:
    """Ever cheaper plans, starting with this one.

    A screened change is a lower bound on the true one, so the last plan is a true local optimum,
    unless deliveries are limited or plants are chosen too.
    """
    tried: set[Move] = set()
    while True:
        yield plan
        for is_open in _promising_sets(evaluator.instance, plan, tried):
            neighbour = evaluator.plan(is_open, plan.prices, cutoff=plan.cost_to_beat)
            if neighbour is not None and is_better(neighbour, plan):
                plan = neighbour
                break
        else:
            return


def _promising_sets(instance: Instance, plan: Plan, tried: set[Move]) -> Iterator[Bools]:
    """With many DCs open, batches of moves that are far apart. Then each move alone."""
    neighbourhood = Neighbourhood(
        instance, plan, may_add=~plan.is_open, may_drop=~instance.is_forced
    )
    needed_change = plan.cost_to_beat - plan.cost  # just below 0
    opened = instance.count(plan.is_open)
    are_moves_tied = instance.limits_count or instance.chooses_plants or instance.siting is not None
    if opened >= BATCH_FROM_OPEN_DCS and not are_moves_tied:
        batch = neighbourhood.far_apart(islice(neighbourhood.moves(below=needed_change), opened))
        while len(batch) > 1:  # together they may move the prices, so fall back on the better half
            yield neighbourhood.after(*batch)
            batch = batch[: len(batch) // 2]
    moves: Iterable[Move] = neighbourhood.moves(below=needed_change)
    if instance.limits_deliveries or instance.chooses_plants:
        moves = sorted(islice(moves, MOST_TRIES), key=lambda move: move in tried)
    for move in moves:
        tried.add(move)
        yield neighbourhood.after(move)
