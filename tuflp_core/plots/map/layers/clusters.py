"""Neighbouring sites as one marker, where there are too many to draw."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis.results.loads import total_by
from tuflp_core.model.arrays import Floats, Ints

NOT_DRAWN = -1
SEVERAL = -1
"""The `customdata` of a marker that stands for more than one site."""

FINEST_GRID = 24  # log2 of the number of cells across
HALVINGS = 8  # of the range of grids, which leaves their cells within 7% of each other in width


@dataclass(frozen=True, eq=False)
class Clusters:
    """`of_site` has each site's marker, or `NOT_DRAWN`.

    The other arrays have an entry for each marker: where it is, how many sites it stands for, and
    the position of the first of them.
    """

    of_site: Ints
    points: Floats
    size: Ints
    first: Ints

    def __len__(self) -> int:
        return len(self.size)

    @property
    def site(self) -> Ints:
        """The site that each marker stands for, or `SEVERAL`."""
        return np.where(self.size == 1, self.first, SEVERAL)

    def total(self, values: Floats) -> Floats:
        """The sum at each marker of `values`, which are by site."""
        is_drawn = self.of_site != NOT_DRAWN
        return total_by(self.of_site[is_drawn], values[is_drawn], len(self))


def cluster(points: Floats, most: int) -> Clusters:
    """At most `most` markers for the points that are not NaN: one each, if that is few enough."""
    drawn = np.flatnonzero(~np.isnan(points[:, 0]))
    cells = np.arange(len(drawn)) if len(drawn) <= most else _finest_cells(points[drawn], most)
    _, first, marker, size = np.unique(
        cells, return_index=True, return_inverse=True, return_counts=True
    )
    of_site = np.full(len(points), NOT_DRAWN)
    of_site[drawn] = marker
    centres = [total_by(marker, values, len(size)) / size for values in points[drawn].T]
    return Clusters(of_site, np.column_stack(centres), size, drawn[first])


def _finest_cells(points: Floats, most: int) -> Ints:
    """Each point's cell, in about the finest square grid of which at most `most` cells are used."""
    extent = np.ptp(points, axis=0).max() or 1
    shares = (points - points.min(axis=0)) / extent
    cells = np.zeros(len(points), np.int64)
    coarse, fine = 0.0, float(FINEST_GRID)
    for _ in range(HALVINGS):
        middle = (coarse + fine) / 2
        column, row = (shares * 2**middle).astype(np.int64).T
        trial = column * 2 ** (FINEST_GRID + 1) + row  # one number for a cell: no row is so high
        cells_used = np.count_nonzero(np.diff(np.sort(trial))) + 1
        if cells_used <= most:
            coarse = middle
            cells = trial
        else:
            fine = middle
    return cells
