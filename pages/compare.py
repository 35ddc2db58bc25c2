"""Every method and both bounds on the current network."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels import comparison

workspace = shell.current_workspace()
case = workspace.case

shell.heading(case.network)

controls, results = st.columns([3, 7], gap="medium")
with controls, st.container(border=True):
    time_limit, seed = comparison.options(workspace)
    if st.button("Compare", type="primary", icon=":material/play_arrow:", width="stretch"):
        case.compare(time_limit, seed)
    comparison.legend()
with results:
    comparison.results(case)
