"""Why the plan is what it is, and how far it can be trusted."""

from tuflp_ui import shell
from tuflp_ui.panels.network import rules
from tuflp_ui.panels.plan import explore, share

workspace = shell.current_workspace()

with shell.heading(workspace.loaded.network):
    rules.undo_button(workspace.loaded)
    rules.menu(workspace.loaded)
    share.menu(workspace)

explore.views(workspace)
