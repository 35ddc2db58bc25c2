"""The columns of the mixed-integer model, for the rules to add their rows to.

`X[site]` opens a DC or a plant, and `Y[dc, layer, order]` is the share of an order that a DC
delivers. With leg costs, `Z[product, plant, dc]` is the flow that feeds a DC. That has the same
optimum and the same LP bounds as a variable for each route, with far fewer columns. Under single
sourcing, `A[outlet, client]` chooses a client's DC, or direct delivery.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.solvers.milp.linear_model import Assignments, Builder, Model, Names
from tuflp_core.solvers.problem.instance import UNMET, Instance


class Openings(NamedTuple):
    """The X columns of one table's sites, without the stand-ins and the closed sites.

    `site` is a position in the network's table. A DC has a column for each of its sizes. A plant
    that has no fixed cost has its X held at 1, whether it ships or not.
    """

    column: Ints
    site: Ints


class Deliveries(NamedTuple):
    """The columns that bring goods to clients: `volume` × `column` is a flow on one last lane.

    The rest are positions in the network's tables. `dc` is `NO_DC` on a direct lane and `UNMET`
    for demand that is not met. Both are negative, so a `Term` by DC leaves them out.
    """

    column: Ints
    volume: Floats
    dc: Ints
    client: Ints
    product: Ints
    order: Ints


class Production(NamedTuple):
    """The columns that take goods from plants: `volume` × `column` is a flow on one first lane.

    The rest are positions in the network's tables, which are negative for stand-ins.
    """

    column: Ints
    volume: Floats
    plant: Ints
    dc: Ints
    product: Ints


class Draft(Builder):
    """A model with all its columns and, at first, no rows.

    A rule reads its data from `network`, and finds its columns in `open_dcs`, `open_plants`,
    `deliveries` and `production`, which are in the network's terms. Volumes are counted in
    multiples of `unit`, so a rule divides its quantities by that.

    `shares` and `output` are `deliveries` and `production` with positions in the instance, for the
    rules whose data it holds.
    """

    def __init__(self, instance: Instance, formulation: str, unit: float) -> None:
        super().__init__()
        self.instance = instance
        self.network = instance.network
        self.formulation = formulation
        self.unit = unit
        # With one plant, as with route costs, a Y tells its plant, and there need be no Z.
        self.is_by_route = instance.has_routes or len(instance.plants) == 1
        self.dc_name, self.plant_name = _site_names(instance)
        dc, layer, order = self._usable_lanes()
        self._add_openings()
        self._add_assignments(dc, order)
        self._add_shares(dc, layer, order)
        if self.is_by_route:
            shares = self.shares
            self.output = Production(shares.column, shares.volume, layer, dc, shares.product)
        else:
            self._add_feeds()

    @cached_property
    def open_dcs(self) -> Openings:
        is_real = self.instance.dcs >= 0
        return Openings(self.dc_columns[is_real], self.instance.dcs[is_real])

    @cached_property
    def open_plants(self) -> Openings:
        is_real = self.instance.plants >= 0
        return Openings(self.plant_columns[is_real], self.instance.plants[is_real])

    @cached_property
    def deliveries(self) -> Deliveries:
        instance, shares = self.instance, self.shares
        return shares._replace(
            dc=instance.dcs[shares.dc],
            product=instance.products[shares.product],
            order=instance.orders[shares.order],
        )

    @cached_property
    def production(self) -> Production:
        instance, output = self.instance, self.output
        return output._replace(
            plant=instance.plants[output.plant],
            dc=instance.dcs[output.dc],
            product=instance.products[output.product],
        )

    def lane_names(self, dc: Ints, order: Ints) -> Names:
        return self.dc_names(dc) | {"client": self.instance.orders[order]}

    def dc_names(self, dc: Ints | None = None) -> Names:
        """Of these of the instance's DCs, or of all. Each size is told apart by its row."""
        dc = np.arange(len(self.dc_name)) if dc is None else dc
        if not self.network.sizes:
            return {"dc": self.dc_name[dc]}
        return {"dc": self.dc_name[dc], "size": self.instance.sizes[dc]}

    def finished(self) -> Model:
        integers = len(self.dc_columns) + len(self.plant_columns) + len(self.assignment_columns)
        return self.model(integers, self.assignments)

    def _usable_lanes(self) -> tuple[Ints, Ints, Ints]:
        """The DC, layer and order of each Y. A lane that costs infinity gets no column."""
        instance = self.instance
        dc, layer, order = np.isfinite(instance.outbound).nonzero()
        if not len(instance.plants):
            return dc[:0], layer[:0], order[:0]
        if self.is_by_route:
            is_fed = np.isfinite(instance.inbound[instance.product[order], layer, dc])
            return dc[is_fed], layer[is_fed], order[is_fed]
        return dc, layer, order

    def _add_openings(self) -> None:
        cost, is_forced = self.instance.keeping_cost, self.instance.is_forced
        dcs, plants = self.instance.dc_part, self.instance.plant_part
        self.dc_columns = self.add_columns(
            "open", self.dc_names(), cost[dcs], lower=is_forced[dcs], upper=1
        )
        self.plant_columns = self.add_columns(
            "run", {"plant": self.plant_name}, cost[plants], lower=is_forced[plants], upper=1
        )

    def _add_assignments(self, dc: Ints, order: Ints) -> None:
        """An A for each outlet and client that a Y links. None without single sourcing.

        `assigned_shares` are the Ys that need an A, and `assignment_of_share` has that A.
        """
        instance = self.instance
        self.assigned_shares = np.zeros(0, np.int64)
        if instance.single_source:  # going short is no second source
            self.assigned_shares = np.flatnonzero(instance.dcs[dc] != UNMET)
        dc, order = dc[self.assigned_shares], order[self.assigned_shares]
        # The plants' stand-ins for direct lanes are all NO_DC, and so count as one outlet.
        pairs = np.stack([instance.dcs[dc], instance.clients[order]])
        (outlet, client), example, self.assignment_of_share = np.unique(
            pairs, return_index=True, return_inverse=True, axis=1
        )
        self.assignments = Assignments(outlet, client)
        self.assignment_dc = dc[example]
        self.assignment_names = {"dc": self.dc_name[self.assignment_dc], "client": client}
        self.assignment_columns = self.add_columns("assign", self.assignment_names, upper=1)

    def _add_shares(self, dc: Ints, layer: Ints, order: Ints) -> None:
        instance, names = self.instance, self.lane_names(dc, order)
        if self.is_by_route:
            unit_cost = instance.unit_cost(layer, dc, order)
            names = {"plant": self.plant_name[layer]} | names
        else:
            unit_cost = instance.outbound[dc, 0, order]
        demand = instance.demand[order]
        self.shares = Deliveries(
            column=self.add_columns("share", names, unit_cost * demand, upper=1),
            volume=demand / self.unit,
            dc=dc,
            client=instance.clients[order],
            product=instance.product[order],
            order=order,
        )

    def _add_feeds(self) -> None:
        inbound = self.instance.inbound
        product, plant, dc = np.isfinite(inbound).nonzero()
        names = {"kind": product, "plant": self.plant_name[plant]} | self.dc_names(dc)
        columns = self.add_columns("feed", names, inbound[product, plant, dc] * self.unit)
        self.output = Production(columns, np.ones(len(columns)), plant, dc, product)


def _site_names(instance: Instance) -> tuple[Ints, Ints]:
    """The numbers of the DCs and of the plants in an exported file.

    Stand-ins have no position of their own, so they are numbered on from the real sites.
    """
    spare_dcs = instance.dcs.max(initial=0) + 1 + np.arange(len(instance.dcs))
    spare_plant = instance.plants.max(initial=0) + 2
    return (
        np.where(instance.dcs >= 0, instance.dcs, spare_dcs),
        np.where(instance.plants == UNMET, spare_plant, instance.plants),
    )
