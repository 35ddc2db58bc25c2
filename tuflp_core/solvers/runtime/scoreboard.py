"""The answer of a solve so far: its best plan, and what is proven of it at the true penalty."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from tuflp_core.model import Progress
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.problem.instance import SUM_ROUNDING
from tuflp_core.solvers.problem.plan import IMPROVEMENT, Plan
from tuflp_core.solvers.runtime.elite import NEAR_BEST, difference


@dataclass
class Scoreboard:
    """Spend and unmet units are compared apart, so that no penalty can round money away.

    `bounds` holds a lower bound for each penalty p that a round was solved at. The best plan leaves
    `least_unmet` or more, so at the true penalty it costs at least
    bound + (`unmet_cost` − p) × `least_unmet`. Quantities within `rounding` are the same:
    it is the share of all demand that the check of a plan allows for rounding.
    """

    unmet_cost: float = 0.0
    least_unmet: float = 0.0
    rounding: float = 0.0
    best: Plan | None = None
    bounds: dict[float, float] = field(default_factory=dict)

    def cost(self, plan: Plan) -> float:
        """At the true penalty, whichever the plan was made at."""
        return plan.spend + self.unmet_cost * plan.unmet

    def offer(self, plan: Plan) -> bool:
        """Keep the plan if it is the best so far, and say whether it was."""
        best = self.best
        if best is None or self._extra_cost(plan, best) < -IMPROVEMENT * best.spend:
            self.best = plan
        return self.best is not best

    def meets(self, target: float) -> bool:
        """Whether the best plan costs no more than this, but for rounding."""
        if (best := self.best) is None:
            return False
        return self.cost(best) <= target * (1 + SUM_ROUNDING) + IMPROVEMENT * best.spend

    @property
    def delivers_most(self) -> bool:
        """Whether the best plan is known to leave as little unmet as any can."""
        return self.best is not None and self.best.unmet <= self.least_unmet + self.rounding

    @property
    def bound(self) -> float:
        """The best of the rounds' bounds, each carried to the true penalty."""
        unmet = self.least_unmet
        if self.best is not None and self.delivers_most:
            unmet = self.best.unmet
        carried = [
            bound + (self.unmet_cost - penalty) * unmet for penalty, bound in self.bounds.items()
        ]
        return max(carried, default=0.0)

    @property
    def is_proven(self) -> bool:
        if (best := self.best) is None or not self.bounds:
            return False
        gap = min(self._gap(best, penalty, bound) for penalty, bound in self.bounds.items())
        return gap <= OPTIMALITY_GAP * self._yardstick(best)

    def progress(
        self, iteration: int, seconds: float, constructed: float, improved: float
    ) -> Progress:
        """A row of the trace. A bound of 0 or infinity is left blank."""
        bound = self.bound if 0 < self.bound < math.inf else math.nan
        if (best := self.best) is None:
            return Progress(iteration, seconds, constructed, improved, math.nan, bound)
        cost = self.cost(best)
        if bound > cost:  # by rounding
            bound = cost
        row = Progress(iteration, seconds, constructed, improved, cost, bound)
        row.spend, row.unmet = best.spend, best.short
        return row

    def with_near_best(self, seen: Iterable[Plan]) -> list[Plan]:
        """The best plan, then the other open sets that cost little more, cheapest first."""
        if (best := self.best) is None:
            return []
        allowed = NEAR_BEST * self._yardstick(best)
        others = [plan for plan in seen if difference(plan, best)]
        near = [plan for plan in others if self._extra_cost(plan, best) <= allowed]
        return [best, *sorted(near, key=lambda plan: self._extra_cost(plan, best))]

    def _yardstick(self, plan: Plan) -> float:
        """What a tolerance is a share of: the spend, or the penalty if nothing is spent."""
        return plan.spend or self.cost(plan)

    def _gap(self, best: Plan, penalty: float, bound: float) -> float:
        """How much a plan could save on the best, going by the `bound` of a round at `penalty`.

        The two costs at the true penalty are never subtracted: they may have no digits to spare.
        """
        gap_in_round = best.spend + penalty * (best.unmet + best.unmet_rounding) - bound
        avoidable = 0.0 if self.delivers_most else best.unmet - self.least_unmet
        return gap_in_round + (self.unmet_cost - penalty) * avoidable

    def _extra_cost(self, plan: Plan, other: Plan) -> float:
        """At the true penalty, which is not charged on a difference that is only rounding."""
        unmet = plan.unmet - other.unmet
        penalty = self.unmet_cost * unmet if abs(unmet) > self.rounding else 0.0
        return plan.spend - other.spend + penalty
