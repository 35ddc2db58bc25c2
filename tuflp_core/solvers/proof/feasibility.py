"""Why a network has no plan, in the planner's terms.

Each cause is a `Message`, whose remedies are clauses that `in_words` offers as alternatives.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tuflp_core.model import NO_DC, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.rules.base import Changes, changed_tables
from tuflp_core.solvers.flows.shortage import find_shortage, plants_in_reach
from tuflp_core.solvers.kernels.jit import Flag, compile_kernels
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.prepare import highest_penalty, prepare
from tuflp_core.solvers.proof.rule_conflicts import (
    limits_in_force,
    service_out_of_reach,
    siting_conflicts,
    too_little_in_reach,
)
from tuflp_core.text import Message, Remedy, listing, names, number, plural

MOST_DISTANT_CLIENTS_SHOWN = 5
CHANGE_LIMITS = ("max_openings", "max_closures", "max_changes")

SET_UNMET_COST = Remedy("set_unmet_cost", "set unmet_cost")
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
            causes += _unreached(network, instance.orders[is_unreached])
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
        how = f"within service_distance = {_service_distance(network)}"
        remedy = Remedy("widen_reach", "raise max_dcs or service_distance")
    elif settings.max_distance is None:
        how = "on their lanes"
        remedy = Remedy("widen_reach", "raise max_dcs or add lanes")
    else:
        how = f"within max_distance = {number(settings.max_distance)} {settings.distance_unit}"
        remedy = Remedy("widen_reach", "raise max_dcs or max_distance")
    who = _who(network, orders)
    text = f"With max_dcs = {settings.max_dcs}, no choice of DCs reaches {who} {how}."
    return Message(text, "too_scattered", remedies=(remedy, SET_UNMET_COST))


def _service_distance(network: Network) -> str:
    return f"{number(network.settings.service_distance or 0)} {network.settings.distance_unit}"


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
        f"service_share = {100 * share:.6g}% within {_service_distance(network)}": share,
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
        listed = _ids(network.dcs.ids, forced)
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
            can, need, short = _amounts(network, capacity, demand)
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


def _unreached(network: Network, orders: Ints) -> Iterator[Message]:
    """Why no plant reaches these orders: `max_distance`, or else a lack of lanes."""
    is_closed = network.dcs.has_status("closed")
    if is_closed.all() and not network.direct_leg.exists:
        text = "Every DC is closed, so nothing reaches the clients."
        yield Message(text, "all_closed", remedies=(Remedy("open_a_dc", "let at least one open"),))
        return
    if network.settings.max_distance is not None:
        distance = _nearest_usable(network, orders)
        has_lane = distance < np.inf
        yield from _out_of_range(network, orders[has_lane], distance[has_lane])
        orders = orders[distance == np.inf]
    if not len(orders):
        return
    if network.rates:
        wider = changed_tables(network, [{"rates": {"min_distance": 0, "max_distance": np.inf}}])
        is_unpriced = np.isin(orders, _reached(network.replace(**wider)))
        if is_unpriced.any():
            yield Message(
                f"No rate covers the distances on the way to {_who(network, orders[is_unpriced])}.",
                "beyond_the_rates",
                remedies=(
                    Remedy("widen_rates", "widen a rate's band of distances"),
                    Remedy("add_candidates", "add a DC nearby"),
                    SET_UNMET_COST,
                ),
            )
        if not len(orders := orders[~is_unpriced]):
            return
    conditions = []
    if is_closed.any():
        conditions.append("is not closed")
    if network.plants:
        conditions.append("a plant with capacity can supply")
    if network.dc_products and not network.dc_products.capacity.all():
        conditions.append("may handle the product")
    source = f"a DC that {' and that '.join(conditions)}" if conditions else "a DC"
    lane = "a route" if network.routes is not None else "an outbound lane"
    remedies = (Remedy("add_lanes", f"add {lane} from {source}"), SET_UNMET_COST)
    yield Message(f"Nothing reaches {_who(network, orders)}.", "unreached", remedies=remedies)


def _reached(network: Network) -> Ints:
    """The orders that some plant can reach."""
    instance = prepare(network)
    return np.asarray(instance.orders[plants_in_reach(instance).any(axis=1)])


def _nearest_usable(network: Network, orders: Ints) -> Floats:
    """For each order, the shortest last lane that could serve it but for max_distance."""
    free = prepare(network.with_settings(max_distance=None))
    position_in_free = np.empty(len(network.orders), np.int64)
    position_in_free[free.orders] = np.arange(len(free.orders))
    entry, reach, _ = free.priced(free.zero_prices())
    client, product = network.orders.client[orders], network.orders.product[orders]
    nearest = np.full(len(orders), np.inf)
    for dc in np.flatnonzero(entry < np.inf).tolist():
        if dc < free.real_dcs:
            leg, origin = network.outbound_leg, free.dcs[dc]
        else:  # after the real DCs, one stands in for the direct lanes of each plant
            leg, origin = network.direct_leg, free.plants[dc - free.real_dcs]
        serves = reach[dc, position_in_free[orders]] < np.inf
        distance = leg.distance(np.full(serves.sum(), origin), client[serves], product[serves])
        nearest[serves] = np.minimum(nearest[serves], distance)
    return nearest


def _out_of_range(network: Network, orders: Ints, distance: Floats) -> Iterator[Message]:
    """The farthest few, a line each, then the others, and then the remedies for them all."""
    unit = network.settings.distance_unit
    limit = network.settings.max_distance or 0
    farthest_first = np.argsort(-distance, kind="stable")
    source = "DC or plant" if network.direct_leg.exists else "DC"
    for at in farthest_first[:MOST_DISTANT_CLIENTS_SHOWN].tolist():
        yield Message(
            f"The nearest usable {source} for {_who(network, orders[at : at + 1])} is "
            f"{number(distance[at], 4)} {unit} away, and max_distance is {number(limit)} {unit}.",
            "out_of_range",
            values={"distance": float(distance[at]), "max_distance": limit},
        )
    others = orders[farthest_first[MOST_DISTANT_CLIENTS_SHOWN:]]
    if len(others):
        yield Message(f"Also out of range: {_who(network, others)}.", "out_of_range")
    if len(orders):
        farther = Remedy("raise_max_distance", "raise max_distance")
        nearer = Remedy("add_candidates", "add a DC nearby")
        yield Message("", "out_of_range", remedies=(farther, nearer, SET_UNMET_COST))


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
        listed = _ids(network.plants.ids, full_plants)
        sources.append(f"{plural('plant', len(full_plants))} {listed}")
    if len(full_dcs):
        sources.append(f"{plural('DC', len(full_dcs))} {_ids(network.dcs.ids, full_dcs)}")
    demand = instance.demand[shortage.is_affected].sum()
    capacity = demand - shortage.amount
    can, need, short = _amounts(network, capacity, demand)
    limit = network.settings.max_distance
    within = "" if limit is None else f" within max_distance = {number(limit)}"
    if network.settings.service_share == 1:
        within = f" within service_distance = {_service_distance(network)}"
    who = _who(network, instance.orders[shortage.is_affected])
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
    most = f"{number(demand[clients].max())} {network.settings.unit}".strip()
    yield Message(
        f"With single_source, no one DC has the lanes and the capacity for all that "
        f"{_ids(network.clients.ids, clients)} needs (up to {most}).",
        "too_large_for_one_dc",
        remedies=(
            Remedy("add_capacity", "add capacity or lanes"),
            Remedy("allow_splits", "turn single_source off"),
            SET_UNMET_COST,
        ),
    )


def _ids(ids: Sequence[str], positions: Ints) -> str:
    return names([ids[position] for position in np.unique(positions).tolist()])


def _who(network: Network, orders: Ints) -> str:
    """The clients of these orders, and their products unless that is all of them."""
    clients = network.orders.client[orders]
    products = np.unique(network.orders.product[orders])
    count = len(np.unique(clients))
    listed = _ids(network.clients.ids, clients)
    who = f"client {listed}" if count == 1 else f"{count:,} clients ({listed})"
    if len(products) < len(network.products):
        who += f" with {_ids(network.products, products)}"
    return who


def _amounts(network: Network, can: float, need: float) -> list[str]:
    """The capacity, the demand and the shortfall, each with its unit."""
    digits = 6 if need - can > 1e-4 * need else 15  # enough to tell the two apart
    figures = [number(can, digits), number(need, digits), number(need - can)]
    return [f"{figure} {network.settings.unit}".strip() for figure in figures]
