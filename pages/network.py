"""Choose, make up or edit the network."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels.network import editor, sources

workspace = shell.current_workspace()

with shell.heading(workspace.loaded.network):
    sources.back_button(workspace)
    sources.download_menu(workspace)

examples, random, tables = st.tabs(
    ["Examples", "Randomise", "Edit tables"], key="tab", bind="query-params"
)
# The examples' maps and the tables are costly, so each is built only while it is on show.
if examples.open:
    with examples:
        sources.examples(workspace)
with random:
    sources.generator(workspace)
if tables.open:
    with tables:
        editor.tables(workspace.loaded)
