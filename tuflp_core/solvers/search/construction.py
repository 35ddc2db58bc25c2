"""Randomised greedy starts, and the repair of open sets that break a rule."""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.screening import cost_alone, greedy_open_set
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.search.local_search import descent


def construct(
    evaluator: Evaluator, prices: Floats, alpha: float, rng: np.random.Generator
) -> Plan | None:
    """Open DCs as if plant capacity could be bought at `prices`, then find the true flows."""
    instance = evaluator.instance
    dcs, plants, is_open = instance.dc_part, instance.plant_part, instance.is_forced.copy()
    prices = np.concatenate([np.zeros(len(instance.dcs)), prices[len(instance.dcs) :]])
    if instance.chooses_plants:
        _top_up(instance, is_open, plants, instance.inbound.min(axis=0), alpha, rng)
        prices[plants] *= is_open[plants]
    entry, reach, floors = instance.priced(prices, is_open)
    problem = entry, reach, floors, instance.demand, instance.fixed_cost[dcs]
    alone, through = cost_alone(*problem)
    if np.isfinite(alone).all():  # else the plants cannot do, which is for the repair
        most = instance.max_dcs + len(instance.dcs) - instance.real_dcs
        is_open[dcs] |= greedy_open_set(
            *problem,
            is_open[dcs],
            most,
            alone,
            through,
            alpha,
            rng.random(len(entry)),
            evaluator.halt,
        )
    if instance.limits_dcs:
        _top_up(instance, is_open, dcs, entry[:, None] + reach, alpha, rng)
    return repaired(evaluator, is_open, prices)


def greedy_plan(evaluator: Evaluator) -> Plan | None:
    """A quick plan that no seed changes, to tell the size of the network's costs."""
    instance = evaluator.instance
    plan = construct(evaluator, np.zeros(len(instance.limits)), 0.0, np.random.default_rng(0))
    return plan or evaluator.plan(_within_count(instance, np.ones(len(instance.fixed_cost), bool)))


def _top_up(
    instance: Instance,
    is_open: Bools,
    part: slice,
    costs: Floats,
    alpha: float,
    rng: np.random.Generator,
) -> None:
    """Open sites until they can hold the demand, from a candidate list by their cost per unit.

    `costs` has each site's unit costs to those that it could serve.
    """
    is_real = np.append(instance.dcs, instance.plants)[part] != UNMET
    size = np.minimum(instance.limits[part], instance.total_demand) * is_real
    if size[is_open[part]].sum() >= instance.total_demand:
        return
    share = size.mean() / instance.total_demand
    near = np.partition(costs, last := int(share * (costs.shape[1] - 1)), axis=1)[:, : last + 1]
    lanes = np.isfinite(near).sum(axis=1)
    useful = np.flatnonzero(~is_open[part] & (lanes > 0)).tolist()
    with np.errstate(divide="ignore", invalid="ignore"):
        rate = instance.fixed_cost[part] / size + near.sum(axis=1, where=near < np.inf) / lanes
    while useful and size[is_open[part]].sum() < instance.total_demand:
        rates = rate[useful]
        listed = np.flatnonzero(rates <= rates.min() + alpha * np.ptp(rates))
        is_open[part][useful.pop(listed[int(rng.random() * len(listed) * (alpha > 0))])] = True


def repaired(evaluator: Evaluator, is_open: Bools, prices: Floats | None = None) -> Plan | None:
    """A plan at or near this open set. Only `max_dcs` can leave a feasible network without one."""
    instance = evaluator.instance
    is_open = _within_count(instance, is_open | instance.is_forced)
    if plan := evaluator.plan(is_open, prices):
        return plan
    lenient, ends = evaluator.lenient, [len(instance.dcs), len(is_open)]
    start = lenient.plan(np.insert(is_open, ends, True))
    for step in descent(lenient, start) if start else ():
        if (lenient.instance.dcs[step.dc] != UNMET).all():
            is_open = np.delete(step.is_open, [ends[0], ends[1] + 1])
            if plan := evaluator.plan(is_open):
                return plan
    if instance.max_dcs >= instance.real_dcs:
        return evaluator.plan(np.ones(len(is_open), bool))
    is_open[instance.plant_part] = True
    return evaluator.plan(is_open)


def _within_count(instance: Instance, is_open: Bools) -> Bools:
    """Open the DCs that cost least for their capacity, or close those that cost most."""
    count, real = instance.count(is_open), slice(0, instance.real_dcs)
    if not instance.min_dcs <= count <= instance.max_dcs:
        size = np.minimum(instance.limits[real], instance.total_demand)
        ranked = np.argsort(instance.fixed_cost[real] / size, kind="stable")
        is_open[ranked[~is_open[ranked]][: max(0, instance.min_dcs - count)]] = True
        optional = ranked[(is_open & ~instance.is_forced)[ranked]][::-1]
        is_open[optional[: max(0, count - instance.max_dcs)]] = False
    return is_open
