"""What the engine benchmark's points say: who finished, when, and how that compares.

`points` has a row for each point of each run. A ratio always sets like against like: the time to
the row's goal for both, or the time to come upon the optimum for both.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.suites import Suite
from tuflp_core.model.result import OPTIMALITY_GAP

RUN = ["suite", "network", "solver"]
RIVALS = ["HiGHS", "SCIP", "glpsol"]
SAME_COST = 1e-5  # published values are rounded
GAP_ROUNDING = 1.001  # a solver that stops at a gap may work it out a little differently


class Lead(NamedTuple):
    """The `rival`'s time ÷ ours, for each network on which both have one."""

    rival: str
    ratios: pd.Series


def geometric_mean(values: pd.Series) -> float:
    return float(np.exp(np.log(values).mean()))


def best_known(points: pd.DataFrame) -> pd.Series:
    """For each row, its network's published cost, or else the least that any solver found."""
    return points.published.fillna(points.groupby("network").cost.transform("min"))


def endings(suite: Suite, points: pd.DataFrame) -> pd.DataFrame:
    """Each run's last point, and whether it is `done`: at the row's goal.

    HiGHS has its better formulation for each network, which the column `run` names.
    """
    ends = points[points.suite == suite.name].groupby(RUN, sort=False).tail(1).copy()
    ends["excess"] = ends.cost / best_known(ends) - 1
    ends["gap"] = (1 - ends.bound / ends.cost).clip(lower=0)
    is_certified = ends.gap <= (suite.gap or OPTIMALITY_GAP) * GAP_ROUNDING
    is_right = ends.excess <= SAME_COST + suite.gap
    if suite.stops_at_known_value:
        ends["done"] = is_right
    else:  # grasp has no bound, and is run only to the optimum's cost
        ends["done"] = is_right & (is_certified | (ends.solver == "grasp"))
    ends["run"] = ends.solver
    ends["solver"] = _without_formulation(ends.solver)
    # The better of two runs is the one done sooner, or if neither is done, the cheaper.
    ranked = ends.assign(time_to_goal=ends.seconds.where(ends.done, np.inf))
    ranked = ranked.sort_values(["time_to_goal", "excess"])
    return ends.loc[ranked.drop_duplicates(RUN).index].sort_index()


def times_to_goal(suite: Suite, points: pd.DataFrame) -> pd.DataFrame:
    """Networks × solvers: seconds, or NaN for a run that did not get there."""
    ends = endings(suite, points)
    return ends[ends.done].pivot(index="network", columns="solver", values="seconds")


def times_to_optimum(suite: Suite, points: pd.DataFrame) -> pd.DataFrame:
    """Networks × solvers: the seconds until a plan at the optimum's cost, with no proof.

    A rival is charged until it first has such a plan, and `grasp` until `solve` has returned it.
    """
    own = points[points.suite == suite.name]
    reached = own[own.cost <= best_known(own) * (1 + OPTIMALITY_GAP)]
    by_solver = reached.groupby(["network", _without_formulation(reached.solver)]).seconds
    times = by_solver.min().unstack()
    if "grasp" in times:
        times["grasp"] = by_solver.max().unstack()["grasp"]
    return times


def lead_over(rival: str, times: pd.DataFrame, ours: str) -> Lead:
    both = times.reindex(columns=[rival, ours]).dropna()
    return Lead(rival, both[rival] / both[ours])


def lead_over_best_rival(times: pd.DataFrame, ours: str) -> Lead | None:
    """The best rival has a time for the most networks, and of those it leaves us the least lead."""
    leads = [lead_over(rival, times, ours) for rival in RIVALS]
    leads = [lead for lead in leads if len(lead.ratios)]
    return min(
        leads, key=lambda lead: (-len(lead.ratios), geometric_mean(lead.ratios)), default=None
    )


def is_met(suite: Suite, points: pd.DataFrame) -> bool:
    ends = endings(suite, points)
    ours = ends[ends.solver == "auto"]
    if suite.stops_at_known_value:
        return bool(ours.excess.mean() <= suite.excess)
    if not (ours.done & (ours.seconds <= suite.seconds)).all():
        return False
    if suite.megabytes and not ours.megabytes.max() <= suite.megabytes:
        return False
    if suite.speed_up:
        ratios = lead_over("HiGHS", times_to_goal(suite, points), "auto").ratios
        return ratios.empty or geometric_mean(ratios) >= suite.speed_up
    return True


def _without_formulation(solver: pd.Series) -> pd.Series:
    """Both "HiGHS strong" and "HiGHS weak" become "HiGHS"."""
    return solver.str.split().str[0]
