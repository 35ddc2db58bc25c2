"""The tables of costs, demand and supply. They refer to sites and products by position."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Floats, Ints, assign, frozen, read_only
from tuflp_core.model.schema.sites import Table, default, limits

ANY_PRODUCT = -1
"""The product of a cost row that leaves it blank."""


@dataclass(frozen=True, eq=False, kw_only=True)
class KeyedTable(Table):
    """Its sites and product together name a row."""

    product: Ints = default(ANY_PRODUCT)

    @property
    def sites(self) -> tuple[Ints, ...]:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self.sites[0])

    @cached_property
    def names_products(self) -> bool:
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
        """One more than each column needs, so that an unlisted position has a key of its own."""
        return tuple(int(column.max(initial=0)) + 3 for column in (*self.sites, self.product))

    def _key(self, *columns: Ints | int) -> Ints:
        key = np.zeros((), np.int64)
        for column, span in zip(columns, self._spans, strict=True):
            key = key * span + np.minimum(column + 1, span - 1)
        return key

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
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

    def _freeze(self, sites: tuple[str, ...], numbers: tuple[str, ...]) -> None:
        shape = (len(self),)
        for names, kind in (((*sites, "product"), np.int64), (numbers, np.float64)):
            assign(self, **{name: frozen(getattr(self, name), kind, shape) for name in names})


@dataclass(frozen=True, eq=False, kw_only=True)
class Lanes(KeyedTable):
    """The listed lanes of one leg. A blank `unit_cost` or `distance` is NaN."""

    origin: Ints
    destination: Ints
    unit_cost: Floats = default(np.nan)
    distance: Floats = default(np.nan)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze(("origin", "destination"), ("unit_cost", "distance"))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return self.origin, self.destination


@dataclass(frozen=True, eq=False, kw_only=True)
class Routes(KeyedTable):
    """Transport costs for whole plant → DC → client routes."""

    plant: Ints
    dc: Ints
    client: Ints
    unit_cost: Floats

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze(("plant", "dc", "client"), ("unit_cost",))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return self.plant, self.dc, self.client


@dataclass(frozen=True, eq=False, kw_only=True)
class Demand(KeyedTable):
    """How much of each product each client needs. A row is called an order."""

    client: Ints
    quantity: Floats

    def __post_init__(self) -> None:
        super().__post_init__()
        self._freeze(("client",), ("quantity",))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return (self.client,)


@dataclass(frozen=True, eq=False, kw_only=True)
class Supply(KeyedTable):
    """The products that each plant makes. An unlimited `capacity` is infinite."""

    plant: Ints
    capacity: Floats = default(np.inf)
    unit_cost: Floats = default(0.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        assign(self, capacity=limits(self.capacity))
        self._freeze(("plant",), ("capacity", "unit_cost"))

    @property
    def sites(self) -> tuple[Ints, ...]:
        return (self.plant,)


def cell(column: Floats, row: Ints, missing: float) -> Floats:
    """The column's value in each row that `find` gave, and `missing` where it gave none."""
    values = np.full(row.shape, missing)
    values[row >= 0] = column[row[row >= 0]]
    return values
