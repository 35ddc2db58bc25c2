"""The mixed-integer model of an instance.

`X[site]` opens a DC or a plant, and `Y[dc, layer, order]` is the share of an order that a DC
delivers. With leg costs, `Z[product, plant, dc]` is the flow that feeds a DC. That has the same
optimum and the same LP bounds as a variable for each route, with far fewer columns. Under single
sourcing, `A[outlet, client]` chooses a client's DC, or direct delivery.
"""

import numpy as np

from tuflp_core.model import InputError
from tuflp_core.model.arrays import Ints
from tuflp_core.solvers.milp.linear_model import Builder, Model, Names, Term
from tuflp_core.solvers.problem.instance import UNMET, Instance

MOST_VARIABLES = 6_000_000


def formulate(instance: Instance, formulation: str, unit: float = 1.0) -> Model:
    """The "strong" or "weak" model, with quantities counted in multiples of `unit`."""
    refuse_large_model(instance)
    draft = Draft(instance, unit)
    draft.add_rules(formulation)
    return draft.finished()


def refuse_large_model(instance: Instance) -> None:
    if (variables := flow_variables(instance)) > MOST_VARIABLES:
        raise InputError(
            f"The MILP would have {variables:,} flow variables, and the limit is "
            f"{MOST_VARIABLES:,}. Use the method auto, which bounds its plan without one."
        )


def flow_variables(instance: Instance) -> int:
    return sum(int(np.count_nonzero(costs < np.inf)) for costs in instance.outbound)


