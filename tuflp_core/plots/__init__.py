"""Plotly figures. They need no server and no internet; `dark=True` suits a dark page."""

from tuflp_core.plots.bars import cost_breakdown, plant_utilisation
from tuflp_core.plots.flow_diagram import sankey
from tuflp_core.plots.maps import network_map
from tuflp_core.plots.methods import comparison
from tuflp_core.plots.search import convergence

__all__ = [
    "comparison",
    "convergence",
    "cost_breakdown",
    "network_map",
    "plant_utilisation",
    "sankey",
]
