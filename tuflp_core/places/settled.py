"""How likely a spot on Earth is to hold a site, judged by who lives around it."""

from functools import cache

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.places import gazetteer

# Rough logarithms of the odds that a site is there, and not put there by a mistake.
IN_A_CITY, IN_A_TOWN, IN_THE_COUNTRY, REMOTE, IMPOSSIBLE = 0.0, -1.0, -2.5, -5.0, -20.0
_LEVELS = (  # least population, cell size in degrees, plausibility of that cell and those around
    (0, 0.5, IN_THE_COUNTRY),
    (0, 0.1, IN_A_TOWN),
    (100_000, 0.1, IN_A_CITY),
)


def plausibility(location: Floats) -> Floats:
    """One of the levels above for each (lon, lat)."""
    is_valid = (np.abs(location) <= (180, 90)).all(axis=1)
    levels = np.full(is_valid.sum(), REMOTE)
    for population, degrees, level in _LEVELS:
        levels[_inhabited(population, degrees)[_cells(location[is_valid], degrees)]] = level
    found = np.full(len(location), IMPOSSIBLE)
    found[is_valid] = levels
    return found


@cache
def _inhabited(population: int, degrees: float) -> np.ndarray:
    grid = np.zeros((round(360 / degrees), round(180 / degrees) + 2), bool)
    column, row = _cells(gazetteer.locations()[gazetteer.populations() >= population], degrees)
    for east in (-1, 0, 1):
        for north in (-1, 0, 1):
            grid[(column + east) % len(grid), row + north] = True
    return grid


def _cells(location: Floats, degrees: float) -> tuple[np.ndarray, np.ndarray]:
    column, row = ((location + np.array([180, 90])) / degrees).astype(int).T
    return column % round(360 / degrees), row
