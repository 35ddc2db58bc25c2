"""What surrounds every page: navigation, the look, and this visitor's workspace."""

import re
import runpy
import secrets
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tuflp_core.model import Network
from tuflp_ui import wording
from tuflp_ui.safe_text import tag
from tuflp_ui.state.opening import Opening
from tuflp_ui.state.workspace import Registry, Workspace

PLAN = "pages/plan.py"
IMPORT = "pages/import.py"
NETWORK = "pages/network.py"
SOLVE = "pages/solve.py"
COMPARE = "pages/compare.py"

ASSETS = Path(__file__).parent / "assets"
URL_KEY = "w"
COOKIE = "tuflp_browser"

_workspace: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def run(*pages: st.Page) -> None:
    """Show the navigation and the chosen page."""
    page = st.navigation(list(pages), position="top")
    st.set_page_config(f"{page.title} · TUFLP", ASSETS / "icon.svg", layout="wide")
    st.logo(ASSETS / "logo.svg", size="large")
    st.html(ASSETS / "style.css")
    with st.container(key="unseen"):
        workspace = _find_workspace()
        _prepare_browser(workspace.owner)
    token = _workspace.set(workspace)
    try:
        page.run()
    finally:
        _workspace.reset(token)


def current_workspace() -> Workspace:
    """Every page starts with this call."""
    if (workspace := _workspace.get()) is None:
        # A deep link on a fresh server runs the page's file without app.py. Run that instead.
        context = get_script_run_ctx()
        assert context is not None, "Start the dashboard with: streamlit run app.py"
        runpy.run_path(context.main_script_path)
        st.stop()
    return workspace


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
    return Registry()


@st.cache_resource(show_spinner="Opening the network…")
def _opening() -> Opening:
    return Opening()


def _find_workspace() -> Workspace:
    """The session's own, else the one that the URL names (after a refresh), else a new one."""
    if "workspace" not in st.session_state:
        browser = _browser_id()
        found = _registry().find(st.query_params.get(URL_KEY, ""), browser)
        st.session_state.workspace = found or Workspace(_opening().case(), browser)
    workspace: Workspace = st.session_state.workspace
    _registry().keep(workspace)
    if st.query_params.get(URL_KEY) != workspace.id:
        st.query_params[URL_KEY] = workspace.id
    return workspace


def _prepare_browser(browser_id: str) -> None:
    cookie = f'document.cookie = "{COOKIE}={browser_id}; path=/; SameSite=Strict";'
    follow_theme = (ASSETS / "follow_theme.js").read_text(encoding="utf-8")
    st.html(f"<script>{cookie}\n{follow_theme}</script>", unsafe_allow_javascript=True)
    st.button("Redraw", key="redraw")


def _browser_id() -> str:
    known = str(st.context.cookies.get(COOKIE, ""))
    return known if re.fullmatch("[0-9a-f]{32}", known) else secrets.token_hex(16)
