"""Plotly figures. They need no server and no internet; `dark=True` suits a dark page."""

from tuflp_core.plots.charts.bars import (
    co2_by_leg,
    cost_breakdown,
    dc_utilisation,
    plant_utilisation,
)
from tuflp_core.plots.charts.curves import co2_curve, cost_to_serve, reach_curve, sweep_curve
from tuflp_core.plots.charts.flow_diagram import sankey
from tuflp_core.plots.charts.methods import comparison
from tuflp_core.plots.charts.search import convergence
from tuflp_core.plots.charts.sensitivity import dc_frequency, dc_values, losses, regret, tornado
from tuflp_core.plots.map.changes import change_map, dc_grid, route_map, waterfall
from tuflp_core.plots.map.network import network_map

__all__ = [
    "change_map",
    "co2_by_leg",
    "co2_curve",
    "comparison",
    "convergence",
    "cost_breakdown",
    "cost_to_serve",
    "dc_frequency",
    "dc_grid",
    "dc_utilisation",
    "dc_values",
    "losses",
    "network_map",
    "plant_utilisation",
    "reach_curve",
    "regret",
    "route_map",
    "sankey",
    "sweep_curve",
    "tornado",
    "waterfall",
]
