"""The engine benchmark's report: its table, its ratios and its plots."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import measures, plots
from benchmarks.measures import RIVALS, Lead, endings, geometric_mean
from benchmarks.runs import TOO_LARGE
from benchmarks.suites import Suite

SOLVERS = ["auto", *RIVALS]
LEGEND = (
    "A cell has the runs that met the goal, the geometric mean of their times, and the worst. "
    '"Mean +" is the arithmetic mean of the cost above the best known, over the runs with a plan.'
)


def goal(suite: Suite) -> str:
    if suite.stops_at_known_value:
        return (
            f"mean ≤ {100 * suite.excess:g}% above the known value in {suite.seconds:g} s; "
            "all stop at that value, with no proof"
        )
    if suite.speed_up:
        return f"proven, {suite.speed_up:g}× sooner than HiGHS"
    what = f"certified within {100 * suite.gap:g}%" if suite.gap else "proven"
    memory = f", under {suite.megabytes / 1000:g} GB" if suite.megabytes else ""
    return f"{what} in {suite.seconds:g} s{memory}"


def cell(runs: pd.DataFrame) -> str:
    if runs.empty:
        return "not run"
    if (runs.note == TOO_LARGE).all():
        return TOO_LARGE
    done = runs[runs.done]
    with_plan = runs[runs.cost < np.inf]
    parts = [f"{len(done)}/{len(runs)}"]
    if len(done):
        parts.append(f"{geometric_mean(done.seconds):.3g} s (worst {done.seconds.max():.3g})")
    if len(done) < len(with_plan):
        parts.append(f"mean +{max(0, with_plan.excess.mean()):.3%}")
    if len(with_plan) < len(runs):
        parts.append(f"{len(runs) - len(with_plan)} with no plan")
    return ", ".join(parts)


def notes(suite: Suite, points: pd.DataFrame) -> Iterator[str]:
    """What the table cannot hold: memory, the ratios to the best rival, and glpsol's loading."""
    ends = endings(suite, points)
    if suite.megabytes:
        yield f"`auto` peaked at {ends[ends.solver == 'auto'].megabytes.max():,.0f} MB."
    to_goal = measures.times_to_goal(suite, points)
    if lead := measures.lead_over_best_rival(to_goal, "auto"):
        yield f"to {_goal_reached(suite)}, {_against('auto', lead, suite)}"
    to_optimum = measures.times_to_optimum(suite, points)
    if lead := measures.lead_over_best_rival(to_optimum, "grasp"):
        yield f"to a plan at the optimum's cost, with no proof, {_against('grasp', lead, suite)}"
    loading = ends.loading_seconds.dropna()
    if len(loading):
        yield (
            f"glpsol took {geometric_mean(loading):.2g} s more to start and read its file "
            f"(geometric mean, worst {loading.max():.2g}), which is not in its times."
        )


def _goal_reached(suite: Suite) -> str:
    if suite.stops_at_known_value:
        return "the known value, with no proof"
    return "the certified gap" if suite.gap else "a proof"


def _against(ours: str, lead: Lead, suite: Suite) -> str:
    return (
        f"the best rival is {lead.rival}, and takes {geometric_mean(lead.ratios):.3g}× as long as "
        f"`{ours}` (geometric mean over the {len(lead.ratios)} of {len(suite.items)} networks "
        f"where both got there; least {lead.ratios.min():.3g}×)."
    )


def table(points: pd.DataFrame, suites: list[Suite]) -> str:
    headings = ["networks", "goal", "met", *SOLVERS]
    rows = [headings, ["---"] * len(headings)]
    remarks = []
    for suite in suites:
        ends = endings(suite, points)
        verdict = "yes" if measures.is_met(suite, points) else "**no**"
        cells = [cell(ends[ends.solver == solver]) for solver in SOLVERS]
        rows.append([suite.name, goal(suite), verdict, *cells])
        remarks += [f"- {suite.name}: {note}" for note in notes(suite, points)]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([LEGEND, "", *lines, "", *remarks])


def write_report(points: pd.DataFrame, suites: list[Suite], folder: Path) -> str:
    folder.mkdir(parents=True, exist_ok=True)
    points.to_csv(folder / "points.csv", index=False)
    text = table(points, suites)
    (folder / "table.md").write_text(text + "\n", encoding="utf-8")
    ends = pd.concat(endings(suite, points) for suite in suites)
    plots.save(plots.time_to_quality(points, ends), folder / "time-to-quality.png", height=820)
    plots.save(plots.scaling(ends), folder / "scaling.png", height=420)
    return text
