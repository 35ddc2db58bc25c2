"""Plants, distribution centres and clients, each as columns of equal length."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, assign, frozen
from tuflp_core.model.immutable import FrozenDict
from tuflp_core.model.schema.dimensions import (
    COST_PER_PERIOD,
    COST_PER_UNIT,
    ONE_OFF_COST,
    QUANTITY,
    QUANTITY_PER_PERIOD,
)
from tuflp_core.model.schema.spec import UNLIMITED_FROM, choice, limit, number, switch, text
from tuflp_core.model.schema.table import Table, default

STATUSES = ("candidate", "open", "closed")


def existing_switch(noun: str, if_absent: str) -> Any:
    return switch(
        None,
        blank=f"false; with no such column, {if_absent}",
        label=f"Existing {noun}",
        help=f"The {noun} runs today. That forces nothing: its status does.",
    )


def one_off_cost(label: str, help: str) -> Any:
    return number(0.0, ONE_OFF_COST, label=label, help=help)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sites(Table):
    """`location` has a row for each site: (lon, lat) or (x, y), and NaN where unknown."""

    ids: Sequence[str] = ()
    location: Floats = default(np.nan)
    name: Sequence[str] = text(
        blank="the id", label="Name", help="Shown in place of the id on maps, charts and pages."
    )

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

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What each site is called on screen: its name, or else its id.

        No two are alike. A name that is not the site's alone has the id after it, in brackets.
        """
        if not any(self.name):
            return tuple(self.ids)
        shown = [name.strip() or site for name, site in zip(self.name, self.ids, strict=True)]
        times = Counter(shown)
        return tuple(
            label if times[label] == 1 or label == site else f"{label} ({site})"
            for label, site in zip(shown, self.ids, strict=True)
        )

    @property
    def is_located(self) -> Bools:
        """Which sites have coordinates."""
        return np.asarray(~np.isnan(self.location).any(axis=1))


class Facilities(Sites):
    """Sites that a plan opens or not. Plants and DCs each declare these columns."""

    capacity: Floats
    fixed_cost: Floats
    unit_cost: Floats
    status: Sequence[str]
    existing: Bools | None
    opening_cost: Floats
    closing_cost: Floats

    def has_status(self, status: str) -> Bools:
        """Which sites are "candidate", "open" or "closed"."""
        return np.array([own == status for own in self.status], bool)

    @property
    def can_ship(self) -> Bools:
        """Which sites are not closed, and have some capacity."""
        return (self.capacity > 0) & ~self.has_status("closed")


@dataclass(frozen=True, eq=False, kw_only=True)
class Plants(Facilities):
    """The `plants` table. A plant is open if it ships, if its status says so, or if it is kept.

    Give `ids`, and for any other column a value for each plant, or one for all. `location` has
    (lon, lat) or (x, y) pairs, and `extra` the user's own columns. An unlimited `capacity` is
    infinite. `existing` is None where the table does not say.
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
    existing: Bools | None = existing_switch("plant", "all exist")
    opening_cost: Floats = one_off_cost(
        "Plant opening costs", "Paid once if the plant opens and does not exist today."
    )
    closing_cost: Floats = one_off_cost(
        "Plant closing costs", "Paid once if the plant exists today and is not kept."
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
    min_throughput: Floats = number(
        0.0,
        QUANTITY_PER_PERIOD,
        below=UNLIMITED_FROM,
        label="Minimum throughput",
        help="The least that it handles if it is open.",
    )
    existing: Bools | None = existing_switch("DC", "those that are some client's DC today exist")
    opening_cost: Floats = one_off_cost(
        "DC opening costs", "Paid once if the DC opens and does not exist today."
    )
    closing_cost: Floats = one_off_cost(
        "DC closing costs", "Paid once if the DC exists today and is not kept."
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
    load: Floats = number(
        np.nan,
        QUANTITY,
        is_positive=True,
        blank="a full load",
        label="Drop size",
        help="The most that the client takes in one shipment. It counts where rates price a lane.",
    )
    unmet_cost: Floats = number(
        np.nan,
        COST_PER_UNIT,
        blank="the setting",
        label="Clients' own cost of an unmet unit",
        help="Lets this client's demand go unmet, at this cost a unit in place of the setting's.",
    )
