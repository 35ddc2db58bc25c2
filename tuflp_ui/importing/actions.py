"""What can be done with the import as a whole."""

import secrets
from collections.abc import Callable

import streamlit as st

from tuflp_core.io import Upload
from tuflp_ui import shell, wording
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.import_setup import ImportSetup
from tuflp_ui.state.work.importer import Importer
from tuflp_ui.widgets import tables

MAPPING_FILE = "mapping.json"


def read(workspace: Workspace) -> None:
    """Survey the files. A first drop that leaves nothing open goes straight on to its plan."""
    importer = workspace.importer
    if importer.has_opened_project:
        importer.has_opened_project = False
        st.switch_page(shell.PLAN)
    with st.container(key="reading"), st.spinner("Reading…"):
        needs_a_look = importer.setup.needs_a_look
    if importer.is_fresh and not needs_a_look:
        _finish(workspace)


def bar(workspace: Workspace) -> None:
    """The title row, with the buttons for the whole import."""
    importer = workspace.importer
    found = importer.setup.survey
    files = wording.count(len(importer.setup.files), "file")
    with shell.title_row("Import", wording.size(found.network) if found.network else files):
        undo_button(importer)
        st.button("Start over", icon=":material/close:", on_click=importer.start_over)
        _mapping_menu(importer)
        # Never disabled: the click may be what ends the entry of the last missing number.
        look = "secondary" if found.network is None else "primary"
        if st.button("Load and solve", type=look, icon=":material/play_arrow:", key="load"):  # type: ignore[arg-type]
            _finish(workspace)


def undo_button(importer: Importer) -> None:
    st.button(
        "Undo", icon=":material/undo:", on_click=importer.undo, disabled=not importer.can_undo
    )


def drop_zone(label: str, name: str, take: Callable[[list[Upload]], None], **more: str) -> None:
    """An uploader that hands its files over and empties: Streamlit's own forgets them too soon."""
    key = st.session_state.setdefault(f"zone_{name}", f"drop_{name}")

    def hand_over() -> None:
        take([Upload(file.name, file.getvalue()) for file in st.session_state[key]])
        # An uploader cannot be emptied, but one with a new key starts empty.
        st.session_state[f"zone_{name}"] = f"drop_{name}_{secrets.token_hex(4)}"

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=hand_over, **more)  # type: ignore[call-overload]


def _mapping_menu(importer: Importer) -> None:
    setup = importer.setup
    with st.popover("Mapping", icon=":material/bookmark:"), st.container(width=430):
        st.markdown(
            "A mapping holds your choices, and none of your tables. Next time, drop it together "
            "with the new files, or give it on the command line:"
        )
        st.code(f"tuflp solve FILES --mapping {MAPPING_FILE}", language=None)
        with st.container(horizontal=True):
            tables.download("Save the mapping", MAPPING_FILE, setup.mapping_json().encode)
            st.button(
                "Forget my choices",
                on_click=importer.apply,
                args=(ImportSetup.without_choices,),
                disabled=setup == setup.without_choices(),
            )
        drop_zone("Load a saved mapping", "mapping", importer.drop, type="json")


def _finish(workspace: Workspace) -> None:
    if workspace.finish_import():
        st.switch_page(shell.PLAN)
    st.toast("Settle the open points on the left first.")
