"""What went wrong between clicks, at the top of every page."""

import streamlit as st

from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import text

ADVICE = "To be safe, download it: Save and share, then Project."


def show(workspace: Workspace) -> None:
    alerts = workspace.alerts_shown = workspace.alerts()
    unsaved = [alert for alert in alerts if alert.kind == "save"]
    if unsaved:
        names = ", ".join(f'"{alert.name}"' for alert in unsaved)
        reasons = dict.fromkeys(alert.words for alert in unsaved)
        trying = f"The dashboard keeps trying to save {names}. {ADVICE}"
        text.notice("error", "Your work is not being saved.", [*reasons, trying])
    for kind, name, words in alerts:
        if kind == "save":
            continue
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if kind == "conflict":
                text.notice("warning", "This project is now two.", [words])
            elif kind == "opening":
                text.notice("error", "Your saved work could not be opened.", [words])
            elif kind == "elsewhere":
                text.notice("info", "Looking for earlier work?", [words])
            else:
                text.notice("error", f"{name} could not be downloaded.", [words])
            st.button("Dismiss", key=f"dismiss_{kind}", on_click=workspace.dismiss_alerts)
