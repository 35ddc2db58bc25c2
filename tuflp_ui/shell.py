"""What surrounds every page: navigation, the look, and this visitor's workspace."""

import atexit
import runpy
import threading
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tuflp_core.model import Network
from tuflp_core.reports import KPI_STYLE
from tuflp_ui import alerts, wording
from tuflp_ui.safe_text import tag
from tuflp_ui.state.visitors.registry import Registry
from tuflp_ui.state.visitors.start_network import StartNetwork
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.web import access, browser_key, sessions

PLAN = "pages/plan.py"
IMPORT = "pages/import.py"
NETWORK = "pages/network.py"
SOLVE = "pages/solve.py"
SCENARIOS = "pages/scenarios.py"
EXPLORE = "pages/explore.py"
PROJECTS = "pages/projects.py"
CLASSROOM = "pages/classroom.py"
SCENARIO_VIEW = "scenario_view"

ASSETS = Path(__file__).parent / "assets"
URL_KEY = "w"  # the query parameter that holds the project's id
STYLES = (ASSETS / "style.css", KPI_STYLE)

# Set only while a page is drawn, and only on that page's thread.
_workspace: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def run(*pages: st.Page) -> None:
    """Show the navigation and the chosen page."""
    page = st.navigation(list(pages), position="top")
    st.set_page_config(f"{page.title} · TUFLP", ASSETS / "icon.svg", layout="wide")
    st.logo(ASSETS / "logo.svg", size="large")
    for style in STYLES:
        st.html(style)
    # For scripts and the like, which the style sheet keeps out of the layout.
    unseen = st.container(key="unseen")
    with unseen:
        _follow_theme()
        browser = browser_key.identify()
    if not browser or not access.is_admitted(browser):
        return
    with unseen:
        workspace = _find_workspace(browser)
    token = _workspace.set(workspace)
    workspace.is_drawing = True
    try:
        with st.container(key="alerts"):
            alerts.show(workspace)
        page.run()
    finally:
        workspace.is_drawing = False
        _workspace.reset(token)
        _registry().has_news.set()  # what this drawing has changed is saved now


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
    """The project's name and its network's size. Returns the room on their right, for buttons."""
    return title_row(current_workspace().project.name, wording.size(network))


def title_row(title: str, detail: str) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center")
    name = tag("h1", title, title=title)
    row.html(tag("header", name, tag("span", detail), css="tuflp-heading"))
    return row


@st.cache_resource(show_spinner=False)
def _registry() -> Registry:
    """One for the server, with the thread that tends it."""
    registry = Registry(is_connected=sessions.is_connected, redraw=sessions.redraw)
    atexit.register(registry.save_all)
    threading.Thread(target=registry.tend_for_ever, daemon=True).start()
    return registry


@st.cache_resource(show_spinner="Opening the network…")
def _start_network() -> StartNetwork:
    return StartNetwork()


def _find_workspace(browser: str) -> Workspace:
    refusal = browser_key.gather_lists(browser)
    if "workspace" not in st.session_state:
        named = st.query_params.get(URL_KEY, "")
        st.session_state.workspace = _registry().open(named, browser, _start_network())
    workspace: Workspace = st.session_state.workspace
    _registry().keep(workspace, sessions.session_id(), _start_network())
    if refusal:
        workspace.failed_opening = refusal
    if st.query_params.get(URL_KEY) != workspace.id:
        st.query_params[URL_KEY] = workspace.id
    return workspace


def _follow_theme() -> None:
    """The script presses the hidden button when the theme changes, so that charts are redrawn."""
    script = (ASSETS / "follow_theme.js").read_text(encoding="utf-8")
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
    st.button("Redraw", key="redraw")
