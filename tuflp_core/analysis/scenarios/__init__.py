"""Changes to a network that can be saved, and applied to another.

A `scenario` is a named list of `edits`, each of one of the `targets`. `plant_limits` keeps a
plant's two kinds of capacity in step.
"""

from tuflp_core.analysis.scenarios.scenario import Scenario

__all__ = ["Scenario"]
