"""Where most of a network's sites are, so that one can be called far from the rest."""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.distance import Metric
from tuflp_core.places.doubts.fixes import spot_keys

FAR = 3  # times the sites' median distance from their centre
LEAST_FAR_KM = 400
LEAST_MARGIN_KM = 200
MARGIN_OF_ONE_SITE_KM = 3000  # that of n sites is at least an nth of this
EARTH_RADIUS_KM = 6371
SAME_SPOT_COSINE = 1 - 1e-14  # of the angle between two points less than a metre apart

# These bound the time and memory of comparing every site with every other.
MOST_SPOTS = 2000
MOST_TRIED_AS_CENTRE = 200
SITES_AT_A_TIME = 2000


class Bulk:
    """The main body of a set of sites. It goes by medians, so a few wrong sites do not move it."""

    def __init__(self, location: Floats) -> None:
        spots = distinct_spots(location)
        tried = _thinned(spots, MOST_TRIED_AS_CENTRE)
        total_distance = Metric().between(tried[:, None], tried).sum(axis=1)
        self._centre = tried[total_distance.argmin()]
        distance = self.km_from_centre(spots)
        radius = float(np.quantile(distance, 0.5, method="lower"))
        self._far_km = max(FAR * radius, LEAST_FAR_KM)
        is_member = distance <= self._far_km
        self._members = Metric().points(spots[is_member])
        # A few sites say little about where the network ends, so they get a wider margin.
        self._margin_km = max(radius, LEAST_MARGIN_KM, MARGIN_OF_ONE_SITE_KM / is_member.sum())

    def km_from_centre(self, location: Floats) -> Floats:
        return Metric().between(location, self._centre)

    def is_far(self, location: Floats) -> Bools:
        return np.asarray(self.km_from_centre(location) > self._far_km)

    def holds(self, location: Floats) -> Bools:
        """Whether each location is among the members."""
        return np.asarray(self.km_apart(location) <= self._margin_km)

    def km_apart(self, location: Floats) -> Floats:
        """The distance to the nearest member that is not the site itself."""
        points = Metric().points(location).T
        nearest_cosine = np.empty(len(points))
        for start in range(0, len(points), SITES_AT_A_TIME):
            some = slice(start, start + SITES_AT_A_TIME)
            # Points have length 1, so the product of two is the cosine of the angle between them.
            cosines = points[some] @ self._members
            cosines[cosines > SAME_SPOT_COSINE] = -1
            nearest_cosine[some] = cosines.max(axis=1)
        return np.asarray(EARTH_RADIUS_KM * np.arccos(nearest_cosine.clip(-1, 1)))


def distinct_spots(location: Floats) -> Floats:
    """One site for each tenth of a degree, since a crowd in one town is one piece of evidence."""
    rounded = np.round(location.clip(-999, 999), 1)  # rounding a huge number would overflow
    _, first = np.unique(spot_keys(rounded), return_index=True)
    return location[_thinned(first, MOST_SPOTS)]


def _thinned(rows: np.ndarray, most: int) -> np.ndarray:
    """Evenly spaced rows, no more than `most`."""
    step = 1 + len(rows) // most
    return rows[::step]
