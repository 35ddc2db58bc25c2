"""A plan as a Sankey diagram."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.results.loads import LaneLoads, lane_loads, total_by
from tuflp_core.model import NO_DC, NO_PLANT, Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema import NOUNS, Sites
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette
from tuflp_core.plots.text import amount, label, percent
from tuflp_core.text import counted

# How many sites get a node of their own.
MOST_PLANTS = 16
MOST_DCS = 20
MOST_CLIENTS = 24
CLIENTS_NAMED_AMONG_MANY = 8
SMALLEST_SHARE_NAMED = 0.015  # of all demand, for a client among many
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


class Flows(NamedTuple):
    """A plan's flows, and then each unmet order as a flow from no plant through no DC."""

    plant: Ints
    dc: Ints
    client: Ints
    quantity: Floats
    is_unmet: Bools


def sankey(solution: Solution, *, dark: bool = False) -> go.Figure:
    """The plan's quantities from plants through DCs to clients, as a Sankey diagram.

    Small sites are grouped, and small clients by their DC. Direct deliveries and unmet demand each
    have a node among the DCs.
    """
    colours = style.palette(dark)
    network = solution.network
    if not len(solution.quantity):
        why = "all demand is unmet" if solution.unmet.any() else "no client has any demand"
        return style.placeholder(f"Nothing is shipped: {why}.", colours)
    flows = _flows(solution)
    columns = _columns(network, flows, colours)
    names = [name for column in columns.values() for name in column.names]
    fills = [fill for column in columns.values() for fill in column.fills]
    links, totals = _links_and_totals(list(columns.values()), flows.quantity)

    def card(title: str, value: float) -> str:
        share = percent(value / flows.quantity.sum())
        return f"<b>{title}</b><br>{amount(value, network.settings.unit)} · {share} of demand"

    titles = [
        f"{names[origin]} → {names[destination]}"
        for origin, destination in zip(links.origin, links.destination, strict=True)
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
    most_nodes = max(len(column.names) for column in columns.values())
    height = int(np.clip(120 + 22 * most_nodes, 360, 640))
    return style.figure([trace], colours, annotations=headings, margin=margin, height=height)


def _flows(solution: Solution) -> Flows:
    short = np.flatnonzero(solution.unmet)
    quantity = np.append(solution.quantity, solution.unmet[short])
    return Flows(
        plant=np.append(solution.plant, np.full(len(short), NO_PLANT)),
        dc=np.append(solution.dc, np.full(len(short), NO_DC)),
        client=np.append(solution.client, solution.network.orders.client[short]),
        quantity=quantity,
        is_unmet=np.arange(len(quantity)) >= len(solution.quantity),
    )


def _columns(network: Network, flows: Flows, colours: Palette) -> dict[str, Column]:
    """By heading, from left to right."""

    def column(table: str, site: Ints, fill: str, most: int, group: Ints) -> Column:
        sites = getattr(network, table)
        names, of_flow = _nodes(sites, site, flows.quantity, NOUNS[table], most, group)
        return Column(names, [fill] * len(names), of_flow)

    one_group = np.zeros(len(flows.quantity), np.int64)
    columns = {}
    if network.plants:
        columns["Plants"] = column("plants", flows.plant, colours.plant, MOST_PLANTS, one_group)
    is_direct = (flows.dc == NO_DC) & ~flows.is_unmet
    dcs = column("dcs", flows.dc, colours.dc, MOST_DCS, one_group)
    dcs = dcs.with_node("<b>Direct, no DC</b>", colours.plant, is_direct)
    dcs = dcs.with_node("<b>Unmet demand</b>", colours.warning, flows.is_unmet)
    most_clients = _clients_to_name(network, flows)
    clients = column("clients", flows.client, colours.client, most_clients, dcs.of_flow)
    return columns | {"DCs": dcs, "Clients": clients}


def _clients_to_name(network: Network, flows: Flows) -> int:
    if len(np.unique(flows.client)) <= MOST_CLIENTS:
        return MOST_CLIENTS
    demand = network.clients.demand
    large = np.count_nonzero(demand >= SMALLEST_SHARE_NAMED * demand.sum())
    return min(int(large), CLIENTS_NAMED_AMONG_MANY)


def _nodes(
    sites: Sites, site: Ints, quantity: Floats, noun: str, most: int, group: Ints
) -> tuple[list[str], Ints]:
    """A node for each of the `most` largest sites, and one for the rest of each `group`.

    `site`, `quantity` and `group` are by flow. It gives the nodes' names, and each flow's node.
    """
    totals = total_by(site, quantity, len(sites))
    is_named = np.zeros(len(sites), bool)
    is_named[np.argsort(-totals, kind="stable")[:most]] = True
    # Groups are numbered on from the sites, so their nodes come after the named ones.
    key = np.where(is_named[site], site, len(sites) + group)
    has_site = site >= 0
    of_flow = np.full(len(site), NO_NODE)
    _, of_flow[has_site] = np.unique(key[has_site], return_inverse=True)

    members = lane_loads(of_flow, site, quantity)  # a row for each site of each node
    _, first_rows, sizes = np.unique(members.origin, return_index=True, return_counts=True)
    group_noun = f"other {noun}" if most else noun
    names = [
        label(sites, members.destination[row]) if size == 1 else counted(size, group_noun)
        for row, size in zip(first_rows, sizes, strict=True)
    ]
    return names, of_flow


def _links_and_totals(columns: list[Column], quantity: Floats) -> tuple[LaneLoads, Floats]:
    """The links from each column to the next, and what passes each node.

    Plotly has one list of nodes, so each column's are numbered on from those of the one before.
    """
    nodes = []  # by column and flow
    count = 0
    for column in columns:
        nodes.append(np.where(column.of_flow == NO_NODE, NO_NODE, count + column.of_flow))
        count += len(column.names)
    origins = np.concatenate(nodes[:-1])
    destinations = np.concatenate(nodes[1:])
    links = lane_loads(origins, destinations, np.tile(quantity, len(columns) - 1))
    totals = total_by(np.concatenate(nodes), np.tile(quantity, len(columns)), count)
    return links, totals
