"""Changes to a network that can be saved, and applied to another.

A `scenario` is a named list of `edits`, each of one of the `targets`. `picking` finds an edit's
rows, and `columns` changes their cells. `plant_limits`, `dc_options` and `freight` keep in step the
tables that share a plant's capacity, a DC's figures and a leg's costs.
"""

from tuflp_core.analysis.scenarios.scenario import Scenario

__all__ = ["Scenario"]
