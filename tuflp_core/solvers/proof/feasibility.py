"""Why a network has no plan, in the planner's terms.

Each cause is a `Message`, whose remedies are clauses that `in_words` offers as alternatives.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tuflp_core.model import NO_DC, Network
from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.model.rules.base import Changes, changed_tables, in_units
from tuflp_core.solvers.flows.shortage import find_shortage, plants_in_reach
from tuflp_core.solvers.kernels.jit import Flag, compile_kernels
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.prepare import highest_penalty, prepare
from tuflp_core.solvers.proof.cause_words import (
    SET_UNMET_COST,
    listed_ids,
    service_distance_text,
    shortfall_figures,
    who_orders,
)
from tuflp_core.solvers.proof.rule_conflicts import (
    limits_in_force,
    service_out_of_reach,
    siting_conflicts,
    too_little_in_reach,
)
from tuflp_core.solvers.proof.unreached import why_unreached
from tuflp_core.text import Message, Remedy, listing, number, plural

CHANGE_LIMITS = ("max_openings", "max_closures", "max_changes")

ADD_CAPACITY = Remedy("add_capacity", "add capacity")
RAISE_MAX_DCS = Remedy("raise_max_dcs", "raise max_dcs")
LOWER_MIN_DCS = Remedy("lower_min_dcs", "lower min_dcs")


def why_infeasible(network: Network) -> str:
    """Why the network has no plan, if that shows without a search.

    The text has a line for each cause, with names, numbers and what to do. Where it is empty a plan
    exists, unless `max_dcs`, `single_source`, a limit on changes, a minimum throughput or a service
    share rules it out: only `solve` can tell that.
    """
    compile_kernels()
    return diagnose(network, prepare(network), _never_halt())


def causes_of_infeasibility(network: Network) -> list[Message]:
    """What `solve` says of a network that it has found to be infeasible, as data."""
    instance = prepare(network)
    return _evident_causes(network, instance, _never_halt()) or [_conflict(network, instance)]


def diagnose(network: Network, instance: Instance, halt: Flag) -> str:
    """As `why_infeasible`, for a solver that has the instance already."""
    return in_words(_evident_causes(network, instance, halt))


def conflict(network: Network, instance: Instance, too_scattered: Ints | None = None) -> str:
    """For a network that only a search has shown to be infeasible.

    `too_scattered` are orders of the instance, of which no `max_dcs` DCs reach all.
    """
    if too_scattered is None:
        return in_words([_conflict(network, instance)])
    return in_words([_too_scattered(network, instance.orders[too_scattered])])


def in_words(causes: Iterable[Message]) -> str:
    """A line for each cause, which ends in its remedies: "Add capacity, or set unmet_cost."."""
    lines = [f"{cause.text} {_any_of(cause.remedies)}".strip() for cause in causes]
    return "\n".join(lines)


def _any_of(remedies: Sequence[Remedy]) -> str:
    if not remedies:
        return ""
    *others, last = [remedy.text for remedy in remedies]
    sentence = f"{', '.join(others)}, or {last}." if others else f"{last}."
    return sentence[0].upper() + sentence[1:]


def _never_halt() -> Flag:
    return np.zeros(1, np.uint8)


def _evident_causes(network: Network, instance: Instance, halt: Flag) -> list[Message]:
    """The cheap tests come first. The later ones would only restate what those find."""
    causes = list(_counts(network)) or list(siting_conflicts(network, instance))
    may_go_short = highest_penalty(network) is not None
    if not len(instance.orders) or (may_go_short and instance.unmet_weights is None):
        return causes + list(service_out_of_reach(network, instance))  # no demand has to be met
    if may_go_short:
        needed = _what_must_be_met(network)
        causes = causes or _evident_causes(needed, prepare(needed), halt)
    elif network.settings.service_share == 1:  # which cuts lanes, and is then to blame for that
        causes += service_out_of_reach(network, instance)
        causes = causes or _shortages(network, instance, [], halt)
    else:
        causes = _shortages(network, instance, causes, halt)
    return causes or list(service_out_of_reach(network, instance))


def _what_must_be_met(network: Network) -> Network:
    """Without the demand that may go unmet, nor the rules that such demand can help to keep."""
    must_be_met, orders = np.isinf(network.unmet_costs), network.orders
    changes: Changes = {
        "clients": {"demand": network.clients.demand * must_be_met, "unmet_cost": np.nan},
        "demand": {"quantity": orders.quantity * must_be_met[orders.client]},
        "dcs": {"min_throughput": 0},
        "sizes": {"min_throughput": np.nan},
        "settings": {"service_share": None},
    }
    return network.replace(**changed_tables(network, [changes]))


def _shortages(
    network: Network, instance: Instance, causes: list[Message], halt: Flag
) -> list[Message]:
    """`causes`, and why some demand cannot be met, where all has to be."""
    causes = [*causes, *_totals(network, instance)]
    if not causes:
        causes += too_little_in_reach(network, instance)
    reach = None if instance.has_every_lane else plants_in_reach(instance)
    if reach is not None and len(instance.plants):
        is_unreached = ~reach.any(axis=1)
        if is_unreached.any():
            causes += why_unreached(network, instance.orders[is_unreached])
    # With every lane and no limits by product, enough capacity in total is enough.
    limits_products = instance.limits_supply or instance.limits_dc_products
    if not causes and (reach is not None or limits_products):
        causes += _bottleneck(network, instance, reach, halt)
    if not causes and instance.single_source:
        causes += _too_large(network, instance)
    return causes


def _too_scattered(network: Network, orders: Ints) -> Message:
    settings = network.settings
    if settings.service_share == 1:
        how = f"within service_distance = {service_distance_text(network)}"
        remedy = Remedy("widen_reach", "raise max_dcs or service_distance")
    elif settings.max_distance is None:
        how = "on their lanes"
        remedy = Remedy("widen_reach", "raise max_dcs or add lanes")
    else:
        how = f"within max_distance = {number(settings.max_distance)} {settings.distance_unit}"
        remedy = Remedy("widen_reach", "raise max_dcs or max_distance")
    who = who_orders(network, orders)
    text = f"With max_dcs = {settings.max_dcs}, no choice of DCs reaches {who} {how}."
    return Message(text, "too_scattered", remedies=(remedy, SET_UNMET_COST))


def _conflict(network: Network, instance: Instance) -> Message:
    """Name every rule that could be to blame."""
    settings = network.settings
    share = settings.service_share or 0
    limits_plants = np.isfinite(instance.capacity.plant).any() or instance.limits_supply
    rules = {
        f"max_dcs = {settings.max_dcs}": instance.max_dcs < instance.real_dcs,
        f"min_dcs = {settings.min_dcs}": instance.min_dcs and instance.least is not None,
        **dict.fromkeys(limits_in_force(network, CHANGE_LIMITS), True),
        "single_source": settings.single_source,
        f"max_distance = {number(settings.max_distance or 0)}": settings.max_distance is not None,
        f"service_share = {100 * share:.6g}% within {service_distance_text(network)}": share,
        "the DCs' minimum throughputs": instance.least is not None,
        "the DCs' capacities": np.isfinite(instance.capacity.dc).any(),
        "the DCs' limits by product": instance.limits_dc_products,
        "the plants' capacities": limits_plants,
        "the lanes that exist": not instance.has_every_lane,
    }
    listed = listing([rule for rule, applies in rules.items() if applies]) or "the rules"
    relax = Remedy("relax_a_rule", "relax one of them")
    if share or instance.least is not None:  # leaving demand unmet may not help with those
        return Message(f"No plan keeps to {listed}.", "conflict", remedies=(relax,))
    text = f"No plan meets all the demand within {listed}."
    return Message(text, "conflict", remedies=(relax, SET_UNMET_COST))


def _counts(network: Network) -> Iterator[Message]:
    """`min_dcs`, `max_dcs` and the DCs' statuses may contradict each other."""
    least = network.settings.min_dcs or 0
    most = network.settings.max_dcs
    usable = (~network.dcs.has_status("closed")).sum()
    forced = np.flatnonzero(network.dcs.has_status("open"))
    if least > usable:
        yield Message(
            f"min_dcs is {least}, but only {usable} may open.",
            "too_few_candidates",
            remedies=(LOWER_MIN_DCS, Remedy("add_candidates", "add candidates")),
        )
    if most is not None and least > most:
        text = f"min_dcs is {least}, above max_dcs of {most}."
        yield Message(text, "min_above_max", remedies=(LOWER_MIN_DCS, RAISE_MAX_DCS))
    if most is not None and len(forced) > most:
        listed = listed_ids(network.dcs.ids, forced)
        yield Message(
            f"max_dcs is {most}, but {len(forced)} DCs have the status open: {listed}.",
            "too_many_forced",
            remedies=(RAISE_MAX_DCS, Remedy("free_dcs", "make some of them candidates")),
        )


