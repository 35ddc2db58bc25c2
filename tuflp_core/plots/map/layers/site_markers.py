"""Plants, DCs and clients as markers.

A trace's `meta` names its table, and a marker's `customdata` is its site's position there.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis.results import loads
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.sites import Sites
from tuflp_core.plots.map.layers.clusters import SEVERAL, Clusters, cluster
from tuflp_core.plots.map.layers.hover import Hover
from tuflp_core.plots.map.layers.labels import SIDES, Label, label_trace
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import CLEAR, SYMBOLS, Palette, Spec, faded
from tuflp_core.plots.text import counted, site_name

MOST_MARKERS = 2500  # of one kind
MOST_CARDS = 3  # in the hover text of sites on one spot
MOST_LABELS = 60  # of one kind
MOST_CLIENTS_LABELLED_IN_LAYERS = 32
FEW = 12
PLANT_SIZE, DC_SIZE, RING_SIZE = 18.0, 12.0, 17.0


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
            self._facilities("Closed DC", "dc", is_closed, faint, rank=4),
            self._facilities("Candidate DC", "dc", is_candidate, hollow, rank=3),
            self._facilities("Open DC", "dc", self._is_open, solid, rank=2),
        ]
        # A DC shows on top of a plant in the same city, but a crowd of them would bury it.
        above = 3 if is_candidate.sum() > 300 else 2
        traces[above:above] = self._plants()
        _share_hover_text(traces)
        traces = [trace for trace in [*traces, *self._rings()] if len(trace["x"])]
        return [*traces, label_trace(self._labels(), self.placement.view, colours)]

    @property
    def _is_open(self) -> Bools:
        solution = self.solution
        return self.network.dcs.has_status("open") if solution is None else solution.is_open

    @cached_property
    def _unmet(self) -> Floats:
        solution = self.solution
        return np.zeros(len(self.network.clients)) if solution is None else loads.unmet(solution)

    @property
    def _dc_size(self) -> float:
        return _shrunk(DC_SIZE, self._is_open.sum(), self.placement)

    @property
    def _plant_size(self) -> float:
        return _shrunk(PLANT_SIZE, 2 * len(self.network.plants), self.placement)

    def _plants(self) -> list[Spec]:
        colours, is_closed = self.colours, loads.closed_plants(self.network, self.solution)
        solid = {"size": self._plant_size, "color": colours.plant, "line": _rim(colours.land, 1.2)}
        faint = solid | {"color": CLEAR, "line": _rim(faded(colours.plant, 0.55), 1.2)}
        return [
            self._facilities("Closed plant", "plant", is_closed, faint, rank=4),
            self._facilities("Plant", "plant", ~is_closed, solid, rank=1),
        ]

    def _facilities(
        self, name: str, echelon: str, is_chosen: Bools, marker: Spec, rank: int
    ) -> Spec:
        points, card = getattr(self.placement, f"{echelon}s"), getattr(self.hover, echelon)
        sites = cluster(np.where(is_chosen[:, None], points, np.nan), MOST_MARKERS)
        cards = [
            card(site) if size == 1 else counted(size, name)
            for site, size in zip(sites.first, sites.size, strict=True)
        ]
        return self._trace(name, echelon, sites, cards, marker, rank)

    def _clients(self) -> Spec:
        """A marker's area grows with its demand."""
        clients = self.clients
        demand, unmet = clients.total(self.network.clients.demand), clients.total(self._unmet)
        cards = [
            self.hover.client(site) if size == 1 else self.hover.clients(size, *totals)
            for site, size, *totals in zip(clients.first, clients.size, demand, unmet, strict=True)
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

    def _rings(self) -> list[Spec]:
        """Around DCs that are full, and clients that go short. Hover text is the site's own."""
        if self.solution is None:
            return []
        is_full = loads.is_full(loads.throughput(self.solution), self.network.dcs.capacity)
        full = self.placement.dcs[is_full & ~np.isnan(self.placement.dcs[:, 0])]
        short = self.clients.points[self.clients.total(self._unmet) > 0]
        size = _shrunk(RING_SIZE, len(short), self.placement)
        return [
            self._ring("Full DC", full, "diamond", 1.5 * self._dc_size, self.colours.text, rank=2),
            self._ring("Unmet demand", short, "circle", size, self.colours.warning, rank=5),
        ]

    def _ring(
        self, name: str, points: Floats, symbol: str, size: float, colour: str, rank: int
    ) -> Spec:
        pen = {"color": colour, "line": {"width": size / 8}}
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            **self.placement.view.coordinates(points),
            "hoverinfo": "skip",
            "marker": {"symbol": f"{symbol}-open", "size": size, **pen},
            "legendrank": rank,
        }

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
        """Plants, unless there are many, then DCs from the busiest, then a few clients."""
        network, placement = self.network, self.placement
        dcs = np.flatnonzero(self._is_open)
        if self.solution is not None:
            dcs = dcs[np.argsort(-loads.throughput(self.solution)[dcs], kind="stable")]
            if len(network.dcs) <= FEW:
                dcs = np.append(dcs, np.flatnonzero(~self._is_open))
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
        else:
            short = np.argsort(-self._unmet, kind="stable")[: min(FEW, (self._unmet > 0).sum())]
            labels += named(network.clients, placement.clients, short, RING_SIZE, "middle right")
        return labels


def site_at(figure: go.Figure, x: float, y: float) -> tuple[str, int] | None:
    """The table and position of the marker at this point of a map. A DC goes before a client."""
    for table in ("dcs", "clients"):
        for trace in reversed([each for each in figure.data if each.meta == table]):
            is_hit = np.isclose(trace.x, x, 1e-7, 0) & np.isclose(trace.y, y, 1e-7, 0)
            if len(sites := np.asarray(trace.customdata)[is_hit]) and sites[0] != SEVERAL:
                return table, int(sites[0])
    return None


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
