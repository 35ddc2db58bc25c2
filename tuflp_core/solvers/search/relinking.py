"""Path relinking: walk from one good plan to another, in search of a better one between them."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.search.neighbourhood import Neighbourhood

TRIES_PER_STEP = 5  # missing lanes can leave the most promising step without a flow


def path(evaluator: Evaluator, plan: Plan, guide: Plan) -> Iterator[Plan]:
    """The plans strictly between the two, each by the most promising move toward `guide`."""
    differs = plan.is_open ^ guide.is_open  # the sites still to change. Each step takes one or two
    while True:
        may_add, may_drop = differs & ~plan.is_open, differs & plan.is_open
        if may_add.sum() <= 1 and may_drop.sum() <= 1:  # one move would reach the guide
            return
        neighbourhood = Neighbourhood(evaluator.instance, plan, may_add, may_drop)
        for move in islice(neighbourhood.moves(below=np.inf), TRIES_PER_STEP):
            is_open = neighbourhood.after(move)
            step = evaluator.plan(is_open, plan.prices)
            if step is not None:
                break
        else:
            return
        # A site is moved only once, or one that opens and gets no flow would be tried for ever.
        was_moved = is_open != plan.is_open
        differs &= ~was_moved & (step.is_open != guide.is_open)
        plan = step
        yield plan
