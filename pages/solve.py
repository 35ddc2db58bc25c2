"""Choose a method and watch it converge, or compare them all."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels import comparison, options, progress, rules, summary
from tuflp_ui.widgets import inputs

workspace = shell.current_workspace()
case = workspace.case

with shell.heading(case.network):
    rules.undo_button(case)
    rules.menu(case)
    view = inputs.view(workspace, "solve_view", ["One method", "Compare methods"])

controls, search = st.columns([3, 7], gap="medium")
if view == "One method":
    with controls, st.container(border=True):
        chosen = options.solver_options(workspace)
        if st.button("Solve", type="primary", icon=":material/play_arrow:", width="stretch"):
            case.solve(chosen)
    with search:
        if case.is_solving:
            progress.search(case)
        else:
            summary.search(case, chosen)
else:
    with controls, st.container(border=True):
        time_limit, seed = comparison.options(workspace)
        if st.button("Compare", type="primary", icon=":material/play_arrow:", width="stretch"):
            case.compare(time_limit, seed)
        comparison.legend()
    with search:
        comparison.results(case)
