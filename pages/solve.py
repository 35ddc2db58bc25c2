"""Choose a method and watch it converge, or compare them all."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels.network import rules
from tuflp_ui.panels.plan import summary
from tuflp_ui.panels.solving import comparison, options, progress
from tuflp_ui.widgets import inputs

workspace = shell.current_workspace()
loaded = workspace.loaded

with shell.heading(loaded.network):
    rules.undo_button(loaded)
    rules.menu(loaded)
    view = inputs.view(workspace, "solve_view", ["One method", "Compare methods"])

controls, search = st.columns([3, 7], gap="medium")
if view == "One method":
    with controls, st.container(border=True):
        chosen = options.solver_options(workspace)
        is_refused = bool(options.refusal(loaded.network, chosen.method))
        icon = ":material/play_arrow:"
        if st.button("Solve", type="primary", icon=icon, width="stretch", disabled=is_refused):
            loaded.solve(chosen)
    with search:
        if loaded.is_solving:
            progress.search(loaded)
        else:
            summary.search(loaded, chosen)
else:
    with controls, st.container(border=True):
        time_limit, seed = comparison.options(workspace)
        if st.button("Compare", type="primary", icon=":material/play_arrow:", width="stretch"):
            loaded.compare(time_limit, seed)
        comparison.legend()
    with search:
        comparison.results(loaded)
