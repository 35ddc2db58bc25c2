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
    bound + (`unmet_cost` − p) × `least_unmet`. Quantities within `rounding` are the same.
    """

    unmet_cost: float = 0.0
    least_unmet: float = 0.0
    rounding: float = 0.0
    best: Plan | None = None
    bounds: dict[float, float] = field(default_factory=dict)

    def cost(self, plan: Plan) -> float:
        return plan.spend + self.unmet_cost * plan.unmet

    def offer(self, plan: Plan) -> bool:
        """Keep the plan if it is the best so far, and say whether it was."""
        best = self.best
        if best is None or self._extra_cost(plan, best) < -IMPROVEMENT * best.spend:
            self.best = plan
        return self.best is not best

    def meets(self, target: float) -> bool:
        if (best := self.best) is None:
            return False
        return self.cost(best) <= target * (1 + SUM_ROUNDING) + IMPROVEMENT * best.spend

    @property
    def delivers_most(self) -> bool:
        """Whether the best plan is known to leave as little unmet as any can."""
        return self.best is not None and self.best.unmet <= self.least_unmet + self.rounding

    @property
    def bound(self) -> float:
        unmet = self.least_unmet
        if self.best is not None and self.delivers_most:
            unmet = self.best.unmet
        bounds = (own + (self.unmet_cost - p) * unmet for p, own in self.bounds.items())
        return max(bounds, default=0.0)

    @property
    def is_proven(self) -> bool:
        if (best := self.best) is None or not self.bounds:
            return False
        avoidable = 0.0 if self.delivers_most else best.unmet - self.least_unmet
        gaps = (
            best.spend + p * (best.unmet + best.unmet_rounding) - own
            + (self.unmet_cost - p) * avoidable
            for p, own in self.bounds.items()
        )  # fmt: skip
        return min(gaps) <= OPTIMALITY_GAP * (best.spend or self.cost(best))

    def progress(
        self, iteration: int, seconds: float, constructed: float, improved: float
    ) -> Progress:
        bound = self.bound if 0 < self.bound < math.inf else math.nan
        if (best := self.best) is None:
            return Progress(iteration, seconds, constructed, improved, math.nan, bound)
        cost = self.cost(best)
        bound = cost if bound > cost else bound
        row = Progress(iteration, seconds, constructed, improved, cost, bound)
        row.spend, row.unmet = best.spend, best.unmet
        return row

    def with_near_best(self, seen: Iterable[Plan]) -> list[Plan]:
        """The best plan, then the other open sets that cost little more, cheapest first."""
        if (best := self.best) is None:
            return []
        others = [(self._extra_cost(plan, best), plan) for plan in seen if difference(plan, best)]
        others.sort(key=lambda other: other[0])
        allowed = NEAR_BEST * (best.spend or self.cost(best))
        return [best, *(plan for extra, plan in others if extra <= allowed)]

    def _extra_cost(self, plan: Plan, other: Plan) -> float:
        unmet = plan.unmet - other.unmet
        penalty = self.unmet_cost * unmet if abs(unmet) > self.rounding else 0.0
        return plan.spend - other.spend + penalty
