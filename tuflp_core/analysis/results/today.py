"""Today's network, as `clients.current_dc` or a list of DCs gives it, and what it costs."""

import dataclasses
import functools
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis.results.spend import change
from tuflp_core.analysis.scenarios.edits import with_demand
from tuflp_core.model import (
    ANY_PRODUCT,
    NO_DC,
    InputError,
    Lanes,
    Network,
    Result,
    Routes,
    Solution,
    SolverError,
)
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.check import capacity_breaches, violations
from tuflp_core.model.leg import Leg
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.rules.base import changed_tables
from tuflp_core.solvers import solve
from tuflp_core.solvers.milp.overload import BROKE_DOWN, least_overload, without_capacities
from tuflp_core.solvers.proof.feasibility import SET_UNMET_COST, causes_of_infeasibility, in_words
from tuflp_core.text import names, number

MOST_BREACHES_SHOWN = 5
MOST_CLIENTS_NAMED = 5


@dataclass(frozen=True, eq=False)
class Today:
    """Today's network with its flows, as `today` gives it.

    `result` is None if today's DCs cannot serve the clients. Its plan may break the network's
    rules. `notes` say which, or why there is no plan.
    """

    result: Result | None
    notes: tuple[str, ...]

    @property
    def solution(self) -> Solution | None:
        """Today's plan, or None if there is none."""
        return None if self.result is None else self.result.solution

    @property
    def cost(self) -> float | None:
        """The cost of today's plan, with any penalty on unmet demand. None if there is none."""
        return None if self.solution is None else self.solution.cost

    @property
    def spend(self) -> float | None:
        """`cost` less the penalty on unmet demand."""
        return None if self.solution is None else self.solution.spend

    def saving(self, plan: Solution | None) -> float | None:
        """Today's spend less the plan's in one period, both before one-off costs.

        It is 0 where they differ by no more than rounding. None if `plan` is None, or if today has
        no plan.
        """
        if self.solution is None or plan is None:
            return None
        return float(change(self.solution.running_cost, plan.running_cost))

    def payback(self, plan: Solution | None) -> float | None:
        """The periods in which the `saving` pays for the plan's one-off cost.

        None where there is no saving, or the network has no costs of opening or closing.
        """
        saving = self.saving(plan)
        if plan is None or saving is None or saving <= 0 or not plan.network.has_one_off_costs:
            return None
        return plan.one_off_cost / saving


def has_today(network: Network) -> bool:
    """Whether the network itself names today's DCs, by `current_dc` or as `existing`."""
    return any(network.clients.current_dc) or bool(network.existing_dcs.any())


def today(
    network: Network,
    dcs: Sequence[str] = (),
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
) -> Today | None:
    """Clients keep their current DCs, only those are open, and plants feed them at least cost.

    Such a client gets all its demand, whatever `unmet_cost` says. If that breaks capacities, the
    flows have the least total excess over them, and among those the least cost.

    `dcs` are the ids of DCs that are open as well. A client with no current DC is served from any
    that is open, or direct. `time_limit` is in seconds, for each of the few solves that this takes.
    Set `stop`, from any thread, to end them early.

    None if no DC is today's. Raises `InputError` for an id in `dcs` that the network lacks.
    """
    clients = network.clients
    current = np.array([network.dcs.positions.get(dc, NO_DC) for dc in clients.current_dc], int)
    is_open = np.isin(np.arange(len(network.dcs)), [*current, *network.dc_positions(dcs)])
    if not is_open.any():
        return None
    notes = []
    free = np.flatnonzero((current == NO_DC) & (clients.demand > 0))
    if len(free) > 0 and any(clients.current_dc):
        who = names([clients.ids[client] for client in free.tolist()], MOST_CLIENTS_NAMED)
        notes.append(f"With no current_dc, and so served in today's cheapest way: {who}.")
    try:
        result = _solve_today(network, current, is_open, time_limit, stop)
    except (InputError, SolverError) as error:
        return Today(None, (*notes, f"Today's network has no cost. {error}"))
    solution = result.solution
    if solution is None:
        cause = f"Today's network has no cost, with each client at its current_dc. {result.message}"
        return Today(None, (*notes, cause))
    if result.status != "optimal":
        reason = "The arithmetic is too coarse" if result.message else "The time was too short"
        notes.append(f"{reason} to prove that no flows cost less through today's DCs.")
    if solution.unmet.any():
        short = f"{number(solution.unmet.sum())} {network.settings.unit}".strip()
        notes.append(f"Today's DCs leave {short} unmet, of clients that have no current_dc.")
    return Today(result, (*notes, *_breaches(solution)))


def _breaches(solution: Solution) -> Iterator[str]:
    """Every capacity that is broken, and the first few of the other breaches."""
    overloads = set(capacity_breaches(solution))
    others = 0
    for breach in violations(solution):
        if breach not in overloads:
            others += 1
        if breach in overloads or others <= MOST_BREACHES_SHOWN:
            yield f"Today breaks a rule: {breach}"
    if others > MOST_BREACHES_SHOWN:
        yield f"Today breaks a rule in {others - MOST_BREACHES_SHOWN:,} more ways."


