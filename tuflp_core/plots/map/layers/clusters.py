"""Neighbouring sites as one marker, where there are too many to draw."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis.results.loads import total_by
from tuflp_core.model.arrays import Floats, Ints

NOT_DRAWN = -1
SEVERAL = -1
"""The `customdata` of a marker that stands for more than one site."""


@dataclass(frozen=True, eq=False)
class Clusters:
    """`of_site` has an entry for each site; the other arrays have one for each marker."""

    of_site: Ints
    points: Floats
    size: Ints
    first: Ints

    def __len__(self) -> int:
        return len(self.size)

    @property
    def site(self) -> Ints:
        return np.where(self.size == 1, self.first, SEVERAL)

    def total(self, values: Floats) -> Floats:
        drawn = self.of_site != NOT_DRAWN
        return total_by(self.of_site[drawn], values[drawn], len(self))


def cluster(points: Floats, most: int) -> Clusters:
    """At most `most` markers for the points that are not NaN: one each, if that is few enough."""
    drawn = np.flatnonzero(~np.isnan(points[:, 0]))
    cells = np.arange(len(drawn)) if len(drawn) <= most else _finest_cells(points[drawn], most)
    _, first, marker, size = np.unique(cells, True, True, True)
    of_site = np.full(len(points), NOT_DRAWN)
    of_site[drawn] = marker
    centres = [total_by(marker, values, len(size)) / size for values in points[drawn].T]
    return Clusters(of_site, np.column_stack(centres), size, drawn[first])


def _finest_cells(points: Floats, most: int) -> Ints:
    """Each point's cell, in about the finest square grid of which at most `most` cells are used."""
    shares = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    cells = np.zeros(len(points), np.int64)
    coarse, fine = 0.0, 24.0  # log2 of the number of cells across
    for _ in range(8):
        middle = (coarse + fine) / 2
        column, row = (shares * 2**middle).astype(np.int64).T
        trial = column << 25 | row
        if np.count_nonzero(np.diff(np.sort(trial))) < most:
            coarse, cells = middle, trial
        else:
            fine = middle
    return cells
