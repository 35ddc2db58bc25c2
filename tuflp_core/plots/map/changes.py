"""Maps that mark what differs between two plans, or one client's part in a plan."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.differences import own_lanes
from tuflp_core.model import Solution
from tuflp_core.plots.map.layers.marks import Marks, route_lanes
from tuflp_core.plots.map.network import network_map


def change_map(plan: Solution, other: Solution, *, dark: bool = False) -> go.Figure:
    """The plan, with the lanes and open DCs marked that `other` does not have."""
    return network_map(plan.network, plan, dark=dark, marks=change_marks(plan, other))


def change_marks(plan: Solution, other: Solution) -> list[Marks]:
    feeds, ends = own_lanes(plan, other)
    opened = np.flatnonzero(plan.is_open & ~other.is_open)
    lanes = route_lanes(plan.plant, plan.dc, plan.client, feeds, ends)
    return [Marks("Changed", lanes, {"dc": opened})] * bool(len(opened) or (feeds | ends).any())


def route_map(plan: Solution, client: str, *, dark: bool = False) -> go.Figure:
    """The plan, with the routes to the client of this id marked."""
    return network_map(plan.network, plan, dark=dark, marks=route_marks(plan, client))


def route_marks(plan: Solution, client: str) -> list[Marks]:
    position = plan.network.client_position(client)
    own = plan.client == position
    lanes = route_lanes(plan.plant[own], plan.dc[own], plan.client[own])
    return [Marks(f"Route to {client}", lanes, {"client": np.array([position])}, "text")]
