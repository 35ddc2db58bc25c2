"""The tables of costs, demand and supply. They refer to sites and products by position."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Floats, Ints, assign, frozen, read_only
from tuflp_core.model.schema.dimensions import COST_PER_UNIT, DISTANCE, QUANTITY_PER_PERIOD
from tuflp_core.model.schema.spec import UNLIMITED_FROM, limit, number, required_number, text
from tuflp_core.model.schema.table import Table, default

ANY_PRODUCT = -1
"""The product of a cost row that leaves it blank."""


def plain_word(word: str) -> str:
    """Without case or spare spaces: "Part  load" and "part load" are one mode."""
    return " ".join(word.casefold().split())


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyedTable(Table):
    """Its sites and product together name a row. `site_fields` hold the sites.

    Rows that share those are *twins*. The table may have them if they differ in the column of text
    that is its `variant`, such as a lane's mode.
    """

    site_fields: ClassVar[tuple[str, ...]]
    variant: ClassVar[str] = ""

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
        """The row for each combination, or -1. A row that names the product wins over a blank.

        Of twins it gives the first.
        """
        row = self._find_exactly(*sites, ANY_PRODUCT)
        if self.names_products:
            named = self._find_exactly(*sites, product)
            row = np.where(named >= 0, named, row)
        return row

    @cached_property
    def has_twins(self) -> bool:
        """Whether any two rows name the same sites and product."""
        keys, _ = self._index
        return bool((keys[1:] == keys[:-1]).any())

    @cached_property
    def next_twin(self) -> Ints:
        """By row: the next with the same sites and product, or -1."""
        keys, rows = self._index
        following = np.full(len(self), -1)
        following[rows[:-1]] = np.where(keys[1:] == keys[:-1], rows[1:], -1)
        return read_only(following)

    @cached_property
    def variants(self) -> tuple[Ints, tuple[str, ...]]:
        """A number for each row's `variant`, and the `plain_word` that each number stands for."""
        if not (self.variant and self.has(self.variant)):
            return frozen(0, np.int64, (len(self),)), ("",)
        codes, written = pd.factorize(np.array(getattr(self, self.variant), object))
        merged, words = pd.factorize(np.array([plain_word(word) for word in written], object))
        return read_only(merged[codes]), tuple(words)

    def repeated_rows(self) -> Ints:
        """Rows that name the same sites, product and variant as an earlier one."""
        if not self.has_twins:
            return np.zeros(0, np.int64)
        keys, rows = self._index
        codes, _ = self.variants
        is_again = pd.DataFrame({"key": keys, "variant": codes[rows]}).duplicated().to_numpy()
        return np.sort(rows[is_again])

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
    variant = "mode"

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
    mode: Sequence[str] = text(
        blank="any",
        label="Mode",
        help="Such as road or rail. A lane may be listed once for each, and the cheapest is used.",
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
