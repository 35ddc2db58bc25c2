"""The engine benchmark's table and plots, from every solver's (seconds, cost, bound) points."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.express as px
import plotly.graph_objects as go
from playwright.sync_api import sync_playwright

from benchmarks.suites import Suite
from tuflp_core.model.result import OPTIMALITY_GAP

RUN = ["suite", "network", "solver"]
SOLVERS = ["auto", "HiGHS", "SCIP", "glpsol"]
COLOURS = dict(zip(SOLVERS, ["#0072b2", "#d55e00", "#009e73", "#cc79a7"], strict=True))
SAME_COST = 1e-5  # published values are rounded


def endings(suite: Suite, points: pd.DataFrame) -> pd.DataFrame:
    """Each run's last point, with HiGHS on its better formulation for each network."""
    ends = points[points.suite == suite.name].groupby(RUN, sort=False).tail(1).copy()
    best_known = ends.published.fillna(ends.groupby("network").cost.transform("min"))
    ends["excess"] = ends.cost / best_known - 1
    ends["gap"] = (1 - ends.bound / ends.cost).clip(lower=0)
    is_certified = ends.gap <= (suite.gap or OPTIMALITY_GAP) * 1.001
    is_right = ends.excess <= SAME_COST + suite.gap
    ends["done"] = is_right & (is_certified | (suite.excess is not None) | (ends.solver == "grasp"))
    ends["rank"] = np.where(ends.done, ends.seconds, 1e6 * (2 + ends.excess))
    ends["run"], ends["solver"] = ends.solver, ends.solver.str.split().str[0]
    return ends.sort_values("rank", kind="stable").drop_duplicates(RUN).sort_index()


def speed_ups(ends: pd.DataFrame, solver: str) -> pd.Series:
    """HiGHS's time ÷ the solver's, on the networks that both finished."""
    seconds = ends[ends.done].pivot(index="network", columns="solver", values="seconds")
    seconds = seconds.reindex(columns=["HiGHS", solver])
    return (seconds["HiGHS"] / seconds[solver]).dropna()


def geometric_mean(values: pd.Series) -> float:
    return float(np.exp(np.log(values).mean()))


def is_met(suite: Suite, points: pd.DataFrame) -> bool:
    ends = endings(suite, points)
    ours = ends[ends.solver == "auto"]
    if suite.excess is not None:
        return bool(ours.excess.mean() <= suite.excess)
    ratios = [speed_ups(ends, solver) for solver in ("auto", "grasp") if suite.speed_up]
    return bool(
        (ours.done & (ours.seconds <= suite.seconds)).all()
        and ours.megabytes.max() <= (suite.megabytes or np.inf)
        and all(geometric_mean(each) >= suite.speed_up for each in ratios if len(each))
    )


def goal(suite: Suite) -> str:
    if suite.excess is not None:
        return f"mean ≤ {100 * suite.excess:g}% above the published values in {suite.seconds:g} s"
    if suite.speed_up:
        return f"proven, {suite.speed_up:g}× faster than HiGHS"
    what = f"certified within {100 * suite.gap:g}%" if suite.gap else "proven"
    memory = f", under {suite.megabytes / 1000:g} GB" if suite.megabytes else ""
    return f"{what} in {suite.seconds:g} s{memory}"


def cell(runs: pd.DataFrame) -> str:
    if runs.empty or (runs.note == "too large").all():
        return "not run" if runs.empty else "too large"
    done, parts = runs[runs.done], [f"{runs.done.sum()}/{len(runs)}"]
    if len(done):
        parts.append(f"{geometric_mean(done.seconds):.3g} s (worst {done.seconds.max():.3g})")
    planned = runs[runs.cost < np.inf]
    if len(done) < len(planned):
        parts.append(f"mean +{max(0, planned.excess.mean()):.3%}")
    if len(planned) < len(runs):
        parts.append(f"{len(runs) - len(planned)} with no plan")
    return ", ".join(parts)


