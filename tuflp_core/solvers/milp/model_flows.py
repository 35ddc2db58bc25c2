"""The best flows of an open set from the whole model, for rules that only the MILP knows."""

import dataclasses
from collections import defaultdict, deque
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.formulation import draft_with_rules, middle_demand
from tuflp_core.solvers.milp.highs import SCALED_OBJECTIVE, with_scaled_costs
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan, weighed_unmet

OPTIONS: dict[str, bool | float] = {
    "output_flag": False,
    "primal_feasibility_tolerance": 1e-10,  # within the check's, which the MILP's own is not
    "small_matrix_value": 1e-12,
}
LEAST_SHARE = 1e-11  # of an order: less is the simplex's rounding


class _Route(NamedTuple):
    plant: int
    dc: int
    order: int
    quantity: float


@dataclass
class _Stock:
    """What a plant has sent to a DC, of one product, and no order has yet taken."""

    plant: int
    left: float


def plan_from_model(
    instance: Instance, is_open: Bools, outlets: Ints, reference_cost: float, halt: Flag
) -> Plan | None:
    """Solve the LP that is left once the sites, and each order's outlet, are fixed.

    None if it has no solution, or is halted. The DCs stay open as given, even those left without
    flow: a rule may want them so.
    """
    draft = draft_with_rules(instance, "weak", middle_demand(instance))
    model = with_scaled_costs(draft.finished(), SCALED_OBJECTIVE / reference_cost)
    outlet_by_client = np.full(len(instance.network.clients), UNMET)
    outlet_by_client[instance.clients] = outlets
    lower, upper = model.lower.copy(), model.upper.copy()
    choices = model.choice_values(is_open, outlet_by_client)
    lower[: model.integers] = upper[: model.integers] = choices

    highs = highspy.Highs()
    for name, value in OPTIONS.items():
        highs.setOptionValue(name, value)
    highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(bool(halt[0])))
    highs.passModel(*dataclasses.replace(model, lower=lower, upper=upper).arrays(is_integer=False))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    routes = _routes(draft, np.array(highs.getSolution().col_value))
    return None if routes is None else _costed(instance, is_open, routes)


def _routes(draft: Draft, values: Floats) -> list[_Route] | None:
    """The columns' values as whole routes. None if a DC delivers what it was never fed."""
    instance, shares = draft.instance, draft.shares
    used = np.flatnonzero(values[shares.column] > LEAST_SHARE)
    share, order, dc = values[shares.column[used]], shares.order[used], shares.dc[used]
    # Each order's shares are made to add up to exactly 1.
    quantity = instance.demand[order] * share / np.bincount(order, share)[order]
    if draft.is_by_route:
        return list(map(_Route, draft.output.plant[used], dc, order, quantity))

    routes, stocks = [], _stocks(draft, values)
    for at in range(len(used)):
        queue, wanted = stocks[instance.product[order[at]], dc[at]], quantity[at]
        if not queue:
            return None
        # Any pairing at a DC costs the same. The last stock makes up for the LP's rounding.
        while len(queue) > 1 and wanted > queue[0].left + instance.dust:
            emptied = queue.popleft()
            if emptied.left > instance.dust:
                routes.append(_Route(emptied.plant, dc[at], order[at], emptied.left))
                wanted -= emptied.left
        routes.append(_Route(queue[0].plant, dc[at], order[at], wanted))
        queue[0].left -= wanted
    return routes


def _stocks(draft: Draft, values: Floats) -> dict[tuple[int, int], deque[_Stock]]:
    """By product and DC."""
    output = draft.output
    fed = values[output.column] * draft.unit
    stocks: dict[tuple[int, int], deque[_Stock]] = defaultdict(deque)
    for feed in np.flatnonzero(fed > draft.instance.dust):
        stocks[output.product[feed], output.dc[feed]].append(_Stock(output.plant[feed], fed[feed]))
    return stocks


def _costed(instance: Instance, is_open: Bools, routes: list[_Route]) -> Plan:
    plant = np.array([route.plant for route in routes], np.int64)
    dc = np.array([route.dc for route in routes], np.int64)
    order = np.array([route.order for route in routes], np.int64)
    quantity = np.array([route.quantity for route in routes], float)
    # A solution knows a plant as open only by its flows or its status.
    is_paid = instance.is_forced.copy()
    is_paid[instance.dc_part] = is_open[instance.dc_part]
    is_paid[instance.plant_part][plant] = True
    is_unmet = instance.dcs[dc] == UNMET
    unmet, weight = weighed_unmet(instance, order[is_unmet], quantity[is_unmet])
    costs = quantity * instance.unit_cost(plant, dc, order)
    spend = float(costs[~is_unmet].sum() + instance.site_costs(is_paid))
    return Plan(
        is_open=is_paid,
        cost=spend + (instance.unmet_cost or 0.0) * unmet,
        prices=instance.zero_prices(),  # only the search and the proof read them
        plant=plant,
        dc=dc,
        order=order,
        quantity=quantity,
        spend=spend,
        unmet=unmet,
        short=float(quantity[is_unmet].sum()),
        unmet_rounding=weight * instance.dust if unmet else 0.0,
    )
