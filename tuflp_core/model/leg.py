"""Which lanes of a leg exist, how long they are and what they cost."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.distance import Metric
from tuflp_core.model.lanes import Lanes
from tuflp_core.model.sites import Sites


@dataclass(frozen=True, eq=False)
class Leg:
    """One echelon to the next. Its methods take site positions, pair by pair."""

    name: str
    origins: Sites
    destinations: Sites
    lanes: Lanes | None
    rate: float | None
    metric: Metric
    unlisted_by_rate: bool

    @property
    def has_every_lane(self) -> bool:
        """Whether lanes that no table lists exist, at rate × distance."""
        return self.rate is not None and (self.lanes is None or self.unlisted_by_rate)

    def distance(self, origin: Ints, destination: Ints) -> Floats:
        """The lane's own distance, else that between its ends. NaN where neither is known."""
        distance = self._measure(origin, destination)
        if self.lanes:
            row = self.lanes.find(origin, destination)
            listed = np.where(row >= 0, self.lanes.distance[row], np.nan)
            distance = np.where(np.isnan(listed), distance, listed)
        return distance

    def unit_cost(self, origin: Ints, destination: Ints) -> Floats:
        """Transport cost of one unit. Infinite where there is no lane."""
        cost = np.full(np.broadcast(origin, destination).shape, np.nan)
        if self.has_every_lane:
            cost = self._price(self._measure(origin, destination))
        if self.lanes:
            row = self.lanes.find(origin, destination)
            cost[row >= 0] = self.listed_costs(row[row >= 0])
        return np.where(np.isnan(cost), np.inf, cost)

    def listed_costs(self, rows: Ints | slice = slice(None)) -> Floats:
        """The unit cost of rows of the lane table. NaN where a row cannot be priced."""
        assert self.lanes is not None
        cost = self.lanes.unit_cost[rows].copy()
        blank = np.isnan(cost)
        distance = self.lanes.distance[rows][blank]
        unknown = np.isnan(distance)
        distance[unknown] = self._measure(*(end[rows][blank][unknown] for end in self.lanes.sites))
        cost[blank] = self._price(distance)
        return cost

    def _measure(self, origin: Ints, destination: Ints) -> Floats:
        start, end = self.origins.location[origin], self.destinations.location[destination]
        return self.metric.between(start, end)

    def _price(self, distance: Floats) -> Floats:
        if self.rate == 0:  # a free leg needs no distances
            return np.zeros_like(distance)
        return distance * (np.nan if self.rate is None else self.rate)