def table(points: pd.DataFrame, suites: list[Suite]) -> str:
    lines = [
        f"| networks | goal | met | {' | '.join(SOLVERS)} |",
        "|---" * (3 + len(SOLVERS)) + "|",
    ]
    notes = [""]
    for suite in suites:
        ends = endings(suite, points)
        cells = [cell(ends[ends.solver == solver]) for solver in SOLVERS]
        verdict = "yes" if is_met(suite, points) else "**no**"
        lines.append(f"| {' | '.join([suite.name, goal(suite), verdict, *cells])} |")
        if suite.megabytes:
            peak = ends[ends.solver == "auto"].megabytes.max()
            notes.append(f"- {suite.name}: `auto` peaked at {peak:,.0f} MB.")
        for solver, what in (("auto", "finished"), ("grasp", "reached the optimum")):
            if len(ratios := speed_ups(ends, solver)):
                notes.append(
                    f"- {suite.name}: `{solver}` {what} {geometric_mean(ratios):,.0f}× sooner than "
                    f"HiGHS finished (geometric mean of {len(ratios)}, least {ratios.min():,.0f}×)."
                )
    return "\n".join(lines + notes)


def time_to_quality(points: pd.DataFrame, ends: pd.DataFrame) -> go.Figure:
    """For each suite's last network. Plans at the best known cost lie on the axis's floor."""
    last = ends[ends.network == ends.groupby("suite").network.transform("last")]
    shown = points.rename(columns={"solver": "run"}).merge(last[[*RUN, "run"]])
    shown = shown[(shown.cost < np.inf) & (shown.solver != "grasp")]
    best = shown.published.fillna(shown.groupby("network").cost.transform("min"))
    shown["% above the best known"] = (100 * (shown.cost / best - 1)).clip(lower=1e-4)
    shown["panel"] = shown.suite + ": " + shown.network
    figure = px.line(
        shown.drop_duplicates([*RUN, "cost"]),
        "seconds",
        "% above the best known",
        color="solver",
        symbol="solver",
        facet_col="panel",
        facet_col_wrap=4,
        facet_row_spacing=0.1,
        log_x=True,
        log_y=True,
        line_shape="hv",
        color_discrete_map=COLOURS,
    )
    return figure.for_each_annotation(lambda note: note.update(text=note.text.split("=", 1)[1]))


def scaling(ends: pd.DataFrame) -> go.Figure:
    geo = ends[ends.suite.str.startswith("geo") & ends.done]
    return px.scatter(
        geo.assign(clients=geo.suite.str.removeprefix("geo-").astype(int)),
        "clients",
        "seconds",
        color="solver",
        symbol="solver",
        log_x=True,
        log_y=True,
        color_discrete_map=COLOURS,
        title="Time to each row's goal on geographic networks. Runs that missed it have no point.",
    ).update_traces(marker_size=10)


def save(figure: go.Figure, path: Path, height: int) -> None:
    figure.update_layout(template="plotly_white", width=1200, height=height)
    figure.update_xaxes(dtick=1).update_yaxes(dtick=1, exponentformat="none")
    figure.write_html(path.with_suffix(".html"), config={"displayModeBar": False})
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(path.with_suffix(".html").resolve().as_uri())
        page.locator(".plotly-graph-div").screenshot(path=path)


def write_report(points: pd.DataFrame, suites: list[Suite], folder: Path) -> str:
    folder.mkdir(parents=True, exist_ok=True)
    points.to_csv(folder / "points.csv", index=False)
    text = table(points, suites)
    (folder / "table.md").write_text(text + "\n", encoding="utf-8")
    ends = pd.concat(endings(suite, points) for suite in suites)
    save(time_to_quality(points, ends), folder / "time-to-quality.png", 820)
    save(scaling(ends), folder / "scaling.png", 420)
    return text
