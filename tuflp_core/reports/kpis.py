"""Plans side by side as an HTML table, for the dashboard and the report."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tuflp_core.analysis import compare_plans
from tuflp_core.analysis.comparisons.change_wording import share_text
from tuflp_core.analysis.comparisons.spend_wording import spend_gap_text, unmet_change
from tuflp_core.analysis.results.service import FURTHER_KPI_LABELS, KPI_LABELS
from tuflp_core.analysis.results.spend import has_unmet, plan_extra
from tuflp_core.analysis.scenarios.scenario import TODAY
from tuflp_core.model import Result, Solution
from tuflp_core.model.check import violations
from tuflp_core.plots.text import distance_unit, figure_text
from tuflp_core.reports.markup import Html, tag

KPI_STYLE = Path(__file__).with_name("kpis.css")

NO_PLAN = {"infeasible": "No plan exists", "unknown": "No plan found"}
IN_SPEND = {"cost": "spend", "cost_per_unit": "spend_per_unit"}
"""The key figures that include the penalty on unmet demand, each with the one that does not."""
ONE_OFF_FIGURES = ("running_cost", "one_off_cost")
SMALLEST_SHARE = 5e-4  # any less would show as 0.0%


def kpi_table(results: Mapping[str, Result]) -> Html:
    """A column for each plan. Under each figure is its difference from the first plan's."""
    table = compare_plans(results)
    is_short = has_unmet(table)
    if is_short:  # a plan that meets all demand shows 0, and only a missing plan a dash
        table["unmet"] = table["unmet"].fillna(0).where(table["spend"].notna())
    plans = table.to_dict("records")
    units = _units(results)
    rows = []
    for figure in _figures(is_short):
        if figure not in table or table[figure].isna().all():
            continue
        title = (KPI_LABELS | FURTHER_KPI_LABELS)[figure]
        if units.get(figure):
            title += f" ({units[figure]})"
        cells = [_cell(figure, plan, first=plans[0]) for plan in plans]
        rows.append(tag("tr", tag("th", title), *cells))
    proofs = [tag("td", *_proof(name, result)) for name, result in results.items()]
    head = tag("thead", tag("tr", tag("td"), *(tag("th", name) for name in results)))
    body = tag("tbody", *rows, tag("tr", tag("th", "How good"), *proofs))
    return tag("table", head, body, css="tuflp-kpis")


def rounded(value: float) -> str:
    """Such as 1,234,568 or 12.35."""
    return figure_text(value, digits=3)


def difference(value: float, before: float = 0.0) -> str:
    """Such as "+1,200 (+3.4%)". The share is of `before`, and is left out if that is 0."""
    if not value:
        return "no change"
    sign = "+" if value > 0 else "−"
    amount = f"{sign}{rounded(abs(value))}"
    share = abs(value) / before if before else math.nan
    if math.isnan(share):
        return amount
    if share < SMALLEST_SHARE:
        return f"{amount} (under 0.1%)"
    return f"{amount} ({sign}{share:.1%})"


def plan_difference(after: Solution, before: Solution) -> tuple[str, str]:
    """The `difference` in spend; and such as "with 20 t more unmet", or blank."""
    extra = plan_extra(after, before)
    unmet = unmet_change(extra.unmet, after.network.settings.unit)
    return difference(extra.spend, before.spend), f"with {unmet}" if unmet else ""


def _figures(is_short: bool) -> list[str]:
    """Where a plan goes short, spend takes the place of cost, with unmet demand next to it."""
    usual = [name for name in KPI_LABELS if name not in (*IN_SPEND.values(), "penalty")]
    usual[1:1] = ONE_OFF_FIGURES
    usual.insert(usual.index("mean_distance"), "share_within")
    if not is_short:
        return usual
    others = [IN_SPEND.get(name, name) for name in usual if name not in ("cost", "unmet")]
    return ["spend", "unmet", *others]


def _units(results: Mapping[str, Result]) -> dict[str, str]:
    """By key figure, from the first result that has a plan."""
    plans = [result.solution for result in results.values() if result.solution is not None]
    if not plans:
        return {}
    network = plans[0].network
    return {
        **dict.fromkeys(
            [*IN_SPEND, *IN_SPEND.values(), *ONE_OFF_FIGURES], network.settings.currency
        ),
        **dict.fromkeys(["demand", "unmet"], network.settings.unit),
        **dict.fromkeys(["mean_distance", "longest_distance"], distance_unit(network)),
    }


def _cell(figure: str, plan: Mapping[Any, Any], first: Mapping[Any, Any]) -> Html:
    """`plan` and `first` are rows of `compare_plans`."""
    value = plan[figure]
    change = plan[f"{figure}_change"]
    if math.isnan(value):
        return tag("td", "–")
    is_share = figure.endswith("utilisation") or figure == "share_within"
    shown = f"{value:.1%}" if is_share else rounded(value)
    parts: list[str] = [tag("span", share_text(value) if figure == "share_within" else shown)]
    if plan is not first and change and not math.isnan(change):
        if is_share:
            said = f"{100 * change:+.1f} points"
        elif figure == "open_dc_count":
            said = difference(change)
        else:
            said = difference(change, before=first[figure])
        parts.append(tag("small", said))
    if figure in ("cost", "spend") and plan["within_gap"]:
        parts.append(tag("small", "within the solver's gap", css="tuflp-unsure"))
    return tag("td", *parts, **{"data-figure": figure})


def _proof(name: str, result: Result) -> list[str]:
    """What the row "How good" says of a plan."""
    if name == TODAY and result.solution is not None:  # only its flows were chosen
        if violations(result.solution):
            return ["As it is", tag("small", "and it breaks a rule", css="tuflp-unsure")]
        return ["As it is"]
    if result.status == "optimal":
        return ["Proven optimal"]
    if result.solution is None:
        return [NO_PLAN.get(result.status, NO_PLAN["unknown"])]
    gap = result.spend_gap
    said = ["Not proven" if gap is None else f"Gap {spend_gap_text(gap)}"]
    if result.stopped_by == "precision":
        said.append(tag("small", result.message, css="tuflp-reason"))
    return said
