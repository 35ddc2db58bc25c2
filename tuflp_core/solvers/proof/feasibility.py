"""Why a network has no plan, in the planner's terms."""

from collections.abc import Iterator, Sequence

import numpy as np

from tuflp_core.model import NO_DC, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flows.shortage import find_shortage, plants_in_reach
from tuflp_core.solvers.kernels.jit import Flag, compile_kernels
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.text import listing, names, number

MOST_DISTANT_CLIENTS_SHOWN = 5


def why_infeasible(network: Network) -> str:
    """The cause, with names and numbers, if it shows without a search.

    Where this is empty a plan exists, unless `max_dcs` or `single_source` rule it out.
    """
    compile_kernels()
    return diagnose(network, prepare(network), np.zeros(1, np.uint8))


def diagnose(network: Network, instance: Instance, halt: Flag) -> str:
    causes = list(_counts(network))
    if network.settings.unmet_cost is None and len(instance.orders):
        causes += _totals(network, instance)
        reach = None if instance.has_every_lane else plants_in_reach(instance)
        if reach is not None and len(instance.plants) and not reach.any(axis=1).all():
            causes += _unreached(network, instance.orders[~reach.any(axis=1)])
        if not causes and (reach is not None or instance.limits_supply):
            causes += _bottleneck(network, instance, reach, halt)
        if not causes and instance.single_source:
            causes += _too_large(network, instance)
    return "\n".join(causes)


def conflict(network: Network, instance: Instance, too_scattered: Ints | None = None) -> str:
    """For a network that only a search has shown to be infeasible."""
    settings = network.settings
    if too_scattered is not None:
        who, limit = _who(network, instance.orders[too_scattered]), settings.max_distance
        within = f"within max_distance = {number(limit or 0)} {settings.distance_unit}"
        how, remedy = ("on their lanes", "add lanes") if limit is None else (within, "max_distance")
        return (
            f"With max_dcs = {settings.max_dcs}, no choice of DCs reaches {who} {how}. "
            f"Raise max_dcs or {remedy}, or set unmet_cost."
        )
    rules = {
        f"max_dcs = {settings.max_dcs}": instance.max_dcs < instance.real_dcs,
        "single_source": settings.single_source,
        f"max_distance = {number(settings.max_distance or 0)}": settings.max_distance is not None,
        "the DCs' capacities": instance.limits_dcs,
        "the plants' capacities": np.isfinite(instance.limits[len(instance.dcs) :]).any(),
        "the lanes that exist": not instance.has_every_lane,
    }
    listed = listing([rule for rule, applies in rules.items() if applies]) or "the rules"
    return f"No plan meets all the demand within {listed}. Relax one of them, or set unmet_cost."


def _counts(network: Network) -> Iterator[str]:
    least, most, dcs = network.settings.min_dcs or 0, network.settings.max_dcs, network.dcs
    usable, forced = (~dcs.has_status("closed")).sum(), np.flatnonzero(dcs.has_status("open"))
    if least > usable:
        yield f"min_dcs is {least}, but only {usable} may open. Lower min_dcs, or add candidates."
    if most is not None and least > most:
        yield f"min_dcs is {least}, above max_dcs of {most}. Lower min_dcs, or raise max_dcs."
    if most is not None and len(forced) > most:
        yield (
            f"max_dcs is {most}, but {len(forced)} DCs have the status open: "
            f"{_ids(dcs.ids, forced)}. Raise max_dcs, or make some of them candidates."
        )


def _totals(network: Network, instance: Instance) -> Iterator[str]:
    plants, dcs, most = network.plants, network.dcs, network.settings.max_dcs
    largest = np.sort(dcs.capacity[dcs.can_ship])[::-1]
    made = plants.capacity[plants.can_ship].sum() if plants else np.inf
    totals = [("Plants can make", made, "Add capacity")]
    if NO_DC not in instance.dcs and len(largest):
        totals.append(("DCs can handle", largest.sum(), "Add capacity"))
        if most is not None and largest.sum() >= instance.total_demand:
            subject = f"With max_dcs = {most}, the largest DCs can handle"
            totals.append((subject, largest[:most].sum(), "Raise max_dcs, add capacity"))
    for subject, capacity, remedy in totals:
        if instance.total_demand - capacity > instance.dust:
            can, need, short = _amounts(network, capacity, instance.total_demand)
            figures = f"{can} but clients need {need}: {short} short"
            yield f"{subject} {figures}. {remedy}, or set unmet_cost."


def _unreached(network: Network, orders: Ints) -> Iterator[str]:
    if network.dcs.has_status("closed").all() and not network.direct_leg.exists:
        yield "Every DC is closed, so nothing reaches the clients. Let at least one open."
        return
    if network.settings.max_distance is not None:
        distance = _nearest_usable(network, orders)
        yield from _out_of_range(network, orders[distance < np.inf], distance[distance < np.inf])
        orders = orders[distance == np.inf]
    if len(orders):
        lane = "a route" if network.routes is not None else "an outbound lane"
        needs = ["is not closed"] if network.dcs.has_status("closed").any() else []
        needs += ["a plant with capacity can supply"] if network.plants else []
        source = f"a DC that {' and that '.join(needs)}" if needs else "a DC"
        who = _who(network, orders)
        yield f"Nothing reaches {who}. Add {lane} from {source}, or set unmet_cost."


