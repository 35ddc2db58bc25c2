"""The user's own files: read at once, and loaded only when they are right."""

from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from tuflp_core.io import Reading, Upload, load, template_tables, workbook_bytes
from tuflp_ui import shell, wording
from tuflp_ui.state.jobs import explain
from tuflp_ui.state.workspace import Workspace
from tuflp_ui.widgets import tables, text

GUIDE = """
| Table | Needs | May have |
|---|---|---|
| **dcs** | id | fixed_cost, unit_cost, status, lat, lon |
| **clients** | id, demand | lat, lon |
| **plants** | id | capacity, unit_cost, lat, lon |
| **inbound** | plant, dc | unit_cost, distance |
| **outbound** | dc, client | unit_cost, distance |
| **routes** | plant, dc, client, unit_cost | |
| **settings** | key, value | |
"""
RATE_HELP = "Cost of moving one unit one km (or mile). It overrides the files' own rate."


def form(workspace: Workspace) -> None:
    files_column, guide = st.columns([5, 4], gap="medium")
    with guide:
        _guide()
    with files_column:
        files = st.file_uploader(
            "Drop a workbook, a zip, a CSV file for each table, or an OR-Library or UflLib file",
            accept_multiple_files=True,
            key="upload_files",
        )
        if not files:
            st.session_state.pop("upload_reading", None)
            return
        verdict = st.container()
        reading = _read(files, *_overrides())
        with verdict:
            if isinstance(reading, str):
                title = "These files could not be read. Your current network is unchanged."
                text.notice("error", title, [reading])
            else:
                _offer(workspace, reading)


def _offer(workspace: Workspace, reading: Reading) -> None:
    text.notice("success", f"Read {wording.size(reading.network)}", reading.notes)
    if reading.warnings:
        text.notice("warning", "Check these before you rely on the plan:", reading.warnings)
    if st.button("Load and solve", type="primary", icon=":material/play_arrow:"):
        del st.session_state.upload_reading
        workspace.load(reading.network, reading.warnings)
        st.switch_page(shell.PLAN)


def _overrides() -> tuple[str | None, dict[str, float]]:
    """The format and the settings that the files do not give."""
    with st.container(border=True):
        rates = {
            f"{leg}_rate": column.number_input(
                f"{leg.capitalize()} rate",
                min_value=0.0,
                value=None,
                format="%g",
                placeholder="as in the files",
                help=RATE_HELP,
                key=f"upload_{leg}_rate",
            )
            for leg, column in zip(("inbound", "outbound"), st.columns(2), strict=True)
        }
        is_uncapacitated = st.checkbox(
            "Read an OR-Library file as uncapacitated (format orlib-uncap)", key="upload_uncap"
        )
    given = {key: rate for key, rate in rates.items() if rate is not None}
    return "orlib-uncap" if is_uncapacitated else None, given


def _read(
    files: Sequence[UploadedFile], file_format: str | None, settings: Mapping[str, float]
) -> Reading | str:
    """The reading, or what is wrong. The same files with the same choices are read only once."""
    request = [file.file_id for file in files], file_format, settings
    if st.session_state.get("upload_reading", (None,))[0] != request:
        uploads = [Upload(file.name, file.getvalue()) for file in files]
        answer: Reading | str
        try:
            with st.spinner("Reading…"):
                answer = load(*uploads, format=file_format, settings=settings)
        except Exception as error:
            answer = explain(error)
        st.session_state.upload_reading = request, answer
    return st.session_state.upload_reading[1]


def _guide() -> None:
    st.caption(
        "Name each sheet or file after its table. The least you need is **dcs** and **clients** "
        "with coordinates, and an outbound rate. Your files are not sent to anyone else."
    )
    st.markdown(GUIDE)
    tables.download("Template workbook", "template.xlsx", lambda: workbook_bytes(template_tables()))
