"""The article's experiment."""

from functools import partial

import pandas as pd
import streamlit as st

from tuflp_core.analysis import Batch
from tuflp_core.classroom import (
    STUDY_SETTINGS,
    STUDY_SIZES,
    Design,
    parse_settings,
    parse_sizes,
    study,
    study_tables,
)
from tuflp_core.model import Network
from tuflp_core.plots import cost_against_alpha
from tuflp_core.solvers import SCORES
from tuflp_ui.panels.solving import batches
from tuflp_ui.safe_text import tag
from tuflp_ui.state.background.jobs import BatchJob
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, inputs, tables, text

HEIGHT = 440
SIZES = ", ".join("x".join(map(str, size)) for size in STUDY_SIZES)
SETTINGS = ", ".join(f"{alpha:g}:{stall}" for alpha, stall in STUDY_SETTINGS)
NOTES = {
    "claims": "A case is a network, with the mean of its replicas. More networks narrow the "
    "intervals. The scoring, the draw and the plants' capacities are our reading of the article.",
    "deviation": "The mean cost above the proven optimum and the weak LP bound, in percent.",
    "times": "Mean seconds. MILP is HiGHS on the strong formulation; the article used glpsol.",
}


def view(workspace: Workspace, _: Network | None) -> None:
    """The experiment makes its own networks, so it passes over the chosen one."""
    classroom = workspace.classroom
    kept = partial(inputs.kept, workspace)
    left, right = st.columns([25, 75], gap="medium")
    with left, st.container(border=True):
        sizes = kept(
            st.text_area, "Sizes (plants x DCs x clients)", "study_sizes", SIZES, height=90
        )
        settings = kept(st.text_area, "Settings (α:stall)", "study_settings", SETTINGS, height=68)
        first, second = st.columns(2)
        replicas = kept(first.number_input, "Replicas", "study_replicas", 5, min_value=1)
        networks = kept(second.number_input, "Networks a size", "study_networks", 1, min_value=1)
        score = kept(st.selectbox, "Score", "study_score", "total", options=SCORES)
        about = (
            f"{sizes}; {settings}; {replicas} replicas on {networks} of each, scored by {score}."
        )

        def work(batch: Batch) -> pd.DataFrame:
            # Parsed in the job, so that a slip in a field is shown as the job's error.
            design = Design(
                sizes=parse_sizes(sizes),
                settings=parse_settings(settings),
                replicas=replicas,
                networks=networks,
                score=score,
            )
            return study(design, batch=batch)

        if batches.run_button("Run the experiment", classroom.batches.get("study")):
            classroom.start(BatchJob("study", about, work))
            st.rerun()
    with right:
        invitation = "The experiment of Montoya-Torres, Aponte and Rosas (2010), run again."
        if (runs := batches.table_of(classroom.batches.get("study"), invitation)) is not None:
            if runs.attrs["about"] != about:
                text.notice(
                    "warning", "This result is from other values. Run it again to use yours."
                )
            _results(study_tables(runs))


def _results(found: dict[str, pd.DataFrame]) -> None:
    names = ["claims", *(name for name in found if name != "claims")]
    tabs = st.tabs([_title(name) for name in names], key="study_tab", on_change="rerun")
    for tab, name in zip(tabs, names, strict=True):
        if tab.open:
            with tab:
                _table(name, found)


def _title(name: str) -> str:
    """Such as "Stall 50" for "deviation_stall_50"."""
    if name == "cost_against_alpha":
        return "Cost against α"
    return name.removeprefix("deviation_").replace("_", " ").capitalize()


def _table(name: str, found: dict[str, pd.DataFrame]) -> None:
    table = found[name]
    if name == "claims":
        rows = [tag("tr", *(tag("td", cell) for cell in row)) for row in table.to_numpy()]
        text.table(("The article says", "Measured", "95% interval", "Verdict"), rows)
    elif name == "cost_against_alpha":
        charts.show(name, cost_against_alpha(table, dark=charts.is_dark()), HEIGHT)
    else:
        tables.show(table, HEIGHT)
    first_word, _, _ = name.partition("_")  # the deviation tables share one note
    text.note(NOTES.get(first_word, ""))
    with st.container(horizontal=True):
        tables.download_csv(f"{name}.csv", name, lambda: table, type="tertiary")
        tables.download_all(lambda: found, "", "study")
