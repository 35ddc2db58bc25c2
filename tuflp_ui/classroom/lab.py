"""What α does, over many runs."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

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
CHOICES = (0.0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0)


def view(workspace: Workspace, network: Network) -> None:
    classroom, kept = workspace.classroom, partial(inputs.kept, workspace)
    job = classroom.batches.get("lab")
    job = job if job and job.subject is network else None
    left, right = st.columns([25, 75], gap="medium")
    with left, st.container(border=True):
        some = partial(st.multiselect, options=CHOICES, format_func="{:g}".format)
        alphas = sorted(kept(some, "Values of α", "lab_alphas", list(LAB_ALPHAS)))
        seeds = kept(st.number_input, "Seeds", "lab_seeds", 10, min_value=1, max_value=500)
        limits: dict[str, Any] = {"min_value": 1, "max_value": MOST_LAB_ITERATIONS, "step": 10}
        iterations = kept(st.number_input, "Iterations each", "lab_iterations", 20, **limits)
        about = (
            f"α {', '.join(map('{:g}'.format, alphas))}; {seeds} seeds of {iterations} iterations."
        )
        st.caption("The article's GRASP and ours each run with every α and seed.")
        if batches.run_button("Run", job):
            classroom.start(
                BatchJob(
                    "lab", about, partial(alpha_lab, network, alphas, seeds, iterations), network
                )
            )
            st.rerun()
    with right:
        lab = batches.table_of(job, "Press Run to see what α does on this network.")
        if lab is not None and len(lab):
            _results(workspace, lab)
            with st.container(horizontal=True, vertical_alignment="center"):
                tables.download_csv("alpha_lab.csv", "alpha_lab", lambda: lab, type="tertiary")
                text.note(
                    lab.attrs["about"]
                    + " Press Run to use your new values." * (lab.attrs["about"] != about)
                )


def _results(workspace: Workspace, lab: pd.DataFrame) -> None:
    lab, penalty = less_best_penalty(lab)
    if penalty:
        text.note("Costs are shown less the best plan's penalty on unmet demand.")
    best, dark = lab["best"].min(), charts.is_dark()
    titles = ["Costs", "Convergence", "Time to target", "Different plans"]
    *pairs, race, table = st.tabs(titles, key="lab_tab", on_change="rerun")
    for tab, plot in zip(pairs, (cost_spread, convergence_bands), strict=True):
        if tab.open:
            figures = {m: plot(rows, best, dark=dark) for m, rows in lab.groupby("method")}
            share_scale(figures.values())
            for column, (method, figure) in zip(
                tab.columns(len(figures)), figures.items(), strict=True
            ):
                with column:
                    text.prompt(LAB_METHODS[str(method)])
                    charts.show(f"lab_{method}", figure, HEIGHT)
    if race.open:
        with race:
            field = partial(st.number_input, min_value=0.0, step=0.5, format="%g", width=260)
            slack = inputs.kept(
                workspace, field, "Target: % above the best known", "lab_slack", 1.0
            )
            figure = time_to_target(lab, best * (1 + slack / 100), dark=dark)
            charts.show("time_to_target", figure, HEIGHT - 50)
    if table.open:
        with table:
            summary = lab_summary(lab)
            tables.show(summary.assign(method=summary["method"].map(LAB_METHODS)), HEIGHT)