class Draft(Builder):
    """`dc`, `layer` and `order` have an entry for each Y."""

    def __init__(self, instance: Instance, unit: float) -> None:
        super().__init__()
        self.instance, self.unit = instance, unit
        self.products, self.plants, self.dcs = instance.inbound.shape
        self.is_by_route = instance.has_routes or self.plants == 1
        lanes = np.argwhere(np.isfinite(instance.outbound)).T
        if self.is_by_route and self.plants:
            dc, layer, order = lanes
            lanes = lanes[:, np.isfinite(instance.inbound[instance.product[order], layer, dc])]
        self.dc, self.layer, self.order = lanes if self.plants else lanes[:, :0]
        self.volume = instance.demand[self.order] / unit
        # Stand-ins have no position of their own, so they are numbered on from the real sites.
        spare = instance.dcs.max(initial=0) + 1 + np.arange(self.dcs)
        self.dc_name = np.where(instance.dcs >= 0, instance.dcs, spare)
        spare = instance.plants.max(initial=0) + 2
        self.plant_name = np.where(instance.plants == UNMET, spare, instance.plants)

    def add_rules(self, formulation: str) -> None:
        self.add_choices()
        self.add_flows()
        self.add_capacities(for_every_dc=formulation == "weak")
        if self.instance.single_source:
            self.add_single_sourcing()
        elif formulation == "strong":
            self.add_links(np.arange(len(self.dc)), self.dc)
        if self.instance.limits_count:
            self.add_count()

    def finished(self) -> Model:
        return self.model(len(self.instance.fixed_cost) + len(self.a), self.ways)

    def add_choices(self) -> None:
        instance = self.instance
        for name, sites, part in (
            ("open", {"dc": self.dc_name}, instance.dc_part),
            ("run", {"plant": self.plant_name}, instance.plant_part),
        ):
            self.add_columns(name, sites, instance.fixed_cost[part], instance.is_forced[part], 1)
        self.assigned = np.flatnonzero((instance.dcs[self.dc] != UNMET) & instance.single_source)
        ways = np.stack([instance.dcs[self.dc], instance.clients[self.order]])[:, self.assigned]
        self.ways, example, self.way = np.unique(ways, True, True, axis=1)
        self.way_dc = self.dc[self.assigned[example]]
        self.way_names = {"dc": self.dc_name[self.way_dc], "client": self.ways[1]}
        self.a = self.add_columns("assign", self.way_names, 0, 0, 1)

    def add_flows(self) -> None:
        """Leaves in `made` the plant, column and amount of all production, and its `kind`."""
        instance, dc, order = self.instance, self.dc, self.order
        names, product = self._lane_names(slice(None)), instance.product[order]
        if self.is_by_route:
            cost = instance.unit_cost(self.layer, dc, order) * instance.demand[order]
            names = {"plant": self.plant_name[self.layer]} | names
            self.y = self.add_columns("share", names, cost, 0, 1)
            self.kind = product
            self.made: Term = self.layer, self.y, self.volume
        else:
            cost = instance.outbound[dc, 0, order] * instance.demand[order]
            self.y = self.add_columns("share", names, cost, 0, 1)
            self.kind, plant, fed = feeds = np.isfinite(instance.inbound).nonzero()
            names = {"kind": self.kind, "plant": self.plant_name[plant], "dc": self.dc_name[fed]}
            z = self.add_columns("feed", names, instance.inbound[feeds] * self.unit, 0, np.inf)
            self.made = plant, z, 1.0
            kinds, hubs = np.indices((self.products, self.dcs)).reshape(2, -1)
            out = product * self.dcs + dc, self.y, self.volume
            into = self.kind * self.dcs + fed, z, -1.0
            self.add_rows("balance", {"kind": kinds, "dc": self.dc_name[hubs]}, 0, 0, out, into)
        self.add_rows("demand", {"client": instance.orders}, 1, 1, (order, self.y, 1.0))

    def add_capacities(self, for_every_dc: bool) -> None:
        """A site's load is at most its capacity, or the total demand, times its X."""
        instance, (maker, z, amount) = self.instance, self.made
        size = np.minimum(instance.limits, instance.total_demand) / self.unit
        has_row = np.isfinite(instance.limits)
        has_row[instance.plant_part] |= ~instance.is_forced[instance.plant_part]
        has_row[instance.dc_part] |= for_every_dc

        def add(name: str, sites: Names, part: slice, site: Ints, load: Term) -> None:
            has, (user, column, value) = has_row[part], load
            row = np.where(has, np.cumsum(has) - 1, -1)
            sites = {echelon: own[has] for echelon, own in sites.items()}
            terms = (row[user], column, value), (row, site, -size[part])
            self.add_rows(name, sites, -np.inf, 0, *terms)

        dcs, plants = np.arange(self.dcs), self.dcs + np.arange(self.plants)
        handled = self.dc, self.y, self.volume
        add("throughput", {"dc": self.dc_name}, instance.dc_part, dcs, handled)
        add("capacity", {"plant": self.plant_name}, instance.plant_part, plants, self.made)
        kind, plant = np.indices((self.products, self.plants)).reshape(2, -1)
        names, user = {"kind": kind, "plant": self.plant_name[plant]}, self.kind * self.plants
        add("supply", names, instance.supply_part, plants[plant], (user + maker, z, amount))

    def add_links(self, lanes: Ints, switch: Ints) -> None:
        """An order's shares on the `lanes` with one `switch` column are at most its value."""
        keys = switch * len(self.instance.demand) + self.order[lanes]
        _, example, link = np.unique(keys, return_index=True, return_inverse=True)
        terms = (link, self.y[lanes], 1.0), (np.arange(len(example)), switch[example], -1.0)
        self.add_rows("link", self._lane_names(lanes[example]), -np.inf, 0, *terms)

    def add_single_sourcing(self) -> None:
        self.add_links(self.assigned, self.a[self.way])
        each = np.arange(len(self.a))
        terms = (each, self.a, 1.0), (each, self.way_dc, -1.0)
        self.add_rows("through", self.way_names, -np.inf, 0, *terms)
        clients, client = np.unique(self.ways[1], return_inverse=True)
        self.add_rows("single", {"client": clients}, -np.inf, 1, (client, self.a, 1.0))

    def add_count(self) -> None:
        """Two rows, since an MPS range cannot say that the least is above the most."""
        instance, row = self.instance, np.zeros(1, np.int64)
        opened = row, np.arange(instance.real_dcs), 1.0
        self.add_rows("least", {"limit": row}, instance.min_dcs, np.inf, opened)
        self.add_rows("most", {"limit": row}, -np.inf, instance.max_dcs, opened)

    def _lane_names(self, lanes: Ints | slice) -> Names:
        order = self.instance.orders[self.order[lanes]]
        return {"dc": self.dc_name[self.dc[lanes]], "client": order}
