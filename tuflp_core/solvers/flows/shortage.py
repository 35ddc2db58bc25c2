"""The demand that cannot be met even with every site open, and the minimum cut behind it."""

import dataclasses
from typing import NamedTuple

import numpy as np

from tuflp_core.model import SolverError
from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance


class Shortage(NamedTuple):
    amount: float
    is_affected: Bools  # by order
    is_full: Bools  # by limit


def plants_in_reach(instance: Instance) -> Bools:
    """Orders × plants: whether some DC links them."""
    reach = np.zeros((len(instance.plants), len(instance.orders)), bool)
    for product, has_lane in enumerate(np.isfinite(instance.inbound)):
        orders = slice(*instance.starts[product : product + 2])
        for suppliers, costs in zip(has_lane.T, instance.outbound[:, :, orders], strict=True):
            reach[:, orders] |= suppliers[:, None] & np.isfinite(costs)
    return reach.T


def find_shortage(instance: Instance, reach: Bools | None, halt: Flag) -> Shortage | None:
    """Lanes are free and a unit short costs 1, so the prices mark the cut.

    None unless the prices prove a shortage. `reach` is `plants_in_reach`, if some lane is missing.
    """
    free, kind = _without_costs(instance, reach)
    lenient = free.with_unmet(1.0)
    everything = np.ones(len(lenient.fixed_cost), bool)
    if Evaluator(free, halt).plan(everything[2:]):
        return None
    plan, floor = Evaluator(lenient, halt).settle(everything)
    if plan is None:
        raise SolverError("The arithmetic broke down while testing whether all demand can be met.")
    if floor <= 0:
        return None
    entry, costs, _ = lenient.priced(plan.prices)
    is_affected = (entry[:, None] + costs).min(axis=0) > 1e-6
    is_full = np.zeros(len(instance.limits), bool)
    is_full[np.isfinite(instance.limits)] = plan.prices[np.isfinite(lenient.limits)] > 1e-6
    return Shortage(plan.unmet, is_affected[kind], is_full)


def least_unmet(instance: Instance, halt: Flag) -> float:
    """No plan leaves less unmet. Some plan leaves just that, but for max_dcs and single_source."""
    if not (len(instance.plants) and len(instance.dcs)):
        return instance.total_demand
    reach = None if instance.has_every_lane or instance.limits_dcs else plants_in_reach(instance)
    lenient = _without_costs(instance, reach)[0].with_unmet(1.0)
    floor = Evaluator(lenient, halt).settle(np.ones(len(lenient.fixed_cost), bool))[1]
    sizes = instance.limits[instance.dc_part]
    largest = np.sort(sizes[: instance.real_dcs])[::-1][: instance.max_dcs]
    return max(
        floor, float(instance.total_demand - largest.sum() - sizes[instance.real_dcs :].sum())
    )


def _without_costs(instance: Instance, reach: Bools | None) -> tuple[Instance, np.ndarray]:
    """With alike orders merged, and DCs too if they have no limits. Also each order's new place."""
    inbound, outlets, capacity = np.isfinite(instance.inbound), instance.dcs, instance.capacity
    if instance.limits_dcs:
        lanes = np.isfinite(instance.outbound)
    else:
        (products, plants, _), orders = inbound.shape, len(instance.orders)
        lanes = np.ones((1, plants, orders), bool) if reach is None else reach.T[None]
        inbound = np.ones((products, plants, 1), bool)
        outlets = np.zeros(1, np.int64)
        capacity = ByLimit.of(dc=np.full(1, np.inf), plant=capacity.plant, supply=capacity.supply)
    packed = np.packbits(lanes.reshape(-1, lanes.shape[2]), axis=0).T
    keys = np.hstack([instance.product.astype(">u8").view(np.uint8).reshape(-1, 8), packed])
    keys = np.ascontiguousarray(keys).view(f"V{keys.shape[1]}").ravel()
    _, example, kind = np.unique(keys, return_index=True, return_inverse=True)
    outbound = np.ascontiguousarray(np.where(lanes[:, :, example], 0.0, np.inf))
    count = sum(inbound.shape[1:])
    free = dataclasses.replace(
        instance,
        orders=example,
        clients=example,
        product=instance.product[example],
        demand=np.bincount(kind, instance.demand).astype(float),
        fixed_cost=np.zeros(count),
        is_forced=np.ones(count, bool),
        inbound=np.where(inbound, 0.0, np.inf),
        outbound=outbound,
        floors=block_floors(outbound.min(axis=1)),
        has_every_lane=False,
        single_source=False,
        dcs=outlets,
        capacity=capacity,
    )
    return free, kind
