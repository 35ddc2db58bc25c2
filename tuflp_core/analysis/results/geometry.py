"""A plan as a graph, and as GeoJSON."""

import io
import math
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.changes import (
    dc_change_words,
    describes_changes,
    plant_change_words,
)
from tuflp_core.analysis.results.lanes import describes_freight, lane_table
from tuflp_core.model import InputError, Network, Solution
from tuflp_core.model.arrays import where
from tuflp_core.model.schema import TABLES, Sites
from tuflp_core.places import CREDIT
from tuflp_core.places.credit import CREDIT_COLUMN, credit_of, has_credit

if TYPE_CHECKING:
    import networkx

# The characters that XML 1.0 cannot hold, even as entities.
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_graph(solution: Solution) -> "networkx.DiGraph":
    """The plan as a networkx graph, with a node for every site and an edge for each lane in use.

    A node, such as "dc:Cali", has its `kind` ("plant", "dc" or "client"), its id as `label`, and
    `lon` and `lat` (or `x` and `y`) where they are known. A plant also has `open` and `production`,
    a DC `open` and `throughput`, and a client `demand` and `unmet`.

    Where the network has them, a site also has its `name`, a DC its `size`, and both DCs and plants
    the `change` and `one_off_cost` of `site_changes`.

    An edge has its `leg` ("inbound", "outbound" or "direct") and its `quantity`, with any `mode`
    and `shipments`. The graph has an `attribution` if any coordinates came from GeoNames.
    """
    import networkx

    network = solution.network
    graph = networkx.DiGraph()
    if credit := credit_of(network):
        graph.graph[CREDIT_COLUMN] = credit
    axes = ("lon", "lat") if network.geographic else ("x", "y")
    figures = _node_figures(solution)
    nodes = {}
    for kind, sites in _sites_by_kind(network).items():
        nodes[kind] = [_node(kind, site_id) for site_id in sites.ids]
        for site, node in enumerate(nodes[kind]):
            attributes = {
                name: cells[site] for name, cells in figures[kind].items() if cells[site] != ""
            }
            location = sites.location[site]
            if not np.isnan(location).any():
                attributes |= dict(zip(axes, location.tolist(), strict=True))
            graph.add_node(node, kind=kind, label=sites.ids[site], **attributes)
    for leg, lanes, origins, destinations in (
        ("inbound", loads.inbound_loads(solution), nodes["plant"], nodes["dc"]),
        ("outbound", loads.outbound_loads(solution), nodes["dc"], nodes["client"]),
        ("direct", loads.direct_loads(solution), nodes["plant"], nodes["client"]),
    ):
        rows = zip(lanes.origin, lanes.destination, lanes.quantity.tolist(), strict=True)
        for origin, destination, quantity in rows:
            graph.add_edge(origins[origin], destinations[destination], leg=leg, quantity=quantity)
    if describes_freight(network):
        _add_freight(graph, solution)
    return graph


def to_graphml(solution: Solution) -> bytes:
    """The graph of `to_graph` as the bytes of a GraphML file, in UTF-8.

    A character of an id that XML cannot hold is written as its Python escape.
    """
    from networkx.readwrite.graphml import GraphMLWriter

    writer = GraphMLWriter(to_graph(solution))
    # networkx writes Python's True and False, which are no booleans in GraphML's schema.
    boolean_keys = [key for key in writer.xml.iter("key") if key.get("attr.type") == "boolean"]
    for key in boolean_keys:
        for data in writer.xml.iterfind(f".//data[@key='{key.get('id')}']"):
            data.text = data.text.lower()
    stream = io.BytesIO()
    writer.dump(stream)
    return NOT_XML.sub(_escaped, stream.getvalue().decode()).encode()


