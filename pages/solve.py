"""Choose a method, and watch it converge."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels import options, progress, rules, summary

workspace = shell.current_workspace()
case = workspace.case

with shell.heading(case.network):
    rules.undo_button(case)
    rules.menu(case)

controls, search = st.columns([3, 7], gap="medium")
with controls, st.container(border=True):
    chosen = options.solver_options(workspace)
    if st.button("Solve", type="primary", icon=":material/play_arrow:", width="stretch"):
        case.solve(chosen)
with search:
    if case.is_solving:
        progress.search(case)
    else:
        summary.search(case, chosen)
