"""The network, with a plan's flows if there is one."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.results import loads
from tuflp_core.model import Network, Solution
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
from tuflp_core.plots.map.placement import Placement, place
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
from tuflp_core.plots.text import amount, counted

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
    """On a base map for lat and lon, on a plane for x and y, and in layers with no coordinates.

    A plan is drawn on the network that it was made for. The figure fills its container.
    The sites of `doubts` are ringed, and the map also shows where their fixes would put them.
    `marks` stand out. In layers, sites are sorted by the plan unless the drawing `is_steady`.
    """
    network = network if solution is None else solution.network
    colours, mended = palette(dark), mended_locations(network, doubts)
    placement = place(network, None if is_steady else solution, mended)
    most = MOST_CLIENTS_IN_A_COLUMN if placement.kind == "layers" else MOST_MARKERS
    hover, clients = Hover(network, solution), cluster(placement.clients, most)
    traces = base_map(placement.view, colours) if placement.kind == "map" else []
    notes = _notes(network, placement, clients)
    if solution is not None:
        legs = plan_lines(solution, placement, clients, hover)
        traces += line_traces(legs, placement, colours)
        notes = _unmet(solution) + notes + omissions(*legs.values())
        notes += ["Wider lines carry more"] * bool(len(solution.quantity))
    elif placement.kind == "layers":
        traces += listed_lanes(network, placement, colours)
    traces += [trace for each in marks for trace in marked_lanes(each, placement, colours)]
    traces += [trace for each in marks for trace in marked_sites(each, placement, colours)]
    traces += SiteMarkers(network, solution, placement, clients, hover, colours).traces()
    if placement.kind == "map":
        traces += doubt_traces(network, doubts, placement, colours)
        notes.append("Map: Natural Earth")
        if credit_of(network):
            notes.append("Places: GeoNames, CC BY 4.0")
    backing = faded(colours.panel, 0.8)
    small = {"size": 12, "color": colours.muted}
    annotations = [
        caption(" · ".join(notes), colours, 1, 0, font=small, bgcolor=backing, visible=bool(notes))
    ]
    if placement.kind == "layers":
        annotations += _headings(network, solution, colours)
    legend = bottom_legend(colours) | {"itemdoubleclick": False, "traceorder": "normal"}
    return figure(
        traces,
        colours,
        **_frame(placement, colours),
        annotations=annotations,
        showlegend=True,
        legend=legend,
        margin={"l": 0, "r": 0, "t": TOOLBAR_HEIGHT if placement.kind == "layers" else 0, "b": 0},
        dragmode="pan",
        uirevision=f"{placement.view.low} {placement.view.high}",  # a new plan keeps the zoom
    )


def _frame(placement: Placement, colours: Palette) -> Spec:
    x, y = placement.view.limits(0), placement.view.limits(1)
    if placement.view.true_aspect:
        y |= {"scaleanchor": "x", "scaleratio": 1}
    if placement.kind == "plane":
        return {"xaxis": axis("x", colours, **x), "yaxis": axis("y", colours, **y)}
    frame: Spec = {"xaxis": {"visible": False, **x}, "yaxis": {"visible": False, **y}}
    return frame | {"plot_bgcolor": colours.water} if placement.kind == "map" else frame


def _notes(network: Network, placement: Placement, clients: Clusters) -> list[str]:
    usable = placement.dcs[~network.dcs.has_status("closed")]
    echelons = {"plant": placement.plants, "DC": usable, "client": placement.clients}
    counts = {noun: int(np.isnan(points[:, 0]).sum()) for noun, points in echelons.items()}
    notes = []
    if missing := [counted(count, noun) for noun, count in counts.items() if count]:
        notes.append(f"<b>Not drawn, for lack of coordinates: {', '.join(missing)}</b>")
    if (clients.size > 1).any():
        notes.append(f"{clients.size.sum():,} clients in {counted(len(clients), 'group')}")
    return notes


def _unmet(solution: Solution) -> list[str]:
    """It counts the clients that cannot be drawn too."""
    unmet = loads.unmet(solution)
    quantity = amount(unmet.sum(), solution.network.settings.unit)
    clients = counted(int(np.count_nonzero(unmet)), "client")
    return [f"<b>Unmet: {quantity} at {clients}</b>"] if unmet.any() else []


def _headings(network: Network, solution: Solution | None, colours: Palette) -> list[Spec]:
    dcs = counted(len(network.dcs), "DC")
    headings = {
        0: counted(len(network.plants), "plant") if network.plants else "",
        1: dcs if solution is None else f"{solution.is_open.sum():,} of {dcs} open",
        2: counted(len(network.clients), "client"),
    }
    return [
        caption(f"<b>{text}</b>", colours, x, 1, xref="x", xanchor="center", yanchor="top")
        for x, text in headings.items()
        if text
    ]
