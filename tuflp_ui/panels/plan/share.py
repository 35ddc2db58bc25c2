"""The whole project as files: to keep, and to hand on."""

from functools import partial

import streamlit as st

from tuflp_core.reports import report_bytes
from tuflp_ui import shell
from tuflp_ui.safe_text import file_name
from tuflp_ui.state.visitors.workspace import Workspace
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
    network = loaded.network
    is_mapped = network.geographic and network.dcs.is_located.any()
    with st.popover("Save and share", icon=":material/share:"), st.container(gap=None, width=300):
        for label, name in FILES.items():
            suffix = name[name.index(".") :]
            can = suffix == ".tuflp" or (loaded.solved and (is_mapped or suffix != ".geojson"))
            build = partial(lambda suffix: report_bytes(loaded.project(), suffix), suffix)
            look = {"type": "tertiary", "disabled": not can}
            tables.download(label, file_name(workspace.project.name, name), build, **look)
        if st.button("Open a project…", icon=":material/folder_open:", type="tertiary"):
            st.switch_page(shell.PROJECTS)
        text.note("The reports and the project have every scenario and finding that is solved.")
