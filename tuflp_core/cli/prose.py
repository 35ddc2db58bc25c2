"""Results in words."""

import numpy as np
import pandas as pd

from tuflp_core.analysis import Today, emissions, quality
from tuflp_core.analysis.comparisons.change_wording import (
    change_lists,
    payback_text,
    service_text,
    sized,
    write_off_text,
)
from tuflp_core.analysis.comparisons.spend_wording import (
    quantity_text,
    spend_label,
    unmet_change,
    unmet_in,
)
from tuflp_core.analysis.results.changes import describes_changes
from tuflp_core.analysis.results.costs import COST_LABELS, spend_parts
from tuflp_core.analysis.results.lanes import describes_freight, mode_table
from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.model import Network, Result, Solution
from tuflp_core.model.arrays import where
from tuflp_core.text import counted, listing, names, number, plural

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


def describe_result(result: Result) -> str:
    solution = result.solution
    if solution is None:
        return f"Status: {result.status}. {quality(result)}"
    rows = _cost_rows(solution, result.lower_bound) | _site_rows(solution) | _flow_rows(solution)
    rows["Status"] = f"{result.status}. {quality(result)}"
    search = [result.method, f"seed {result.seed}", f"{result.seconds:.3g} s"]
    if result.iterations:
        search.append(counted(result.iterations, "iteration"))
    if result.stopped_by in ENDINGS:
        search.append(f"stopped by {ENDINGS[result.stopped_by]}")
    rows["Search"] = ", ".join(search)
    return aligned(rows)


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


def _site_rows(solution: Solution) -> dict[str, str]:
    network, size_names = solution.network, solution.size_names
    opened = [
        sized(f'"{network.dcs.labels[dc]}"', size_names[dc]) for dc in where(solution.is_open)
    ]
    named = listing(opened, MOST_OPEN_DCS_NAMED) or "none"
    rows = {"Open DCs": f"{len(opened):,} of {len(network.dcs):,}: {named}"}
    if describes_changes(network):
        changes = change_lists(solution, quote='"')
        for change, sites in changes.items():
            rows[change.capitalize()] = listing(sites, MOST_OPEN_DCS_NAMED)
        if not changes:
            rows["Changes"] = "none: no site opens or closes"
    if solution.one_off_cost:
        once = _in_currency(solution.one_off_cost, solution)
        rows["One-off cost"] = f"{once}, {write_off_text(solution)}"
    return rows


def _flow_rows(solution: Solution) -> dict[str, str]:
    network = solution.network
    rows = {}
    if service := service_text(solution):
        rows["Service"] = service
    if describes_freight(network):
        for leg, modes in mode_table(solution).groupby("leg", sort=False):
            if modes["mode"].any() or modes["shipments"].notna().any():
                rows[f"{str(leg).capitalize()} freight"] = _modes(modes, network.settings.unit)
    if len(short := np.unique(network.orders.client[solution.unmet > 0])):
        amount = f"{number(solution.unmet.sum())} {network.settings.unit}".rstrip()
        who = names([network.clients.labels[client] for client in short])
        rows["Unmet demand"] = f"{amount} at {who}"
    if emitted := emissions(solution):
        kg = sum(emitted.values())
        rows["CO2"] = "unknown: a lane has no distance" if np.isnan(kg) else f"{number(kg)} kg"
    return rows


def _modes(modes: pd.DataFrame, unit: str) -> str:
    """Such as '400 t by "truck" in 20 shipments; 10 t by "van" in 5 shipments'."""
    said = []
    for mode, quantity, count in modes[["mode", "quantity", "shipments"]].itertuples(index=False):
        words = [quantity_text(quantity, unit)]
        if mode:
            words.append(f'by "{mode}"')
        if not np.isnan(count):
            words.append(f"in {quantity_text(count, plural('shipment', count))}")
        said.append(" ".join(words))
    return "; ".join(said)


def describe_saving(today: Today, plan: Solution) -> str:
    """Spending less is called a saving only if as much is delivered. Today must have a plan."""
    before, saving = today.solution, today.saving(plan)
    assert before is not None
    assert saving is not None
    spent = _in_currency(before.spend, before)
    if unmet_today := unmet_in(before):
        spent += f", with {unmet_today}"
    amount = money(abs(saving), before.spend)
    if before.spend:
        amount += f" ({abs(saving) / before.spend:.1%})"
    if plan.one_off_cost:
        amount += " a period"
    if unmet := unmet_change(plan_extra(plan, before).unmet, plan.network.settings.unit):
        change = f"spends {amount} {'less' if saving > 0 else 'more'}, with {unmet}"
    else:
        change = f"{'adds' if saving < 0 else 'saves'} {amount}"
    said = f"Today's network costs {spent}. This plan {change}."
    if plan.one_off_cost:
        once = _in_currency(plan.one_off_cost, plan)
        said += f" That is before its one-off cost of {once}, which {payback_text(today, plan)}."
    return said


def describe_table(table: pd.DataFrame, digits: int = 6) -> str:
    if table.empty:
        return "(no rows)"
    return str(table.to_string(index=False, na_rep="", float_format=lambda x: number(x, digits)))


def money(cost: float, total: float) -> str:
    """Where the `total` runs to thousands, all its parts get two decimals, so that they line up."""
    return f"{cost:,.2f}" if 1000 <= total < 1e18 else number(cost)


def _in_currency(amount: float, plan: Solution) -> str:
    return f"{money(amount, amount)} {plan.network.settings.currency}".rstrip()


def aligned(rows: dict[str, str]) -> str:
    width = max(map(len, rows))
    return "\n".join(f"{label:<{width}}  {text}".rstrip() for label, text in rows.items())
