"""Networks and results in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tuflp_core.analysis import emissions, quality
from tuflp_core.analysis.comparisons.spend_wording import spend_label, unmet_change, unmet_in
from tuflp_core.analysis.results.costs import COST_LABELS, spend_parts
from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.io.feedback.report import counted
from tuflp_core.model import Network, Result, Settings, Solution
from tuflp_core.text import names, number

RULES = ("min_dcs", "max_dcs", "max_distance", "unmet_cost", "co2_price")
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
    settings, capacity = network.settings, network.plants.capacity.sum()
    rows = {
        "Network": f"{network.name}: {sizes(network)}",
        "Demand": f"{number(network.clients.demand.sum())} {settings.unit}",
    }
    if network.plants:
        limit = f"{number(capacity)} {settings.unit}"
        rows["Plant capacity"] = "unlimited" if np.isinf(capacity) else limit
    for status, label in (("open", "Forced open"), ("closed", "Kept closed")):
        if ids := np.array(network.dcs.ids, object)[network.dcs.has_status(status)].tolist():
            rows[label] = names(ids)
    if network.products:
        rows["Products"] = names(network.products)
    if network.supply is not None:
        rows["Supply"] = f"{counted(len(network.supply), 'row')} by plant and product"
    if (is_limited := np.isfinite(network.dcs.capacity)).any():
        total = f"{number(network.dcs.capacity[is_limited].sum())} {settings.unit}".rstrip()
        rows["DC capacity"] = f"{total} at {counted(int(is_limited.sum()), 'DC')} with a limit"
    if rules := list(_rules(settings)):
        rows["Rules"] = ", ".join(rules)
    if network.routes is not None:
        rows["Routes"] = f"{len(network.routes):,} listed"
    for leg in (network.inbound_leg, network.outbound_leg, network.direct_leg):
        if leg.exists and (network.routes is None or leg.name == "direct"):
            lanes = [f"{len(leg.lanes):,} listed"] if leg.lanes is not None else []
            if leg.has_every_lane:
                unit = settings.distance_unit if network.geographic else "distance unit"
                which = "the others" if lanes else "all"
                lanes.append(f"{which} at {leg.rate:g} per unit and {unit}")
            rows[f"{leg.name.capitalize()} lanes"] = ", ".join(lanes)
    return _aligned(rows)


def describe_result(result: Result) -> str:
    solution = result.solution
    if solution is None:
        return f"Status: {result.status}. {quality(result)}"
    network, currency = solution.network, solution.network.settings.currency
    parts = spend_parts(solution)
    costs = {spend_label(solution): solution.spend}
    costs |= {f"  {COST_LABELS[part]}": cost for part, cost in parts.items() if cost}
    if solution.penalty:
        costs |= {"Penalty on unmet": solution.penalty, "Cost with penalty": solution.cost}
    if result.lower_bound is not None:
        costs["Lower bound"] = result.lower_bound
    figures = {label: money(cost, solution.spend) for label, cost in costs.items()}
    width = max(map(len, figures.values()))
    rows = {label: f"{figure:>{width}} {currency}" for label, figure in figures.items()}
    opened = solution.open_dcs
    rows["Open DCs"] = f"{len(opened):,} of {len(network.dcs):,}: {names(opened, 40) or 'none'}"
    if len(short := np.unique(network.orders.client[solution.unmet > 0])):
        amount = f"{number(solution.unmet.sum())} {network.settings.unit}".rstrip()
        rows["Unmet demand"] = f"{amount} at {names([network.clients.ids[at] for at in short])}"
    if emitted := emissions(solution):
        kg = sum(emitted.values())
        rows["CO2"] = "unknown: a lane has no distance" if np.isnan(kg) else f"{number(kg)} kg"
    rows["Status"] = f"{result.status}. {quality(result)}"
    search = [result.method, f"seed {result.seed}", f"{result.seconds:.3g} s"]
    search += [counted(result.iterations, "iteration")] if result.iterations else []
    search += [f"stopped by {ENDINGS[result.stopped_by]}"] if result.stopped_by in ENDINGS else []
    rows["Search"] = ", ".join(search)
    return _aligned(rows)


def describe_saving(today: Solution, plan: Solution) -> str:
    """Spending less is called a saving only if as much is delivered."""
    settings, extra = plan.network.settings, plan_extra(plan, today)
    spent = f"{money(today.spend, today.spend)} {settings.currency}".rstrip()
    before = ", with ".join(filter(None, [spent, unmet_in(today)]))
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


def _rules(settings: Settings) -> Iterator[str]:
    for key in RULES:
        if (value := getattr(settings, key)) is not None:
            yield f"{key} {number(value)}"
    if settings.single_source:
        yield "single_source"


def money(cost: float, total: float) -> str:
    return f"{cost:,.2f}" if 1000 <= total < 1e18 else number(cost)


def _aligned(rows: dict[str, str]) -> str:
    width = max(map(len, rows))
    return "\n".join(f"{label:<{width}}  {text}".rstrip() for label, text in rows.items())
