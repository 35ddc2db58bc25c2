"""Plotly figures. They need no server and no internet; `dark=True` suits a dark page."""

from tuflp_core.plots.bars import co2_by_leg, cost_breakdown, dc_utilisation, plant_utilisation
from tuflp_core.plots.flow_diagram import sankey
from tuflp_core.plots.maps import network_map
from tuflp_core.plots.methods import comparison
from tuflp_core.plots.search import convergence

__all__ = [
    "co2_by_leg",
    "comparison",
    "convergence",
    "cost_breakdown",
    "dc_utilisation",
    "network_map",
    "plant_utilisation",
    "sankey",
]
