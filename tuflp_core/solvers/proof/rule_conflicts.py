"""Limits on changes, minimums and service shares that evidently cannot be kept."""

import math
from collections.abc import Iterator

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Bools, where
from tuflp_core.model.check import ROUNDING
from tuflp_core.model.rules.base import in_units
from tuflp_core.solvers.problem.candidates import dc_candidates
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.text import Message, Remedy, counted, listing, names, number

COUNT_LIMITS = ("min_dcs", "max_dcs", "max_openings", "max_closures", "max_changes")
MOST_CLIENTS_NAMED = 5

NONE_EXISTS = " No DC is marked as existing, so each one counts as an opening."

ALLOW_MORE_CHANGES = Remedy("allow_more_changes", "allow more changes")
LOWER_MINIMUM = Remedy("lower_min_throughput", "lower a minimum throughput")


def limits_in_force(network: Network, keys: tuple[str, ...] = COUNT_LIMITS) -> list[str]:
    values = {key: getattr(network.settings, key) for key in keys}
    if not values.get("min_dcs"):  # 0 asks for nothing
        values.pop("min_dcs", None)
    return [f"{key} = {value}" for key, value in values.items() if value is not None]


def siting_conflicts(network: Network, instance: Instance) -> Iterator[Message]:
    """No set of DCs may be allowed, or each may have minimums above all the demand."""
    if instance.siting is None and instance.least is None:
        return
    candidates, siting = dc_candidates(network)
    is_open = siting.cheapest_set(candidates.least)
    if is_open is None:
        yield _too_many_changes(network)
        return
    least = float(candidates.least[is_open].sum())
    if least > instance.total_demand + instance.dust:
        dcs = candidates.position[is_open & (candidates.least > 0)]
        limits = limits_in_force(network)
        under = f" under {listing(limits)}" if limits else ""
        yield Message(
            f"The DCs that have to be open{under} need a throughput of at least "
            f"{in_units(network, least)} ({names([network.dcs.ids[dc] for dc in dcs])}), but all "
            f"the demand is {in_units(network, instance.total_demand)}.",
            "minimums_above_demand",
            values={"least": least, "demand": instance.total_demand},
            remedies=(LOWER_MINIMUM, Remedy("free_dcs", "let a DC close")),
        )


def too_little_in_reach(network: Network, instance: Instance) -> Iterator[Message]:
    """With limits on changes, the DCs that may be open together may hold less than the demand."""
    siting = instance.siting
    if siting is None or not siting.limits_changes or len(instance.dcs) > instance.real_dcs:
        return
    can_ship = np.isfinite(instance.inbound).any(axis=(0, 1))
    size = np.where(can_ship, np.minimum(instance.capacity.dc, instance.total_demand), 0.0)
    capacity = float(size[siting.cheapest_set(-size)].sum())
    if (short := instance.total_demand - capacity) > instance.dust:
        yield Message(
            f"With {listing(limits_in_force(network))}, the DCs can handle at most "
            f"{in_units(network, capacity)} but clients need "
            f"{in_units(network, instance.total_demand)}: {in_units(network, short)} short."
            + ("" if network.existing_dcs.any() else NONE_EXISTS),
            "too_little_capacity",
            values={"capacity": capacity, "demand": instance.total_demand},
            remedies=(ALLOW_MORE_CHANGES, Remedy("add_capacity", "add capacity")),
        )


def service_out_of_reach(network: Network, instance: Instance) -> Iterator[Message]:
    """Too much of the demand may have no site near it, even with every one open."""
    share, demand = network.settings.service_share, instance.total_demand
    if not share or not demand:
        return
    is_remote = ~_has_near_source(instance)
    remote = float(instance.demand[is_remote].sum())
    if remote <= (1 - share + ROUNDING) * demand:
        return
    best = 1 - remote / demand
    by_client = np.bincount(instance.clients[is_remote], instance.demand[is_remote])
    largest_first = np.argsort(-by_client, kind="stable")[: np.count_nonzero(by_client)]
    who = names(
        [network.clients.ids[client] for client in largest_first.tolist()], MOST_CLIENTS_NAMED
    )
    within = f"{number(network.settings.service_distance or 0)} {network.settings.distance_unit}"
    has_modes = any(
        leg.lanes and leg.lanes.has_twins for leg in network.legs if leg.name != "inbound"
    )
    by_mode = ", with each lane at its cheapest mode" if has_modes else ""
    yield Message(
        f"Even with every DC open, only {math.floor(1000 * best + 1e-9) / 10:g}% of demand can be "
        f"delivered within {within}, and service_share is {100 * share:.6g}%. "
        f"No usable DC is that near to {who}{by_mode}.",
        "service_out_of_reach",
        values={"share": best, "service_share": share},
        remedies=(
            Remedy("lower_service_share", "lower service_share"),
            Remedy("raise_service_distance", "raise service_distance"),
            Remedy("add_candidates", "add a DC nearby"),
        ),
    )


def _has_near_source(instance: Instance) -> Bools:
    """By order. At a share of 1 the far lanes are missing already."""
    entry, reach, _ = instance.priced(instance.zero_prices())
    is_usable = np.isfinite(reach) & (np.isfinite(entry) & (instance.dcs != UNMET))[:, None]
    if instance.is_far is not None:
        is_usable &= ~instance.is_far
    return np.asarray(is_usable.any(axis=0))


def _too_many_changes(network: Network) -> Message:
    dcs, exists = network.dcs, network.existing_dcs
    facts = [f"Today there {'is' if exists.sum() == 1 else 'are'} {counted(exists.sum(), 'DC')}."]
    for is_changed, change in (
        (dcs.has_status("open") & ~exists, "open"),
        (dcs.has_status("closed") & exists, "close"),
    ):
        if is_changed.any():
            listed = names([dcs.ids[dc] for dc in where(is_changed)])
            facts.append(f"By status, {listed} must {change}.")
    text = f"No choice of DCs keeps to {listing(limits_in_force(network))}. {' '.join(facts)}"
    remedies = [ALLOW_MORE_CHANGES]
    if len(facts) > 1:
        remedies.append(Remedy("free_dcs", "make a DC a candidate"))
    return Message(text, "too_many_changes", remedies=tuple(remedies))
