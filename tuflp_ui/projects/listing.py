"""The projects, a row each, and those that were deleted."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from tuflp_ui.projects import actions
from tuflp_ui.projects.rows import describe, moment, row
from tuflp_ui.state.saved import versions
from tuflp_ui.state.saved.pruning import DELETED_DAYS
from tuflp_ui.state.saved.store import Entry
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import text

SHOWN_AT_FIRST = 12


def projects(workspace: Workspace, entries: Sequence[Entry]) -> None:
    if len(entries) > SHOWN_AT_FIRST:
        entries = _narrowed(entries)
    with st.container(gap="xsmall", key="projects"):
        for entry in entries:
            with row(f"project_{entry.place.mark}_{entry.place.id}"):
                _project(workspace, entry)


def deleted(workspace: Workspace) -> None:
    if not (entries := workspace.projects.deleted()):
        return
    with st.expander("Deleted projects", key="deleted_projects", on_change="rerun") as section:
        text.note(f"They are kept for {DELETED_DAYS} days, or less if the server runs out of room.")
        if not section.open:
            return
        for entry in entries:
            key = f"deleted_{entry.place.mark}_{entry.place.id}"
            with row(key):
                describe(entry.details.name, f"Deleted {moment(entry.time)}", entry.details.summary)
                undelete = partial(actions.attempt, workspace.projects.undelete, entry.place)
                st.button("Bring back", key=f"back_{key}", on_click=undelete)
                if st.button("Delete for good", key=f"erase_{key}", type="tertiary"):
                    actions.erase(workspace, entry)


def _narrowed(entries: Sequence[Entry]) -> Sequence[Entry]:
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = st.text_input(
            "Find", placeholder="Find a name", label_visibility="collapsed", width=320
        )
        shows_all = st.toggle(f"Show all, and not only the latest {SHOWN_AT_FIRST}")
    found = [each for each in entries if wanted.strip().casefold() in each.details.name.casefold()]
    if not found:
        text.note("No project has that in its name.")
    return found if shows_all else found[:SHOWN_AT_FIRST]


def _project(workspace: Workspace, entry: Entry) -> None:
    place = entry.place
    details = entry.details
    in_memory = workspace.projects.cache.at(place)
    is_failing = in_memory is not None and bool(in_memory.save_error)

    def button(label: str, icon: str, **more: Any) -> bool:
        look: dict[str, Any] = {"type": "tertiary", "icon": f":material/{icon}:"}
        return st.button(label, key=f"{icon}_{place.mark}_{place.id}", **look | more)

    saved = f"Saved {moment(entry.time)}" if entry.time else "Not saved yet"
    badge = "Open now" if place == workspace.project.place else ""
    describe(details.name, saved, details.size, details.summary, badge=badge)
    if button("Open", "arrow_forward", type="secondary"):
        actions.open_project(workspace, entry)
    if button("Rename", "edit"):
        actions.rename(workspace, entry)
    duplicate = partial(actions.attempt, workspace.projects.duplicate, place)
    button("Duplicate", "content_copy", on_click=duplicate)
    if button("Versions", "history", disabled=not versions.earlier(place)):
        actions.choose_version(workspace, entry)
    if not is_failing:
        button("Delete", "delete", on_click=actions.delete, args=(workspace, entry))
    elif button("Delete for good", "delete_forever"):  # what cannot be saved cannot be kept either
        actions.erase(workspace, entry)
