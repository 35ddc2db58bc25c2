"""From a plan that splits clients to one that serves each in one way."""

import dataclasses

import numpy as np

from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.assignment import assign
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.search.neighbourhood import Neighbourhood

MOST_ADDED_DCS = 3


def allowed_pairs(instance: Instance, outlet: Ints) -> Bools:
    """DCs × orders, for each order's outlet: a DC's position in the network, or NO_DC."""
    return np.asarray((instance.dcs[:, None] == outlet) | (instance.dcs[:, None] == UNMET))


def unsplit(evaluator: Evaluator, plan: Plan) -> Plan | None:
    """On the same open set, or with a few more DCs if the clients do not pack."""
    instance = evaluator.instance
    for _ in range(1 + MOST_ADDED_DCS):
        if not plan.splits:
            return plan
        allowed = allowed_pairs(instance, _outlets(evaluator, plan))
        if whole := evaluator.plan(plan.is_open, allowed=allowed):
            return whole
        wider = Neighbourhood(instance, plan, ~plan.is_open, np.zeros(len(plan.is_open), bool))
        if (move := next(wider.moves(below=np.inf), None)) is None:
            return None
        is_open = wider.after(move)
        if (roomier := evaluator.plan(is_open, plan.prices)) is None:
            return None
        plan = dataclasses.replace(roomier, is_open=is_open)  # keep the room, though it is unused
    return None


def _outlets(evaluator: Evaluator, plan: Plan) -> Ints:
    """An outlet for each order, by assignment moves at the plan's plant prices."""
    instance = evaluator.instance
    dcs = np.flatnonzero(plan.is_open[instance.dc_part])
    _, client = np.unique(instance.clients, return_inverse=True)
    entry, reach, _ = instance.priced(plan.prices, plan.is_open)
    unit_cost = (entry - plan.prices[instance.dc_part])[dcs, None] + reach[dcs]
    names, is_unmet = instance.dcs[dcs], instance.dcs[dcs] == UNMET
    outlets, outlet_of = np.unique(names[~is_unmet], return_inverse=True)
    unmet_cost = unit_cost[is_unmet].min(initial=np.inf)
    by_outlet = np.full((len(outlets), len(client)), unmet_cost)
    np.minimum.at(by_outlet, outlet_of, unit_cost[~is_unmet])
    totals = [np.bincount(client, own * instance.demand) for own in by_outlet]
    cost = np.stack(totals, axis=1).astype(float)

    capacity, fines = np.full(len(outlets), np.inf), np.zeros(len(outlets))
    capacity[outlet_of] = instance.limits[dcs[~is_unmet]]
    fines[outlet_of] = plan.prices[dcs[~is_unmet]]
    volume, delivered = np.bincount(client, instance.demand).astype(float), np.zeros(cost.shape)
    is_real = instance.dcs[plan.dc] != UNMET
    way = np.searchsorted(outlets, instance.dcs[plan.dc[is_real]])
    np.add.at(delivered, (client[plan.order[is_real]], way), plan.quantity[is_real])
    # Start where most of a client is delivered, of the outlets that can serve all of it.
    forbidding = 1e3 * (plan.cost + instance.worth(plan.prices).sum()) or 1.0
    cost = np.minimum(cost, forbidding)
    start = np.argmax(delivered - (cost == forbidding) * 2 * volume[:, None], axis=1)
    fines += 1e-5 * forbidding / instance.total_demand
    chosen = assign(cost, volume, capacity, start, fines, unmet_cost, instance.dust, evaluator.halt)
    return np.asarray(outlets[chosen[client]])
