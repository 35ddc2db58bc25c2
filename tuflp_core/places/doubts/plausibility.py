"""How likely a spot on Earth is to hold a site, judged by who lives around it."""

from functools import cache

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.places import gazetteer

# Rough logarithms of the odds that a site is there, and not put there by a mistake.
IN_A_CITY, IN_A_TOWN, NEAR_A_TOWN, IN_THE_COUNTRY, REMOTE = 0.0, -0.3, -1.2, -2.5, -5.0
IMPOSSIBLE = -20.0
_LEVELS = (  # least population, cell size in degrees, plausibility of that cell and those around
    (0, 0.5, IN_THE_COUNTRY),
    (0, 0.1, NEAR_A_TOWN),
    (0, 0.015, IN_A_TOWN),
    (100_000, 0.1, IN_A_CITY),
)
_COLUMN = 1 << 20  # cell numbers from one column of the grid to the next


def plausibility(location: Floats) -> Floats:
    """One of the levels above for each (lon, lat)."""
    valid = np.flatnonzero((np.abs(location) <= (180, 90)).all(axis=1))
    levels = np.full(len(location), IMPOSSIBLE)
    levels[valid] = REMOTE
    for population, degrees, level in _LEVELS:
        inhabited, cells = _inhabited(population, degrees), _cells(location[valid], degrees)
        for beside in (cells - _COLUMN, cells, cells + _COLUMN):
            following = inhabited[np.searchsorted(inhabited, beside - 1)]
            levels[valid[following <= beside + 1]] = level
    return levels


@cache
def _inhabited(population: int, degrees: float) -> Ints:
    """Sorted cell numbers, and one beyond them all."""
    places = gazetteer.locations()[gazetteer.populations() >= population]
    return np.append(np.sort(_cells(places, degrees)), np.iinfo(np.int64).max)


def _cells(location: Floats, degrees: float) -> Ints:
    column, row = np.floor(location / degrees).astype(np.int64).T
    return np.asarray(column * _COLUMN + row)
