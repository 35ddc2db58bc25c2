"""What a solve returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import pandas as pd

from tuflp_core.model.check import checked
from tuflp_core.model.progress import Progress, trace_table
from tuflp_core.model.solution import Solution

OPTIMALITY_GAP = 1e-6
"""A plan is optimal once no other can be cheaper by this share of its spend."""

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


def relative_gap(cost: float, bound: float) -> float:
    """The largest share of `cost` that a better plan could save. NaN if either is NaN."""
    return 0.0 if bound >= cost else 1 - bound / cost


def gap_in_spend(cost: float, spend: float, bound: float) -> float:
    """The most that a better plan could save, as a share of `spend`; of `cost` where that is 0.

    It can be above 1, when a better plan might deliver more. NaN if the cost or the bound is.
    """
    return 0.0 if bound >= cost else (cost - bound) / (spend or cost)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The best plan found, how good it is known to be, and how the search went.

    `status` is "optimal" (proven), "feasible" (a plan, with no proof), "infeasible" (proven to have
    no plan) or "unknown" (no plan was found in time). No plan costs less than `lower_bound`.
    `seconds_to_best` is when the `solution` was found. Read `runners_up` as `alternatives`, and
    `history` as `trace`.

    `message` says why there is no plan. `stopped_by` is one of "proof", "iterations", "stall",
    "time_limit", "target", "request" (Stop or Ctrl-C), "fault" (HiGHS was lost, as `message`
    then says), "precision" (the arithmetic could not carry a proof, as `message` explains),
    "infeasible" and "finished" (the method had nothing left to try).
    """

    status: Status
    solution: Solution | None
    lower_bound: float | None
    method: str
    seed: int
    seconds: float
    seconds_to_best: float | None
    iterations: int
    stopped_by: str
    message: str = ""
    runners_up: Sequence[Solution] = field(default=(), repr=False)
    history: Sequence[Progress] = field(default=(), repr=False)

    @property
    def cost(self) -> float | None:
        """What the solver minimised, with any penalty on unmet demand. None without a plan."""
        return None if self.solution is None else self.solution.cost

    @property
    def spend(self) -> float | None:
        """The cost less the penalty on unmet demand."""
        return None if self.solution is None else self.solution.spend

    @property
    def gap(self) -> float | None:
        """(cost − lower bound) ÷ cost, where both are known."""
        if self.solution is None or self.lower_bound is None:
            return None
        return relative_gap(self.solution.cost, self.lower_bound)

    @property
    def spend_gap(self) -> float | None:
        """(cost − lower bound) ÷ spend: the gap to tell people, which no penalty can shrink."""
        if self.solution is None or self.lower_bound is None:
            return None
        return gap_in_spend(self.solution.cost, self.solution.spend, self.lower_bound)

    @cached_property
    def alternatives(self) -> tuple[Solution, ...]:
        """Other open sets that `auto` or `grasp` met within 5% of the best, cheapest first."""
        return tuple(map(checked, self.runners_up))

    @property
    def trace(self) -> pd.DataFrame:
        """A row for each `Progress` of the search, with its six fields as columns."""
        return trace_table(self.history)
