"""Teaching with the real solver: its recorded steps, a game, the α lab, bounds, and the study.

`steps` makes a lesson of a recording, in the sentences of `narration`. `standings` sets a student's
choice beside the methods and the bounds, and `lab` varies α. `experiment` runs the article's study,
and `study_tables` reports it. `demonstrations` are the networks for all of these.
"""

from tuflp_core.classroom.demonstrations import demonstration
from tuflp_core.classroom.experiment import Design, study
from tuflp_core.classroom.lab import alpha_lab, lab_summary
from tuflp_core.classroom.standings import Bounds, bounds, cost_of, rivals
from tuflp_core.classroom.steps import Step, lesson
from tuflp_core.classroom.study_tables import study_tables

# isort: split
# For the dashboard. Unlike `__all__`, these may change in any release.
from tuflp_core.classroom.demonstrations import (
    GENERATED_NAME as GENERATED_NAME,
    MOST_CLASSROOM_SITES as MOST_CLASSROOM_SITES,
)
from tuflp_core.classroom.experiment import (
    STUDY_SETTINGS as STUDY_SETTINGS,
    STUDY_SIZES as STUDY_SIZES,
    parse_settings as parse_settings,
    parse_sizes as parse_sizes,
)
from tuflp_core.classroom.lab import (
    LAB_ALPHAS as LAB_ALPHAS,
    LAB_METHODS as LAB_METHODS,
    MOST_LAB_ITERATIONS as MOST_LAB_ITERATIONS,
    less_best_penalty as less_best_penalty,
)
from tuflp_core.classroom.steps import PSEUDOCODE as PSEUDOCODE

__all__ = [
    "Bounds",
    "Design",
    "Step",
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
