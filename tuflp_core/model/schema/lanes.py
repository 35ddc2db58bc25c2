"""The tables of costs, demand and supply. They refer to sites and products by position."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from tuflp_core.model.arrays import Floats, Ints, assign, frozen, read_only
from tuflp_core.model.schema.dimensions import COST_PER_UNIT, DISTANCE, QUANTITY_PER_PERIOD
from tuflp_core.model.schema.spec import UNLIMITED_FROM, limit, number, required_number
from tuflp_core.model.schema.table import Table, default

ANY_PRODUCT = -1
"""The product of a cost row that leaves it blank."""


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyedTable(Table):
    """Its sites and product together name a row. `site_fields` hold the sites."""

    site_fields: ClassVar[tuple[str, ...]]

    product: Ints = default(ANY_PRODUCT)

    def __post_init__(self) -> None:
        shape = (len(self),)
        for name in (*self.site_fields, "product"):
            assign(self, **{name: frozen(getattr(self, name), np.int64, shape)})
        super().__post_init__()

    @property
    def sites(self) -> tuple[Ints, ...]:
        """The columns of site positions, in order of travel."""
        return tuple(getattr(self, name) for name in self.site_fields)

    def __len__(self) -> int:
        return len(self.sites[0])

    @cached_property
    def names_products(self) -> bool:
        """Whether any row is for one product only."""
        return bool((self.product != ANY_PRODUCT).any())

    def find(self, *sites: Ints, product: Ints | int = ANY_PRODUCT) -> Ints:
        """The row for each combination, or -1. A row that names the product wins over a blank."""
        row = self._find_exactly(*sites, ANY_PRODUCT)
        if self.names_products:
            named = self._find_exactly(*sites, product)
            row = np.where(named >= 0, named, row)
        return row

    def repeated_rows(self) -> Ints:
        """Rows that name the same sites and product as an earlier one."""
        keys, rows = self._index
        return np.sort(rows[1:][keys[1:] == keys[:-1]])

    @cached_property
    def _spans(self) -> tuple[int, ...]:
        """How many values each column can take in a key.

        They are -1 (blank), 0 up to its largest, and one for every position beyond that.
        """
        return tuple(int(column.max(initial=0)) + 3 for column in (*self.sites, self.product))

    def _key(self, *columns: Ints | int) -> Ints:
        """The columns as the digits of one number, so that a row is found by one binary search."""
        key = np.zeros((), np.int64)
        for column, span in zip(columns, self._spans, strict=True):
            key = key * span + np.minimum(column + 1, span - 1)
        return key

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
        """The keys in order, and the row of each."""
        keys = self._key(*self.sites, self.product)
        rows = np.argsort(keys, kind="stable")
        return read_only(keys[rows]), read_only(rows)

    def _find_exactly(self, *columns: Ints | int) -> Ints:
        keys, rows = self._index
        wanted = self._key(*columns)
        if not len(self):
            return np.full(wanted.shape, -1)
        place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[place] == wanted, rows[place], -1)


@dataclass(frozen=True, eq=False, kw_only=True)
class Lanes(KeyedTable):
    """The listed lanes of one leg: the `inbound`, `outbound` or `direct` table.

    `origin` and `destination` are positions in the tables of sites, and `product` a position in the
    network's products, or `ANY_PRODUCT`. A blank `unit_cost` or `distance` is NaN.
    """

    site_fields = ("origin", "destination")

    origin: Ints
    destination: Ints
    unit_cost: Floats = number(
        np.nan,
        COST_PER_UNIT,
        blank="rate × distance",
        label="Lane costs",
        help="The cost of moving one unit. At 0 the lane is free.",
    )
    distance: Floats = number(
        np.nan, DISTANCE, blank="from coordinates", label="Distance", help="The lane's length."
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Routes(KeyedTable):
    """Transport costs for whole plant → DC → client routes. Sites are given by position."""

    site_fields = ("plant", "dc", "client")

    plant: Ints
    dc: Ints
    client: Ints
    unit_cost: Floats = required_number(
        COST_PER_UNIT, label="Route costs", help="The cost of moving one unit all the way."
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Demand(KeyedTable):
    """How much of each `product` each `client` needs, both by position. A row is an order."""

    site_fields = ("client",)

    client: Ints
    quantity: Floats = required_number(
        QUANTITY_PER_PERIOD,
        name="demand",
        below=UNLIMITED_FROM,
        label="Demand",
        help="What the client needs of the product.",
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Supply(KeyedTable):
    """Each `product` that each `plant` makes, by position. An unlimited `capacity` is infinite."""

    site_fields = ("plant",)

    plant: Ints
    capacity: Floats = limit(
        QUANTITY_PER_PERIOD,
        label="Capacity by product",
        help="The most that the plant makes of the product.",
    )
    unit_cost: Floats = number(
        0.0,
        COST_PER_UNIT,
        label="Production costs by product",
        help="It adds to the plant's own unit cost.",
    )


def cell(column: Floats, row: Ints, missing: float) -> Floats:
    """The column's value in each row that `find` gave, and `missing` where it gave none."""
    values = np.full(row.shape, missing)
    values[row >= 0] = column[row[row >= 0]]
    return values
