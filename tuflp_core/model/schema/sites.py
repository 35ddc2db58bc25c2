"""Plants, distribution centres and clients, each as columns of equal length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, assign, frozen
from tuflp_core.model.immutable import FrozenDict, Immutable

UNLIMITED_FROM = 1e15
STATUSES = ("candidate", "open", "closed")


def default(value: Any) -> Any:
    """A column that may be left out, or given as one value for every row."""
    return field(default=value)


def limits(capacity: Floats) -> Floats:
    capacity = np.asarray(capacity, float)
    return np.where(capacity >= UNLIMITED_FROM, np.inf, capacity)


@dataclass(frozen=True, eq=False, kw_only=True)
class Table(Immutable):
    """Any table can carry the user's other columns, as text. No solver reads them."""

    extra: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        assign(self, extra=FrozenDict({name: tuple(cells) for name, cells in self.extra.items()}))


@dataclass(frozen=True, eq=False, kw_only=True)
class Sites(Table):
    """`location` has a row for each site: (lon, lat) or (x, y), and NaN where unknown."""

    ids: Sequence[str] = ()
    location: Floats = default(np.nan)

    def __post_init__(self) -> None:
        super().__post_init__()
        assign(self, ids=tuple(map(str, self.ids)))
        assign(self, location=frozen(self.location, float, (len(self), 2)))

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return FrozenDict({site: position for position, site in enumerate(self.ids)})

    @property
    def is_located(self) -> Bools:
        return np.asarray(~np.isnan(self.location).any(axis=1))

    def _texts(self, column: Sequence[str]) -> tuple[str, ...]:
        return tuple(map(str, frozen(column, object, (len(self),))))

    def _freeze(self, *columns: str) -> None:
        assign(self, **{name: frozen(getattr(self, name), float, (len(self),)) for name in columns})


@dataclass(frozen=True, eq=False, kw_only=True)
class Facilities(Sites):
    """Sites that a plan opens or not. An unlimited `capacity` is infinite."""

    capacity: Floats = default(np.inf)
    fixed_cost: Floats = default(0.0)
    unit_cost: Floats = default(0.0)
    status: Sequence[str] = "candidate"

    def __post_init__(self) -> None:
        super().__post_init__()
        assign(self, capacity=limits(self.capacity), status=self._texts(self.status))
        self._freeze("capacity", "fixed_cost", "unit_cost")

    def has_status(self, status: str) -> Bools:
        return np.array([own == status for own in self.status], bool)

    @property
    def can_ship(self) -> Bools:
        return (self.capacity > 0) & ~self.has_status("closed")


@dataclass(frozen=True, eq=False, kw_only=True)
class Plants(Facilities):
    """A plant is open if it ships anything, or if its status says so."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Dcs(Facilities):
    """Distribution centres."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Clients(Sites):
    """In a network with products, `demand` is their sum. `current_dc` is an id, or blank."""

    demand: Floats = default(np.nan)
    current_dc: Sequence[str] = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze("demand")
        assign(self, current_dc=self._texts(self.current_dc))
