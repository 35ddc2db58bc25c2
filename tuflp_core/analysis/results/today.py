"""Today's network, as `current_dc`, `existing` or a list of DCs gives it, and what it costs."""

import dataclasses
import functools
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis.results.naming import named_plan
from tuflp_core.analysis.results.spend import change
from tuflp_core.analysis.results.today_network import TodayNetwork
from tuflp_core.analysis.scenarios.edits import with_demand
from tuflp_core.model import NO_DC, InputError, Network, Result, Solution, SolverError
from tuflp_core.model.arrays import Floats, Ints, where
from tuflp_core.model.check import capacity_breaches, violations
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.rules.base import in_units
from tuflp_core.solvers import solve
from tuflp_core.solvers.milp.overload import BROKE_DOWN, least_overload, without_capacities
from tuflp_core.solvers.proof.cause_words import SET_UNMET_COST
from tuflp_core.solvers.proof.feasibility import causes_of_infeasibility, in_words
from tuflp_core.text import names, number

MOST_BREACHES_SHOWN = 5
MOST_CLIENTS_NAMED = 5
ALWAYS_TOLD = ("min_throughput", "service_share")  # and the capacities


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
    """Clients keep their current DCs, and the existing plants feed those at least cost.

    Such a client gets all its demand, whatever `unmet_cost` says. If that breaks capacities, the
    flows have the least total excess over them, and among those the least cost. Any other rule
    that it breaks, such as a minimum throughput or the service share, is only noted.

    Every current DC and every site marked `existing` is kept, whatever its status, and no one-off
    cost is paid. A DC has its best size among those with no opening cost, or among all if each has
    one.

    `dcs` are the ids of DCs that are open as well. A client with no current DC is served from any
    that is open, or direct. `time_limit` is in seconds, for each of the few solves that this takes.
    Set `stop`, from any thread, to end them early.

    None if no DC is today's. Raises `InputError` for an id in `dcs` that the network lacks.
    """
    clients = network.clients
    current = np.array([network.dcs.positions.get(dc, NO_DC) for dc in clients.current_dc], int)
    is_open = np.isin(np.arange(len(network.dcs)), [*current, *network.dc_positions(dcs)])
    is_open |= network.existing_dcs
    if not is_open.any():
        return None
    notes = []
    free = where((current == NO_DC) & (clients.demand > 0))
    if free and any(clients.current_dc):
        who = names([clients.labels[client] for client in free], MOST_CLIENTS_NAMED)
        notes.append(f"With no current_dc, and so served in today's cheapest way: {who}.")
    elif free and network.existing_dcs.any():
        notes.append("No client has a current_dc, so today each is served in the cheapest way.")
    try:
        result = _solve_today(TodayNetwork(network, current, is_open), time_limit, stop)
    except (InputError, SolverError) as error:
        return Today(None, (*notes, f"Today's network has no cost. {error}"))
    solution = result.solution
    if solution is None:
        how = "each client at its current_dc"
        if not any(clients.current_dc) and network.existing_dcs.any():
            how = "the existing sites alone"
        cause = f"Today's network has no cost, with {how}. {result.message}"
        return Today(None, (*notes, cause, *_beyond_the_rates(network, current)))
    if result.status != "optimal":
        reason = "The arithmetic is too coarse" if result.message else "The time was too short"
        notes.append(f"{reason} to prove that no flows cost less through today's DCs.")
    if solution.unmet.any():
        short = in_units(network, solution.unmet.sum())
        notes.append(f"Today's DCs leave {short} unmet, of clients that have no current_dc.")
    return Today(result, (*notes, *_breaches(named_plan(solution))))


