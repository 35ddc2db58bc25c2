"""From the user's own files to a network: what was read, and what is still open."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.importing import actions, evidence, open_questions, start

workspace = shell.current_workspace()
importer = workspace.importer

actions.read(workspace)
if importer.setup.files:
    actions.bar(workspace)
    open_points, details = st.columns([4, 6], gap="medium")
    with open_points:
        open_questions.show(importer)
    with details:
        evidence.tabs(importer)
else:
    start.show(workspace)
