"""Plants, DCs and clients as markers.

A trace's `meta` names its table, and a marker's `customdata` is its site's position there.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.changes import CLOSES, OPENS
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema import TABLE_OF_END, Sites
from tuflp_core.plots.map.layers.clusters import Clusters, cluster
from tuflp_core.plots.map.layers.hover import Hover
from tuflp_core.plots.map.layers.labels import SIDES, Label, label_trace
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import CLEAR, SYMBOLS, Palette, Spec, faded
from tuflp_core.plots.text import site_name
from tuflp_core.text import counted

MOST_MARKERS = 2500  # of one kind
MOST_CARDS = 3  # in the hover text of sites on one spot
MOST_LABELS = 60  # of one kind
MOST_CLIENTS_LABELLED_IN_LAYERS = 32
MOST_DCS_LABELLED_ABOVE = 10  # in layers; with more, a name has no room between two markers
FEW = 12  # so many sites of a kind can all be named without crowding out the rest

# Beyond these counts, markers are drawn smaller or with no rim.
MANY_CLOSED_DCS = 150
MANY_CANDIDATES = 300
MANY_CLIENTS = 500

# Pixels.
PLANT_SIZE = 18.0
DC_SIZE = 12.0
RING_SIZE = 17.0
SMALLEST_FACILITY = 5.0
SMALLEST_CLIENT = 4

# The legend goes from plants to clients, and then to the lanes of `flow_lines`.
LEGEND_RANKS = {
    "Plant": 1,
    "Open DC": 2,
    "Full DC": 2,
    "Existing DC": 3,
    "Candidate DC": 3,
    "Closing DC": 3,
    "Closed DC": 4,
    "Closed plant": 4,
    "Client": 5,
    "Unmet demand": 5,
}


@dataclass(frozen=True, eq=False)
class SiteMarkers:
    """With no `solution`, DCs are shown by their status."""

    network: Network
    solution: Solution | None
    placement: Placement
    clients: Clusters
    hover: Hover
    colours: Palette

    def traces(self) -> list[Spec]:
        """From the bottom of the pile to the top."""
        closed, candidates = self._closed_dcs(), self._candidate_dcs()
        on_top = [*self._todays_dcs(), self._open_dcs()]
        # A DC shows on top of a plant in the same city, but a crowd of them would bury it.
        if self._is_candidate.sum() > MANY_CANDIDATES:
            sites = [self._clients(), closed, candidates, *self._plants(), *on_top]
        else:
            sites = [self._clients(), closed, *self._plants(), candidates, *on_top]
        _share_hover_text(sites)
        traces = [trace for trace in [*sites, *self._rings()] if len(trace["x"])]
        return [*traces, label_trace(self._labels(), self.placement.view, self.colours)]

    @property
    def _is_open(self) -> Bools:
        solution = self.solution
        return self.network.dcs.has_status("open") if solution is None else solution.is_open

    @cached_property
    def _is_candidate(self) -> Bools:
        """A plan leaves none: each DC is open or closed."""
        if self.solution is None:
            return self.network.dcs.has_status("candidate")
        return np.zeros(len(self.network.dcs), bool)

    @cached_property
    def _is_closing(self) -> Bools:
        return np.asarray(self.hover.terms.dc_words == CLOSES)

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

    def _closed_dcs(self) -> Spec:
        muted = self.colours.muted
        is_closed = ~self._is_open & ~self._is_candidate & ~self._is_closing
        faint = {"size": 9, "color": CLEAR, "line": _rim(faded(muted, 0.75), 1)}
        if is_closed.sum() > MANY_CLOSED_DCS:
            faint |= {"size": 5, "line": _rim(faded(muted, 0.35), 0.7)}
        return self._facilities("Closed DC", "dc", is_closed, faint)

    def _candidate_dcs(self) -> Spec:
        colours = self.colours
        hollow = {"size": 9, "color": colours.land, "line": _rim(colours.dc, 1.6)}
        if self._is_candidate.sum() > MANY_CANDIDATES:
            hollow |= {"size": 5, "line": _rim(colours.dc, 0.8)}
        is_new = self._is_candidate & ~self.hover.terms.is_existing_dc
        return self._facilities("Candidate DC", "dc", is_new, hollow)

    def _todays_dcs(self) -> list[Spec]:
        """Those that run today: before a plan says what becomes of them, or if it closes them."""
        colours = self.colours
        is_undecided = self._is_candidate & self.hover.terms.is_existing_dc
        shaded = {"size": 11, "color": faded(colours.dc, 0.6), "line": _rim(colours.dc, 1.6)}
        crossed = {"size": 13, "color": colours.land, "line": _rim(colours.warning, 1.6)}
        crossed["symbol"] = "diamond-x"
        return [
            self._facilities("Existing DC", "dc", is_undecided, shaded),
            self._facilities("Closing DC", "dc", self._is_closing, crossed),
        ]

    def _open_dcs(self) -> Spec:
        colours = self.colours
        solid = {"size": self._dc_size, "color": colours.dc, "line": _rim(colours.land, 1.2)}
        return self._facilities("Open DC", "dc", self._is_open, solid)

    def _plants(self) -> list[Spec]:
        colours = self.colours
        is_closed = loads.closed_plants(self.network, self.solution)
        solid = {"size": self._plant_size, "color": colours.plant, "line": _rim(colours.land, 1.2)}
        faint = solid | {"color": CLEAR, "line": _rim(faded(colours.plant, 0.55), 1.2)}
        return [
            self._facilities("Closed plant", "plant", is_closed, faint),
            self._facilities("Plant", "plant", ~is_closed, solid),
        ]

    def _facilities(self, name: str, echelon: str, is_chosen: Bools, marker: Spec) -> Spec:
        points = self.placement.points_of(echelon)
        card_of = getattr(self.hover, echelon)
        # The others are blanked and not dropped, so that each site keeps its position.
        sites = cluster(np.where(is_chosen[:, None], points, np.nan), MOST_MARKERS)
        cards = [
            card_of(site) if size == 1 else counted(size, name)
            for site, size in zip(sites.first, sites.size, strict=True)
        ]
        return self._trace(name, echelon, sites, cards, marker)

    def _clients(self) -> Spec:
        clients = self.clients
        demand = clients.total(self.network.clients.demand)
        unmet = clients.total(self._unmet)
        cards = []
        for at, count in enumerate(clients.size):
            if count == 1:
                cards.append(self.hover.client(clients.first[at]))
            else:
                cards.append(self.hover.clients(count, demand[at], unmet[at]))
        marker = {
            "size": self._client_sizes(demand),
            "color": self.colours.client,
            "opacity": 0.85,
            "line": _rim(self.colours.land, 0.5 if len(clients) <= MANY_CLIENTS else 0),
        }
        return self._trace("Client", "client", clients, cards, marker)

    def _client_sizes(self, demand: Floats) -> Floats:
        """A marker's area grows with its demand. From 100 markers to 1,000, all of them shrink."""
        largest = 10 if self.placement.kind == "layers" else 14
        share_of_most = demand / (demand.max(initial=0) or 1)
        size = SMALLEST_CLIENT + (largest - SMALLEST_CLIENT) * np.sqrt(share_of_most)
        shrinking = np.clip(100 / max(len(demand), 1), 0.1, 1) ** 0.2
        return (size * shrinking).astype(np.float32)

    def _rings(self) -> list[Spec]:
        """Around DCs that are full, and clients that go short. Hover text is the site's own."""
        if self.solution is None:
            return []
        is_full = loads.is_full(loads.throughput(self.solution), self.solution.dcs.capacity)
        full = self.placement.dcs[is_full & ~np.isnan(self.placement.dcs[:, 0])]
        short = self.clients.points[self.clients.total(self._unmet) > 0]
        size = _shrunk(RING_SIZE, len(short), self.placement)
        return [
            self._ring("Full DC", full, "diamond", 1.5 * self._dc_size, self.colours.text),
            self._ring("Unmet demand", short, "circle", size, self.colours.warning),
        ]

    def _ring(self, name: str, points: Floats, symbol: str, size: float, colour: str) -> Spec:
        pen = {"color": colour, "line": {"width": size / 8}}
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            **self.placement.view.coordinates(points),
            "hoverinfo": "skip",
            "marker": {"symbol": f"{symbol}-open", "size": size, **pen},
            "legendrank": LEGEND_RANKS[name],
        }

    def _trace(
        self, name: str, echelon: str, sites: Clusters, cards: list[str], marker: Spec
    ) -> Spec:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "meta": TABLE_OF_END[echelon],
            **self.placement.view.coordinates(sites.points),
            "customdata": sites.site.tolist(),
            "hovertext": np.array(cards, object),
            "hoverinfo": "text",
            "marker": {"symbol": SYMBOLS[echelon], **marker},
            "legendrank": LEGEND_RANKS[name],
        }

    def _labels(self) -> list[Label]:
        """Most important first: plants, unless there are many, then DCs, then a few clients."""
        network, placement = self.network, self.placement
        chosen_dcs = self._dcs_to_label()
        is_above = network.plants and len(chosen_dcs) <= MOST_DCS_LABELLED_ABOVE
        dc_side = "top center" if is_above else "middle left"
        dcs = self._named(network.dcs, placement.dcs, chosen_dcs, self._dc_size + 2, dc_side)
        every_plant = np.arange(len(network.plants))
        plants = self._named(
            network.plants, placement.plants, every_plant, self._plant_size, "middle left"
        )
        facilities = plants + dcs if len(plants) <= FEW else dcs + plants
        return facilities + self._client_labels()

    def _dcs_to_label(self) -> Ints:
        """The open ones, from the busiest, and those that close. Then the others, if few enough."""
        opened = np.flatnonzero(self._is_open)
        most_with_others = MOST_LABELS
        if self.solution is not None:
            opened = opened[np.argsort(-loads.throughput(self.solution)[opened], kind="stable")]
            most_with_others = FEW
        named = np.append(opened, np.flatnonzero(self._is_closing))
        if len(self.network.dcs) > most_with_others:
            return named
        return np.append(named, np.flatnonzero(~self._is_open & ~self._is_closing))

    def _client_labels(self) -> list[Label]:
        """All of a few clients. Of many, those that go shortest, clear of their rings."""
        clients = self.network.clients
        most = MOST_CLIENTS_LABELLED_IN_LAYERS if self.placement.kind == "layers" else FEW
        if len(clients) <= most:
            chosen = np.arange(len(clients))
            size: float = 10
        else:
            short_clients = np.count_nonzero(self._unmet > 0)
            chosen = np.argsort(-self._unmet, kind="stable")[: min(FEW, short_clients)]
            size = RING_SIZE
        return self._named(clients, self.placement.clients, chosen, size, "middle right")

    def _named(
        self, sites: Sites, points: Floats, chosen: Ints, size: float, side_in_layers: str
    ) -> list[Label]:
        sides = [side_in_layers] if self.placement.kind == "layers" else list(SIDES)
        drawn = chosen[~np.isnan(points[chosen, 0])][:MOST_LABELS]
        return [Label(self._name(sites, site), points[site], size, sides) for site in drawn]

    def _name(self, sites: Sites, site: int) -> str:
        name = site_name(sites, site)
        # Where no DC runs today, each open one is new, and that is no news.
        terms = self.hover.terms
        is_new = sites is self.network.dcs and terms.dc_words[site] == OPENS
        return f"New: {name}" if is_new and terms.is_existing_dc.any() else name


def _rim(colour: str, width: float) -> Spec:
    return {"color": colour, "width": width}


def _shrunk(size: float, count: int, placement: Placement) -> float:
    """Markers get smaller as they get many."""
    most_at_full_size = 25 if placement.kind == "layers" else 40
    room = min(1.0, most_at_full_size / max(count, 1))
    return max(SMALLEST_FACILITY, size * room**0.4)


def _share_hover_text(traces: list[Spec]) -> None:
    """A plant, a DC and a client often share a spot: whichever is hit tells of them all."""
    spots: dict[tuple[Floats, Floats], list[str]] = defaultdict(list)
    for trace in reversed(traces):
        for x, y, card in zip(trace["x"], trace["y"], trace["hovertext"], strict=True):
            spots[x, y].append(card)
    for trace in traces:
        for index, spot in enumerate(zip(trace["x"], trace["y"], strict=True)):
            if len(spots[spot]) > 1:
                trace["hovertext"][index] = _joined(spots[spot])


def _joined(cards: list[str]) -> str:
    shown = cards[:MOST_CARDS]
    if len(cards) > MOST_CARDS:
        shown.append(f"and {len(cards) - MOST_CARDS:,} more here")
    return "<br> <br>".join(shown)
