"""What the rows of `rates` charge for a lane."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema.lanes import ANY_PRODUCT, plain_word
from tuflp_core.model.schema.rates import Rates

NO_RATE = -1

BAND_ROUNDING = 1e-12
"""A band holds both its ends, which a distance from coordinates may miss by this share."""


class Quote(NamedTuple):
    """By lane: the cheapest `row` of the rates, or `NO_RATE`, where both costs are infinite."""

    row: Ints
    unit_cost: Floats
    with_co2: Floats


@dataclass(frozen=True, eq=False)
class Tariff:
    """The `rows` of `rates` that are of one leg. `co2` is the leg's own factor, if it has one."""

    rates: Rates
    rows: Ints
    co2: float | None
    co2_price: float

    @cached_property
    def co2_factors(self) -> Floats:
        """By row of the rates, and NaN where emissions are not counted."""
        own = self.rates.co2
        return own if self.co2 is None else np.where(np.isnan(own), self.co2, own)

    @cached_property
    def needs_distance(self) -> bool:
        """Whether a charge or a band of any row goes by distance."""
        rates = self.rates
        is_charged = (rates.per_distance > 0) | (rates.per_unit_distance > 0)
        return bool((is_charged | self._has_band)[self.rows].any())

    @property
    def counts_co2(self) -> bool:
        """Whether any row has a factor."""
        return not np.isnan(self.co2_factors[self.rows]).all()

    @property
    def prices_co2(self) -> bool:
        """Whether any row pays for its emissions."""
        return bool(self.co2_price and (self.co2_factors[self.rows] > 0).any())

    def quote(self, distance: Floats, drop: Floats, product: int, mode: str = "") -> Quote:
        """The cheapest row for each lane, CO2 included, and the first of those that tie.

        Both arrays are flat. `drop` is the most that the lane's end takes at a time, or NaN. With a
        `mode`, only rows of that mode or of none count. The loop is over rows, never over lanes.
        """
        row_taken = np.full(len(distance), NO_RATE)
        unit_cost, with_co2 = np.full((2, len(distance)), np.inf)
        if not self.needs_distance:
            distance = np.nan_to_num(distance)
        for row in self._rows_for(product, mode):
            lanes = self._in_band(row, distance)
            cost = total = self._unit_cost(row, distance[lanes], drop[lanes])
            if (co2_cost := self.co2_price * self.co2_factors[row]) > 0:
                total = cost + co2_cost * distance[lanes]
            cheaper = np.flatnonzero(total < with_co2[lanes])
            taking = cheaper if isinstance(lanes, slice) else lanes[cheaper]
            row_taken[taking], unit_cost[taking], with_co2[taking] = (
                row,
                cost[cheaper],
                total[cheaper],
            )
        return Quote(row_taken, unit_cost, with_co2)

    @cached_property
    def _has_band(self) -> Bools:
        return (self.rates.min_distance > 0) | np.isfinite(self.rates.max_distance)

    def _rows_for(self, product: int, mode: str) -> list[int]:
        """Once any row names the product, those that name none do not price it."""
        named = self.rates.product[self.rows]
        rows = self.rows[named == (product if (named == product).any() else ANY_PRODUCT)].tolist()
        if not mode:
            return list(rows)
        return [row for row in rows if plain_word(self.rates.mode[row]) in ("", mode)]

    def _in_band(self, row: int, distance: Floats) -> Ints | slice:
        if not self._has_band[row]:
            return slice(None)
        shortest = self.rates.min_distance[row] * (1 - BAND_ROUNDING)
        longest = self.rates.max_distance[row] * (1 + BAND_ROUNDING)
        return np.flatnonzero((distance >= shortest) & (distance <= longest))

    def _unit_cost(self, row: int, distance: Floats, drop: Floats) -> Floats:
        rates = self.rates
        load = np.fmin(rates.load[row], drop)  # NaN only if both are
        load[np.isnan(load)] = 1.0
        for_the_trip = rates.per_shipment[row] + rates.per_distance[row] * distance
        for_the_units = load * (rates.per_unit[row] + rates.per_unit_distance[row] * distance)
        return np.asarray(np.maximum(rates.minimum[row], for_the_trip + for_the_units) / load)