def _nearest_usable(network: Network, orders: Ints) -> Floats:
    """For each order, the shortest last lane that could serve it but for max_distance."""
    free = prepare(network.with_settings(max_distance=None))
    place = np.empty(len(network.orders), np.int64)
    place[free.orders] = np.arange(len(free.orders))
    entry, reach, _ = free.priced(np.zeros(len(free.limits)))
    client, product = network.orders.client[orders], network.orders.product[orders]
    nearest = np.full(len(orders), np.inf)
    for dc in np.flatnonzero(entry < np.inf).tolist():
        is_direct = dc >= free.real_dcs
        leg = network.direct_leg if is_direct else network.outbound_leg
        start = free.plants[dc - free.real_dcs] if is_direct else free.dcs[dc]
        has = reach[dc, place[orders]] < np.inf
        distance = leg.distance(np.full(has.sum(), start), client[has], product[has])
        nearest[has] = np.minimum(nearest[has], distance)
    return nearest


def _out_of_range(network: Network, orders: Ints, distance: Floats) -> Iterator[str]:
    unit, limit = network.settings.distance_unit, network.settings.max_distance or 0
    farthest = np.argsort(-distance, kind="stable")
    source = "DC or plant" if network.direct_leg.exists else "DC"
    for at in farthest[:MOST_DISTANT_CLIENTS_SHOWN].tolist():
        yield (
            f"The nearest usable {source} for {_who(network, orders[at : at + 1])} is "
            f"{number(distance[at], 4)} {unit} away, and max_distance is {number(limit)} {unit}."
        )
    if len(others := orders[farthest[MOST_DISTANT_CLIENTS_SHOWN:]]):
        yield f"Also out of range: {_who(network, others)}."
    if len(orders):
        yield "Raise max_distance, add a DC nearby, or set unmet_cost."


def _bottleneck(
    network: Network, instance: Instance, reach: Bools | None, halt: Flag
) -> Iterator[str]:
    if (shortage := find_shortage(instance, reach, halt)) is None:
        return
    is_full, plants = shortage.is_full, len(instance.plants)
    makers = np.union1d(
        is_full[instance.plant_part].nonzero()[0],
        is_full[instance.supply_part].nonzero()[0] % plants,
    )
    sources = [
        f"{noun}{'s' * (len(sites) > 1)} {_ids(table.ids, sites)}"
        for noun, table, sites in (
            ("plant", network.plants, instance.plants[makers]),
            ("DC", network.dcs, instance.dcs[is_full[instance.dc_part]]),
        )
        if len(sites)
    ]
    demand, limit = instance.demand[shortage.is_affected].sum(), network.settings.max_distance
    can, need, short = _amounts(network, demand - shortage.amount, demand)
    within = "" if limit is None else f" within max_distance = {number(limit)}"
    who = _who(network, instance.orders[shortage.is_affected])
    yield (
        f"Only {' and '.join(sources)} can supply {who}{within}. That is a capacity of {can} for "
        f"a demand of {need}: {short} short. Add capacity there, add lanes from elsewhere, or set "
        "unmet_cost."
    )


def _too_large(network: Network, instance: Instance) -> Iterator[str]:
    """Clients for which no one outlet has both the lanes and the capacity."""
    entry, reach, _ = instance.priced(np.zeros(len(instance.limits)))
    volume, fits = network.clients.demand, np.zeros(len(network.clients), bool)
    for outlet in np.unique(instance.dcs):
        dcs = np.flatnonzero(instance.dcs == outlet)
        misses = np.isinf(entry[dcs, None] + reach[dcs]).all(axis=0)
        serves_all = np.bincount(instance.clients, misses, len(volume)) == 0
        fits |= serves_all & (volume <= instance.limits[dcs[0]] + instance.dust)
    if len(clients := np.flatnonzero(~fits & (volume > 0))):
        most = f"{number(volume[clients].max())} {network.settings.unit}".strip()
        yield (
            f"With single_source, no one DC has the lanes and the capacity for all that "
            f"{_ids(network.clients.ids, clients)} needs (up to {most}). "
            "Add capacity or lanes, turn single_source off, or set unmet_cost."
        )


def _ids(ids: Sequence[str], positions: Ints) -> str:
    return names([ids[position] for position in np.unique(positions).tolist()])


def _who(network: Network, orders: Ints) -> str:
    clients, products = network.orders.client[orders], np.unique(network.orders.product[orders])
    count = len(np.unique(clients))
    listed = _ids(network.clients.ids, clients)
    who = f"client {listed}" if count == 1 else f"{count:,} clients ({listed})"
    if len(products) < len(network.products):
        who += f" with {_ids(network.products, products)}"
    return who


def _amounts(network: Network, can: float, need: float) -> list[str]:
    digits = 6 if need - can > 1e-4 * need else 15  # enough to tell the two apart
    figures = [number(can, digits), number(need, digits), number(need - can)]
    return [f"{figure} {network.settings.unit}".strip() for figure in figures]