def _solve_today(
    network: Network, current: Ints, is_open: Bools, time_limit: float, stop: threading.Event | None
) -> Result:
    """Within the capacities if that can be, and else with the least excess over them."""
    run = functools.partial(solve, time_limit=time_limit, stop=stop)
    settings = network.settings
    is_free = current == NO_DC
    fixed = _as_it_is(network, current, is_open)
    result = run(fixed)
    if result.status != "infeasible":
        return _on(network, result)

    # Only a client with no current DC may go short, and only if the network allows that.
    may_go_short = is_free & (settings.unmet_cost is not None)
    lenient = fixed.with_settings(unmet_cost=settings.unmet_cost) if may_go_short.any() else fixed
    if may_go_short[network.clients.demand > 0].all():  # so nothing need be overloaded
        return _on(network, run(lenient))

    # If there is no plan even without capacities, lanes are lacking, or too long.
    needed = np.where(may_go_short[network.orders.client], 0, network.orders.quantity)
    unlimited = with_demand(without_capacities(fixed), needed)
    result = run(unlimited)
    if result.solution is None:
        if settings.max_distance is None or not is_free.any():
            return _with_causes_for_today(unlimited, result)
        farther = network.with_settings(max_distance=None)
        return _on(network, _solve_today(farther, current, is_open, time_limit, stop))

    # Raise the capacities by the least that will do, and find the cheapest flows within those.
    overload = least_overload(lenient, may_go_short, time_limit, stop)
    if overload is None:
        raise SolverError(BROKE_DOWN)
    delivered = with_demand(overload.network, network.orders.quantity - overload.unmet)
    result = run(delivered.with_settings(unmet_cost=None))
    if result.status == "infeasible":
        raise SolverError(BROKE_DOWN)
    return _on(network, result, overload.unmet)


def _with_causes_for_today(solved: Network, result: Result) -> Result:
    """`unmet_cost` is no remedy here: a client with a current DC gets all its demand."""
    if result.status != "infeasible":
        return result
    causes = [cause.without(SET_UNMET_COST.kind) for cause in causes_of_infeasibility(solved)]
    return dataclasses.replace(result, message=in_words(causes))


def _on(network: Network, result: Result, more_unmet: Floats | float = 0.0) -> Result:
    """The result of a changed network, as one of the network itself."""
    if result.solution is None:
        return result
    unmet = result.solution.unmet + more_unmet
    solution = dataclasses.replace(result.solution, network=network, unmet=unmet)
    bound = (result.lower_bound or 0.0) + (solution.penalty - result.solution.penalty)
    return dataclasses.replace(result, solution=solution, lower_bound=bound, runners_up=())


def _as_it_is(network: Network, current: Ints, is_open: Bools) -> Network:
    """With only the lanes that today's network may use, and no rule against its choice of them."""
    is_free = current == NO_DC
    routes = network.routes
    lanes: dict[str, Lanes | Routes] = {}
    if routes is None:
        tied = np.flatnonzero(~is_free)
        ends = np.hstack([[current[tied], tied], _pairs(is_open, is_free)])
        lanes["outbound"] = _listed(network, network.outbound_leg, ends, is_free)
    else:
        kept = is_free[routes.client] | (routes.dc == current[routes.client])
        columns = ("plant", "dc", "client", "product", "unit_cost")
        lanes["routes"] = Routes(**{name: getattr(routes, name)[kept] for name in columns})
    if network.direct_leg.exists:
        ends = _pairs(network.plants.can_ship, is_free)
        lanes["direct"] = _listed(network, network.direct_leg, ends, is_free)
    # The lanes just listed have their costs, so those legs need no rate. "by_rate" then adds lanes
    # to the inbound leg alone.
    is_by_rate = routes is None and network.inbound_leg.has_every_lane
    settings = {
        "outbound_rate": None,
        "direct_rate": None,
        "unlisted_lanes": "by_rate" if is_by_rate else "forbidden",
        "single_source": network.settings.single_source and bool(is_free.any()),
    }
    statuses = {"status": np.where(is_open, "open", "closed").tolist()}
    changes = [rule.lifted_for_today() for rule in rules_in_force(network)]
    changes.append({"settings": settings, "dcs": statuses})
    return network.replace(**changed_tables(network, changes) | lanes)


def _pairs(origins: Bools, clients: Bools) -> Ints:
    """Every marked origin with every marked client: a row of origins over a row of clients."""
    starts, ends = np.meshgrid(np.flatnonzero(origins), np.flatnonzero(clients))
    return np.stack([starts.ravel(), ends.ravel()])


def _listed(network: Network, leg: Leg, ends: Ints, is_free: Bools) -> Lanes:
    """Those of these lanes that exist. max_distance holds only for a client that has a choice."""
    products = np.arange(len(network.products)) if network.products else np.array([ANY_PRODUCT])
    product = np.tile(products, ends.shape[1])
    origin, client = ends.repeat(len(products), axis=1)
    cost = leg.unit_cost(origin, client, product)
    distance = leg.distance(origin, client, product)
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
