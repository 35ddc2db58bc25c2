"""Teaching with the real solver: its recorded steps, a game, the α lab, bounds, and the study."""

from tuflp_core.classroom.demonstrations import demonstration
from tuflp_core.classroom.experiment import Design, study
from tuflp_core.classroom.lab import alpha_lab, lab_summary
from tuflp_core.classroom.standings import bounds, cost_of, rivals
from tuflp_core.classroom.steps import lesson
from tuflp_core.classroom.study_tables import study_tables

__all__ = [
    "Design",
    "alpha_lab",
    "bounds",
    "cost_of",
    "demonstration",
    "lab_summary",
    "lesson",
    "rivals",
    "study",
    "study_tables",
]
