"""The network's tables and settings, to read and to edit."""

import math
from functools import partial

import streamlit as st

from tuflp_core.model import TABLES
from tuflp_ui import shell, wording
from tuflp_ui.panels.network import columns
from tuflp_ui.panels.plan import summary
from tuflp_ui.panels.solving import progress
from tuflp_ui.state.work.draft import EXISTING, Draft, Window
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import inputs, settings, tables as table_widgets, text

PAGE_ROWS = 500
HEIGHT = 388
CAUTION_ROW = 66  # what a warning under the table takes from it
PROBLEMS_WIDTH = 380
UNMARKED = {
    "dcs": "Unless they are marked, the DCs that exist today are the clients' current ones.",
    "plants": "Unless they are marked, all plants exist today.",
}


def tables(loaded: LoadedNetwork) -> None:
    draft = loaded.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.segmented_control(
            "Table",
            [*draft.tables, "settings", "rules"],
            default="dcs",
            required=True,
            format_func=wording.table_title,
            label_visibility="collapsed",
            key="editor_table",
            persist_state="session",
        )
        wanted = table_widgets.search_box(f"search_{name}") if name in draft.tables else ""
    with st.container(horizontal=True, wrap=False):
        with st.container():
            if name in draft.tables:
                _table(draft, name, wanted, HEIGHT - CAUTION_ROW if loaded.cautions else HEIGHT)
            else:
                _settings(loaded, name)
        if draft.error and draft.is_changed:
            with st.container(width=PROBLEMS_WIDTH):
                _problems(loaded)
    summary.cautions(loaded)
    _actions(loaded)


def _table(draft: Draft, name: str, wanted: str, height: int) -> None:
    grid = st.container()
    table = draft.tables[name]
    positions = draft.rows_with(name, wanted)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.note(
            f"{wording.rows(len(positions), len(table))}. {_about(draft, name)} "
            f"{columns.units(draft)} Point at a heading for its help. "
            "Add a row at the bottom; to delete one, tick it and press Delete."
        )
        if name in UNMARKED:
            _existing_switch(draft, name)
        pages = math.ceil(len(positions) / PAGE_ROWS)
        page = st.pagination(pages, key=f"page_{draft.id}_{name}_{wanted}") if pages > 1 else 1
        table_widgets.download_csv(f"{name}.csv", name, lambda: draft.tables[name], type="tertiary")
    # The same window has to serve for as long as its editor lives: see `Window`.
    view, window = st.session_state.get("editor_window", (None, None))
    is_alive = window and window.key in st.session_state and window.is_onto(draft, name)
    if not is_alive or view != (wanted, page):
        window = Window(draft, name, positions[(page - 1) * PAGE_ROWS : page * PAGE_ROWS])
        st.session_state.editor_window = (wanted, page), window
    grid.data_editor(
        window.rows,
        key=window.key,
        on_change=lambda: window.write(st.session_state[window.key]),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=height,
        column_config=columns.config(draft, name, window.rows),
    )


def _existing_switch(draft: Draft, name: str) -> None:
    """With no such column, which sites exist follows from elsewhere. So it can be turned off."""
    inputs.showing(
        st.toggle,
        "Mark which exist today",
        f"marks_existing_{name}",
        draft.marks_existing(name),
        partial(draft.mark_existing, name),
        help=f"Adds the column `{EXISTING}`, with a box for each site. {UNMARKED[name]}",
    )


def _about(draft: Draft, name: str) -> str:
    if TABLES[name].needs_product and name != "demand" and not draft.products():
        return "This network has no products yet: name them under Demand first."
    if name in UNMARKED and not draft.marks_existing(name):
        return f"{TABLES[name].about} {UNMARKED[name]}"
    return TABLES[name].about


def _settings(loaded: LoadedNetwork, name: str) -> None:
    draft = loaded.draft
    fields = draft.settings, f"setting_{draft.id}", draft.settings.__setitem__
    with st.container(border=True):
        if name == "rules":
            settings.rule_fields(loaded.network, *fields)
        else:
            settings.general_fields(*fields)


def _actions(loaded: LoadedNetwork) -> None:
    draft = loaded.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        # Never disabled: the click may be what ends the edit of a cell.
        if st.button("Apply and solve", type="primary", icon=":material/play_arrow:"):
            _apply(loaded)
        st.button("Discard edits", on_click=loaded.discard_edits, disabled=not draft.is_changed)
        if draft.is_changed:
            text.note("Your edits are not applied yet.")
        elif loaded.is_solving:
            progress.line(loaded)
        else:
            summary.line(loaded)
        st.page_link(shell.PLAN, label="See the plan", icon=":material/map:")


def _problems(loaded: LoadedNetwork) -> None:
    title = "These edits cannot be applied yet. They are kept, and the network is unchanged."
    text.notice("error", title, [loaded.draft.error])
    if orphans := sum(int(rows.sum()) for rows in loaded.draft.orphans().values()):
        label = f"Delete the {wording.count(orphans, 'row')} of sites that do not exist"
        if st.button(label, icon=":material/delete:", wrap=True):
            loaded.draft.drop_orphans()
            _apply(loaded)


def _apply(loaded: LoadedNetwork) -> None:
    loaded.apply_edits()
    if loaded.draft.error:  # number the rows afresh, as the message does
        st.session_state.pop("editor_window", None)
    st.rerun()
