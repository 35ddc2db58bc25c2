"""The tables that say more about a DC: the sizes that it comes in, and how it handles a product."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.schema.dimensions import (
    COST_PER_PERIOD,
    COST_PER_UNIT,
    ONE_OFF_COST,
    QUANTITY_PER_PERIOD,
    Dimension,
)
from tuflp_core.model.schema.lanes import KeyedTable
from tuflp_core.model.schema.spec import UNLIMITED_FROM, limit, number, required_words

NO_SIZE = -1
"""The size of a DC that is closed, or that has no rows in `sizes`."""

OVERRIDDEN = ("capacity", "fixed_cost", "unit_cost", "min_throughput")
"""The columns in which a size's filled cell takes the place of its DC's."""


def override(dimension: Dimension, **details: Any) -> Any:
    return number(np.nan, dimension, blank="the DC's", **details)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sizes(KeyedTable):
    """The `sizes` table. An open DC that has rows here takes exactly one of them.

    `dc` is a position, and `size` any name. A blank cell is NaN, and leaves the DC's own value. An
    unlimited `capacity` is infinite.
    """

    site_fields = ("dc",)
    variant = "size"

    dc: Ints
    size: Sequence[str] = required_words(label="Size", help="Its name, such as small or large.")
    capacity: Floats = override(
        QUANTITY_PER_PERIOD,
        may_be_unlimited=True,
        label="Capacity of a size",
        help="The most that the DC handles at this size.",
    )
    fixed_cost: Floats = override(
        COST_PER_PERIOD, label="Fixed costs of a size", help="The DC's fixed cost at this size."
    )
    unit_cost: Floats = override(
        COST_PER_UNIT, label="Handling costs of a size", help="The DC's unit cost at this size."
    )
    min_throughput: Floats = override(
        QUANTITY_PER_PERIOD,
        below=UNLIMITED_FROM,
        label="Minimum throughput of a size",
        help="The least that the DC handles at this size.",
    )
    opening_cost: Floats = number(
        0.0,
        ONE_OFF_COST,
        label="Opening costs of a size",
        help="Paid once on top of the DC's, even if the DC exists. Today's size has none.",
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class DcProducts(KeyedTable):
    """The `dc_products` table: a `dc` and a `product`, by position. A pair with no row is free."""

    site_fields = ("dc",)

    dc: Ints
    capacity: Floats = limit(
        QUANTITY_PER_PERIOD,
        label="DC capacity by product",
        help="The most that the DC handles of the product. At 0 it takes none.",
    )
    unit_cost: Floats = number(
        0.0,
        COST_PER_UNIT,
        label="Handling costs by product",
        help="It adds to the DC's own unit cost.",
    )
