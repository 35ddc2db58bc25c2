"""Ways back to work that this browser no longer knows as its own."""

from functools import partial

import streamlit as st

from tuflp_ui import shell, wording
from tuflp_ui.projects import actions
from tuflp_ui.projects.rows import describe, moment, row
from tuflp_ui.state.saved import keys
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import text

MOST_LISTS_SHOWN = 30


def menu(workspace: Workspace) -> None:
    with st.popover("Recovery key", icon=":material/key:"), st.container(width=440):
        st.markdown(
            "This key brings your projects to another browser, or back to this one after its data "
            "is cleared. Note it down, and keep it to yourself: whoever has it has your projects."
        )
        st.code(keys.spelled_out(workspace.owner), language=None)
        _key_form(workspace, "menu")


def empty_list(workspace: Workspace) -> None:
    new, lost = st.columns(2, gap="medium")
    with new, st.container(border=True, height="stretch"):
        st.subheader("No projects yet", anchor=False)
        st.markdown(
            "Each network that you import, generate or open becomes a project here. "
            "So does the first example, once you change it."
        )
        if st.button("Open an example", icon=":material/arrow_forward:"):
            st.switch_page(shell.NETWORK)
    with lost, st.container(border=True, height="stretch"):
        st.subheader("Looking for earlier work?", anchor=False)
        st.markdown(
            "**On your own computer,** start the dashboard with `tuflp app`, and open the private "
            "link that it prints. This page then offers all the work that is saved here.\n\n"
            "**On a shared server,** enter your recovery key. If you have none, whoever runs the "
            "server can get your projects for you."
        )
        _key_form(workspace, "empty")


def other_lists(workspace: Workspace, is_open: bool) -> None:
    """For the user who runs the server, who could read these files anyway."""
    if not (lists := workspace.projects.of_others()):
        return
    with st.expander("Other work on this computer", expanded=is_open):
        text.note(
            "Only the private link shows these. Each row was saved from one browser: yours before "
            "its data was cleared, or a visitor's. Adding a row takes nothing from that browser."
        )
        if len(lists) > MOST_LISTS_SHOWN:
            wanted = st.text_input(f"The latest {MOST_LISTS_SHOWN} are shown. Find a project")
            lists = {
                mark: entries
                for mark, entries in lists.items()
                if any(wanted.casefold() in entry.details.name.casefold() for entry in entries)
            }
        for mark, entries in list(lists.items())[:MOST_LISTS_SHOWN]:
            with row(f"list_{mark}"):
                names = ", ".join(entry.details.name for entry in entries)
                saved = f"last saved {moment(entries[0].time)}"
                describe(names, wording.count(len(entries), "project"), saved)
                add = partial(actions.attempt, keys.include, workspace.owner, mark)
                st.button("Add to my list", key=f"add_{mark}", on_click=add)


def _key_form(workspace: Workspace, name: str) -> None:
    field = f"recovery_key_{name}"

    def recover() -> None:
        news = "The projects of that key are in your list now."
        actions.attempt(keys.recover, workspace.owner, st.session_state[field], news=news)

    with (
        st.form(f"recovery_{name}", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("Enter a recovery key", key=field, autocomplete="off")
        st.form_submit_button("Get its projects", on_click=recover)
