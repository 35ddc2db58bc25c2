"""A plan as a graph, and as GeoJSON."""

import io
import math
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.model import InputError, Network, Solution
from tuflp_core.model.arrays import where
from tuflp_core.places import CREDIT
from tuflp_core.places.credit import CREDIT_COLUMN, credit_of, has_credit

if TYPE_CHECKING:
    import networkx

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_graph(solution: Solution) -> "networkx.DiGraph":
    """Nodes such as "dc:Cali" for every site, and an edge with a `quantity` for each used lane."""
    import networkx

    network, graph = solution.network, networkx.DiGraph()
    if credit := credit_of(network):
        graph.graph[CREDIT_COLUMN] = credit
    axes = ("lon", "lat") if network.geographic else ("x", "y")
    figures: dict[str, dict[str, np.ndarray]] = {
        "plant": {"open": solution.plant_is_open, "production": loads.production(solution)},
        "dc": {"open": solution.is_open, "throughput": loads.throughput(solution)},
        "client": {"demand": network.clients.demand, "unmet": loads.unmet(solution)},
    }
    nodes = {}
    for kind, columns in figures.items():
        sites = getattr(network, f"{kind}s")
        nodes[kind] = [f"{kind}:{site}" for site in sites.ids]
        for at, node in enumerate(nodes[kind]):
            own = {name: values[at].item() for name, values in columns.items()}
            if not np.isnan(place := sites.location[at]).any():
                own |= dict(zip(axes, place.tolist(), strict=True))
            graph.add_node(node, kind=kind, label=sites.ids[at], **own)
    for leg, lanes, start, end in (
        ("inbound", loads.inbound_loads(solution), "plant", "dc"),
        ("outbound", loads.outbound_loads(solution), "dc", "client"),
        ("direct", loads.direct_loads(solution), "plant", "client"),
    ):
        rows = zip(lanes.origin, lanes.destination, lanes.quantity.tolist(), strict=True)
        for origin, destination, quantity in rows:
            ends = nodes[start][origin], nodes[end][destination]
            graph.add_edge(*ends, leg=leg, quantity=quantity)
    return graph


def to_graphml(solution: Solution) -> bytes:
    from networkx.readwrite.graphml import GraphMLWriter

    writer, stream = GraphMLWriter(to_graph(solution)), io.BytesIO()
    # networkx writes Python's True and False, which are no booleans in GraphML's schema.
    keys = [key for key in writer.xml.iter("key") if key.get("attr.type") == "boolean"]
    for key in keys:
        for data in writer.xml.iterfind(f".//data[@key='{key.get('id')}']"):
            data.text = data.text.lower()
    writer.dump(stream)
    return NOT_XML.sub(lambda found: ascii(found[0])[1:-1], stream.getvalue().decode()).encode()


def to_geojson(solution: Solution) -> dict[str, Any]:
    """A point for each site and a line for each lane. One with no coordinates has no geometry."""
    network = solution.network
    if not network.geographic or not (
        network.dcs.is_located.any() or network.clients.is_located.any()
    ):
        raise InputError("GeoJSON needs latitudes and longitudes, and this network has none.")
    graph, features = to_graph(solution), []
    places = {node: [own["lon"], own["lat"]] for node, own in graph.nodes.items() if "lon" in own}
    credited = _credited_nodes(network)
    for node, own in graph.nodes.items():
        facts = {name: value for name, value in own.items() if name not in ("lon", "lat")}
        if node in credited:  # most map programs keep only what the features say
            facts[CREDIT_COLUMN] = CREDIT
        point = {"type": "Point", "coordinates": places[node]} if node in places else None
        features.append(_feature(point, facts))
    for (start, end), own in graph.edges.items():
        line = _line(places[start], places[end]) if start in places and end in places else None
        ends = {"from": graph.nodes[start]["label"], "to": graph.nodes[end]["label"]}
        features.append(_feature(line, ends | own))
    return {"type": "FeatureCollection", **graph.graph, "features": features}


def _credited_nodes(network: Network) -> set[str]:
    tables = {"plant": network.plants, "dc": network.dcs, "client": network.clients}
    nodes: set[str] = set()
    for kind, sites in tables.items():
        nodes.update(f"{kind}:{sites.ids[at]}" for at in where(has_credit(sites)))
    return nodes


def _line(start: list[float], end: list[float]) -> dict[str, Any]:
    """The short way round, cut in two where that crosses the 180th meridian (RFC 7946, 3.1.9)."""
    (start_lon, start_lat), (end_lon, end_lat) = start, end
    if abs(end_lon - start_lon) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = math.copysign(180, start_lon)
    # A site on the meridian itself lies on both sides of it, so its line needs no cut.
    if start_lon == edge:
        return {"type": "LineString", "coordinates": [[-edge, start_lat], end]}
    if end_lon == -edge:
        return {"type": "LineString", "coordinates": [start, [edge, end_lat]]}
    before, after = abs(edge - start_lon), abs(edge + end_lon)
    lat = start_lat + (end_lat - start_lat) * before / (before + after)
    return {"type": "MultiLineString", "coordinates": [[start, [edge, lat]], [[-edge, lat], end]]}


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
