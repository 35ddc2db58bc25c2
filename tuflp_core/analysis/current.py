"""Today's network, as `clients.current_dc` or a list of DCs gives it, and what it costs."""

import dataclasses
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tuflp_core.model import (
    ANY_PRODUCT,
    NO_DC,
    InputError,
    Lanes,
    Network,
    Result,
    Routes,
    Solution,
)
from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.model.check import violations
from tuflp_core.model.leg import Leg
from tuflp_core.model.wording import names
from tuflp_core.solvers import solve

MOST_BREACHES_SHOWN = 5


@dataclass(frozen=True, eq=False)
class Today:
    """Its plan may break the network's rules. `notes` say which, or why there is none."""

    result: Result | None
    notes: tuple[str, ...]

    @property
    def solution(self) -> Solution | None:
        return None if self.result is None else self.result.solution

    @property
    def cost(self) -> float | None:
        return None if self.solution is None else self.solution.cost


def today(
    network: Network,
    dcs: Sequence[str] = (),
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
) -> Today | None:
    """Clients keep their current DCs, only those are open, and plants feed them at least cost.

    `dcs` are open as well. A client with no current DC is served from any that is open, or direct.
    None if no DC is today's.
    """
    clients = network.clients
    current = np.array([network.dcs.positions.get(dc, NO_DC) for dc in clients.current_dc], int)
    marked = network.dc_positions(dcs)
    if not (is_open := np.isin(np.arange(len(network.dcs)), [*current, *marked])).any():
        return None
    notes, free = [], np.flatnonzero((current == NO_DC) & (clients.demand > 0))
    if len(free) > 0 and any(clients.current_dc):
        who = names([clients.ids[client] for client in free.tolist()], 5)
        notes.append(f"With no current_dc, and so served in today's cheapest way: {who}.")
    try:
        for attempt in _attempts(network, current, is_open):
            if (result := solve(attempt, time_limit=time_limit, stop=stop)).status != "infeasible":
                break
    except InputError as error:
        return Today(None, (*notes, f"Today's network has no cost. {error}"))
    if result.solution is None:
        cause = f"Today's network has no cost, with each client at its current_dc. {result.message}"
        return Today(None, (*notes, cause))
    if result.status != "optimal":
        notes.append("The time was too short to prove that no flows cost less through today's DCs.")
    solution = dataclasses.replace(result.solution, network=network)
    if solution.unmet.any():
        notes.append("Today's DCs cannot deliver everything, so their cost includes unmet_cost.")
    breaches = violations(solution)
    notes += [f"Today breaks a rule: {breach}" for breach in breaches[:MOST_BREACHES_SHOWN]]
    if (others := len(breaches) - MOST_BREACHES_SHOWN) > 0:
        notes.append(f"Today breaks a rule in {others:,} more ways.")
    return Today(dataclasses.replace(result, solution=solution, runners_up=()), tuple(notes))


def _attempts(network: Network, current: Ints, is_open: Bools) -> Iterator[Network]:
    unmet_cost = network.settings.unmet_cost
    yield from _ever_looser(_as_it_is(network, current, is_open), unmet_cost)
    if network.settings.max_distance is not None and (current == NO_DC).any():
        yield from _attempts(network.with_settings(max_distance=None), current, is_open)


def _as_it_is(network: Network, current: Ints, is_open: Bools) -> Network:
    """With only the lanes that today's network may use, and no rule against its choice of them."""
    is_free = current == NO_DC
    bound = np.flatnonzero(~is_free)
    lanes: dict[str, Lanes | Routes] = {}
    if (routes := network.routes) is None:
        ends = np.hstack([[current[bound], bound], _pairs(is_open, is_free)])
        lanes["outbound"] = _listed(network, network.outbound_leg, ends, is_free)
    else:
        kept = is_free[routes.client] | (routes.dc == current[routes.client])
        columns = ("plant", "dc", "client", "product", "unit_cost")
        lanes["routes"] = Routes(**{name: getattr(routes, name)[kept] for name in columns})
    if network.direct_leg.exists:
        ends = _pairs(network.plants.can_ship, is_free)
        lanes["direct"] = _listed(network, network.direct_leg, ends, is_free)
    lifted = ("outbound_rate", "direct_rate", "min_dcs", "max_dcs", "max_distance", "unmet_cost")
    is_by_rate = routes is None and network.inbound_leg.has_every_lane
    settings = dict.fromkeys(lifted, None) | {
        "unlisted_lanes": "by_rate" if is_by_rate else "forbidden",
        "single_source": network.settings.single_source and bool(is_free.any()),
    }
    return network.replace(
        dcs=dataclasses.replace(network.dcs, status=np.where(is_open, "open", "closed").tolist()),
        settings=dataclasses.replace(network.settings, **settings),  # type: ignore[arg-type]
        **lanes,
    )


def _pairs(origins: Bools, clients: Bools) -> Ints:
    starts, ends = np.meshgrid(np.flatnonzero(origins), np.flatnonzero(clients))
    return np.stack([starts.ravel(), ends.ravel()])


def _listed(network: Network, leg: Leg, ends: Ints, is_free: Bools) -> Lanes:
    """Those of these lanes that exist. max_distance holds only for a client that has a choice."""
    products = np.arange(len(network.products)) if network.products else np.array([ANY_PRODUCT])
    product = np.tile(products, ends.shape[1])
    origin, client = ends.repeat(len(products), axis=1)
    cost, distance = leg.unit_cost(origin, client, product), leg.distance(origin, client, product)
    kept = cost < np.inf
    if leg.max_distance is not None:
        kept &= ~is_free[client] | (distance <= leg.max_distance)
    return Lanes(
        origin=origin[kept],
        destination=client[kept],
        product=product[kept],
        unit_cost=cost[kept],
        distance=distance[kept],
    )


def _ever_looser(network: Network, unmet_cost: float | None) -> Iterator[Network]:
    """Today's deliveries happen, even where they are more than a stated capacity."""
    yield network
    if unmet_cost is not None:
        yield network.with_settings(unmet_cost=unmet_cost)
    for name in ("dcs", "supply", "plants"):
        if (table := getattr(network, name)) and np.isfinite(table.capacity).any():
            yield (
                network := network.replace(**{name: dataclasses.replace(table, capacity=np.inf)})
            )
