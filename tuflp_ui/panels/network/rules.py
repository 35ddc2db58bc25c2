"""The planning rules beside the plan: set them, see which hold, and undo a change."""

import dataclasses

import streamlit as st

from tuflp_core.model import InputError
from tuflp_ui import rule_wording, typed_settings
from tuflp_ui.panels.plan import summary
from tuflp_ui.safe_text import tag
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import settings, text

MENU = "rules_menu"
MENU_WIDTH = 1020
ROOM_FOR_RULES = 400  # letters: enough for them all


def menu(loaded: LoadedNetwork) -> None:
    """The fields for the rules that are settings."""
    rules = len(rule_wording.in_force(loaded.network))
    # Each version of the network gets a new menu, which is shut and shows that version's values.
    key = f"{MENU}_{loaded.version}"
    with st.popover(f"Rules ({rules})" if rules else "Rules", key=key):
        with st.form(f"{key}_form", border=False, width=MENU_WIDTH):
            values = dataclasses.asdict(loaded.network.settings)
            chosen = settings.rule_fields(loaded.network, values, key)
            with st.container(horizontal=True, vertical_alignment="center"):
                is_applied = st.form_submit_button("Apply the rules", type="primary")
                text.note("Existing sites, sizes, capacities and freight rates are in the tables.")
                if st.form_submit_button("Open the tables", type="tertiary"):
                    summary.open_editor()
        if is_applied:
            _apply(loaded, chosen)


def undo_button(loaded: LoadedNetwork) -> None:
    if loaded.history:
        st.button("Undo", on_click=loaded.undo, help="Go back to before the last change.")


def in_force(loaded: LoadedNetwork) -> None:
    """The last change, and the rules that the answer is under."""
    if loaded.history:
        text.prompt("Last change", loaded.history[-1].change)
    if rules := rule_wording.in_force(loaded.network):
        title = tag("p", tag("strong", "Rules"), css="tuflp-prompt")
        st.html(tag("div", title, text.chips(rules, ROOM_FOR_RULES), css="tuflp-rules"))


def _apply(loaded: LoadedNetwork, chosen: dict[str, object]) -> None:
    try:
        network = typed_settings.applied(loaded.network, chosen)
    except InputError as error:
        text.notice("error", "These rules cannot be applied. Nothing has changed.", [str(error)])
        return
    if change := rule_wording.changes(loaded.network, network):
        loaded.change(network, change)
        st.rerun()
    text.note("These are the rules already.")
