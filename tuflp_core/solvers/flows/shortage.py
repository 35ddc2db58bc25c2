"""The demand that cannot be met even with every site open, and the minimum cut behind it."""

import dataclasses
from typing import NamedTuple

import numpy as np

from tuflp_core.model import SolverError
from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance

LEAST_PRICE = 1e-6  # where a unit short costs 1. Less is the LP's tolerance, and not a price


class Shortage(NamedTuple):
    amount: float
    is_affected: Bools  # by order: all its routes cross the cut
    is_full: Bools  # by limit: it is part of the cut


def plants_in_reach(instance: Instance) -> Bools:
    """Orders × plants: whether some DC links them."""
    reach = np.zeros((len(instance.plants), len(instance.orders)), bool)
    for product, has_lane in enumerate(np.isfinite(instance.inbound)):
        orders = slice(instance.starts[product], instance.starts[product + 1])
        for dc, is_supplier in enumerate(has_lane.T):
            reach[:, orders] |= is_supplier[:, None] & np.isfinite(instance.outbound[dc, :, orders])
    return reach.T


def find_shortage(instance: Instance, reach: Bools | None, halt: Flag) -> Shortage | None:
    """Lanes are free and a unit short costs 1, so the prices mark the cut.

    Minimums and service play no part, and each DC has its largest size.
    None unless the prices prove a shortage. `reach` is `plants_in_reach`, if some lane is missing.
    """
    free, merged_order = _without_costs(instance, reach)
    lenient = free.with_unmet(1.0)
    if Evaluator(free, halt).plan(_every_site(free)):
        return None
    plan, floor = Evaluator(lenient, halt).settle(_every_site(lenient))
    if plan is None:
        raise SolverError("The arithmetic broke down while testing whether all demand can be met.")
    if floor <= 0:
        return None
    entry, costs, _ = lenient.priced(plan.prices)
    is_affected = (entry[:, None] + costs).min(axis=0) > LEAST_PRICE
    # Only infinite limits were merged or added, so the finite ones of the two instances line up.
    is_limited = np.isfinite(instance.capacity.flat)
    instance.by_limit(is_limited).far[:] = False
    is_full = np.zeros(len(is_limited), bool)
    is_full[is_limited] = plan.prices[np.isfinite(lenient.capacity.flat)] > LEAST_PRICE
    return Shortage(plan.unmet, is_affected[merged_order], is_full)


def least_unmet(instance: Instance, halt: Flag) -> float:
    """No plan leaves less unmet. Some plan leaves just that, but for rules that need a search."""
    if len(instance.plants) == 0 or len(instance.dcs) == 0:
        return instance.total_demand
    is_by_dc = instance.limits_dcs or instance.limits_dc_products
    reach = None if instance.has_every_lane or is_by_dc else plants_in_reach(instance)
    free, _ = _without_costs(instance, reach)
    lenient = free.with_unmet(1.0)
    _, floor = Evaluator(lenient, halt).settle(_every_site(lenient))

    # Nor can more be delivered than the largest `max_dcs` DCs hold, with direct deliveries.
    real, direct = np.split(instance.capacity.dc, [instance.real_dcs])
    largest = np.sort(real)[::-1][: instance.max_dcs]
    return max(floor, float(instance.total_demand - largest.sum() - direct.sum()))


def _every_site(instance: Instance) -> Bools:
    return np.ones(len(instance.fixed_cost), bool)


def _without_costs(instance: Instance, reach: Bools | None) -> tuple[Instance, Ints]:
    """With alike orders merged, and DCs too if they have no limits. Also each order's new place."""
    products, plants, _ = instance.inbound.shape
    if instance.limits_dcs or instance.limits_dc_products:
        dcs, limits = instance.dcs, instance.capacity
        capacity = ByLimit.of(
            dc=limits.dc, plant=limits.plant, supply=limits.supply, dc_product=limits.dc_product
        )
        has_inbound, has_outbound = np.isfinite(instance.inbound), np.isfinite(instance.outbound)
        if instance.siting is not None:
            is_fed = has_inbound.any(axis=(0, 1))  # a size that holds nothing has no lanes
            is_smaller = np.arange(len(dcs)) < instance.real_dcs
            is_smaller[instance.siting.least_of_each(np.where(is_fed, -limits.dc, 0))] = False
            has_inbound[:, :, is_smaller] = False
    else:  # one DC stands for all, with a layer of routes for each plant
        dcs = np.zeros(1, np.int64)
        capacity = ByLimit.of(
            dc=np.array([np.inf]), plant=instance.capacity.plant, supply=instance.capacity.supply
        )
        has_inbound = np.ones((products, plants, 1), bool)
        if reach is None:
            has_outbound = np.ones((1, plants, len(instance.orders)), bool)
        else:
            has_outbound = reach.T[None]

    example, merged_order = _alike_orders(instance.product, has_outbound)
    outbound = np.ascontiguousarray(np.where(has_outbound[:, :, example], 0.0, np.inf))
    sites = len(dcs) + plants
    free = dataclasses.replace(
        instance,
        orders=example,
        clients=example,
        product=instance.product[example],
        demand=np.bincount(merged_order, instance.demand).astype(float),
        fixed_cost=np.zeros(sites),
        is_forced=np.ones(sites, bool),
        inbound=np.where(has_inbound, 0.0, np.inf),
        outbound=outbound,
        floors=block_floors(outbound.min(axis=1)),
        has_every_lane=False,
        single_source=False,
        dcs=dcs,
        capacity=capacity,
        least=None,
        closing=None,
        siting=None,
        is_far=None,
        unmet_weights=None,
    )
    return free, merged_order


def _alike_orders(product: Ints, has_outbound: Bools) -> tuple[Ints, Ints]:
    """Groups of orders with the same product and lanes: an example of each, and each order's group.

    An order's key is one string of bytes. The product comes first, with its high byte first, so
    that the groups are sorted by product, as an instance's orders must be.
    """
    product_bytes = product.astype(">u8").view(np.uint8).reshape(-1, 8)
    lane_bytes = np.packbits(has_outbound.reshape(-1, len(product)), axis=0).T
    key_bytes = np.ascontiguousarray(np.hstack([product_bytes, lane_bytes]))
    keys = key_bytes.view(f"V{key_bytes.shape[1]}").ravel()
    _, example, group = np.unique(keys, return_index=True, return_inverse=True)
    return example, group
