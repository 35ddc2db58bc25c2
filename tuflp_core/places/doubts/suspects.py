"""Which change, if any, puts each site somewhere likelier."""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.distance import Metric
from tuflp_core.places.doubts.fixes import TABLES, changed
from tuflp_core.places.doubts.plausibility import (
    IMPOSSIBLE,
    IN_A_CITY,
    IN_A_TOWN,
    NEAR_A_TOWN,
    REMOTE,
    plausibility,
)

MOVES = ("swap", "negate_lon", "negate_lat", "negate_both", "swap_negate_lon")
FAR = 3  # times the sites' median distance from their centre
LEAST_FAR_KM = 400
LEAST_EVIDENCE = 9  # plausibility gained over all of a table's places
SAMPLE = 2000


def likely_changes(location: Floats, table: np.ndarray) -> np.ndarray:
    """For each (lon, lat), the name of the change that it needs, or an empty text."""
    changes = np.full(len(location), "", object)
    is_zero = (location == 0).all(axis=1)
    is_placed = np.isfinite(location).all(axis=1) & ~is_zero
    # A made-up network around the origin has a site there on purpose.
    if not is_placed.any() or np.median(np.abs(location[is_placed]).max(axis=1)) > 4:
        changes[is_zero] = "clear"
    if is_placed.any():
        changes[is_placed] = _moves(location[is_placed], table[is_placed])
    return changes


def _moves(location: Floats, table: np.ndarray) -> np.ndarray:
    moves, mended = np.full(len(location), "", object), location.copy()

    def move(sites: Bools, change: str) -> None:
        moves[sites], mended[sites] = change, changed(location[sites], change)

    tables = [table == name for name in TABLES if (table == name).any()]
    if change := _by_the_land(location):
        for sites in tables:
            if _goes_along(location[sites], change, changed(location, change)):
                move(sites, change)
    for sites in sorted(tables, key=np.sum, reverse=True):
        if not moves[sites].any():
            own = location[sites]
            if change := _by_the_rest(own, mended[~sites]) or _by_the_land(own):
                move(sites, change)
    # The few sites that were right in a table that was wrong are found here too.
    strays = _strays(location, mended)
    return np.where(strays == "keep", moves, strays)


def _by_the_land(location: Floats) -> str:
    """The change that takes a whole table from empty land or sea to where people live."""
    places = _places(location)
    before = plausibility(places)
    after = {change: plausibility(changed(places, change)) for change in MOVES}
    best = max(MOVES, key=lambda change: after[change].mean() - 0.1 * MOVES.index(change))
    gain = after[best] - before
    if (before == IMPOSSIBLE).mean() > 0.5 and after[best].min() > IMPOSSIBLE:
        return best if after[best].mean() > after["swap"].mean() + 1 else "swap"
    is_settled = (after[best] >= NEAR_A_TOWN).mean() >= 0.7 and (after[best] <= REMOTE).mean() < 0.2
    is_clear = gain.mean() >= 1 and gain.sum() >= LEAST_EVIDENCE and (gain > 0).mean() >= 0.5
    return best if is_settled and is_clear and len(places) > 2 else ""


def _goes_along(location: Floats, change: str, everything: Floats) -> bool:
    """Whether a table shares the mistake that the network as a whole shows."""
    places = _places(location)
    moved, bulk = changed(places, change), _Bulk(everything)
    comes_closer = np.sign(bulk.from_centre(places).mean() - bulk.from_centre(moved).mean())
    return bool((plausibility(moved) - plausibility(places)).mean() + 0.5 * comes_closer > 0)


def _by_the_rest(location: Floats, others: Floats) -> str:
    """The change that takes a whole table from far away to among the other tables' sites."""
    if not len(others) or len(location) < 2:
        return ""
    places, bulk = _places(location), _Bulk(others)
    if bulk.is_far(places).mean() < 0.8:
        return ""
    before = plausibility(places).mean()
    gains = {
        change: plausibility(changed(places, change)).mean() - before
        for change in MOVES
        if bulk.holds(changed(places, change)).mean() >= 0.7
    }
    best = max(gains, key=gains.__getitem__, default="")
    return best if best and gains[best] >= 0.7 else ""


def _strays(location: Floats, mended: Floats) -> np.ndarray:
    """Changes to single sites, as written, that beat what the table's change made of them."""
    strays = np.full(len(location), "keep", object)
    before, bulk = plausibility(mended), _Bulk(mended)
    is_far = bulk.is_far(mended) | (before == IMPOSSIBLE)
    # Where nearly every site is in a town, one at sea stands out even among them.
    is_adrift = (before == REMOTE) & ((before >= NEAR_A_TOWN).sum() >= 0.9 * len(before) - 1)
    sites = np.flatnonzero(is_far | is_adrift)
    before, is_far, is_adrift = before[sites], is_far[sites], is_adrift[sites]
    apart, best = bulk.apart(mended[sites]), np.full(len(sites), -np.inf)
    for change in ("", *MOVES):
        moved = changed(location[sites], change) if change else location[sites]
        after, now_apart = plausibility(moved), bulk.apart(moved)
        is_likelier = (before < IN_A_TOWN) & (after >= before) & (after > REMOTE)
        is_home = (bulk.holds(moved) & (now_apart < apart / 3)) | (now_apart < apart / 6)
        comes_home = is_far & is_home & is_likelier
        comes_ashore = is_adrift & (after == IN_A_CITY) & (now_apart < apart)
        is_in_range = (before == IMPOSSIBLE) & (after > IMPOSSIBLE) & (change == "swap")
        merit = after - np.log1p(now_apart / 100) - 2 * (change == "swap_negate_lon")
        is_best = (comes_home | comes_ashore | is_in_range) & (merit > best)
        strays[sites[is_best]], best[is_best] = change, merit[is_best]
    return strays


class _Bulk:
    """The main body of a set of sites."""

    def __init__(self, location: Floats) -> None:
        places = _places(location)
        sample = places[:: 1 + len(places) // 200]
        self.centre = sample[Metric().between(sample[:, None], sample).sum(axis=1).argmin()]
        distance = self.from_centre(places)
        self.radius = float(np.quantile(distance, 0.5, method="lower"))
        self.reach = max(FAR * self.radius, LEAST_FAR_KM)
        self.members = Metric().points(places[distance <= self.reach])

    def from_centre(self, location: Floats) -> Floats:
        return Metric().between(location, self.centre)

    def is_far(self, location: Floats) -> Bools:
        return np.asarray(self.from_centre(location) > self.reach)

    def holds(self, location: Floats) -> Bools:
        """A few sites say little about where the network ends, so they get more room."""
        room = max(self.radius, 200, 3000 / self.members.shape[1])
        return np.asarray(self.apart(location) <= room)

    def apart(self, location: Floats) -> Floats:
        """The distance in km to the nearest member that is not the site itself."""
        points = Metric().points(location).T
        nearest = np.empty(len(points))
        for start in range(0, len(points), SAMPLE):
            cosines = points[start : start + SAMPLE] @ self.members
            cosines[cosines > 1 - 1e-14] = -1
            nearest[start : start + SAMPLE] = cosines.max(axis=1)
        return np.asarray(6371 * np.arccos(nearest.clip(-1, 1)))


def _places(location: Floats) -> Floats:
    """One site for each spot, since a crowd in one town is one piece of evidence; not too many."""
    _, first = np.unique(np.round(location.clip(-999, 999), 1) @ [1, 1j], return_index=True)
    return location[first[:: 1 + len(first) // SAMPLE]]
