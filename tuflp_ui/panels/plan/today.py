"""Today's network beside the plan."""

import streamlit as st

from tuflp_core.analysis import plan_extra, unmet_change, unmet_in
from tuflp_core.model import OPTIMALITY_GAP, Solution
from tuflp_ui import shell, wording
from tuflp_ui.panels.solving import progress
from tuflp_ui.safe_text import Html
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import text


def saving(loaded: LoadedNetwork, plan: Solution) -> None:
    """Where today's DCs are known: today's cost, what the plan saves, and today's breaches."""
    if (job := loaded.today()) is None:
        return
    if job.is_running:
        progress.waiting(job, "Costing today's network…")
        return
    if (today := job.value) is None:
        text.notice("error", "Today's network could not be costed.", [job.error])
        return
    if (before := today.solution) is not None:
        text.stats(_spend(before), _change(before, plan), css="tuflp-medium")
        if st.button("Compare with today", icon=":material/compare_arrows:", type="tertiary"):
            shell.open_scenarios("Compare")
    if today.notes:
        text.folded("warning", today.notes[0], today.notes[1:])


def _spend(today: Solution) -> Html:
    if unmet := unmet_in(today):
        return text.stat("Today's spend", wording.figure(today.spend), f"with {unmet}")
    return text.stat("Today's cost", wording.figure(today.spend))


def _change(today: Solution, plan: Solution) -> Html:
    """Spending less is called a saving only if as much is delivered."""
    extra = plan_extra(plan, today, rounding=OPTIMALITY_GAP)
    share = ""
    if today.spend != 0 and extra.spend != 0:
        share = wording.share(abs(extra.spend) / today.spend)
    label = "Extra cost" if extra.spend > 0 else "Saving"
    if unmet := unmet_change(extra.unmet, plan.network.settings.unit):
        label = f"Spends {'more' if extra.spend > 0 else 'less'}, with {unmet}"
    return text.stat(label, wording.figure(abs(extra.spend)), share)
