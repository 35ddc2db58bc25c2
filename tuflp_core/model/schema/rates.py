"""The `rates` table: what carriers charge."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.model.schema.dimensions import (
    COST_PER_SHIPMENT,
    COST_PER_UNIT,
    DISTANCE,
    EMISSION_RATE,
    FREIGHT_RATE,
    QUANTITY,
    SHIPMENT_RATE,
    Dimension,
)
from tuflp_core.model.schema.lanes import KeyedTable
from tuflp_core.model.schema.spec import limit, number, required_words, text

RATED_LEGS = ("inbound", "outbound", "direct")

CHARGES = ("per_distance", "per_shipment", "per_unit", "per_unit_distance", "minimum")
"""The columns that are money."""


def charge(dimension: Dimension, label: str, help: str) -> Any:
    return number(0.0, dimension, label=label, help=help)


@dataclass(frozen=True, eq=False, kw_only=True)
class Rates(KeyedTable):
    """The `rates` table. A row prices the lanes of its `leg` whose distance is within its band.

    Give `leg` for each row, and for any other column a value for each row, or one for all.
    `product` is a position in the network's products, or `ANY_PRODUCT`. A blank `load` or `co2` is
    NaN. For a shipment of s units over the distance d, one unit costs

        max(minimum, per_shipment + per_distance × d + s × (per_unit + per_unit_distance × d)) / s
    """

    site_fields = ()
    variant = "mode"

    leg: Sequence[str] = required_words(RATED_LEGS, label="Leg", help="The lanes that it prices.")
    mode: Sequence[str] = text(
        blank="any", label="Mode", help="A name for the row's way of shipping, such as truckload."
    )
    load: Floats = number(
        np.nan,
        QUANTITY,
        is_positive=True,
        blank="the client's, or 1",
        label="Load",
        help="The units in one shipment, unless the client takes fewer at a time.",
    )
    per_distance: Floats = charge(
        SHIPMENT_RATE, "Per shipment and {distance}", "What one shipment pays for each km or mile."
    )
    per_shipment: Floats = charge(
        COST_PER_SHIPMENT, "Per shipment", "What one shipment pays, however far it goes."
    )
    per_unit: Floats = charge(COST_PER_UNIT, "Per unit", "What one unit pays, however far it goes.")
    per_unit_distance: Floats = charge(
        FREIGHT_RATE, "Per unit and {distance}", "What one unit pays for each km or mile."
    )
    minimum: Floats = charge(
        COST_PER_SHIPMENT, "Minimum charge", "The least that one shipment pays."
    )
    min_distance: Floats = number(
        0.0, DISTANCE, label="From ({distance})", help="The shortest lane that the row prices."
    )
    max_distance: Floats = limit(
        DISTANCE, label="Up to ({distance})", help="The longest lane that the row prices."
    )
    co2: Floats = number(
        np.nan,
        EMISSION_RATE,
        blank="the leg's setting",
        label="CO2 (kg/unit/{distance})",
        help="What one unit emits over one unit of distance.",
    )

    def __len__(self) -> int:
        return len(self.leg)
