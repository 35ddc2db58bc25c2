"""The network, with a plan's flows if there is one."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.results import loads
from tuflp_core.model import Network, Solution
from tuflp_core.model.schema import NOUNS
from tuflp_core.places import Doubt
from tuflp_core.places.credit import credit_of
from tuflp_core.plots.map.basemap import base_map
from tuflp_core.plots.map.layers.clusters import Clusters, cluster
from tuflp_core.plots.map.layers.doubt_marks import doubt_traces, mended_locations
from tuflp_core.plots.map.layers.flow_lines import line_traces, listed_lanes, marked_lanes
from tuflp_core.plots.map.layers.hover import Hover
from tuflp_core.plots.map.layers.lanes import omissions, plan_lines
from tuflp_core.plots.map.layers.marks import Marks, marked_sites
from tuflp_core.plots.map.layers.site_markers import MOST_MARKERS, SiteMarkers
from tuflp_core.plots.map.placement import CLIENTS_X, DCS_X, PLANTS_X, Placement, place
from tuflp_core.plots.map.view import X, Y
from tuflp_core.plots.style import (
    Palette,
    Spec,
    axis,
    bottom_legend,
    caption,
    faded,
    figure,
    palette,
)
from tuflp_core.plots.text import amount
from tuflp_core.text import counted

MOST_CLIENTS_IN_A_COLUMN = 200
TOOLBAR_HEIGHT = 26  # pixels that the headings have to keep clear of


def network_map(
    network: Network,
    solution: Solution | None = None,
    *,
    dark: bool = False,
    doubts: Sequence[Doubt] = (),
    marks: Sequence[Marks] = (),
    is_steady: bool = False,
) -> go.Figure:
    """The network, with a plan's flows if a `solution` is given. The figure fills its container.

    It is on a base map for lat and lon, on a plane for x and y, and in layers with no coordinates.
    A plan is drawn on the network that it was made for, whatever `network` is.

    The sites of `doubts`, from `places.coordinate_doubts`, are ringed on a base map, which also
    shows where their fixes would put them. The lanes and sites of `marks` stand out. In layers,
    sites are sorted so that the plan's lanes cross little, unless the drawing `is_steady`.
    """
    if solution is not None:
        network = solution.network
    colours = palette(dark)
    ordering_plan = None if is_steady else solution
    placement = place(network, ordering_plan, mended_locations(network, doubts))
    in_layers = placement.kind == "layers"
    clients = cluster(placement.clients, MOST_CLIENTS_IN_A_COLUMN if in_layers else MOST_MARKERS)
    hover = Hover(network, solution)

    # Later traces lie on top of earlier ones.
    traces = base_map(placement.view, colours) if placement.kind == "map" else []
    notes = _site_notes(network, placement, clients)
    if solution is not None:
        legs = plan_lines(solution, placement, clients, hover)
        traces += line_traces(legs, placement, colours)
        notes = _unmet_notes(solution) + notes + omissions(*legs.values())
        if len(solution.quantity):
            notes.append("Wider lines carry more")
    elif in_layers:
        traces += listed_lanes(network, placement, colours)
    for each in marks:
        traces += marked_lanes(each, placement, colours)
    for each in marks:
        traces += marked_sites(each, placement, colours)
    traces += SiteMarkers(network, solution, placement, clients, hover, colours).traces()
    if placement.kind == "map":
        traces += doubt_traces(network, doubts, placement, colours)
        notes.append("Map: Natural Earth")
        if credit_of(network):
            notes.append("Places: GeoNames, CC BY 4.0")

    annotations = [_footnote(notes, colours)]
    if in_layers:
        annotations += _headings(network, solution, colours)
    legend = bottom_legend(colours) | {"itemdoubleclick": False, "traceorder": "normal"}
    return figure(
        traces,
        colours,
        **_frame(placement, colours),
        annotations=annotations,
        showlegend=True,
        legend=legend,
        margin={"l": 0, "r": 0, "t": TOOLBAR_HEIGHT if in_layers else 0, "b": 0},
        dragmode="pan",
        uirevision=f"{placement.view.low} {placement.view.high}",  # a new plan keeps the zoom
    )


def _frame(placement: Placement, colours: Palette) -> Spec:
    """Only a plane shows its axes. On a map, the background is the sea."""
    x, y = placement.view.limits(X), placement.view.limits(Y)
    if placement.view.true_aspect:
        y |= {"scaleanchor": "x", "scaleratio": 1}
    if placement.kind == "plane":
        return {"xaxis": axis("x", colours, **x), "yaxis": axis("y", colours, **y)}
    frame: Spec = {"xaxis": {"visible": False, **x}, "yaxis": {"visible": False, **y}}
    if placement.kind == "map":
        frame["plot_bgcolor"] = colours.water
    return frame


def _footnote(notes: list[str], colours: Palette) -> Spec:
    look = {"font": {"size": 12, "color": colours.muted}, "bgcolor": faded(colours.panel, 0.8)}
    return caption(" · ".join(notes), colours, x=1, y=0, visible=bool(notes), **look)


def _site_notes(network: Network, placement: Placement, clients: Clusters) -> list[str]:
    """On the sites that have no marker, or none of their own."""
    usable_dcs = placement.dcs[~network.dcs.has_status("closed")]
    echelons = {"plants": placement.plants, "dcs": usable_dcs, "clients": placement.clients}
    missing = []
    for table, points in echelons.items():
        if count := int(np.isnan(points[:, X]).sum()):
            missing.append(counted(count, NOUNS[table]))
    notes = []
    if missing:
        notes.append(f"<b>Not drawn, for lack of coordinates: {', '.join(missing)}</b>")
    if (clients.size > 1).any():
        notes.append(f"{clients.size.sum():,} clients in {counted(len(clients), 'group')}")
    return notes


def _unmet_notes(solution: Solution) -> list[str]:
    """It counts the clients that cannot be drawn too."""
    unmet = loads.unmet(solution)
    if not unmet.any():
        return []
    quantity = amount(unmet.sum(), solution.network.settings.unit)
    clients = counted(int(np.count_nonzero(unmet)), "client")
    return [f"<b>Unmet: {quantity} at {clients}</b>"]


def _headings(network: Network, solution: Solution | None, colours: Palette) -> list[Spec]:
    """Above each column of a drawing in layers."""
    headings = {}
    if network.plants:
        headings[PLANTS_X] = counted(len(network.plants), "plant")
    dcs = counted(len(network.dcs), "DC")
    headings[DCS_X] = dcs if solution is None else f"{solution.is_open.sum():,} of {dcs} open"
    headings[CLIENTS_X] = counted(len(network.clients), "client")
    return [
        caption(f"<b>{text}</b>", colours, x, y=1, xref="x", xanchor="center", yanchor="top")
        for x, text in headings.items()
    ]
