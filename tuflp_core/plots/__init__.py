"""Plotly figures that need no server and no internet. `dark=True` suits a dark page. Where there is
nothing to draw, the figure says why.

`map` draws the network, `charts` everything else about a plan, and `classroom` the lessons. They
share one `style`, and `text`, which makes users' words safe to show.
"""

from tuflp_core.plots.charts.bars import (
    co2_by_leg,
    cost_breakdown,
    dc_utilisation,
    plant_utilisation,
)
from tuflp_core.plots.charts.curves import cost_to_serve, reach_curve
from tuflp_core.plots.charts.flow_diagram import sankey
from tuflp_core.plots.charts.methods import comparison
from tuflp_core.plots.charts.plans import dc_grid, waterfall
from tuflp_core.plots.charts.search import convergence
from tuflp_core.plots.charts.sensitivity import dc_frequency, dc_values, losses, regret, tornado
from tuflp_core.plots.charts.sweeps import co2_curve, sweep_curve
from tuflp_core.plots.charts.trade_offs import change_curve, service_curve
from tuflp_core.plots.map.changes import change_map, route_map
from tuflp_core.plots.map.layers.marks import Marks
from tuflp_core.plots.map.network import network_map

# isort: split
# For the dashboard. Unlike `__all__`, these may change in any release.
from tuflp_core.plots.classroom.experiments import (
    bound_axis as bound_axis,
    convergence_bands as convergence_bands,
    cost_against_alpha as cost_against_alpha,
    cost_spread as cost_spread,
    open_shares as open_shares,
    share_scale as share_scale,
    time_to_target as time_to_target,
)
from tuflp_core.plots.classroom.steps import step_chart as step_chart, step_map as step_map
from tuflp_core.plots.map.changes import change_marks as change_marks, route_marks as route_marks
from tuflp_core.plots.map.clicks import site_at as site_at
from tuflp_core.plots.style import CONFIG as CONFIG

__all__ = [
    "Marks",
    "change_curve",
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
    "service_curve",
    "sweep_curve",
    "tornado",
    "waterfall",
]
