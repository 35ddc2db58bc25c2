"""The planning rules beside the plan: set them, see which hold, and undo a change."""

import dataclasses

import streamlit as st

from tuflp_core.model import InputError, Network, Problem
from tuflp_ui import rule_wording
from tuflp_ui.panels import summary
from tuflp_ui.safe_text import tag
from tuflp_ui.state.case import Case
from tuflp_ui.widgets import settings, text

MENU = "rules_menu"
MENU_WIDTH = 720
ROOM_FOR_RULES = 400  # letters: enough for them all


def menu(case: Case) -> None:
    """The fields for the rules that are settings."""
    rules = len(rule_wording.in_force(case.network))
    # Each version of the network gets a new menu, which is shut and shows that version's values.
    key = f"{MENU}_{case.version}"
    with st.popover(f"Rules ({rules})" if rules else "Rules", key=key):
        with st.form(f"{key}_form", border=False, width=MENU_WIDTH):
            values = dataclasses.asdict(case.network.settings)
            chosen = settings.rule_fields(case.network, values, key)
            with st.container(horizontal=True, vertical_alignment="center"):
                is_applied = st.form_submit_button("Apply the rules", type="primary")
                text.note("Capacities, products and direct lanes are in the tables.")
                if st.form_submit_button("Open the tables", type="tertiary"):
                    summary.open_editor()
        if is_applied:
            _apply(case, chosen)


def undo_button(case: Case) -> None:
    if case.history:
        st.button("Undo", on_click=case.undo, help="Go back to before the last change.")


def in_force(case: Case) -> None:
    """The last change, and the rules that the answer is under."""
    if case.history:
        text.prompt("Last change", case.history[-1].change)
    if rules := rule_wording.in_force(case.network):
        title = tag("p", tag("strong", "Rules"), css="tuflp-prompt")
        st.html(tag("div", title, text.chips(rules, ROOM_FOR_RULES), css="tuflp-rules"))


def _apply(case: Case, chosen: dict[str, object]) -> None:
    try:
        network = _with_rules(case.network, chosen)
    except InputError as error:
        text.notice("error", "These rules cannot be applied. Nothing has changed.", [str(error)])
        return
    if change := rule_wording.changes(case.network, network):
        case.change(network, change)
        st.rerun()
    text.note("These are the rules already.")


def _with_rules(network: Network, chosen: dict[str, object]) -> Network:
    remedy = "Write it like 1500 or 0.25, with no commas or units."
    problems = [
        Problem(f'"{value}" is not a number. {remedy}', where=rule_wording.label(name, network))
        for name, value in chosen.items()
        if isinstance(value, str)
    ]
    if problems:
        raise InputError(problems)
    return network.with_settings(**chosen)
