"""What went wrong between clicks, at the top of every page."""

import streamlit as st

from tuflp_ui.state.visitors.workspace import Alert, Workspace
from tuflp_ui.widgets import text

ADVICE = "To be safe, download it: Save and share, then Project."


TITLES: dict[str, tuple[text.Tone, str]] = {
    "conflict": ("warning", "This project is now two."),
    "opening": ("error", "Your saved work could not be opened."),
    "elsewhere": ("info", "Looking for earlier work?"),
    "download": ("error", "{name} could not be downloaded."),
}


def show(workspace: Workspace) -> None:
    alerts = workspace.alerts()
    workspace.alerts_shown = alerts  # the tending thread asks for a redraw when they differ
    failed_saves = [alert for alert in alerts if alert.kind == "save"]
    if failed_saves:
        _not_saved(failed_saves)
    for alert in alerts:
        if alert.kind != "save":
            _dismissible(workspace, alert)


def _not_saved(alerts: list[Alert]) -> None:
    """One box for all the projects, which gives each reason once."""
    names = ", ".join(f'"{alert.name}"' for alert in alerts)
    reasons = dict.fromkeys(alert.words for alert in alerts)
    trying = f"The dashboard keeps trying to save {names}. {ADVICE}"
    text.notice("error", "Your work is not being saved.", [*reasons, trying])


def _dismissible(workspace: Workspace, alert: Alert) -> None:
    tone, title = TITLES[alert.kind]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.notice(tone, title.format(name=alert.name), [alert.words])
        st.button("Dismiss", key=f"dismiss_{alert.kind}", on_click=workspace.dismiss_alerts)
