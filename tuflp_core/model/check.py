"""The independent check: a plan re-costed and re-tested from the network alone."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.errors import SolverError
from tuflp_core.model.network import NO_PLANT
from tuflp_core.model.solution import Solution
from tuflp_core.model.wording import number

TOLERANCE = 1e-9
ROUNDING = 1e-12  # of total demand: what adding up many flows can lose


def checked(solution: Solution) -> Solution:
    """The plan itself if it is right. A wrong one is never shown."""
    if faults := violations(solution):
        raise SolverError("The plan failed its check, so it is withheld. " + " ".join(faults[:5]))
    return solution


def violations(solution: Solution) -> list[str]:
    """Every way in which the plan breaks a rule or misstates a cost. Empty for a right plan."""
    rules = (_flows, _statuses, _demand, _capacity)
    return [violation for rule in rules for violation in rule(solution)]


def _flows(solution: Solution) -> Iterator[str]:
    network = solution.network
    true_cost = sum(network.unit_costs(solution.plant, solution.dc, solution.client).values())
    faults = {
        "has no positive quantity": ~(solution.quantity > 0),
        "has no proper source": (solution.plant == NO_PLANT) == bool(network.plants),
        "passes a DC that is not open": ~solution.is_open[solution.dc],
        "uses a lane that does not exist": np.isinf(true_cost),
        "has the wrong unit cost": ~np.isclose(solution.unit_cost, true_cost, TOLERANCE, atol=0),
    }
    for fault, is_faulty in faults.items():
        for flow in where(is_faulty):
            dc = network.dcs.ids[solution.dc[flow]]
            yield f'The flow "{dc}" → "{network.clients.ids[solution.client[flow]]}" {fault}.'


def _statuses(solution: Solution) -> Iterator[str]:
    dcs = solution.network.dcs
    for status, is_wrong in (("open", ~solution.is_open), ("closed", solution.is_open)):
        for dc in where(dcs.has_status(status) & is_wrong):
            yield f'DC "{dcs.ids[dc]}" has to be {status}.'


def _demand(solution: Solution) -> Iterator[str]:
    clients = solution.network.clients
    delivered = np.bincount(solution.client, solution.quantity, len(clients))
    for client in where(~np.isclose(delivered, clients.demand, TOLERANCE, atol=0)):
        gets, needs = number(delivered[client], 12), number(clients.demand[client], 12)
        yield f'Client "{clients.ids[client]}" gets {gets} but needs {needs}.'


def _capacity(solution: Solution) -> Iterator[str]:
    plants = solution.network.plants
    sourced = solution.plant != NO_PLANT
    made = np.bincount(solution.plant[sourced], solution.quantity[sourced], len(plants))
    rounding = ROUNDING * solution.network.clients.demand.sum() * (plants.capacity > 0)
    for plant in where(made > plants.capacity * (1 + TOLERANCE) + rounding):
        makes, can = number(made[plant], 12), number(plants.capacity[plant], 12)
        yield f'Plant "{plants.ids[plant]}" makes {makes} but has capacity for {can}.'
