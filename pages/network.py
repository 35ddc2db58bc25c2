"""Choose, upload, make up or edit the network."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels import editor, sources, upload

workspace = shell.current_workspace()

with shell.heading(workspace.case.network):
    sources.back_button(workspace)
    sources.download_menu(workspace.case)

examples, files, random, tables = st.tabs(
    ["Examples", "Upload", "Randomise", "Edit tables"], key="tab", bind="query-params"
)
if examples.open:
    with examples:
        sources.examples(workspace)
with files:  # even when hidden: a file uploader that is not drawn forgets its files
    upload.form(workspace)
with random:
    sources.generator(workspace)
if tables.open:
    with tables:
        editor.tables(workspace.case)
