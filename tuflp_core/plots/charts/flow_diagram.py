"""A plan as a Sankey diagram."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.results.loads import lane_loads, total_by
from tuflp_core.model import NO_DC, NO_PLANT, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.sites import Sites
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette
from tuflp_core.plots.text import amount, label, percent
from tuflp_core.text import counted

MOST_PLANTS = 16
MOST_DCS = 20
MOST_CLIENTS = 24
CLIENTS_NAMED_AMONG_MANY = 8
SMALLEST_SHARE_NAMED = 0.015
NO_NODE = -1


@dataclass(frozen=True, eq=False)
class Column:
    """One echelon's nodes, and the node that each flow passes, or `NO_NODE`."""

    names: list[str]
    fills: list[str]
    of_flow: Ints

    def with_node(self, name: str, fill: str, passes: Bools) -> "Column":
        """With one more node, if any flow `passes` it."""
        if not passes.any():
            return self
        of_flow = np.where(passes, len(self.names), self.of_flow)
        return Column([*self.names, name], [*self.fills, fill], of_flow)


def sankey(solution: Solution, *, dark: bool = False) -> go.Figure:
    """Quantities from plants through DCs to clients. Small sites are grouped; clients by DC.

    Direct deliveries and unmet demand each have a node among the DCs.
    """
    colours, network = style.palette(dark), solution.network
    if not len(solution.quantity):
        why = "all demand is unmet" if solution.unmet.any() else "no client has any demand"
        return style.placeholder(f"Nothing is shipped: {why}.", colours)
    columns, moved = _columns(solution, colours)
    names = [name for column in columns.values() for name in column.names]
    fills = [fill for column in columns.values() for fill in column.fills]
    sizes = [len(column.names) for column in columns.values()]
    nodes = np.array([column.of_flow for column in columns.values()])
    nodes = np.where(nodes == NO_NODE, NO_NODE, nodes + (np.cumsum(sizes) - sizes)[:, None])
    quantity = np.tile(moved, (len(nodes), 1))
    links = lane_loads(nodes[:-1].ravel(), nodes[1:].ravel(), quantity[1:].ravel())
    totals = total_by(nodes.ravel(), quantity.ravel(), len(names))

    def card(title: str, value: float) -> str:
        share = percent(value / moved.sum())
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
            "align": "right",  # or unmet demand, which nothing feeds, would stand among the plants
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


def _columns(solution: Solution, colours: Palette) -> tuple[dict[str, Column], Floats]:
    """By heading; and the quantity of each flow, where an unmet order counts as one."""
    network, short = solution.network, np.flatnonzero(solution.unmet)
    quantity = np.append(solution.quantity, solution.unmet[short])
    plant = np.append(solution.plant, np.full(len(short), NO_PLANT))
    dc = np.append(solution.dc, np.full(len(short), NO_DC))
    client = np.append(solution.client, network.orders.client[short])
    is_unmet = np.arange(len(quantity)) >= len(solution.quantity)

    def column(sites: Sites, site: Ints, noun: str, fill: str, most: int, group: Ints) -> Column:
        names, of_flow = _nodes(sites, site, quantity, noun, most, group)
        return Column(names, [fill] * len(names), of_flow)

    together = np.zeros(len(quantity), np.int64)
    dcs = column(network.dcs, dc, "DC", colours.dc, MOST_DCS, together)
    dcs = dcs.with_node("<b>Direct, no DC</b>", colours.plant, (dc == NO_DC) & ~is_unmet)
    dcs = dcs.with_node("<b>Unmet demand</b>", colours.warning, is_unmet)
    demand = network.clients.demand
    large = int((demand >= SMALLEST_SHARE_NAMED * demand.sum()).sum())
    is_few = len(np.unique(client)) <= MOST_CLIENTS
    named = MOST_CLIENTS if is_few else min(large, CLIENTS_NAMED_AMONG_MANY)
    clients = column(network.clients, client, "client", colours.client, named, dcs.of_flow)
    columns = {"DCs": dcs, "Clients": clients}
    if network.plants:
        plants = column(network.plants, plant, "plant", colours.plant, MOST_PLANTS, together)
        columns = {"Plants": plants, **columns}
    return columns, quantity


def _nodes(
    sites: Sites, site: Ints, quantity: Floats, noun: str, most: int, group: Ints
) -> tuple[list[str], Ints]:
    """A node for each of the `most` largest sites, and one for the rest of each `group`."""
    totals = total_by(site, quantity, len(sites))
    is_named = np.zeros(len(sites), bool)
    is_named[np.argsort(-totals, kind="stable")[:most]] = True
    keys, of_flow = np.where(is_named[site], site, len(sites) + group), np.full(len(site), NO_NODE)
    _, of_flow[site >= 0] = np.unique(keys[site >= 0], return_inverse=True)
    members = lane_loads(of_flow, site, quantity)
    _, first, counts = np.unique(members.origin, return_index=True, return_counts=True)
    noun = f"other {noun}" if most else noun
    names = [
        label(sites, members.destination[index]) if count == 1 else counted(count, noun)
        for index, count in zip(first, counts, strict=True)
    ]
    return names, of_flow
