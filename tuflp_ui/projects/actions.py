"""What the page's buttons do, and what came of it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from tuflp_core.model import InputError
from tuflp_ui import shell
from tuflp_ui.projects.rows import describe, moment
from tuflp_ui.state.projects.project_list import LONGEST_NAME
from tuflp_ui.state.saved import versions
from tuflp_ui.state.saved.store import Entry
from tuflp_ui.state.saved.versions import Change
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import text

# Keys in the session. An action leaves its message under one, for the next drawing to show once.
REFUSAL = "projects_refusal"
NEWS = "projects_news"
JUST_DELETED = "projects_deleted"
BEFORE = {
    Change.NETWORK: "Before the tables or rules were changed",
    Change.SCENARIO_LOST: "Before a scenario was deleted",
    Change.SCENARIOS: "Before the scenarios were changed",
    Change.RESULTS: "Before it was solved again",
    Change.RESTORED: "Before a version was restored",
}


def attempt(action: Callable[..., None], *arguments: Any, news: str = "") -> None:
    """`show_news` then shows the `news`, or why the action was refused."""
    try:
        action(*arguments)
        st.session_state[NEWS] = news
    except InputError as error:
        st.session_state[REFUSAL] = str(error)


def show_news(workspace: Workspace) -> None:
    if refusal := st.session_state.pop(REFUSAL, ""):
        text.notice("error", "That could not be done.", [refusal])
    if news := st.session_state.pop(NEWS, ""):
        text.notice("success", news)
    if entry := st.session_state.pop(JUST_DELETED, None):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text.notice("info", f'"{entry.details.name}" is deleted.')
            undelete = partial(attempt, workspace.projects.undelete, entry.place)
            st.button("Undo", icon=":material/undo:", on_click=undelete)


def open_project(workspace: Workspace, entry: Entry) -> None:
    attempt(workspace.open, entry.place)
    if REFUSAL not in st.session_state:
        st.switch_page(shell.PLAN)
    st.rerun()  # the refusal belongs at the top of the page, which is drawn already


def delete(workspace: Workspace, entry: Entry) -> None:
    attempt(workspace.projects.delete, entry.place)
    if REFUSAL not in st.session_state:
        st.session_state[JUST_DELETED] = entry


@st.dialog("Rename the project")
def rename(workspace: Workspace, entry: Entry) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", entry.details.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save the name", type="primary"):
            try:
                workspace.projects.rename(entry.place, name)
            except InputError as error:
                text.notice("error", str(error))
            else:
                st.rerun()


@st.dialog("Earlier versions", width="medium")
def choose_version(workspace: Workspace, entry: Entry) -> None:
    text.prompt(entry.details.name, "What a restored version replaces becomes a version too.")
    for version in reversed(versions.earlier(entry.place)):
        key = f"version_{version.nanoseconds}"
        when = moment(version.ended, with_seconds=True)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key):
            describe(f"{BEFORE[version.change]}, {when}", version.summary)
            if st.button("Restore", icon=":material/history:", key=f"restore_{key}"):
                news = f'"{entry.details.name}" is as it was {when}.'
                attempt(workspace.projects.restore, version, news=news)
                st.rerun()


@st.dialog("Delete for good?")
def erase(workspace: Workspace, entry: Entry) -> None:
    text.prompt(entry.details.name, "It goes with its earlier versions. There is no way back.")
    if st.button("Yes, delete it", type="primary"):
        attempt(workspace.projects.erase, entry.place)
        st.rerun()
