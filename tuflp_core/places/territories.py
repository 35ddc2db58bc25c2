"""Weighted k-means: compact groups of points, smaller where the weight is."""

import numpy as np

from tuflp_core.model.arrays import Floats, Ints

ROUNDS = 12  # the groups need to be compact, not the best there are


def territories(points: Floats, weight: Floats, count: int) -> list[Ints]:
    """Up to `count` groups of positions among the distinct `points`, the heaviest group first."""
    from scipy.spatial import KDTree  # slow to import, and few networks need it

    centres = _seeds(points, weight, count)
    for _ in range(ROUNDS):
        # Each point joins its nearest centre, which then moves to its group's weighted mean.
        _, group = KDTree(centres).query(points)
        totals = np.bincount(group, weight, len(centres))
        sums = np.column_stack([np.bincount(group, weight * x, len(centres)) for x in points.T])
        has_weight = totals > 0
        centres = sums[has_weight] / totals[has_weight, None]
    # The groups with no weight come last, and are cut off.
    heaviest_first = np.argsort(-totals, kind="stable")[: len(centres)]
    return [np.flatnonzero(group == territory) for territory in heaviest_first]


def distances(starts: Floats, ends: Floats) -> Floats:
    """The straight line from each start to each end."""
    squares = sum((a[:, None] - b) ** 2 for a, b in zip(starts.T, ends.T, strict=True))
    return np.asarray(np.sqrt(squares))


def _seeds(points: Floats, weight: Floats, count: int) -> Floats:
    """The heaviest point, then each time the one worst served, by weight × distance²."""
    seeds = [int(weight.argmax())]
    nearest = np.full(len(points), np.inf)
    points = np.asfortranarray(points)  # `distances` reads them an axis at a time
    while len(seeds) < count:
        nearest = np.minimum(nearest, distances(points[seeds[-1:]], points)[0])
        need = weight * nearest**2
        if not need.any():  # every point with any weight is a seed
            break
        seeds.append(int(need.argmax()))
    return points[seeds]
