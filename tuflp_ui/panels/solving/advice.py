"""The ways out of a network that has no plan. They are worked out in the background."""

import streamlit as st

from tuflp_core.analysis import Remedy, advise
from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.solving import progress
from tuflp_ui.safe_text import verbatim
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import text


def remedies(loaded: LoadedNetwork) -> None:
    """The rules that conflict, and a button for each change that gives a plan."""
    job = loaded.follow_up(advise)
    if job.is_running:
        progress.waiting(job, "Looking for what would give a plan…")
        return
    if (advice := job.value) is None:
        text.notice("error", "The search for remedies failed.", [job.error])
        return
    with st.container(key="remedies"):
        if advice.conflict:
            text.folded("info", for_planners(advice.conflict, loaded.network))
        if len(advice.remedies) > 1:
            text.prompt("Any one of these gives a plan")
        elif advice.remedies:
            text.prompt("This gives a plan")
        elif job.stop_requested.is_set():
            text.note("The search for remedies was stopped.")
        else:
            text.note("No looser rule or larger capacity was found that would give a plan.")
        for index, remedy in enumerate(advice.remedies):
            _button(loaded, remedy, str(index))
        if advice.unmet is not None:
            text.prompt("Or keep the rules, and see who goes short")
            _button(loaded, advice.unmet, "unmet")


def _button(loaded: LoadedNetwork, remedy: Remedy, name: str) -> None:
    key = f"remedy_{loaded.version}_{name}"
    label = verbatim(for_planners(remedy.text, loaded.network))
    st.button(label, key=key, on_click=loaded.take, args=(remedy,), width="stretch", wrap=True)
