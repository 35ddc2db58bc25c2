"""Why the plan is what it is, and how far it can be trusted."""

from tuflp_ui import shell
from tuflp_ui.panels import explore, rules, share

workspace = shell.current_workspace()

with shell.heading(workspace.loaded.network):
    rules.undo_button(workspace.loaded)
    rules.menu(workspace.loaded)
    share.menu(workspace)

explore.views(workspace)
