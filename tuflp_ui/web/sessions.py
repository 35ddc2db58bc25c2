"""Streamlit's session of a browser tab."""

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_connected(session: str) -> bool:
    return runtime.exists() and bool(runtime.get_instance().is_active_session(session))


def redraw(session: str) -> None:
    """Draw a tab's page again, from any thread, as Streamlit does when a source file changes.

    It has no public call for that. Polling is no way round: the end of any page's run deletes
    the downloads that other browsers have yet to fetch.
    """
    if tab := runtime.get_instance().get_app_session(session):
        tab._call_soon_on_event_loop(lambda: tab.request_rerun(tab._client_state))
