"""The whole project as files: to keep, and to hand on."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from tuflp_core.reports import report_bytes
from tuflp_ui import shell
from tuflp_ui.safe_text import file_name
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import tables, text

FILES = {
    "Report (.html)": "report.html",
    "Report workbook (.xlsx)": "report.xlsx",
    "Map layers (.geojson)": "plan.geojson",
    "Graph (.graphml)": "plan.graphml",
    "Project (.tuflp)": "project.tuflp",
}


def menu(workspace: Workspace) -> None:
    loaded = workspace.loaded
    with st.popover("Save and share", icon=":material/share:"), st.container(gap=None, width=300):
        for label, name in FILES.items():
            suffix = PurePath(name).suffix
            tables.download(
                label,
                file_name(workspace.project.name, name),
                partial(_build, loaded, suffix),
                type="tertiary",
                disabled=not _can_build(loaded, suffix),
            )
        if st.button("Open a project…", icon=":material/folder_open:", type="tertiary"):
            st.switch_page(shell.PROJECTS)
        text.note("The reports and the project have every scenario and finding that is solved.")


def _can_build(loaded: LoadedNetwork, suffix: str) -> bool:
    """A project needs nothing. The others need a plan, and map layers need DCs on the globe."""
    if suffix == ".tuflp":
        return True
    if loaded.solved is None:
        return False
    if suffix == ".geojson":
        return bool(loaded.network.geographic and loaded.network.dcs.is_located.any())
    return True


def _build(loaded: LoadedNetwork, suffix: str) -> bytes:
    """It runs at the click, and so has whatever was solved since the page was drawn."""
    return report_bytes(loaded.project(), suffix)
