"""The cost tables. They refer to sites by position in the sites' own tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Floats, Ints, assign, frozen
from tuflp_core.model.sites import Table, default

BITS_PER_SITE = 21  # three positions fit one 64-bit key
MOST_SITES = 2**BITS_PER_SITE


def _key(*sites: Ints) -> Ints:
    key = sites[0]
    for site in sites[1:]:
        key = key << BITS_PER_SITE | site
    return key


@dataclass(frozen=True, eq=False, kw_only=True)
class CostTable(Table):
    unit_cost: Floats = default(np.nan)

    @property
    def sites(self) -> tuple[Ints, ...]:
        """The columns that together name a row."""
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self.sites[0])

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
        keys = _key(*self.sites)
        rows = np.argsort(keys, kind="stable")
        return keys[rows], rows

    def find(self, *sites: Ints) -> Ints:
        """The row for each of the given site combinations, or -1 where there is none."""
        keys, rows = self._index
        wanted = _key(*sites)
        if not len(self):
            return np.full(wanted.shape, -1)
        place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[place] == wanted, rows[place], -1)

    def repeated_rows(self) -> Ints:
        """Rows that name the same sites as an earlier one."""
        keys, rows = self._index
        return np.sort(rows[1:][keys[1:] == keys[:-1]])

    def _freeze(self, sites: tuple[str, ...], numbers: tuple[str, ...]) -> None:
        shape = (len(self),)
        assign(self, **{name: frozen(getattr(self, name), np.int64, shape) for name in sites})
        assign(self, **{name: frozen(getattr(self, name), float, shape) for name in numbers})


@dataclass(frozen=True, eq=False, kw_only=True)
class Lanes(CostTable):
    """The listed lanes of one leg. A blank `unit_cost` or `distance` is NaN."""

    origin: Ints
    destination: Ints
    distance: Floats = default(np.nan)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze(("origin", "destination"), ("unit_cost", "distance"))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return self.origin, self.destination


@dataclass(frozen=True, eq=False, kw_only=True)
class Routes(CostTable):
    """Transport costs for whole plant → DC → client routes."""

    plant: Ints
    dc: Ints
    client: Ints

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze(("plant", "dc", "client"), ("unit_cost",))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return self.plant, self.dc, self.client
