"""Which lanes of a leg exist, how long they are and what they cost."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.distance import Metric
from tuflp_core.model.schema.lanes import ANY_PRODUCT, Lanes, cell
from tuflp_core.model.schema.sites import Sites


@dataclass(frozen=True, eq=False, kw_only=True)
class Leg:
    """One echelon to another. Its methods take site positions, pair by pair.

    `lanes` is its table and `rate` its cost per unit and distance unit; it may have either or both.
    `co2` is in kg per unit and distance unit. Get one from a `Network`, such as `outbound_leg`.
    """

    name: str
    origins: Sites
    destinations: Sites
    lanes: Lanes | None
    rate: float | None
    metric: Metric
    unlisted_by_rate: bool
    co2: float | None
    co2_price: float
    max_distance: float | None

    @property
    def exists(self) -> bool:
        """Whether it has sites to start from, and a table or a rate."""
        return bool(self.origins) and (self.lanes is not None or self.rate is not None)

    @property
    def has_every_lane(self) -> bool:
        """Whether lanes that no table lists exist, at rate × distance."""
        return self.rate is not None and (self.lanes is None or self.unlisted_by_rate)

    @property
    def co2_cost(self) -> float:
        """What emissions cost per unit and distance unit."""
        return (self.co2 or 0.0) * self.co2_price

    @property
    def distance_rule(self) -> str:
        """The setting, if any, for which every lane needs a distance whatever its cost."""
        if self.max_distance is not None:
            return "max_distance"
        return "co2_price" if self.co2_cost else ""

    def distance(
        self, origin: Ints, destination: Ints, product: Ints | int = ANY_PRODUCT
    ) -> Floats:
        """The lane's own distance, else that between its ends. NaN where neither is known."""
        distance = self._measure(origin, destination)
        if not self.lanes:
            return distance
        # A product's own row wins, but where its distance is blank, that of the common row holds.
        products = (ANY_PRODUCT, product) if self.lanes.names_products else (ANY_PRODUCT,)
        for own in products:
            row = self.lanes.find(origin, destination, product=own)
            listed = cell(self.lanes.distance, row, np.nan)
            distance = np.where(np.isnan(listed), distance, listed)
        return distance

    def unit_cost(
        self, origin: Ints, destination: Ints, product: Ints | int = ANY_PRODUCT
    ) -> Floats:
        """Transport cost of one unit. Infinite where there is no lane."""
        cost = np.full(np.broadcast(origin, destination).shape, np.nan)
        if self.has_every_lane:
            cost = self._price(self._measure(origin, destination))
        if self.lanes:
            row = self.lanes.find(origin, destination, product=product)
            cost[row >= 0] = self.listed_costs(row[row >= 0])
        return np.where(np.isnan(cost), np.inf, cost)

    def listed_distances(self, rows: Ints) -> Floats:
        """The distance of rows of the lane table."""
        assert self.lanes is not None
        distance = self.lanes.distance[rows]
        is_blank = np.isnan(distance)
        blank = rows[is_blank]
        distance[is_blank] = self.distance(self.lanes.origin[blank], self.lanes.destination[blank])
        return distance

    def listed_costs(self, rows: Ints | None = None) -> Floats:
        """The unit cost of rows of the lane table. NaN where a row cannot be priced."""
        assert self.lanes is not None
        rows = np.arange(len(self.lanes)) if rows is None else rows
        cost = self.lanes.unit_cost[rows]
        is_blank = np.isnan(cost)
        cost[is_blank] = self._price(self.listed_distances(rows[is_blank]))
        return cost

    def _measure(self, origin: Ints, destination: Ints) -> Floats:
        start, end = self.origins.location[origin], self.destinations.location[destination]
        return self.metric.between(start, end)

    def _price(self, distance: Floats) -> Floats:
        if self.rate == 0:  # a free leg needs no distances
            return np.zeros_like(distance)
        return distance * (np.nan if self.rate is None else self.rate)
