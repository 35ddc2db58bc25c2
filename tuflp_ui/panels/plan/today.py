"""Today's network beside the plan."""

import streamlit as st

from tuflp_core.analysis import Today, plan_extra, unmet_change, unmet_in
from tuflp_core.model import OPTIMALITY_GAP, Network, Solution
from tuflp_core.text import number, plural
from tuflp_ui import message_wording, shell, wording
from tuflp_ui.panels.solving import progress
from tuflp_ui.safe_text import Html
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import text


def saving(loaded: LoadedNetwork, plan: Solution) -> None:
    """Today's cost, what the plan saves, what it costs once and when that is paid back.

    Where today's DCs are not known, there is only the one-off cost.
    """
    today = _costed(loaded)
    before = None if today is None else today.solution
    figures = [] if before is None else [_spend(before), _change(before, plan)]
    if plan.network.has_one_off_costs:
        figures.append(text.stat("One-off cost", wording.figure(plan.one_off_cost)))
    if today is not None and before is not None and plan.one_off_cost:
        figures.append(payback(today, plan))
    if figures:
        text.stats(*figures, css="tuflp-medium tuflp-pairs")
    icon = ":material/compare_arrows:"
    if before is not None and st.button("Compare with today", icon=icon, type="tertiary"):
        shell.open_scenarios("Compare")
    if today is not None:
        notes(today, plan.network)


def notes(today: Today, network: Network) -> None:
    """The rules that today's network breaks, or why it has no cost."""
    if today.notes:
        first, *rest = (message_wording.for_planners(note, network) for note in today.notes)
        text.folded("warning", first, rest)


def payback(today: Today, plan: Solution) -> Html:
    """Money that is kept by delivering less pays nothing back."""
    assert today.solution is not None
    periods = today.payback(plan)
    if periods is None:
        return text.stat("Payback", "never")
    if plan_extra(plan, today.solution).unmet > 0:
        return text.stat("Payback", wording.UNKNOWN, "delivers less")
    return text.stat("Payback", number(periods, 2), plural("period", periods))


def _costed(loaded: LoadedNetwork) -> Today | None:
    """None if there is no today, or none yet, which this then shows."""
    if (job := loaded.today()) is None:
        return None
    if job.is_running:
        progress.waiting(job, "Costing today's network…")
        return None
    today: Today | None = job.value
    if today is None:
        text.notice("error", "Today's network could not be costed.", [job.error])
    return today


def _spend(today: Solution) -> Html:
    if unmet := unmet_in(today):
        return text.stat("Today's spend", wording.figure(today.spend), f"with {unmet}")
    return text.stat("Today's cost", wording.figure(today.spend))


def _change(today: Solution, plan: Solution) -> Html:
    """In running costs. Spending less is called a saving only if as much is delivered."""
    extra = plan.running_cost - today.running_cost
    if abs(extra) <= OPTIMALITY_GAP * today.running_cost:
        extra = 0.0
    share = ""
    if today.running_cost != 0 and extra != 0:
        share = wording.share(abs(extra) / today.running_cost)
    label = "Extra cost" if extra > 0 else "Saving"
    if plan.one_off_cost:
        label += " each period"
    if unmet := unmet_change(plan_extra(plan, today).unmet, plan.network.settings.unit):
        on_what = " to run" if plan.one_off_cost else ""
        label = f"Spends {'more' if extra > 0 else 'less'}{on_what}, with {unmet}"
    return text.stat(label, wording.figure(abs(extra), beside=today.spend), share)
