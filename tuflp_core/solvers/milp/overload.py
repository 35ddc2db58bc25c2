"""The least overload of capacities that lets a network deliver, and then the cheapest such.

An excess at a DC, at a plant and on a product at either each count one for one. A DC's excess is
over the capacity of the size that it takes. HiGHS only decides where the excess goes: the caller
solves the network that is enlarged by that much.
"""

import dataclasses
import math
import threading
import time
from typing import Any, NamedTuple

import highspy
import numpy as np

from tuflp_core.model import NO_SIZE, Network, SolverError
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.formulation import draft_with_rules, middle_demand
from tuflp_core.solvers.milp.highs import DEAREST_SCALED_COST, SCALED_OBJECTIVE, TRUSTED_SHARE
from tuflp_core.solvers.milp.linear_model import NO_ROW, Term
from tuflp_core.solvers.problem.instance import UNMET
from tuflp_core.solvers.problem.prepare import prepare

Status = highspy.HighsModelStatus
TABLES_WITH_CAPACITY = ("dcs", "plants", "supply", "sizes", "dc_products")
OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "mip_rel_gap": 1e-9,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
MOST_RESCALINGS = 8
NOISE = 1e-13  # of total demand: how far the quantities of a simplex solution may be off
ROUND_TO_NOISE = 1e3  # a round figure's last digit is at least this many times the noise
LEAST_VALUE = (
    1e-12  # a column below this is rounding, which on a very dear lane would pass for money
)
PENALTY_SPAN = 1e3  # penalties within this factor of each other are settled in one solve
BROKE_DOWN = "Its numbers are too far apart to find where it is over capacity."


class Overload(NamedTuple):
    """`network` has each capacity raised to its load. `unmet` is by row of its orders."""

    network: Network
    unmet: Floats


def without_capacities(network: Network) -> Network:
    unlimited = {}
    for name in TABLES_WITH_CAPACITY:
        if table := getattr(network, name):
            unlimited[name] = dataclasses.replace(table, capacity=np.inf)
    return network.replace(**unlimited)


def least_overload(
    network: Network, may_go_short: Bools, time_limit: float, stop: threading.Event | None
) -> Overload | None:
    """None if no capacity would be enough. Raises `SolverError` if HiGHS does not finish.

    Only the clients that `may_go_short` can be left unmet, each at its `unmet_cost`.
    """
    compile_kernels()
    elastic = _ElasticModel(network, may_go_short)
    program = _Program(elastic.draft, time_limit, stop)
    total_excess = program.total_of(np.concatenate(list(elastic.excess.values())))
    if not program.minimise(total_excess):
        return None
    program.hold(total_excess)
    program.minimise_cost(program.model.cost)
    # A large penalty hides the money and the smaller penalties. So the shortage at the largest is
    # held, and the rest looked at again.
    deliveries, cost = elastic.draft.deliveries, program.model.cost.copy()
    column, volume = deliveries.column[elastic.is_unmet], deliveries.volume[elastic.is_unmet]
    penalty = network.unmet_costs[deliveries.client[elastic.is_unmet]]
    while len(column):
        highest = penalty.max()
        is_high = penalty * PENALTY_SPAN >= highest
        weights = volume * (penalty / highest if highest else 1.0)
        program.hold(program.total_of(column[is_high], weights[is_high]))
        cost[column[is_high]] = 0
        program.minimise_cost(cost)
        column, volume, penalty = column[~is_high], volume[~is_high], penalty[~is_high]
    return elastic.overload(program.values)