def to_geojson(solution: Solution) -> dict[str, Any]:
    """The plan as a GeoJSON FeatureCollection, ready for `json.dump`.

    It has a point for each site and a line for each lane in use, with the attributes of `to_graph`
    as properties. A line also has the ids `from` and `to`. A feature whose coordinates are not
    known has no geometry. Raises `InputError` if no DC or client has a latitude and longitude.
    """
    network = solution.network
    is_any_located = network.dcs.is_located.any() or network.clients.is_located.any()
    if not (network.geographic and is_any_located):
        raise InputError("GeoJSON needs latitudes and longitudes, and this network has none.")
    graph = to_graph(solution)
    credited = _credited_nodes(network)
    features = []
    places = {}
    for node, attributes in graph.nodes.items():
        properties = dict(attributes)
        point = None
        if "lon" in properties:
            places[node] = [properties.pop("lon"), properties.pop("lat")]
            point = {"type": "Point", "coordinates": places[node]}
        if node in credited:  # most map programs keep only what the features say
            properties[CREDIT_COLUMN] = CREDIT
        features.append(_feature(point, properties))
    for (start, end), attributes in graph.edges.items():
        line = None
        if start in places and end in places:
            line = _line(places[start], places[end])
        ends = {"from": graph.nodes[start]["label"], "to": graph.nodes[end]["label"]}
        features.append(_feature(line, ends | attributes))
    return {"type": "FeatureCollection", **graph.graph, "features": features}


def _node_figures(solution: Solution) -> dict[str, dict[str, list[Any]]]:
    """By kind and attribute, a plain value for each site. A blank one is left off its node."""
    network = solution.network
    figures: dict[str, dict[str, Any]] = {
        "plant": {"open": solution.plant_is_open, "production": loads.production(solution)},
        "dc": {"open": solution.is_open, "throughput": loads.throughput(solution)},
        "client": {"demand": network.clients.demand, "unmet": loads.unmet(solution)},
    }
    if network.sizes:
        figures["dc"]["size"] = solution.size_names
    if describes_changes(network):
        figures["dc"]["change"] = dc_change_words(solution)
        figures["plant"]["change"] = plant_change_words(solution)
    if network.has_one_off_costs:
        figures["dc"]["one_off_cost"] = solution.dc_changes.cost
        figures["plant"]["one_off_cost"] = solution.plant_changes.cost
    for kind, sites in _sites_by_kind(network).items():
        if sites.has("name"):
            figures[kind]["name"] = sites.labels
    return {
        kind: {name: np.array(cells, object).tolist() for name, cells in columns.items()}
        for kind, columns in figures.items()
    }


def _add_freight(graph: "networkx.DiGraph", solution: Solution) -> None:
    """An edge stands for all products on a lane, and they may go by different modes."""
    modes: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    shipments: dict[tuple[str, str], float] = defaultdict(float)
    table = lane_table(solution)[["leg", "from", "to", "mode", "shipments"]]
    for leg, origin, destination, mode, count in table.itertuples(index=False):
        start, end = TABLES[leg].ends
        edge = _node(start, origin), _node(end, destination)
        shipments[edge] += count
        if mode:
            modes[edge][mode] = None
    for edge, count in shipments.items():
        if edge in modes:
            graph.edges[edge]["mode"] = "; ".join(modes[edge])
        if not math.isnan(count):
            graph.edges[edge]["shipments"] = count


def _sites_by_kind(network: Network) -> dict[str, Sites]:
    return {"plant": network.plants, "dc": network.dcs, "client": network.clients}


def _node(kind: str, site_id: str) -> str:
    """With the kind in front, as a plant and a DC may share an id."""
    return f"{kind}:{site_id}"


def _escaped(character: re.Match[str]) -> str:
    return ascii(character[0]).strip("'")


def _credited_nodes(network: Network) -> set[str]:
    nodes: set[str] = set()
    for kind, sites in _sites_by_kind(network).items():
        nodes.update(_node(kind, sites.ids[site]) for site in where(has_credit(sites)))
    return nodes


def _line(start: list[float], end: list[float]) -> dict[str, Any]:
    """The short way round, cut in two where that crosses the 180th meridian (RFC 7946, 3.1.9)."""
    start_lon, start_lat = start
    end_lon, end_lat = end
    if abs(end_lon - start_lon) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = math.copysign(180, start_lon)
    # A site on the meridian itself lies on both sides of it, so its line needs no cut.
    if start_lon == edge:
        return {"type": "LineString", "coordinates": [[-edge, start_lat], end]}
    if end_lon == -edge:
        return {"type": "LineString", "coordinates": [start, [edge, end_lat]]}
    # The degrees of longitude on each side of the cut give the latitude at which it falls.
    before, after = abs(edge - start_lon), abs(edge + end_lon)
    lat = start_lat + (end_lat - start_lat) * before / (before + after)
    return {"type": "MultiLineString", "coordinates": [[start, [edge, lat]], [[-edge, lat], end]]}


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