def _totals(network: Network, instance: Instance) -> Iterator[Message]:
    """The capacity of all the plants, or of all the DCs, may be less than all the demand."""
    plants, dcs = network.plants, network.largest_dcs
    demand = instance.total_demand

    def shortfall(subject: str, capacity: float, *remedies: Remedy) -> Iterator[Message]:
        if demand - capacity > instance.dust:
            can, need, short = shortfall_figures(network, capacity, demand)
            yield Message(
                f"{subject} {can} but clients need {need}: {short} short.",
                "too_little_capacity",
                values={"capacity": float(capacity), "demand": demand},
                remedies=(*remedies, ADD_CAPACITY, SET_UNMET_COST),
            )

    if plants:
        yield from shortfall("Plants can make", plants.capacity[plants.can_ship].sum())
    largest_first = np.sort(dcs.capacity[dcs.can_ship])[::-1]
    has_direct_lanes = NO_DC in instance.dcs  # those need no DC's capacity
    if has_direct_lanes or not len(largest_first):
        return
    yield from shortfall("DCs can handle", largest_first.sum())
    most = network.settings.max_dcs
    if most is not None and largest_first.sum() >= demand:
        subject = f"With max_dcs = {most}, the largest DCs can handle"
        yield from shortfall(subject, largest_first[:most].sum(), RAISE_MAX_DCS)


