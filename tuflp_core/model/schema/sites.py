"""Plants, distribution centres and clients, each as columns of equal length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, assign, frozen
from tuflp_core.model.immutable import FrozenDict
from tuflp_core.model.schema.dimensions import COST_PER_PERIOD, COST_PER_UNIT, QUANTITY_PER_PERIOD
from tuflp_core.model.schema.spec import UNLIMITED_FROM, choice, limit, number, text
from tuflp_core.model.schema.table import Table, default

STATUSES = ("candidate", "open", "closed")


@dataclass(frozen=True, eq=False, kw_only=True)
class Sites(Table):
    """`location` has a row for each site: (lon, lat) or (x, y), and NaN where unknown."""

    ids: Sequence[str] = ()
    location: Floats = default(np.nan)

    def __post_init__(self) -> None:
        assign(self, ids=tuple(map(str, self.ids)))
        assign(self, location=frozen(self.location, float, (len(self), 2)))
        super().__post_init__()

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def positions(self) -> Mapping[str, int]:
        """Each site's position, by its id."""
        return FrozenDict({site: position for position, site in enumerate(self.ids)})

    @property
    def is_located(self) -> Bools:
        """Which sites have coordinates."""
        return np.asarray(~np.isnan(self.location).any(axis=1))


class Facilities(Sites):
    """Sites that a plan opens or not. Plants and DCs each declare these four columns."""

    capacity: Floats
    fixed_cost: Floats
    unit_cost: Floats
    status: Sequence[str]

    def has_status(self, status: str) -> Bools:
        """Which sites are "candidate", "open" or "closed"."""
        return np.array([own == status for own in self.status], bool)

    @property
    def can_ship(self) -> Bools:
        """Which sites are not closed, and have some capacity."""
        return (self.capacity > 0) & ~self.has_status("closed")


@dataclass(frozen=True, eq=False, kw_only=True)
class Plants(Facilities):
    """The `plants` table. A plant is open if it ships anything, or if its status says so.

    Give `ids`, and for any other column a value for each plant, or one for all. `location` has
    (lon, lat) or (x, y) pairs, and `extra` the user's own columns. An unlimited `capacity` is
    infinite.
    """

    capacity: Floats = limit(
        QUANTITY_PER_PERIOD,
        label="Plant capacity",
        help="The most that it makes, of all products together.",
    )
    unit_cost: Floats = number(
        0.0, COST_PER_UNIT, label="Production costs", help="The cost of making one unit."
    )
    fixed_cost: Floats = number(
        0.0, COST_PER_PERIOD, label="Plant fixed costs", help="Paid if the plant is used."
    )
    status: Sequence[str] = choice(
        STATUSES, label="Plant status", help="Forces the plant open or closed."
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Dcs(Facilities):
    """The `dcs` table: distribution centres. Its columns are given as those of `Plants` are."""

    fixed_cost: Floats = number(
        0.0,
        COST_PER_PERIOD,
        label="DC fixed costs",
        help="Paid if the DC is open, with or without flow.",
    )
    unit_cost: Floats = number(
        0.0, COST_PER_UNIT, label="DC handling costs", help="The cost of handling one unit."
    )
    status: Sequence[str] = choice(
        STATUSES, label="DC status", help="Forces the DC open or closed."
    )
    capacity: Floats = limit(
        QUANTITY_PER_PERIOD,
        label="DC capacity",
        help="The most that it handles, of all products together.",
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Clients(Sites):
    """The `clients` table. Its columns are given as those of `Plants` are.

    In a network with products, `demand` is their sum. `current_dc` is an id, or blank.
    """

    demand: Floats = number(
        np.nan,
        QUANTITY_PER_PERIOD,
        is_required=True,
        below=UNLIMITED_FROM,
        label="Demand",
        help="What the client needs. At 0 it needs no lane, and opens nothing.",
    )
    current_dc: Sequence[str] = text(label="Today's DC", help="The id of the client's DC today.")
