"""A plan as a graph, and as GeoJSON."""

import io
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from tuflp_core.analysis import loads
from tuflp_core.model import InputError, Solution

if TYPE_CHECKING:
    import networkx

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_graph(solution: Solution) -> "networkx.DiGraph":
    """Nodes such as "dc:Cali" for every site, and an edge with a `quantity` for each used lane."""
    import networkx

    network, graph = solution.network, networkx.DiGraph()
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
    import networkx

    stream = io.BytesIO()
    networkx.write_graphml_xml(to_graph(solution), stream)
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
    for node, own in graph.nodes.items():
        facts = {name: value for name, value in own.items() if name not in ("lon", "lat")}
        features.append(_feature("Point", places.get(node), facts))
    for (start, end), own in graph.edges.items():
        line = [places[start], places[end]] if start in places and end in places else None
        ends = {"from": graph.nodes[start]["label"], "to": graph.nodes[end]["label"]}
        features.append(_feature("LineString", line, ends | own))
    return {"type": "FeatureCollection", "features": features}


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = coordinates and {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
