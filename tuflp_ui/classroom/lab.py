"""What α does, over many runs."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core.classroom import (
    LAB_ALPHAS,
    LAB_METHODS,
    MOST_LAB_ITERATIONS,
    alpha_lab,
    lab_summary,
    less_best_penalty,
)
from tuflp_core.model import Network
from tuflp_core.plots import convergence_bands, cost_spread, share_scale, time_to_target
from tuflp_ui.panels.solving import batches
from tuflp_ui.state.background.jobs import BatchJob
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, inputs, tables, text

HEIGHT = 430
FIELD_ROW = 50  # what a field over a chart takes from it
CHOICES = (0.0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0)


def view(workspace: Workspace, network: Network) -> None:
    classroom = workspace.classroom
    job = classroom.batches.get("lab")
    if job is not None and job.subject is not network:
        job = None
    left, right = st.columns([25, 75], gap="medium")
    with left, st.container(border=True):
        alphas, seeds, iterations = _controls(workspace)
        listed = ", ".join(f"{alpha:g}" for alpha in alphas)
        about = f"α {listed}; {seeds} seeds of {iterations} iterations."
        st.caption("The article's GRASP and ours each run with every α and seed.")
        if batches.run_button("Run", job):
            work = partial(alpha_lab, network, alphas, seeds, iterations)
            classroom.start(BatchJob("lab", about, work, subject=network))
            st.rerun()
    with right:
        lab = batches.table_of(job, "Press Run to see what α does on this network.")
        if lab is None or len(lab) == 0:
            return
        _results(workspace, lab)
        note = lab.attrs["about"]
        if note != about:
            note += " Press Run to use your new values."
        with st.container(horizontal=True, vertical_alignment="center"):
            tables.download_csv("alpha_lab.csv", "alpha_lab", lambda: lab, type="tertiary")
            text.note(note)


def _controls(workspace: Workspace) -> tuple[list[float], int, int]:
    """The values of α, the number of seeds, and the iterations of each run."""
    kept = partial(inputs.kept, workspace)
    chooser = partial(st.multiselect, options=CHOICES, format_func="{:g}".format)
    alphas = sorted(kept(chooser, "Values of α", "lab_alphas", list(LAB_ALPHAS)))
    seeds = kept(st.number_input, "Seeds", "lab_seeds", 10, min_value=1, max_value=500)
    field = partial(st.number_input, min_value=1, max_value=MOST_LAB_ITERATIONS, step=10)
    return alphas, seeds, kept(field, "Iterations each", "lab_iterations", 20)


def _results(workspace: Workspace, lab: pd.DataFrame) -> None:
    lab, penalty = less_best_penalty(lab)
    if penalty:
        text.note("Costs are shown less the best plan's penalty on unmet demand.")
    best = lab["best"].min()
    titles = ["Costs", "Convergence", "Time to target", "Different plans"]
    costs, convergence, race, table = st.tabs(titles, key="lab_tab", on_change="rerun")
    if costs.open:
        with costs:
            _side_by_side(cost_spread, lab, best)
    if convergence.open:
        with convergence:
            _side_by_side(convergence_bands, lab, best)
    if race.open:
        with race:
            _race(workspace, lab, best)
    if table.open:
        with table:
            summary = lab_summary(lab)
            tables.show(summary.assign(method=summary["method"].map(LAB_METHODS)), HEIGHT)


def _side_by_side(plot: Callable[..., Figure], lab: pd.DataFrame, best: float) -> None:
    """A chart for each method, all on one scale."""
    dark = charts.is_dark()
    figures = {method: plot(rows, best, dark=dark) for method, rows in lab.groupby("method")}
    share_scale(figures.values())
    for column, method in zip(st.columns(len(figures)), figures, strict=True):
        with column:
            text.prompt(LAB_METHODS[str(method)])
            charts.show(f"lab_{method}", figures[method], HEIGHT)


def _race(workspace: Workspace, lab: pd.DataFrame, best: float) -> None:
    field = partial(st.number_input, min_value=0.0, step=0.5, format="%g", width=260)
    percent = inputs.kept(workspace, field, "Target: % above the best known", "lab_slack", 1.0)
    figure = time_to_target(lab, best * (1 + percent / 100), dark=charts.is_dark())
    charts.show("time_to_target", figure, HEIGHT - FIELD_ROW)
