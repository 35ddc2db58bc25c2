"""A batch of runs on a page: its progress while it lasts, and what became of it."""

import pandas as pd
import streamlit as st

from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.solving import progress
from tuflp_ui.state.background.jobs import BatchJob
from tuflp_ui.widgets import text


def run_button(label: str, job: BatchJob | None) -> bool:
    is_running = job is not None and job.is_running
    icon = ":material/play_arrow:"
    return st.button(label, type="primary", icon=icon, width="stretch", disabled=is_running)


def table_of(job: BatchJob | None, invitation: str) -> pd.DataFrame | None:
    """The job's table once it has one. Until then, this shows why not."""
    if job is None:
        text.notice("info", invitation)
    elif job.is_running:
        _live(job)
    elif job.value is None:
        text.notice("error", "That could not be run.", [for_planners(job.error)])
    else:
        if job.done < job.total:
            title = f"Stopped after {job.done:,} of {job.total:,} runs."
            text.notice("warning", f"{title} Run it again to go on from there.")
        _failures(job.value)
        return job.value
    return None


def _failures(table: pd.DataFrame) -> None:
    if "status" not in table:
        return
    failed = table[table["status"] == "failed"]
    if len(failed):
        reasons = [for_planners(message) for message in failed["message"].unique()]
        text.folded("warning", f"{len(failed):,} of the runs failed.", reasons)


@st.fragment(run_every=progress.POLL_SECONDS)
def _live(job: BatchJob) -> None:
    progress.status(job, f"{job.done:,} of {job.total:,} runs done" if job.total else "Starting…")
    st.progress(job.done / (job.total or 1))
