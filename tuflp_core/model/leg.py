"""Which lanes of a leg exist, how long they are and what they cost."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.distance import Metric
from tuflp_core.model.schema.lanes import ANY_PRODUCT, Lanes, cell
from tuflp_core.model.schema.sites import Clients, Sites
from tuflp_core.model.tariff import BAND_ROUNDING, NO_RATE, Tariff


class Freight(NamedTuple):
    """How goods go on each of some lanes.

    `unit_cost` is for transport alone, and infinite where there is no lane. `co2` is in kg per unit
    and distance unit, and NaN where that is not counted. `lane` and `rate` are the rows of the lane
    table and of `rates` that are used, or -1.
    """

    unit_cost: Floats
    distance: Floats
    co2: Floats
    lane: Ints
    rate: Ints

    @property
    def emitted(self) -> Floats:
        """Kg for one unit. A factor of 0 emits nothing, even over an unknown distance."""
        return np.where(self.co2 == 0, 0.0, self.co2 * self.distance)

    def co2_cost(self, price: float) -> Floats:
        """What one unit pays for its emissions."""
        return np.where(price * self.co2 > 0, price * self.co2 * self.distance, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Leg:
    """One echelon to another. Its methods take site positions, pair by pair.

    `lanes` is its table. `rate` is its cost per unit and distance unit, or else `tariff` has its
    rows of `rates`. It may have a table, one of those, or both. `co2` is in kg per unit and
    distance unit. `service_distance` is given where a service share has to be kept. Get a leg from
    a `Network`, such as `outbound_leg`.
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
    tariff: Tariff | None = None
    service_distance: float | None = None

    @property
    def has_rate(self) -> bool:
        """Whether it has a rate, or rows of `rates`."""
        return self.rate is not None or self.tariff is not None

    @property
    def exists(self) -> bool:
        """Whether it has sites to start from, and a table or a rate."""
        return bool(self.origins) and (self.lanes is not None or self.has_rate)

    @property
    def has_every_lane(self) -> bool:
        """Whether lanes that no table lists exist, at the rate. With `rates`, only in its bands."""
        return self.has_rate and (self.lanes is None or self.unlisted_by_rate)

    @property
    def has_choices(self) -> bool:
        """Whether a lane may have to choose among rows of `rates`, or among its listed modes."""
        return self.tariff is not None or self._lists_modes

    @property
    def co2_cost(self) -> float:
        """What emissions cost per unit and distance unit, at the leg's own factor."""
        return (self.co2 or 0.0) * self.co2_price

    @property
    def counts_co2(self) -> bool:
        """Whether it has a factor, or any of its rates has."""
        return self.co2 is not None or (self.tariff is not None and self.tariff.counts_co2)

    @property
    def prices_co2(self) -> bool:
        """Whether any of its lanes may pay for emissions."""
        return bool(self.co2_cost) or (self.tariff is not None and self.tariff.prices_co2)

    @property
    def distance_rule(self) -> str:
        """The setting, if any, for which every lane needs a distance whatever its cost."""
        if self.max_distance is not None:
            return "max_distance"
        if self.service_distance is not None:
            return "service_distance"
        return "co2_price" if self.prices_co2 else ""

    def distance(
        self, origin: Ints, destination: Ints, product: Ints | int = ANY_PRODUCT
    ) -> Floats:
        """The lane's own distance, else that between its ends. NaN where neither is known."""
        if self._lists_modes:  # each may have its own
            return self.freight(origin, destination, product).distance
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
        return self.freight(origin, destination, product).unit_cost

    def freight(
        self, origin: Ints, destination: Ints, product: Ints | int = ANY_PRODUCT
    ) -> Freight:
        """Each lane by its cheapest mode and rate, CO2 included.

        A listed mode that is longer than `max_distance` is taken only if all are.
        """
        shape = np.broadcast(origin, destination, product).shape
        origin, destination, product = (
            np.broadcast_to(each, shape).ravel() for each in (origin, destination, product)
        )
        row = np.full(len(origin), -1)
        if self.lanes:
            row = self.lanes.find(origin, destination, product=product)
        best = self._at_rate(self._measure(origin, destination), destination, product, row)
        if not self.has_every_lane:
            best.unit_cost[:] = np.inf
            best.rate[:] = NO_RATE
        if self.lanes:
            self._take_listed(best, row, product)
        best.unit_cost[np.isnan(best.unit_cost)] = np.inf
        return Freight._make(column.reshape(shape) for column in best)

    def modes(self, freight: Freight) -> NDArray[Any]:
        """The mode of each lane's own row, else that of its rate, else blank."""
        modes = np.full(freight.lane.shape, "", object)
        rates = None if self.tariff is None else self.tariff.rates
        for table, rows in ((rates, freight.rate), (self.lanes, freight.lane)):
            if table is not None and table.has("mode"):
                own = np.array([*table.mode, ""], object)[rows]  # -1 finds the blank
                modes = np.where(own == "", modes, own)
        return modes

    def loads(self, freight: Freight, destination: Ints) -> Floats:
        """The units in a shipment. NaN where no rate prices the lane, or no load is given."""
        if self.tariff is None:
            return np.full(freight.rate.shape, np.nan)
        load = np.fmin(cell(self.tariff.rates.load, freight.rate, np.nan), self.drops(destination))
        return np.where(freight.rate == NO_RATE, np.nan, load)

    def drops(self, destination: Ints) -> Floats:
        """The most that each site takes in one shipment. NaN for no limit."""
        if isinstance(self.destinations, Clients):
            return self.destinations.load[destination]
        return np.full(destination.shape, np.nan)

    def listed_distances(self, rows: Ints) -> Floats:
        """The distance of rows of the lane table."""
        lanes = self.lanes
        assert lanes is not None
        distance = lanes.distance[rows]
        is_blank = np.isnan(distance)
        blank = rows[is_blank]
        common = cell(lanes.distance, self._common_rows(blank), np.nan)
        measured = self._measure(lanes.origin[blank], lanes.destination[blank])
        distance[is_blank] = np.where(np.isnan(common), measured, common)
        return distance

    def listed_costs(self, rows: Ints | None = None) -> Floats:
        """The unit cost of rows of the lane table. NaN where a row cannot be priced.

        It is infinite where no row of `rates` is in range.
        """
        lanes = self.lanes
        assert lanes is not None
        rows = np.arange(len(lanes)) if rows is None else rows
        cost = lanes.unit_cost[rows]
        is_blank = np.isnan(cost)
        cost[is_blank] = self._listed(rows[is_blank], lanes.product[rows[is_blank]]).unit_cost
        return cost

    @property
    def _lists_modes(self) -> bool:
        return self.lanes is not None and self.lanes.has_twins

    def _take_listed(self, best: Freight, row: Ints, product: Ints) -> None:
        """Overwrite `best` with each lane's first `row`, and then with any twin that is better."""
        assert self.lanes is not None
        at = np.flatnonzero(row >= 0)
        row = row[at]
        is_first = True
        while len(at):
            offer = self._listed(row, product[at])
            is_taken = np.ones(len(at), bool)
            if not is_first:
                is_taken = self._beats(offer, Freight._make(column[at] for column in best))
            for kept, new in zip(best, offer, strict=True):
                kept[at[is_taken]] = new[is_taken]
            if not self._lists_modes:
                return
            row = self.lanes.next_twin[row]
            at, row, is_first = at[row >= 0], row[row >= 0], False

    def _beats(self, offer: Freight, best: Freight) -> Bools:
        """Whether a mode is usable where the best is not, or else as usable and cheaper.

        A tie goes to the shorter, or the order of the rows could decide if a service share is met.
        """
        longest = np.inf if self.max_distance is None else self.max_distance * (1 + BAND_ROUNDING)
        costs, usable = [], []
        for each in (offer, best):
            costs.append(each.unit_cost + each.co2_cost(self.co2_price))
            usable.append(np.isfinite(each.unit_cost) & ~(each.distance > longest))
        is_better = np.where(
            costs[0] == costs[1], offer.distance < best.distance, costs[0] < costs[1]
        )
        return np.where(usable[0] == usable[1], is_better, usable[0])

    def _listed(self, rows: Ints, product: Ints) -> Freight:
        """By these rows of the lane table: at their own cost, or else at the rate."""
        assert self.lanes is not None
        distance, own = self.listed_distances(rows), self.lanes.unit_cost[rows]
        rated = self._at_rate(distance, self.lanes.destination[rows], product, rows)
        has_cost = ~np.isnan(own)
        rated.unit_cost[has_cost] = own[has_cost]
        rated.co2[has_cost] = np.nan if self.co2 is None else self.co2
        rated.rate[has_cost] = NO_RATE
        return rated

    def _at_rate(self, distance: Floats, destination: Ints, product: Ints, lane: Ints) -> Freight:
        """The cost is NaN where there is no rate, or it needs a distance that is not known."""
        cost = np.zeros(len(distance))
        co2 = np.full(len(distance), np.nan if self.co2 is None else self.co2)
        rate = np.full(len(distance), NO_RATE)
        if (tariff := self.tariff) is None:
            if self.rate != 0:  # a free leg needs no distances
                cost = distance * (np.nan if self.rate is None else self.rate)
            return Freight(cost, distance, co2, lane.copy(), rate)

        codes, modes = self.lanes.variants if self.lanes else (np.zeros(0, np.int64), ())
        mode = np.append(codes, len(modes))[lane]  # -1 finds the blank of an unlisted lane
        words, drop = (*modes, ""), self.drops(destination)
        kinds = (product - ANY_PRODUCT) * len(words) + mode  # a number for each product and mode
        for kind in np.unique(kinds):
            at = np.flatnonzero(kinds == kind)
            quote = tariff.quote(distance[at], drop[at], product[at[0]], words[mode[at[0]]])
            cost[at], rate[at] = quote.unit_cost, quote.row
        if tariff.needs_distance:
            cost[np.isnan(distance)] = np.nan
        return Freight(cost, distance, cell(tariff.co2_factors, rate, np.nan), lane.copy(), rate)

    def _common_rows(self, rows: Ints) -> Ints:
        """For each row, its lane's row for all products: that of its own mode, else the first."""
        lanes = self.lanes
        assert lanes is not None
        if not lanes.names_products:
            return rows
        common = twin = lanes.find(lanes.origin[rows], lanes.destination[rows])
        mode, _ = lanes.variants
        while lanes.has_twins and (twin >= 0).any():
            common = np.where((twin >= 0) & (mode[twin] == mode[rows]), twin, common)
            twin = np.where(twin >= 0, lanes.next_twin[twin], -1)
        return common

    def _measure(self, origin: Ints, destination: Ints) -> Floats:
        start, end = self.origins.location[origin], self.destinations.location[destination]
        return self.metric.between(start, end)
