"""Maps that mark what differs between two plans, or one client's part in a plan."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.differences import own_lanes
from tuflp_core.model import Solution
from tuflp_core.plots.map.layers.marks import Marks, route_lanes
from tuflp_core.plots.map.network import network_map
from tuflp_core.plots.text import site_name


def change_map(plan: Solution, other: Solution, *, dark: bool = False) -> go.Figure:
    """The map of `plan`, with the lanes and open DCs marked that `other` does not have.

    The two plans are for the same sites, such as a scenario's and the base's.
    """
    return network_map(plan.network, plan, dark=dark, marks=change_marks(plan, other))


def change_marks(plan: Solution, other: Solution) -> list[Marks]:
    """An empty list if `plan` has nothing that `other` lacks, so that the legend shows none."""
    has_new_feed, has_new_end = own_lanes(plan, other)
    opened = np.flatnonzero(plan.is_open & ~other.is_open)
    if not (len(opened) or has_new_feed.any() or has_new_end.any()):
        return []
    lanes = route_lanes(plan.plant, plan.dc, plan.client, has_new_feed, has_new_end)
    return [Marks("Changed", lanes, sites={"dc": opened})]


def route_map(plan: Solution, client: str, *, dark: bool = False) -> go.Figure:
    """The map of `plan`, with the routes marked that end at the `client` of this id.

    Raises `InputError` if there is no such client.
    """
    return network_map(plan.network, plan, dark=dark, marks=route_marks(plan, client))


def route_marks(plan: Solution, client: str) -> list[Marks]:
    position = plan.network.client_position(client)
    is_own = plan.client == position
    lanes = route_lanes(plan.plant[is_own], plan.dc[is_own], plan.client[is_own])
    sites = {"client": np.array([position])}
    name = site_name(plan.network.clients, position)
    return [Marks(f"Route to {name}", lanes, sites, colour="text")]
