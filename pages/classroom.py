"""GRASP on a projector."""

from tuflp_ui import shell
from tuflp_ui.classroom import bounds, frame, game, lab, stepper, study

VIEWS = {"steps": stepper, "game": game, "lab": lab, "bounds": bounds, "study": study}

workspace = shell.current_workspace()

if network := frame.heading(workspace):
    VIEWS[workspace.classroom.link.view].view(workspace, network)
