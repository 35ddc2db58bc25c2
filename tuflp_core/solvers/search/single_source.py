"""From a plan that splits clients to one that serves each in one way.

An *outlet* is such a way: a DC's position in the network, or NO_DC for all direct deliveries.
"""

import dataclasses
from itertools import islice

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.assignment import Packing, assign
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.search.neighbourhood import Neighbourhood

MOST_ADDED_DCS = 3
MOST_DROPS_TRIED = 6
MARKUPS = (0.002, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0)  # of the toll and a unit's cost, try by try
FORBIDDING = 1e3  # times the plan's priced cost: what a missing lane costs, as the kernel subtracts
LEAST_FINE = 1e-5  # of that, for each unit of all demand. Fines grow by a factor, so 0 would stay 0


def allowed_pairs(instance: Instance, outlet: Ints) -> Bools:
    """DCs × orders: each order may use its own outlet, or go unmet."""
    return np.asarray((instance.dcs[:, None] == outlet) | (instance.dcs[:, None] == UNMET))


def unsplit(evaluator: Evaluator, plan: Plan) -> Plan | None:
    """On the same open set, or on one near it if the clients do not pack."""
    whole = _with_more_dcs(evaluator, plan)
    if whole is None and evaluator.instance.least is not None:
        return _without_a_minimum(evaluator, plan)
    return whole


def _with_more_dcs(evaluator: Evaluator, plan: Plan) -> Plan | None:
    instance = evaluator.instance
    for _ in range(1 + MOST_ADDED_DCS):
        if not plan.splits:
            return plan
        if whole := _on_same_sites(evaluator, plan):
            return whole

        no_site = np.zeros(len(plan.is_open), bool)
        adds = Neighbourhood(instance, plan, may_add=~plan.is_open, may_drop=no_site)
        move = next(adds.moves(below=np.inf), None)
        if move is None:
            return None
        is_open = adds.after(move)
        wider = evaluator.plan(is_open, plan.prices)
        if wider is None:
            return None
        plan = dataclasses.replace(wider, is_open=is_open)  # keep the new site, even if unused
    return None


def _without_a_minimum(evaluator: Evaluator, plan: Plan) -> Plan | None:
    """Whole clients may not add up to a DC's minimum. So close or swap one that has one."""
    instance = evaluator.instance
    may_drop = (instance.minimums.site > 0) & ~instance.is_forced
    neighbourhood = Neighbourhood(instance, plan, may_add=~plan.is_open, may_drop=may_drop)
    drops = (move for move in neighbourhood.moves(below=np.inf) if move.dropped is not None)
    for move in islice(drops, MOST_DROPS_TRIED):
        other = evaluator.plan(neighbourhood.after(move), plan.prices)
        if other is not None and other.splits:
            other = _on_same_sites(evaluator, other)
        if other is not None:
            return other
    return None


def _on_same_sites(evaluator: Evaluator, plan: Plan) -> Plan | None:
    """The assignment knows a service share only by its toll, which rises until enough is near."""
    instance = evaluator.instance
    prices = plan.prices.copy()
    toll = instance.by_limit(prices).far
    toll *= 1 + MARKUPS[0]  # a split client ties, and should go near
    for markup in MARKUPS:
        outlets = _outlets(evaluator, dataclasses.replace(plan, prices=prices))
        allowed = allowed_pairs(instance, outlets)
        if whole := evaluator.plan(plan.is_open, allowed=allowed):
            return whole
        if not _is_too_far(instance, allowed & plan.is_open[instance.dc_part, None]):
            return None
        toll += markup * (toll + plan.cost / instance.total_demand)
    return None


def _is_too_far(instance: Instance, serves: Bools) -> bool:
    """`serves` is DCs × orders."""
    if instance.is_far is None:
        return False
    is_near = (serves & ~instance.is_far).any(axis=0)
    return bool(instance.demand[~is_near].sum() > instance.capacity.far[0])


def _outlets(evaluator: Evaluator, plan: Plan) -> Ints:
    """An outlet for each order, by assignment moves at the plan's plant prices."""
    instance = evaluator.instance
    _, client = np.unique(instance.clients, return_inverse=True)  # by order, counted from 0
    open_dcs = np.flatnonzero(plan.is_open[instance.dc_part])
    is_unmet = instance.dcs[open_dcs] == UNMET
    dcs = open_dcs[~is_unmet]
    outlets, outlet_of_dc = np.unique(instance.dcs[dcs], return_inverse=True)

    # The DCs' prices are left out of the costs. They become the first fines instead.
    price = instance.by_limit(plan.prices)
    entry, reach, _ = instance.priced(plan.prices, plan.is_open)
    unit_cost = (entry - price.dc)[open_dcs, None] + reach[open_dcs]
    if instance.limits_dc_products:
        unit_cost -= price.dc_product[:, open_dcs][instance.product].T
    unmet_cost = unit_cost[is_unmet].min(axis=0, initial=np.inf)
    by_outlet = np.tile(unmet_cost, (len(outlets), 1))  # no unit costs more than that
    np.minimum.at(by_outlet, outlet_of_dc, unit_cost[~is_unmet])
    totals = [np.bincount(client, costs * instance.demand) for costs in by_outlet]
    forbidding = FORBIDDING * (plan.cost + np.abs(instance.worth(plan.prices)).sum()) or 1.0
    cost = np.minimum(np.stack(totals, axis=1).astype(float), forbidding)

    def by_load(by_limit: ByLimit) -> Floats:
        """Outlets × loads. All direct deliveries are alike in this, as none has a limit."""
        of_products = (
            by_limit.dc_product if instance.limits_dc_products else by_limit.dc_product[:0]
        )
        by_outlet = np.empty((len(outlets), 1 + len(of_products)))
        by_outlet[outlet_of_dc] = np.vstack([by_limit.dc, of_products]).T[dcs]
        return by_outlet

    volume = _volumes(instance, client)
    packing = Packing(
        cost=cost,
        volume=volume,
        least=by_load(instance.minimums),
        capacity=by_load(instance.capacity),
        first_fines=np.abs(by_load(price)) + LEAST_FINE * forbidding / instance.total_demand,
        most_fine=float(unmet_cost.max()),
        dust=instance.dust,
    )

    # Start where most of a client is delivered, of the outlets that can serve all of it.
    handicap = np.where(cost == forbidding, 2 * volume[:-1, :1], 0.0)
    start = np.argmax(_delivered(instance, plan, client, outlets) - handicap, axis=1)
    chosen = assign(packing, start, evaluator.halt)
    return np.asarray(outlets[chosen[client]])


def _volumes(instance: Instance, client: Ints) -> Floats:
    """As `Packing.volume`. `client` is by order."""
    products = len(instance.inbound) if instance.limits_dc_products else 0
    volume = np.zeros((client.max() + 2, 1 + products))
    volume[:-1, 0] = np.bincount(client, instance.demand)
    if products:
        volume[client, 1 + instance.product] = instance.demand
    return volume


def _delivered(instance: Instance, plan: Plan, client: Ints, outlets: Ints) -> Floats:
    """Clients × outlets: the plan's quantities. `client` is by order, and `outlets` is sorted."""
    is_real = instance.dcs[plan.dc] != UNMET
    outlet = np.searchsorted(outlets, instance.dcs[plan.dc[is_real]])
    delivered = np.zeros((client.max() + 1, len(outlets)))
    np.add.at(delivered, (client[plan.order[is_real]], outlet), plan.quantity[is_real])
    return delivered
