"""How likely a spot on Earth is to hold a site, judged by who lives around it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.places import gazetteer

# Rough logarithms of the odds that a site is there, and not put there by a mistake.
IN_A_CITY = 0.0
IN_A_TOWN = -0.3
NEAR_A_TOWN = -1.2
IN_THE_COUNTRY = -2.5
REMOTE = -5.0  # at sea, or on empty land
IMPOSSIBLE = -20.0  # beyond ±90 or ±180


class _Grid(NamedTuple):
    """A spot has this `level` if its cell, or one of the eight around, has a large enough place."""

    level: float
    cell_degrees: float
    least_population: int


# From the lowest level up, so that the highest that applies is the one that stays.
_GRIDS = (
    _Grid(IN_THE_COUNTRY, cell_degrees=0.5, least_population=0),
    _Grid(NEAR_A_TOWN, cell_degrees=0.1, least_population=0),
    _Grid(IN_A_TOWN, cell_degrees=0.015, least_population=0),
    _Grid(IN_A_CITY, cell_degrees=0.1, least_population=100_000),
)
_COLUMN = 1 << 20  # cell numbers from one column of the grid to the next


def plausibility(location: Floats) -> Floats:
    """One of the levels above for each (lon, lat)."""
    valid = np.flatnonzero((np.abs(location) <= (180, 90)).all(axis=1))
    levels = np.full(len(location), IMPOSSIBLE)
    levels[valid] = REMOTE
    for grid in _GRIDS:
        inhabited = _inhabited(grid.least_population, grid.cell_degrees)
        cells = _cells(location[valid], grid.cell_degrees)
        for beside in (cells - _COLUMN, cells, cells + _COLUMN):
            # Three cells of one column have consecutive numbers, so one search covers them.
            following = inhabited[np.searchsorted(inhabited, beside - 1)]
            levels[valid[following <= beside + 1]] = grid.level
    return levels


@cache
def _inhabited(population: int, degrees: float) -> Ints:
    """Sorted cell numbers, and one beyond them all, so that a search always lands on one."""
    places = gazetteer.locations()[gazetteer.populations() >= population]
    return np.append(np.sort(_cells(places, degrees)), np.iinfo(np.int64).max)


def _cells(location: Floats, degrees: float) -> Ints:
    column, row = np.floor(location / degrees).astype(np.int64).T
    return np.asarray(column * _COLUMN + row)