def _beyond_the_rates(network: Network, current: Ints) -> Iterator[str]:
    """Today's lanes are solved as listed ones, so the solve cannot tell that a band is to blame."""
    leg, orders = network.outbound_leg, network.orders
    tied = (current[orders.client] != NO_DC) & (orders.quantity > 0)
    client = orders.client[tied]
    freight = leg.freight(current[client], client, orders.product[tied])
    is_unpriced = np.isinf(freight.unit_cost) & (leg.has_every_lane | (freight.lane >= 0))
    if leg.tariff is not None and is_unpriced.any():
        labels = [network.clients.labels[at] for at in np.unique(client[is_unpriced]).tolist()]
        longest = (
            f"{number(freight.distance[is_unpriced].max(), 4)} {network.settings.distance_unit}"
        )
        yield (
            f"No rate covers today's lane to {names(labels, MOST_CLIENTS_NAMED)}, of up to "
            f"{longest}. Widen a rate's band of distances."
        )


def _breaches(solution: Solution) -> Iterator[str]:
    """Every capacity, minimum and service share that is broken, and the first few others."""
    told = set(capacity_breaches(solution))
    for rule in rules_in_force(solution.network):
        if rule.name in ALWAYS_TOLD:
            told.update(rule.violations(solution.network, solution))
    others = 0
    for breach in violations(solution):
        if breach not in told:
            others += 1
        if breach in told or others <= MOST_BREACHES_SHOWN:
            yield f"Today breaks a rule: {breach}"
    if others > MOST_BREACHES_SHOWN:
        yield f"Today breaks a rule in {others - MOST_BREACHES_SHOWN:,} more ways."


def _solve_today(as_it_is: TodayNetwork, time_limit: float, stop: threading.Event | None) -> Result:
    """Within the capacities if that can be, and else with the least excess over them."""
    run = functools.partial(solve, time_limit=time_limit, stop=stop)
    network, strict, may_go_short = as_it_is.network, as_it_is.strict, as_it_is.may_go_short
    result = run(strict)
    if result.status != "infeasible":
        return _on(as_it_is, result)
    if may_go_short[network.clients.demand > 0].all():  # so nothing need be overloaded
        return _on(as_it_is, run(as_it_is.lenient))

    # If there is no plan even without capacities, lanes are lacking, or too long.
    needed = np.where(may_go_short[network.orders.client], 0, network.orders.quantity)
    unlimited = with_demand(without_capacities(strict), needed)
    result = run(unlimited)
    if result.solution is None:
        is_limited = as_it_is.keeps_distance and network.settings.max_distance is not None
        if not (is_limited and as_it_is.is_free.any()):
            return _with_causes_for_today(unlimited, result)
        return _solve_today(dataclasses.replace(as_it_is, keeps_distance=False), time_limit, stop)

    # Raise the capacities by the least that will do, and find the cheapest flows within those.
    overload = least_overload(as_it_is.lenient, may_go_short, time_limit, stop)
    if overload is None:
        raise SolverError(BROKE_DOWN)
    enlarged = overload.network.replace(settings=strict.settings, clients=strict.clients)
    result = run(with_demand(enlarged, network.orders.quantity - overload.unmet))
    if result.status == "infeasible":
        raise SolverError(BROKE_DOWN)
    return _on(as_it_is, result, overload.unmet)


def _with_causes_for_today(solved: Network, result: Result) -> Result:
    """`unmet_cost` is no remedy here: a client with a current DC gets all its demand."""
    if result.status != "infeasible":
        return result
    causes = [cause.without(SET_UNMET_COST.kind) for cause in causes_of_infeasibility(solved)]
    return dataclasses.replace(result, message=in_words(causes))


def _on(as_it_is: TodayNetwork, result: Result, more_unmet: Floats | float = 0.0) -> Result:
    """The result of a changed network, as one of the network itself."""
    if result.solution is None:
        return result
    solution = as_it_is.plan(result.solution, more_unmet)
    bound = (result.lower_bound or 0.0) + (solution.penalty - result.solution.penalty)
    return dataclasses.replace(result, solution=solution, lower_bound=bound, runners_up=())
