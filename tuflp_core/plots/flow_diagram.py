"""A plan as a Sankey diagram."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.loads import lane_loads, total_by
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Ints
from tuflp_core.model.sites import Sites
from tuflp_core.plots import style
from tuflp_core.plots.text import amount, counted, label, percent

MOST_PLANTS = 16
MOST_DCS = 20
MOST_CLIENTS = 24
CLIENTS_NAMED_AMONG_MANY = 8
SMALLEST_SHARE_NAMED = 0.015


@dataclass(frozen=True, eq=False)
class Column:
    """One echelon's nodes, and the node that each flow passes."""

    names: list[str]
    of_flow: Ints


def sankey(solution: Solution, *, dark: bool = False) -> go.Figure:
    """Quantities from plants through DCs to clients. Small sites are grouped; clients by DC."""
    colours, network = style.palette(dark), solution.network
    if not len(solution.quantity):
        return style.placeholder("Nothing is shipped: no client has any demand.", colours)
    together = np.zeros(len(solution.quantity), np.int64)
    dcs = _column(solution, network.dcs, solution.dc, "DC", MOST_DCS, together)
    is_few = len(np.unique(solution.client)) <= MOST_CLIENTS
    demand = network.clients.demand
    large = int((demand >= SMALLEST_SHARE_NAMED * demand.sum()).sum())
    named = MOST_CLIENTS if is_few else min(large, CLIENTS_NAMED_AMONG_MANY)
    clients = _column(solution, network.clients, solution.client, "client", named, dcs.of_flow)
    columns = {"DCs": (dcs, colours.dc), "Clients": (clients, colours.client)}
    if network.plants:
        plants = _column(solution, network.plants, solution.plant, "plant", MOST_PLANTS, together)
        columns = {"Plants": (plants, colours.plant), **columns}

    names = [name for column, _ in columns.values() for name in column.names]
    fills = [colour for column, colour in columns.values() for _ in column.names]
    sizes = [len(column.names) for column, _ in columns.values()]
    firsts = np.cumsum(sizes) - sizes
    nodes = np.array([column.of_flow for column, _ in columns.values()]) + firsts[:, None]
    quantity = np.tile(solution.quantity, (len(nodes), 1))
    links = lane_loads(nodes[:-1].ravel(), nodes[1:].ravel(), quantity[1:].ravel())
    totals = total_by(nodes.ravel(), quantity.ravel(), len(names))

    def card(title: str, value: float) -> str:
        share = percent(value / solution.quantity.sum())
        return f"<b>{title}</b><br>{amount(value, network.settings.unit)} · {share} of demand"

    titles = [
        f"{names[a]} → {names[b]}" for a, b in zip(links.origin, links.destination, strict=True)
    ]
    hover = {"hovertemplate": "%{customdata}<extra></extra>"}
    trace = {
        "type": "sankey",
        "textfont": {
            "size": 13,
            "color": colours.text,
            "shadow": style.halo(style.faded(colours.panel, 0.5)),
        },
        "node": {
            "label": names,
            "color": fills,
            "pad": 11,
            "thickness": 14,
            "line": {"width": 0},
            "customdata": list(map(card, names, totals)),
            **hover,
        },
        "link": {
            "source": links.origin,
            "target": links.destination,
            "value": links.quantity,
            "color": [style.faded(fills[node], 0.28) for node in links.origin],
            "customdata": list(map(card, titles, links.quantity)),
            **hover,
        },
    }
    headings = [
        style.caption(f"<b>{heading}</b>", colours, x, 1, yanchor="bottom", yshift=6)
        for heading, x in zip(columns, np.linspace(0, 1, len(columns)), strict=True)
    ]
    margin = {"l": 8, "r": 8, "t": 34, "b": 14}
    height = int(np.clip(120 + 22 * max(sizes), 360, 640))
    return style.figure([trace], colours, annotations=headings, margin=margin, height=height)


def _column(
    solution: Solution, sites: Sites, site: Ints, noun: str, most: int, group: Ints
) -> Column:
    """A node for each of the `most` largest sites, and one for the rest of each `group`."""
    totals = total_by(site, solution.quantity, len(sites))
    is_named = np.zeros(len(sites), bool)
    is_named[np.argsort(-totals, kind="stable")[:most]] = True
    _, of_flow = np.unique(np.where(is_named[site], site, len(sites) + group), return_inverse=True)
    members = lane_loads(of_flow, site, solution.quantity)
    _, first, counts = np.unique(members.origin, return_index=True, return_counts=True)
    noun = f"other {noun}" if most else noun
    names = [
        label(sites, members.destination[index]) if count == 1 else counted(count, noun)
        for index, count in zip(first, counts, strict=True)
    ]
    return Column(names, of_flow)