class _ElasticModel:
    """The usual model, with every rule, in which each capacity has a column for its excess.

    `excess` has those columns by table, and `is_unmet` marks the deliveries that are a shortage.
    """

    def __init__(self, network: Network, may_go_short: Bools) -> None:
        instance = prepare(without_capacities(network))
        if instance.unmet_cost is not None:  # the last DC delivers what is unmet
            instance.outbound[-1][:, ~may_go_short[instance.clients]] = np.inf
        # A power of two, so that scaling the quantities rounds none of them.
        unit = 2.0 ** round(math.log2(middle_demand(instance)))
        self.network = network
        self.draft = draft_with_rules(instance, "weak", unit)
        self.excess: dict[str, Ints] = {}
        deliveries, made = self.draft.deliveries, self.draft.production
        self.is_unmet = deliveries.dc == UNMET

        self._add_dcs(Term(deliveries.dc, deliveries.column, deliveries.volume))
        made_by = Term(made.plant, made.column, made.volume)
        self._add_elastic("plants", network.plants.capacity, made_by)
        for name, site, flows in (
            ("supply", made.plant, made),
            ("dc_products", deliveries.dc, deliveries),
        ):
            if (table := getattr(network, name)) is not None:
                row = table.find(np.maximum(site, 0), product=flows.product)
                load = Term(np.where(site < 0, NO_ROW, row), flows.column, flows.volume)
                self._add_elastic(name, table.capacity, load)

    def _add_dcs(self, load: Term) -> None:
        """A DC with sizes holds nothing by itself, and the size that it takes adds its own."""
        network, draft = self.network, self.draft
        is_size = draft.instance.sizes != NO_SIZE
        dc, size = draft.instance.dcs[is_size], draft.instance.sizes[is_size]
        holds = np.minimum(network.at_size("capacity", dc, size), draft.instance.total_demand)
        less_size = Term(dc, draft.dc_columns[is_size], -holds / draft.unit)
        own = np.where(network.has_sizes, 0.0, network.dcs.capacity)
        self._add_elastic("dcs", own, load, less_size)

    def _add_elastic(self, table: str, capacity: Floats, *load: Term) -> None:
        """`load` has rows of the table, which are negative for stand-ins."""
        draft = self.draft
        rows = np.arange(len(capacity))
        self.excess[table] = draft.add_columns(f"over_{table}", {"row": rows})
        less_excess = Term(rows, self.excess[table], -1.0)
        most = capacity / draft.unit
        draft.add_rows(f"most_{table}", {"row": rows}, *load, less_excess, at_most=most)

    def overload(self, values: Floats) -> Overload:
        """What the columns' `values` mean for the network."""
        enlarged = {}
        excess = {
            name: self._tidy(values[columns] * self.draft.unit)
            for name, columns in self.excess.items()
        }
        # Every size gets its DC's excess. No smaller one can then do, or the excess were not least.
        if (sizes := self.network.sizes) is not None:
            excess["sizes"] = excess["dcs"][sizes.dc]
        for name, more in excess.items():
            if table := getattr(self.network, name):
                enlarged[name] = dataclasses.replace(table, capacity=table.capacity + more)
        deliveries, ordered = self.draft.deliveries, self.network.orders.quantity
        order = deliveries.order[self.is_unmet]
        short = values[deliveries.column[self.is_unmet]] * ordered[order]
        by_order = np.bincount(order, short, len(ordered)).astype(float)
        return Overload(self.network.replace(**enlarged), np.minimum(self._tidy(by_order), ordered))

    def _tidy(self, quantities: Floats) -> Floats:
        """Round figures where only noise keeps them from being so, and else a little too much.

        Too much, because the enlarged network has to be feasible.
        """
        noise = NOISE * self.draft.instance.total_demand
        decimals = -math.ceil(math.log10(ROUND_TO_NOISE * noise))
        rounded = np.round(quantities, decimals)
        tidy = np.where(np.abs(quantities - rounded) <= noise, rounded, quantities + noise)
        return np.asarray(np.maximum(tidy, 0.0))


class _Program:
    """One model under several objectives, each of which can be held while the next is lowered."""

    def __init__(self, draft: Draft, time_limit: float, stop: threading.Event | None) -> None:
        self.model = draft.finished()
        self.values = np.zeros(len(self.model.cost))
        self._columns = np.arange(len(self.values), dtype=np.int32)
        highs = self._highs = highspy.Highs()
        for name, value in OPTIONS.items():
            highs.setOptionValue(name, value)
        deadline = time.monotonic() + time_limit

        def look_at_the_clock(event: Any) -> None:
            event.interrupt(time.monotonic() > deadline or (stop is not None and stop.is_set()))

        highs.cbSimplexInterrupt.subscribe(look_at_the_clock)
        highs.cbMipInterrupt.subscribe(look_at_the_clock)
        # Today's DCs are given, so without these choices the model is an LP.
        instance = draft.instance
        has_choices = instance.chooses_plants or instance.single_source or bool(draft.network.sizes)
        free = dataclasses.replace(self.model, cost=np.zeros(len(self.values)))
        highs.passModel(*free.arrays(is_integer=has_choices))

    def total_of(self, columns: Ints, weights: Floats | float = 1.0) -> Floats:
        """A weighted sum of columns, as a coefficient for every column of the model."""
        total = np.zeros(len(self.values))
        total[columns] = weights
        return total

    def minimise(self, objective: Floats) -> bool:
        """False if the model is infeasible."""
        highs = self._highs
        highs.changeColsCost(len(objective), self._columns, objective)
        highs.run()
        if highs.getModelStatus() not in (Status.kOptimal, Status.kInterrupt):
            highs.setOptionValue("presolve", "off")  # presolve can be wrong about infeasibility
            highs.clearSolver()
            highs.run()
        if (status := highs.getModelStatus()) == Status.kInfeasible:
            return False
        if status == Status.kInterrupt:
            raise SolverError("The time was too short to find where it is over capacity.")
        if status != Status.kOptimal:
            raise SolverError(BROKE_DOWN)
        self.values = np.array(highs.getSolution().col_value)
        return True

    def hold(self, total: Floats) -> None:
        """From now on, this sum of columns may not rise."""
        columns = np.flatnonzero(total).astype(np.int32)
        most = float(total @ self.values)
        self._highs.addRow(-np.inf, most, len(columns), columns, total[columns])

    def minimise_cost(self, cost: Floats) -> None:
        """HiGHS's tolerances are absolute, so costs are scaled anew until the total stays put."""
        for _ in range(MOST_RESCALINGS):
            if (reference := self._total(cost)) == 0:
                return
            scaled = np.minimum(cost * (SCALED_OBJECTIVE / reference), DEAREST_SCALED_COST)
            if not self.minimise(scaled):
                break
            if TRUSTED_SHARE <= self._total(cost) / reference <= 1 / TRUSTED_SHARE:
                return
        raise SolverError(BROKE_DOWN)

    def _total(self, cost: Floats) -> float:
        return float(cost @ np.where(self.values > LEAST_VALUE, self.values, 0))
