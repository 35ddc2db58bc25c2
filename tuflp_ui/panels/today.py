"""Today's network beside the plan."""

import streamlit as st

from tuflp_core.model import Solution
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_ui import shell, wording
from tuflp_ui.panels import progress
from tuflp_ui.state.case import Case
from tuflp_ui.widgets import text


def saving(case: Case, plan: Solution) -> None:
    """Where today's DCs are known: today's cost, what the plan saves, and today's breaches."""
    if (job := case.today()) is None:
        return
    if job.is_running:
        progress.waiting(job, "Costing today's network…")
        return
    if (today := job.value) is None:
        text.notice("error", "Today's network could not be costed.", [job.error])
        return
    if (cost := today.cost) is not None:
        saved = 0.0 if abs(cost - plan.cost) <= OPTIMALITY_GAP * cost else cost - plan.cost
        share = wording.share(abs(saved) / cost) if cost and saved else ""
        text.stats(
            text.stat("Today's cost", wording.figure(cost)),
            text.stat("Saving" if saved >= 0 else "Extra cost", wording.figure(abs(saved)), share),
            css="tuflp-medium",
        )
        if st.button("Compare with today", icon=":material/compare_arrows:", type="tertiary"):
            shell.open_scenarios("Compare")
    if today.notes:
        text.folded("warning", today.notes[0], today.notes[1:])
