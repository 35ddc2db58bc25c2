"""The methods side by side."""

from functools import partial

import pandas as pd
import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import COMPARED_METHODS, has_unmet, quantity_text, spend_gap_text
from tuflp_core.solvers import DEFAULT_TIME_LIMIT
from tuflp_ui import wording
from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.solving import progress
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.background.jobs import CompareJob
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import charts, inputs, tables, text

CHART_HEIGHT = 270
STATUSES = {
    "optimal": "Proven optimal",
    "feasible": "Plan, not proven",
    "bound": "Lower bound",
    "infeasible": "No plan exists",
    "unknown": "No result",
}
LEGEND = """
**Classic GRASP** is the published heuristic, and **GRASP** is ours. **Auto** adds our own
lower bound and proof. **MILP** is the exact model on HiGHS.

The **LP** rows are lower bounds, not plans: no plan can cost less. The weak formulation is the
article's.
"""


def options(workspace: Workspace) -> tuple[float, int]:
    """The time limit for each method, and the seed."""
    left, right = st.columns(2)
    with left:
        limit = partial(st.number_input, min_value=0.1, step=1.0, format="%g")
        seconds = inputs.kept(workspace, limit, "Seconds each", "compare_limit", DEFAULT_TIME_LIMIT)
    with right:
        return seconds, inputs.seed(workspace, "compare_seed")


def legend() -> None:
    st.caption(LEGEND)


def results(loaded: LoadedNetwork) -> None:
    job = loaded.comparison
    if job is None:
        _table(pd.DataFrame(), waiting="Not run yet")
        text.note("Press Compare to run each of them on this network. Your plan stays as it is.")
    elif job.is_running:
        _live(job)
    else:
        _finished(job, is_stale=job.network is not loaded.network or loaded.has_unapplied_edits)


@st.fragment(run_every=progress.POLL_SECONDS)
def _live(job: CompareJob) -> None:
    table = job.table()
    _table(table, waiting="Waiting", unit=job.network.settings.unit)
    # Each method adds its row as it ends, so the one that runs is the first without a row.
    method = COMPARED_METHODS[min(len(table), len(COMPARED_METHODS) - 1)]
    progress.status(job, f"Running {method}…")


def _finished(job: CompareJob, is_stale: bool) -> None:
    table = job.table()
    _table(table, waiting="Not run", unit=job.network.settings.unit)
    if is_stale:
        text.notice("warning", "The tables have been edited since this comparison.")
    if job.error:
        text.notice("error", "The comparison failed.", [job.error])
        return
    with_notes = table[(table["note"] != "") & (table["status"] != "skipped")]
    for note, rows in with_notes.groupby("note", sort=False):
        text.notice("info", ", ".join(rows["method"]), [for_planners(str(note), job.network)])
    if table["cost"].notna().any():
        charts.show("comparison", plots.comparison(table, dark=charts.is_dark()), CHART_HEIGHT)
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("comparison.csv", "comparison", job.table, type="tertiary")
        text.note(f"At most {job.time_limit:g} s for each method, with seed {job.seed}.")


def _table(table: pd.DataFrame, waiting: str, unit: str = "") -> None:
    """A row for every method. `waiting` is what it says of one that has no result."""
    done = {row["method"]: row for row in table.to_dict("records")}
    measure = "Spend" if has_unmet(table) else "Cost"
    titles = ("Method", f"{measure} or bound", "Gap", "Time", "Result")
    rows = [_row(method, done.get(method), waiting, unit) for method in COMPARED_METHODS]
    text.table(titles, rows, css="tuflp-methods")


def _row(method: str, row: dict | None, waiting: str, unit: str) -> Html:
    if row is None:
        cells = ["", "", "", waiting]
    else:
        cells = [
            "" if pd.isna(row["spend"]) else _spend(row, unit),
            "" if pd.isna(row["gap"]) else _gap(row),
            "" if pd.isna(row["seconds"]) else wording.duration(row["seconds"]),
            STATUSES.get(row["status"], row["status"].capitalize()),
        ]
    css = "tuflp-waiting" if row is None else ""
    return tag("tr", tag("th", method), *(tag("td", cell) for cell in cells), css=css)


def _spend(row: dict, unit: str) -> Html:
    parts = [wording.figure(row["spend"])]
    if row["unmet"] > 0:
        parts.append(tag("small", f"{quantity_text(row['unmet'], unit)} unmet"))
    return tag("span", *parts)


def _gap(row: dict) -> str:
    if row["gap"] == 0:
        return f"equals the {row['gap_against']}"
    side = "above" if row["kind"] == "plan" else "below"
    return f"{spend_gap_text(row['spend_gap'])} {side} the {row['gap_against']}"
