"""The independent check: a plan re-costed and re-tested from the network alone."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.errors import SolverError
from tuflp_core.model.network_data import NO_DC, NO_PLANT
from tuflp_core.model.solution import Solution
from tuflp_core.text import number

TOLERANCE = 1e-9
ROUNDING = 1e-12  # of total demand: what adding up many flows can lose


def checked(solution: Solution) -> Solution:
    """The plan itself if it is right. A wrong one is never shown."""
    if faults := violations(solution):
        raise SolverError("The plan failed its check, so it is withheld. " + " ".join(faults[:5]))
    return solution


def violations(solution: Solution) -> list[str]:
    """Every way in which the plan breaks a rule or misstates a cost. Empty for a right plan."""
    rules = (_flows, _statuses, _count, _demand, capacity_breaches, _distances, _single_source)
    return [violation for rule in rules for violation in rule(solution)]


def _flow(solution: Solution, flow: int) -> str:
    network, dc = solution.network, solution.dc[flow]
    way = "direct" if dc == NO_DC else f'from "{network.dcs.ids[dc]}"'
    return f'The flow {way} to "{network.clients.ids[solution.client[flow]]}"'


def _flows(solution: Solution) -> Iterator[str]:
    network = solution.network
    parts = network.unit_costs(solution.plant, solution.dc, solution.client, solution.product)
    true_cost = sum(parts.values())
    faults = {
        "has no positive quantity": ~(solution.quantity > 0),
        "has no proper source": (solution.plant == NO_PLANT) == bool(network.plants),
        "passes a DC that is not open": ~solution.is_open[solution.dc] & (solution.dc != NO_DC),
        "uses a lane or supply that does not exist": np.isinf(true_cost),
        "has the wrong unit cost": ~np.isclose(solution.unit_cost, true_cost, TOLERANCE, atol=0),
    }
    for fault, is_faulty in faults.items():
        for flow in where(is_faulty):
            yield f"{_flow(solution, flow)} {fault}."


def _statuses(solution: Solution) -> Iterator[str]:
    network = solution.network
    for noun, sites, is_open in (
        ("DC", network.dcs, solution.is_open),
        ("Plant", network.plants, solution.plant_is_open),
    ):
        for status, is_wrong in (("open", ~is_open), ("closed", is_open)):
            for site in where(sites.has_status(status) & is_wrong):
                yield f'{noun} "{sites.ids[site]}" has to be {status}.'


def _count(solution: Solution) -> Iterator[str]:
    settings, count = solution.network.settings, solution.is_open.sum()
    if settings.min_dcs is not None and count < settings.min_dcs:
        yield f"{count} DCs are open, but min_dcs is {settings.min_dcs}."
    if settings.max_dcs is not None and count > settings.max_dcs:
        yield f"{count} DCs are open, but max_dcs is {settings.max_dcs}."


def _demand(solution: Solution) -> Iterator[str]:
    network, orders = solution.network, solution.network.orders
    order = orders.find(solution.client, product=solution.product)
    for flow in where(order < 0):
        yield f"{_flow(solution, flow)} was not ordered."
    delivered = np.bincount(order + 1, solution.quantity, len(orders) + 1)[1:]
    excused = np.maximum(solution.unmet, 0) * (network.settings.unmet_cost is not None)
    is_right = np.isclose(delivered + excused, orders.quantity, TOLERANCE, atol=0)
    for row in where(~is_right | (excused != solution.unmet)):
        gets, needs = number(delivered[row], 12), number(orders.quantity[row], 12)
        yield f'Client "{network.clients.ids[orders.client[row]]}" gets {gets} but needs {needs}.'


def capacity_breaches(solution: Solution) -> Iterator[str]:
    network = solution.network
    plants, dcs = network.plants, network.dcs
    limits = [
        ('Plant "{}" makes', plants.ids, plants.capacity, solution.plant),
        ('DC "{}" handles', dcs.ids, dcs.capacity, solution.dc),
    ]
    if (supply := network.supply) is not None:
        row = supply.find(solution.plant, product=solution.product)
        makers = [
            f'"{network.products[product]}", plant "{plants.ids[plant]}"'
            for plant, product in zip(supply.plant.tolist(), supply.product.tolist(), strict=True)
        ]
        limits.append(("Of {} makes", makers, supply.capacity, row))
    for subject, ids, capacity, used in limits:
        load = np.bincount(used + 1, solution.quantity, len(ids) + 1)[1:]  # -1 uses none
        rounding = ROUNDING * network.clients.demand.sum() * (capacity > 0)
        for at in where(load > capacity * (1 + TOLERANCE) + rounding):
            has, can = number(load[at], 12), number(capacity[at], 12)
            yield f"{subject.format(ids[at])} {has} but has capacity for {can}."


def _distances(solution: Solution) -> Iterator[str]:
    for leg, on, start, end in solution.network.legs_of(
        solution.plant, solution.dc, solution.client
    ):
        if leg.max_distance is not None:
            distance = leg.distance(start, end, solution.product[on])
            for flow in np.flatnonzero(on)[~(distance <= leg.max_distance * (1 + TOLERANCE))]:
                yield f"{_flow(solution, int(flow))} is longer than max_distance."


def _single_source(solution: Solution) -> Iterator[str]:
    if solution.network.settings.single_source:
        clients = solution.network.clients
        pairs = np.unique(np.stack([solution.client, solution.dc]), axis=1)
        for client in where(np.bincount(pairs[0], minlength=len(clients)) > 1):
            yield f'Client "{clients.ids[client]}" is served in two ways, despite single_source.'