def _bottleneck(
    network: Network, instance: Instance, reach: Bools | None, halt: Flag
) -> Iterator[Message]:
    """Some clients may need more than the only sites that reach them can supply."""
    shortage = find_shortage(instance, reach, halt)
    if shortage is None:
        return
    is_full = instance.by_limit(shortage.is_full)
    full_plants = instance.plants[is_full.plant | is_full.supply.any(axis=0)]
    full_dcs = instance.dcs[is_full.dc | is_full.dc_product.any(axis=0)]
    sources = []
    if len(full_plants):
        listed = listed_ids(network.plants.ids, full_plants)
        sources.append(f"{plural('plant', len(full_plants))} {listed}")
    if len(full_dcs):
        sources.append(f"{plural('DC', len(full_dcs))} {listed_ids(network.dcs.ids, full_dcs)}")
    demand = instance.demand[shortage.is_affected].sum()
    capacity = demand - shortage.amount
    can, need, short = shortfall_figures(network, capacity, demand)
    limit = network.settings.max_distance
    within = "" if limit is None else f" within max_distance = {number(limit)}"
    if network.settings.service_share == 1:
        within = f" within service_distance = {service_distance_text(network)}"
    who = who_orders(network, instance.orders[shortage.is_affected])
    yield Message(
        f"Only {' and '.join(sources)} can supply {who}{within}. That is a capacity of {can} for "
        f"a demand of {need}: {short} short.",
        "bottleneck",
        values={"capacity": float(capacity), "demand": float(demand)},
        remedies=(
            Remedy("add_capacity", "add capacity there"),
            Remedy("add_lanes", "add lanes from elsewhere"),
            SET_UNMET_COST,
        ),
    )


def _too_large(network: Network, instance: Instance) -> Iterator[Message]:
    """Clients for which no one outlet has both the lanes and the capacity.

    An outlet is a DC, or the direct lanes of all plants together: their stand-in DCs share NO_DC.
    """
    entry, reach, _ = instance.priced(instance.zero_prices())
    demand = network.clients.demand
    fits = np.zeros(len(network.clients), bool)
    for outlet in np.unique(instance.dcs):
        dcs = np.flatnonzero(instance.dcs == outlet)
        misses_order = np.isinf(entry[dcs, None] + reach[dcs]).all(axis=0)
        serves_all = np.bincount(instance.clients, misses_order, len(demand)) == 0
        fits |= serves_all & (demand <= instance.capacity.dc[dcs].max() + instance.dust)
    clients = np.flatnonzero(~fits & (demand > 0))
    if not len(clients):
        return
    most = in_units(network, demand[clients].max())
    yield Message(
        f"With single_source, no one DC has the lanes and the capacity for all that "
        f"{listed_ids(network.clients.ids, clients)} needs (up to {most}).",
        "too_large_for_one_dc",
        remedies=(
            Remedy("add_capacity", "add capacity or lanes"),
            Remedy("allow_splits", "turn single_source off"),
            SET_UNMET_COST,
        ),
    )
