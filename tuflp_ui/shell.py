"""What surrounds every page: navigation, the look, and this visitor's workspace."""

import atexit
import re
import runpy
import secrets
import threading
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit import runtime
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tuflp_core.model import Network
from tuflp_core.reports import kpi_table
from tuflp_ui import access, wording
from tuflp_ui.safe_text import tag
from tuflp_ui.state.opening import Opening
from tuflp_ui.state.registry import Registry
from tuflp_ui.state.workspace import Workspace
from tuflp_ui.widgets import text

PLAN = "pages/plan.py"
IMPORT = "pages/import.py"
NETWORK = "pages/network.py"
SOLVE = "pages/solve.py"
SCENARIOS = "pages/scenarios.py"
EXPLORE = "pages/explore.py"
CLASSROOM = "pages/classroom.py"
SCENARIO_VIEW = "scenario_view"

ASSETS = Path(__file__).parent / "assets"
URL_KEY = "w"
COOKIE = "tuflp_browser"
COOKIE_SECONDS = 365 * 24 * 3600
STYLES = (ASSETS / "style.css", Path(kpi_table.__file__).with_name("kpis.css"))

_workspace: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def run(*pages: st.Page) -> None:
    """Show the navigation and the chosen page."""
    page = st.navigation(list(pages), position="top")
    st.set_page_config(f"{page.title} · TUFLP", ASSETS / "icon.svg", layout="wide")
    st.logo(ASSETS / "logo.svg", size="large")
    for style in STYLES:
        st.html(style)
    browser = st.session_state.setdefault("browser", _browser_id())
    unseen = st.container(key="unseen")
    with unseen:
        _prepare_browser(browser)
    if not access.is_admitted(browser):
        return
    with unseen:
        workspace = _find_workspace(browser)
    if workspace.save_error:
        advice = "Keep it with Save and share, then Project."
        text.notice("error", "Your work is not being saved.", [f"{workspace.save_error} {advice}"])
    token = _workspace.set(workspace)
    workspace.is_drawing = True
    try:
        page.run()
    finally:
        workspace.is_drawing = False
        _workspace.reset(token)
        _registry().has_news.set()


def current_workspace() -> Workspace:
    """Every page starts with this call."""
    if (workspace := _workspace.get()) is None:
        # A deep link on a fresh server runs the page's file without app.py. Run that instead.
        context = get_script_run_ctx()
        assert context is not None, "Start the dashboard with: streamlit run app.py"
        runpy.run_path(context.main_script_path)
        st.stop()
    return workspace


def open_scenarios(view: str) -> None:
    st.session_state[SCENARIO_VIEW] = view
    st.switch_page(SCENARIOS)


def heading(network: Network) -> DeltaGenerator:
    """The network's name and size. Returns the room on their right, for buttons."""
    return title_row(wording.title(network), wording.size(network))


def title_row(title: str, detail: str) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center")
    name = tag("h1", title, title=title)
    row.html(tag("header", name, tag("span", detail), css="tuflp-heading"))
    return row


@st.cache_resource(show_spinner=False)
def _registry() -> Registry:
    registry = Registry(is_connected=runtime.get_instance().is_active_session)
    atexit.register(registry.tend)
    threading.Thread(target=registry.tend_for_ever, daemon=True).start()
    return registry


@st.cache_resource(show_spinner="Opening the network…")
def _opening() -> Opening:
    return Opening()


def _find_workspace(browser: str) -> Workspace:
    if "workspace" not in st.session_state:
        named = st.query_params.get(URL_KEY, "")
        st.session_state.workspace = _registry().open(named, browser, _opening())
    workspace: Workspace = st.session_state.workspace
    if context := get_script_run_ctx():
        workspace.sessions.add(context.session_id)
    _registry().keep(workspace)
    if st.query_params.get(URL_KEY) != workspace.id:
        st.query_params[URL_KEY] = workspace.id
    return workspace


def _prepare_browser(browser_id: str) -> None:
    # Lax, or a link from another site would arrive without it and replace it.
    terms = f"path=/; SameSite=Lax; max-age={COOKIE_SECONDS}"
    cookie = f'document.cookie = "{COOKIE}={browser_id}; {terms}";'
    follow_theme = (ASSETS / "follow_theme.js").read_text(encoding="utf-8")
    st.html(f"<script>{cookie}\n{follow_theme}</script>", unsafe_allow_javascript=True)
    st.button("Redraw", key="redraw")


def _browser_id() -> str:
    known = str(st.context.cookies.get(COOKIE, ""))
    return known if re.fullmatch("[0-9a-f]{32}", known) else secrets.token_hex(16)
