"""Which DCs may be open together.

An instance has a copy of a DC for each of its sizes, side by side. A *place* is the DC itself: it
has at most one copy open, and it is what the limits on the number of DCs and of changes count.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Siting:
    """`place` is by copy, and `is_required` and `exists` are by place. Sets are by copy.

    The limits on changes are what is left once the DCs that have to close are counted, so they can
    be negative.
    """

    place: Ints
    is_required: Bools
    exists: Bools
    min_dcs: int
    max_dcs: int
    max_openings: int
    max_closures: int
    max_changes: int

    @cached_property
    def starts(self) -> Ints:
        """Each place's first copy, and where the last one's end."""
        return np.searchsorted(self.place, np.arange(len(self.exists) + 1))

    @cached_property
    def has_sizes(self) -> Bools:
        """By copy: whether its place has others."""
        return np.asarray(np.diff(self.starts)[self.place] > 1)

    @cached_property
    def limits_changes(self) -> bool:
        existing = int(self.exists.sum())
        new = len(self.exists) - existing
        if self.max_openings < new or self.max_closures < existing:
            return True
        return self.max_changes < len(self.exists)

    def by_place(self, values: Floats | Bools) -> Floats:
        """The sum over each place's copies. Entries after the copies' are left out."""
        return np.bincount(self.place, values[: len(self.place)], len(self.exists)).astype(float)

    def counts(self, is_open: Bools) -> tuple[int, int]:
        """How many existing places are kept, and how many new ones opened."""
        exists = self.exists[self.place[is_open[: len(self.place)]]]
        kept = int(np.count_nonzero(exists))
        return kept, len(exists) - kept

    def allows_counts(self, kept: Ints | int, opened: Ints | int) -> Bools:
        closed = np.count_nonzero(self.exists) - kept
        is_within_count = (self.min_dcs <= kept + opened) & (kept + opened <= self.max_dcs)
        changes_few = (opened <= self.max_openings) & (closed <= self.max_closures)
        return np.asarray(is_within_count & changes_few & (opened + closed <= self.max_changes))

    def allows(self, is_open: Bools) -> bool:
        copies = self.by_place(is_open)
        if (copies > 1).any() or (copies < self.is_required).any():
            return False
        return bool(self.allows_counts(*self.counts(is_open)))

    def least_of_each(self, cost: Floats) -> Ints:
        """By place: its copy with the least cost, the first in a tie."""
        return np.lexsort((cost[: len(self.place)], self.place))[self.starts[:-1]]

    def cheapest_set(self, cost: Floats) -> Bools | None:
        """The allowed set whose copies cost least in all, and of those the smallest. Or None.

        A copy that costs infinity may not open, and one that costs minus infinity has to.
        """
        copy = self.least_of_each(cost)
        least = cost[copy]
        must_open = self.is_required | (least == -np.inf)
        if (least[must_open] == np.inf).any():
            return None
        # Within the existing places, and within the new, the cheapest come first whatever their
        # number. So only the two numbers have to be chosen.
        queues, totals, counts = [], [], []
        for is_of_kind in (self.exists, ~self.exists):
            free = np.flatnonzero(is_of_kind & ~must_open & (least < np.inf))
            queues.append(free[np.argsort(least[free], kind="stable")])
            totals.append(np.append(0.0, least[queues[-1]].cumsum()))
            counts.append(np.count_nonzero(is_of_kind & must_open) + np.arange(len(free) + 1))
        is_allowed = self.allows_counts(counts[0][:, None], counts[1])
        if not is_allowed.any():
            return None
        total = np.where(is_allowed, totals[0][:, None] + totals[1], np.inf)
        is_open = np.zeros(len(self.place), bool)
        is_open[copy[must_open]] = True
        for queue, taken in zip(queues, np.unravel_index(total.argmin(), total.shape), strict=True):
            is_open[copy[queue[:taken]]] = True
        return is_open
