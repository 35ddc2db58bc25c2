"""The least overload of capacities that lets a network deliver, and then the cheapest such.

An excess at a DC, at a plant and on a plant's product each count one for one. HiGHS only decides
where the excess goes: the caller solves the network that is enlarged by that much.
"""

import dataclasses
import math
import threading
import time
from typing import Any, NamedTuple

import highspy
import numpy as np

from tuflp_core.model import Network, SolverError
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.formulation import Draft, refuse_large_model
from tuflp_core.solvers.milp.highs import DEAREST_SCALED_COST, SCALED_OBJECTIVE, TRUSTED_SHARE
from tuflp_core.solvers.milp.linear_model import Term
from tuflp_core.solvers.problem.instance import UNMET
from tuflp_core.solvers.problem.prepare import prepare

Status = highspy.HighsModelStatus
TABLES = ("dcs", "plants", "supply")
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
BROKE_DOWN = "Its numbers are too far apart to find where it is over capacity."


class Overload(NamedTuple):
    """`network` has each capacity raised to its load. `unmet` is by row of its orders."""

    network: Network
    unmet: Floats


def without_capacities(network: Network) -> Network:
    tables = {name: table for name in TABLES if (table := getattr(network, name))}
    return network.replace(
        **{name: dataclasses.replace(table, capacity=np.inf) for name, table in tables.items()}
    )


def least_overload(
    network: Network, may_go_short: Bools, time_limit: float, stop: threading.Event | None
) -> Overload | None:
    """None if no capacity would be enough. Raises `SolverError` if HiGHS does not finish.

    Only the clients that `may_go_short` can be left unmet, at the network's `unmet_cost`.
    """
    compile_kernels()
    draft = _ElasticDraft(network, may_go_short)
    program = _Program(draft, time_limit, stop)
    excess = program.total_of(np.concatenate([*draft.excess.values()]))
    if not program.minimise(excess):
        return None
    program.hold(excess)
    program.minimise_cost(program.model.cost)
    if len(unmet := draft.y[draft.is_unmet]):
        # A large penalty hides the money, so look at that again with the same shortage.
        program.hold(program.total_of(unmet, draft.volume[draft.is_unmet]))
        program.minimise_cost(program.model.cost * (1 - program.total_of(unmet)))
    return draft.overload(program.values)


class _ElasticDraft(Draft):
    """The usual model, in which each capacity has a column for the excess over it."""

    def __init__(self, network: Network, may_go_short: Bools) -> None:
        instance = prepare(without_capacities(network))
        if instance.unmet_cost is not None:
            instance.outbound[-1][:, ~may_go_short[instance.clients]] = np.inf
        refuse_large_model(instance)
        # A power of two, so that scaling the quantities rounds none of them.
        middle = math.sqrt(instance.demand.min() * instance.demand.max())
        super().__init__(instance, 2.0 ** round(math.log2(middle)))
        self.network, self.excess = network, dict[str, Ints]()
        self.add_rules("weak")
        self.is_unmet = instance.dcs[self.dc] == UNMET

        maker, column, amount = self.made
        self._add_elastic("dcs", (instance.dcs[self.dc], self.y, self.volume))
        self._add_elastic("plants", (plant := instance.plants[maker], column, amount))
        if network.supply is not None:
            products = network.orders.product[instance.orders[instance.starts[:-1]]]
            row = network.supply.find(np.maximum(plant, 0), product=products[self.kind])
            self._add_elastic("supply", (np.where(plant < 0, -1, row), column, amount))

    def _add_elastic(self, table: str, load: Term) -> None:
        """`load` has rows of the table, which are negative for stand-ins."""
        capacity = getattr(self.network, table).capacity / self.unit
        rows = np.arange(len(capacity))
        excess = self.excess[table] = self.add_columns(f"over_{table}", {"row": rows}, 0, 0, np.inf)
        self.add_rows(f"most_{table}", {"row": rows}, -np.inf, capacity, load, (rows, excess, -1.0))

    def overload(self, values: Floats) -> Overload:
        instance, tables = self.instance, {}
        for name, columns in self.excess.items():
            if table := getattr(self.network, name):
                excess = self._tidy(values[columns] * self.unit)
                tables[name] = dataclasses.replace(table, capacity=table.capacity + excess)
        short = (values[self.y] * instance.demand[self.order])[self.is_unmet]
        orders = self.network.orders
        by_order = np.bincount(instance.orders[self.order[self.is_unmet]], short, len(orders))
        unmet = np.minimum(self._tidy(by_order.astype(float)), orders.quantity)
        return Overload(self.network.replace(**tables), unmet)

    def _tidy(self, quantities: Floats) -> Floats:
        """Round figures where only noise keeps them from being so, and else a little too much."""
        noise = NOISE * self.instance.total_demand
        rounded = np.round(quantities, -math.ceil(math.log10(1e3 * noise)))
        tidy = np.where(np.abs(quantities - rounded) <= noise, rounded, quantities + noise)
        return np.asarray(np.maximum(tidy, 0.0))


class _Program:
    """One model under several objectives, each of which can be held while the next is lowered."""

    def __init__(self, draft: Draft, time_limit: float, stop: threading.Event | None) -> None:
        self.model = draft.finished()
        self.values = np.zeros(len(self.model.cost))
        self._columns = np.arange(len(self.values), dtype=np.int32)
        self._highs = highs = highspy.Highs()
        for name, value in OPTIONS.items():
            highs.setOptionValue(name, value)
        deadline = time.monotonic() + time_limit

        def look_at_the_clock(event: Any) -> None:
            event.interrupt(time.monotonic() > deadline or (stop is not None and stop.is_set()))

        highs.cbSimplexInterrupt.subscribe(look_at_the_clock)
        highs.cbMipInterrupt.subscribe(look_at_the_clock)
        has_choices = draft.instance.chooses_plants or draft.instance.single_source
        free = dataclasses.replace(self.model, cost=self.values)
        highs.passModel(*free.arrays(is_integer=has_choices))

    def total_of(self, columns: Ints, weights: Floats | float = 1.0) -> Floats:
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
        return float(cost @ np.where(self.values > 1e-12, self.values, 0))
