"""Ask "what if": change the network, and compare the answers."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.panels.plan import share
from tuflp_ui.scenarios import change, compare
from tuflp_ui.widgets import inputs

workspace = shell.current_workspace()
scenario_set = workspace.loaded.scenario_set

with shell.heading(workspace.loaded.network):
    st.button(
        "Undo",
        icon=":material/undo:",
        on_click=scenario_set.undo,
        disabled=not scenario_set.can_undo,
    )
    view = inputs.view(workspace, shell.SCENARIO_VIEW, ["Change", "Compare"])
    share.menu(workspace)

if view == "Change":
    change.view(workspace.loaded)
else:
    compare.view(workspace)
