"""Plants, DCs and clients as markers.

A trace's `meta` names its table, and a marker's `customdata` is its site's position there.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis import loads
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.sites import Sites
from tuflp_core.plots.clusters import Clusters, cluster
from tuflp_core.plots.hover import Hover
from tuflp_core.plots.labels import SIDES, Label, label_trace
from tuflp_core.plots.placement import Placement
from tuflp_core.plots.style import CLEAR, SYMBOLS, Palette, Spec, faded
from tuflp_core.plots.text import counted, site_name

MOST_MARKERS = 2500  # of one kind
MOST_CARDS = 3  # in the hover text of sites on one spot
MOST_LABELS = 60  # of one kind
MOST_CLIENTS_LABELLED_IN_LAYERS = 32
FEW = 12
PLANT_SIZE, DC_SIZE = 18.0, 12.0


@dataclass(frozen=True, eq=False)
class SiteMarkers:
    network: Network
    solution: Solution | None
    placement: Placement
    clients: Clusters
    hover: Hover
    colours: Palette

    def traces(self) -> list[Spec]:
        """From the bottom of the pile to the top."""
        colours, dcs = self.colours, self.network.dcs
        is_candidate = dcs.has_status("candidate") & (self.solution is None)
        is_closed = ~self._is_open & ~is_candidate
        faint = {"size": 9, "color": CLEAR, "line": _rim(faded(colours.muted, 0.75), 1)}
        if is_closed.sum() > 150:
            faint |= {"size": 5, "line": _rim(faded(colours.muted, 0.35), 0.7)}
        hollow = {"size": 9, "color": colours.land, "line": _rim(colours.dc, 1.6)}
        if is_candidate.sum() > 300:
            hollow |= {"size": 5, "line": _rim(colours.dc, 0.8)}
        solid = {"size": self._dc_size, "color": colours.dc, "line": _rim(colours.land, 1.2)}
        traces = [
            self._clients(),
            self._dcs("Closed DC", is_closed, faint, rank=4),
            self._dcs("Candidate DC", is_candidate, hollow, rank=3),
            self._dcs("Open DC", self._is_open, solid, rank=2),
        ]
        # A DC shows on top of a plant in the same city, but a crowd of them would bury it.
        traces.insert(3 if is_candidate.sum() > 300 else 2, self._plants())
        traces = [trace for trace in traces if len(trace["x"])]
        _share_hover_text(traces)
        return [*traces, label_trace(self._labels(), self.placement.view, colours)]

    @property
    def _is_open(self) -> Bools:
        solution = self.solution
        return self.network.dcs.has_status("open") if solution is None else solution.is_open

    @property
    def _dc_size(self) -> float:
        return _shrunk(DC_SIZE, self._is_open.sum(), self.placement)

    @property
    def _plant_size(self) -> float:
        return _shrunk(PLANT_SIZE, 2 * len(self.network.plants), self.placement)

    def _plants(self) -> Spec:
        plants = cluster(self.placement.plants, MOST_MARKERS)
        cards = [
            self.hover.plant(site) if size == 1 else counted(size, "plant")
            for site, size in zip(plants.first, plants.size, strict=True)
        ]
        rim = _rim(self.colours.land, 1.2)
        marker = {"size": self._plant_size, "color": self.colours.plant, "line": rim}
        return self._trace("Plant", "plant", plants, cards, marker, rank=1)

    def _dcs(self, name: str, is_chosen: Bools, marker: Spec, rank: int) -> Spec:
        dcs = cluster(np.where(is_chosen[:, None], self.placement.dcs, np.nan), MOST_MARKERS)
        cards = [
            self.hover.dc(site) if size == 1 else counted(size, name)
            for site, size in zip(dcs.first, dcs.size, strict=True)
        ]
        return self._trace(name, "dc", dcs, cards, marker, rank)

    def _clients(self) -> Spec:
        """A marker's area grows with its demand."""
        clients = self.clients
        demand = clients.total(self.network.clients.demand)
        cards = [
            self.hover.client(site) if size == 1 else self.hover.clients(size, total)
            for site, size, total in zip(clients.first, clients.size, demand, strict=True)
        ]
        largest = 10 if self.placement.kind == "layers" else 14
        size = 4 + (largest - 4) * np.sqrt(demand / (demand.max(initial=0) or 1))
        marker = {
            "size": (size * np.clip(100 / max(len(clients), 1), 0.1, 1) ** 0.2).astype(np.float32),
            "color": self.colours.client,
            "opacity": 0.85,
            "line": _rim(self.colours.land, 0.5 if len(clients) <= 500 else 0),
        }
        return self._trace("Client", "client", clients, cards, marker, rank=5)

    def _trace(
        self, name: str, echelon: str, sites: Clusters, cards: list[str], marker: Spec, rank: int
    ) -> Spec:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "meta": f"{echelon}s",
            **self.placement.view.coordinates(sites.points),
            "customdata": sites.site.tolist(),
            "hovertext": np.array(cards, object),
            "hoverinfo": "text",
            "marker": {"symbol": SYMBOLS[echelon], **marker},
            "legendrank": rank,
        }

    def _labels(self) -> list[Label]:
        """Plants, unless there are many, then DCs from the busiest, then clients if few."""
        network, placement = self.network, self.placement
        dcs = np.flatnonzero(self._is_open)
        if self.solution is not None:
            dcs = dcs[np.argsort(-loads.throughput(self.solution)[dcs], kind="stable")]
        elif len(network.dcs) <= MOST_LABELS:
            dcs = np.argsort(~self._is_open, kind="stable")
        in_layers = placement.kind == "layers"

        def named(
            sites: Sites, points: Floats, chosen: Ints, size: float, side: str
        ) -> list[Label]:
            sides = [side] if in_layers else list(SIDES)
            drawn = chosen[~np.isnan(points[chosen, 0])][:MOST_LABELS]
            return [Label(site_name(sites, site), points[site], size, sides) for site in drawn]

        side = "top center" if network.plants and len(dcs) <= 10 else "middle left"
        labels = named(network.dcs, placement.dcs, dcs, self._dc_size + 2, side)
        every = np.arange(len(network.plants))
        plants = named(network.plants, placement.plants, every, self._plant_size, "middle left")
        labels = plants + labels if len(plants) <= FEW else labels + plants
        if len(network.clients) <= (MOST_CLIENTS_LABELLED_IN_LAYERS if in_layers else FEW):
            every = np.arange(len(network.clients))
            labels += named(network.clients, placement.clients, every, 10, "middle right")
        return labels


def _rim(colour: str, width: float) -> Spec:
    return {"color": colour, "width": width}


def _shrunk(size: float, count: int, placement: Placement) -> float:
    """Markers get smaller as they get many."""
    roomy = 25 if placement.kind == "layers" else 40
    return max(5.0, size * min(1.0, roomy / max(count, 1)) ** 0.4)


def _share_hover_text(traces: list[Spec]) -> None:
    """A plant, a DC and a client often share a spot: whichever is hit tells of them all."""
    spots: dict[tuple[Floats, Floats], list[str]] = defaultdict(list)
    for trace in reversed(traces):
        for x, y, card in zip(trace["x"], trace["y"], trace["hovertext"], strict=True):
            spots[x, y].append(card)
    for trace in traces:
        for index, spot in enumerate(zip(trace["x"], trace["y"], strict=True)):
            if len(cards := spots[spot]) > 1:
                rest = [f"and {len(cards) - MOST_CARDS:,} more here"] * (len(cards) > MOST_CARDS)
                trace["hovertext"][index] = "<br> <br>".join([*cards[:MOST_CARDS], *rest])
