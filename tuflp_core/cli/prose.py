"""Networks and results in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tuflp_core.analysis import emissions, quality
from tuflp_core.analysis.comparisons.spend_wording import spend_label, unmet_change, unmet_in
from tuflp_core.analysis.results.costs import COST_LABELS, spend_parts
from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.analysis.scenarios.targets import priced_legs
from tuflp_core.model import Network, Result, Solution
from tuflp_core.model.arrays import where
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.schema import SETTINGS, Kind
from tuflp_core.text import counted, names, number

# Rules whose tables or lanes have lines of their own in `describe_network`.
DESCRIBED_RULES = ("dc_capacity", "lanes", "plant_costs", "products")
MOST_OPEN_DCS_NAMED = 40
ENDINGS = {
    "iterations": "the iteration limit",
    "stall": "the stall limit",
    "time_limit": "the time limit",
    "fault": "a failure of HiGHS",
    "precision": "the limits of arithmetic",
    "target": "the target",
    "request": "Ctrl-C",
}


def sizes(network: Network) -> str:
    counts = {"plant": network.plants, "DC": network.dcs, "client": network.clients}
    return ", ".join(counted(len(sites), noun) for noun, sites in counts.items() if sites)


def describe_network(network: Network) -> str:
    demand = f"{number(network.clients.demand.sum())} {network.settings.unit}"
    rows = {"Network": f"{network.name}: {sizes(network)}", "Demand": demand}
    rows |= _site_rows(network)
    if rules := list(_rules(network)):
        rows["Rules"] = ", ".join(rules)
    return _aligned(rows | _lane_rows(network))


def _site_rows(network: Network) -> dict[str, str]:
    dcs, unit = network.dcs, network.settings.unit
    rows = {}
    if network.plants:
        capacity = network.plants.capacity.sum()
        rows["Plant capacity"] = "unlimited" if np.isinf(capacity) else f"{number(capacity)} {unit}"
    for status, label in (("open", "Forced open"), ("closed", "Kept closed")):
        if ids := [dcs.ids[dc] for dc in where(dcs.has_status(status))]:
            rows[label] = names(ids)
    if network.products:
        rows["Products"] = names(network.products)
    if network.supply is not None:
        rows["Supply"] = f"{counted(len(network.supply), 'row')} by plant and product"
    if (is_limited := np.isfinite(dcs.capacity)).any():
        total = f"{number(dcs.capacity[is_limited].sum())} {unit}".rstrip()
        rows["DC capacity"] = f"{total} at {counted(int(is_limited.sum()), 'DC')} with a limit"
    return rows


def _rules(network: Network) -> Iterator[str]:
    """A setting is told by its key, as `--set` takes it. Any other rule words itself."""
    rules = rules_in_force(network)
    specs = [SETTINGS[key] for rule in rules for key in rule.settings]
    for spec in specs:
        value = getattr(network.settings, spec.name)
        is_about_lanes = spec.dimension.distance < 0
        if spec.kind is not Kind.SWITCH and value is not None and not is_about_lanes:
            yield f"{spec.name} {number(value) if spec.is_number else value}"
    for spec in specs:
        if spec.kind is Kind.SWITCH and getattr(network.settings, spec.name):
            yield spec.name
    for rule in rules:
        if not rule.settings and rule.name not in DESCRIBED_RULES:
            yield from rule.words(network)


def _lane_rows(network: Network) -> dict[str, str]:
    rows = {}
    if network.routes is not None:
        rows["Routes"] = f"{len(network.routes):,} listed"
    unit = network.settings.distance_unit if network.geographic else "distance unit"
    for leg in network.legs:
        if leg.name not in priced_legs(network):
            continue
        lanes = [] if leg.lanes is None else [f"{len(leg.lanes):,} listed"]
        if leg.has_every_lane:
            which = "the others" if lanes else "all"
            lanes.append(f"{which} at {leg.rate:g} per unit and {unit}")
        rows[f"{leg.name.capitalize()} lanes"] = ", ".join(lanes)
    return rows


def describe_result(result: Result) -> str:
    solution = result.solution
    if solution is None:
        return f"Status: {result.status}. {quality(result)}"
    rows = _cost_rows(solution, result.lower_bound) | _plan_rows(solution)
    rows["Status"] = f"{result.status}. {quality(result)}"
    search = [result.method, f"seed {result.seed}", f"{result.seconds:.3g} s"]
    if result.iterations:
        search.append(counted(result.iterations, "iteration"))
    if result.stopped_by in ENDINGS:
        search.append(f"stopped by {ENDINGS[result.stopped_by]}")
    rows["Search"] = ", ".join(search)
    return _aligned(rows)


def _cost_rows(solution: Solution, lower_bound: float | None) -> dict[str, str]:
    costs = {spend_label(solution): solution.spend}
    costs |= {
        f"  {COST_LABELS[part]}": cost for part, cost in spend_parts(solution).items() if cost
    }
    if solution.penalty:
        costs |= {"Penalty on unmet": solution.penalty, "Cost with penalty": solution.cost}
    if lower_bound is not None:
        costs["Lower bound"] = lower_bound
    figures = {label: money(cost, solution.spend) for label, cost in costs.items()}
    width = max(map(len, figures.values()))
    currency = solution.network.settings.currency
    return {label: f"{figure:>{width}} {currency}" for label, figure in figures.items()}


def _plan_rows(solution: Solution) -> dict[str, str]:
    network, opened = solution.network, solution.open_dcs
    named = names(opened, MOST_OPEN_DCS_NAMED) or "none"
    rows = {"Open DCs": f"{len(opened):,} of {len(network.dcs):,}: {named}"}
    if len(short := np.unique(network.orders.client[solution.unmet > 0])):
        amount = f"{number(solution.unmet.sum())} {network.settings.unit}".rstrip()
        rows["Unmet demand"] = f"{amount} at {names([network.clients.ids[at] for at in short])}"
    if emitted := emissions(solution):
        kg = sum(emitted.values())
        rows["CO2"] = "unknown: a lane has no distance" if np.isnan(kg) else f"{number(kg)} kg"
    return rows


def describe_saving(today: Solution, plan: Solution) -> str:
    """Spending less is called a saving only if as much is delivered."""
    settings, extra = plan.network.settings, plan_extra(plan, today)
    spent = f"{money(today.spend, today.spend)} {settings.currency}".rstrip()
    unmet_today = unmet_in(today)
    before = f"{spent}, with {unmet_today}" if unmet_today else spent
    amount = money(abs(extra.spend), today.spend)
    if today.spend:
        amount += f" ({abs(extra.spend) / today.spend:.1%})"
    if unmet := unmet_change(extra.unmet, settings.unit):
        change = f"spends {amount} {'less' if extra.spend < 0 else 'more'}, with {unmet}"
    else:
        change = f"{'adds' if extra.spend > 0 else 'saves'} {amount}"
    return f"Today's network costs {before}. This plan {change}."


def describe_table(table: pd.DataFrame, digits: int = 6) -> str:
    if table.empty:
        return "(no rows)"
    return str(table.to_string(index=False, na_rep="", float_format=lambda x: number(x, digits)))


def money(cost: float, total: float) -> str:
    """Where the `total` runs to thousands, all its parts get two decimals, so that they line up."""
    return f"{cost:,.2f}" if 1000 <= total < 1e18 else number(cost)


def _aligned(rows: dict[str, str]) -> str:
    width = max(map(len, rows))
    return "\n".join(f"{label:<{width}}  {text}".rstrip() for label, text in rows.items())
