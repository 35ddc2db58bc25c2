"""Randomised greedy starts, and the repair of open sets that break a rule."""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.greedy import cost_alone, greedy_open_set
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.search.local_search import descent
from tuflp_core.solvers.search.siting_moves import allowed_set_near, fit_sizes, keep_some_existing


def construct(
    evaluator: Evaluator, prices: Floats, alpha: float, rng: np.random.Generator
) -> Plan | None:
    """Open DCs as if plant capacity could be bought at `prices`, then find the true flows."""
    instance = evaluator.instance
    dcs, plants = instance.dc_part, instance.plant_part
    is_open = instance.is_forced.copy()
    price = instance.by_limit(prices.copy())
    price.dc[:] = price.dc_product[:] = 0  # they belong to another set of DCs
    if instance.chooses_plants:
        _top_up(instance, is_open, plants, instance.inbound.min(axis=0), alpha, rng)
        price.plant[~is_open[plants]] = 0

    entry, reach, floors = priced = instance.priced(price.flat, is_open)
    fixed_cost = np.maximum(instance.fixed_cost[dcs], 0)
    most_open = instance.max_dcs
    if instance.siting is not None:
        most_open, is_barred = keep_some_existing(instance, instance.siting, is_open, alpha, rng)
        fixed_cost[is_barred] = np.inf
    alone, through = cost_alone(entry, reach, floors, instance.demand, fixed_cost)
    if np.isfinite(alone).all():  # else the plants cannot do, which is for the repair
        stand_ins = len(instance.dcs) - instance.real_dcs
        is_open[dcs] |= greedy_open_set(
            entry,
            reach,
            floors,
            instance.demand,
            fixed_cost,
            is_forced=is_open[dcs],
            most_open=most_open + stand_ins,
            alone=alone,
            through=through,
            alpha=alpha,
            uniforms=rng.random(len(entry)),
            halt=evaluator.halt,
        )
    if instance.siting is not None:
        fit_sizes(instance, instance.siting, is_open, priced)
    if instance.limits_dcs:
        _top_up(instance, is_open, dcs, entry[:, None] + reach, alpha, rng)
    return repaired(evaluator, is_open, price.flat)


def greedy_plan(evaluator: Evaluator) -> Plan | None:
    """A quick plan that no seed changes, to tell the size of the network's costs."""
    instance = evaluator.instance
    plan = construct(evaluator, instance.zero_prices(), 0.0, np.random.default_rng(0))
    if plan is not None:
        return plan
    every_site = np.ones(len(instance.fixed_cost), bool)
    return evaluator.plan(_within_count(instance, every_site))


def _top_up(
    instance: Instance,
    is_open: Bools,
    echelon: slice,
    costs: Floats,
    alpha: float,
    rng: np.random.Generator,
) -> None:
    """Open DCs, or plants, until they can hold the demand: from a candidate list by cost per unit.

    `costs` has a row for each of the echelon's sites: its unit costs to those that it could serve.
    """
    is_chosen = is_open[echelon]  # a view, so this changes `is_open`
    is_real = np.append(instance.dcs, instance.plants)[echelon] != UNMET
    capacity = np.minimum(instance.capacity.site[echelon], instance.total_demand)
    size = np.where(is_real, capacity, 0.0)
    if size[is_chosen].sum() >= instance.total_demand:
        return

    # A site of the mean size serves this share of all, so judge each by its nearest such share.
    share = size.mean() / instance.total_demand
    last = int(share * (costs.shape[1] - 1))
    near = np.partition(costs, last, axis=1)[:, : last + 1]
    lanes = np.isfinite(near).sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):  # only for sites that are no candidates
        mean_lane = near.sum(axis=1, where=near < np.inf) / lanes
        unit_cost = instance.fixed_cost[echelon] / size + mean_lane

    is_candidate = ~is_chosen & (lanes > 0)
    if instance.siting is not None and echelon == instance.dc_part:  # one size of each closed DC
        siting, is_usable = instance.siting, is_candidate.copy()
        is_candidate[:] = False
        best = siting.least_of_each(np.where(is_usable, unit_cost, np.inf))
        is_candidate[best] = is_usable[best] & (siting.by_place(is_chosen) == 0)
    candidates = np.flatnonzero(is_candidate).tolist()
    while candidates and size[is_chosen].sum() < instance.total_demand:
        scores = unit_cost[candidates]
        listed = np.flatnonzero(scores <= scores.min() + alpha * np.ptp(scores))
        drawn = int(rng.random() * len(listed))
        place = listed[drawn] if alpha > 0 else listed[0]  # at α = 0 no seed may matter
        is_chosen[candidates.pop(place)] = True


def repaired(evaluator: Evaluator, is_open: Bools, prices: Floats | None = None) -> Plan | None:
    """A plan at or near this open set. Only rules that need a search can leave it without one."""
    instance = evaluator.instance
    is_open = _within_count(instance, is_open | instance.is_forced)
    if plan := evaluator.plan(is_open, prices):
        return plan

    # Allow unmet demand at a great cost, and descend until none is left.
    lenient = evaluator.lenient
    is_own_site = np.ones(len(lenient.instance.fixed_cost), bool)
    is_own_site[lenient.instance.dc_part][-1] = False  # the stand-ins that it adds come last
    is_own_site[lenient.instance.plant_part][-1] = False
    with_stand_ins = ~is_own_site
    with_stand_ins[is_own_site] = is_open
    start = lenient.plan(with_stand_ins)
    if start is None and instance.least is not None:  # the minimums are to blame
        with_stand_ins[is_own_site] = _within_count(instance, instance.is_forced.copy())
        start = lenient.plan(with_stand_ins)
    for step in descent(lenient, start) if start else ():
        if not step.unmet:
            is_open = step.is_open[is_own_site]
            if plan := evaluator.plan(is_open):
                return plan

    # The last resort is to open all that the rules allow.
    if instance.max_dcs >= instance.real_dcs:
        is_open[instance.dc_part] = True
    is_open[instance.plant_part] = True
    return evaluator.plan(_within_count(instance, is_open))


def _within_count(instance: Instance, is_open: Bools) -> Bools:
    """Open the DCs that cost least for their capacity, or close those that cost most. In place."""
    if instance.allows(is_open):
        return is_open
    if instance.siting is not None:
        is_open[: instance.real_dcs] = allowed_set_near(instance, instance.siting, is_open)
        return is_open
    count = instance.count(is_open)
    real = slice(0, instance.real_dcs)
    size = np.minimum(instance.capacity.dc[real], instance.total_demand)
    cheapest_first = np.argsort(instance.fixed_cost[real] / size, kind="stable")
    if count < instance.min_dcs:
        closed = cheapest_first[~is_open[cheapest_first]]
        is_open[closed[: instance.min_dcs - count]] = True
    if count > instance.max_dcs:
        may_close = is_open & ~instance.is_forced
        dearest_first = cheapest_first[may_close[cheapest_first]][::-1]
        is_open[dearest_first[: count - instance.max_dcs]] = False
    return is_open
