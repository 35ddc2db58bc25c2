"""Plans side by side as an HTML table, for the dashboard and the report."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tuflp_core.analysis import compare_plans
from tuflp_core.analysis.comparisons.spend_wording import spend_gap_text, unmet_change
from tuflp_core.analysis.results.service import KPI_LABELS
from tuflp_core.analysis.results.spend import has_unmet, plan_extra
from tuflp_core.analysis.scenarios.scenario import TODAY
from tuflp_core.model import Result, Solution
from tuflp_core.model.check import violations
from tuflp_core.reports.markup import Html, tag
from tuflp_core.text import number

KPI_STYLE = Path(__file__).with_name("kpis.css")

NO_PLAN = {"infeasible": "No plan exists", "unknown": "No plan found"}
IN_SPEND = {"cost": "spend", "cost_per_unit": "spend_per_unit"}


def kpi_table(results: Mapping[str, Result]) -> Html:
    """A column for each plan. Under each figure is its difference from the first plan's."""
    table = compare_plans(results)
    if has_unmet(table):
        table["unmet"] = table["unmet"].fillna(0).where(table["spend"].notna())
    plans, units = table.to_dict("records"), _units(results)
    rows = [
        tag(
            "tr",
            tag("th", KPI_LABELS[figure], f" ({units[figure]})" if units.get(figure) else ""),
            *(_cell(figure, plan, plans[0]) for plan in plans),
        )
        for figure in _figures(has_unmet(table))
        if table[figure].notna().any()
    ]
    proofs = [tag("td", *_proof(name, result)) for name, result in results.items()]
    head = tag("thead", tag("tr", tag("td"), *(tag("th", name) for name in results)))
    body = tag("tbody", *rows, tag("tr", tag("th", "How good"), *proofs))
    return tag("table", head, body, css="tuflp-kpis")


def rounded(value: float) -> str:
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e18 else number(value, 3)


def difference(value: float, before: float = 0.0) -> str:
    """Such as "+1,200 (+3.4%)"."""
    if not value:
        return "no change"
    sign = "+" if value > 0 else "−"
    share = abs(value) / before if before else math.nan
    percent = (
        "" if math.isnan(share) else f" ({sign}{share:.1%})" if share >= 5e-4 else " (under 0.1%)"
    )
    return f"{sign}{rounded(abs(value))}{percent}"


def plan_difference(after: Solution, before: Solution) -> tuple[str, str]:
    """The `difference` in spend; and such as "with 20 t more unmet", or blank."""
    extra = plan_extra(after, before)
    unmet = unmet_change(extra.unmet, after.network.settings.unit)
    return difference(extra.spend, before.spend), unmet and f"with {unmet}"


def _figures(is_short: bool) -> list[str]:
    """Where a plan goes short, spend takes the place of cost, with unmet demand next to it."""
    usual = [name for name in KPI_LABELS if name not in (*IN_SPEND.values(), "penalty")]
    if not is_short:
        return usual
    others = [IN_SPEND.get(name, name) for name in usual if name not in ("cost", "unmet")]
    return ["spend", "unmet", *others]


def _units(results: Mapping[str, Result]) -> dict[str, str]:
    for result in results.values():
        if result.solution is not None:
            settings = (network := result.solution.network).settings
            distance = settings.distance_unit if network.geographic else ""
            units = dict.fromkeys((*IN_SPEND, *IN_SPEND.values()), settings.currency)
            units |= dict.fromkeys(("demand", "unmet"), settings.unit)
            return units | dict.fromkeys(("mean_distance", "longest_distance"), distance)
    return {}


def _cell(figure: str, plan: Mapping[Any, Any], first: Mapping[Any, Any]) -> Html:
    value, change = plan[figure], plan[f"{figure}_change"]
    if math.isnan(value):
        return tag("td", "–")
    is_share = figure.endswith("utilisation")
    parts: list[str] = [tag("span", f"{value:.1%}" if is_share else rounded(value))]
    if plan is not first and change and not math.isnan(change):
        before = 0 if figure == "open_dc_count" else first[figure]
        said = f"{100 * change:+.1f} points" if is_share else difference(change, before)
        parts.append(tag("small", said))
    if figure in ("cost", "spend") and plan["within_gap"]:
        parts.append(tag("small", "within the solver's gap", css="tuflp-unsure"))
    return tag("td", *parts, **{"data-figure": figure})


def _proof(name: str, result: Result) -> list[str]:
    if name == TODAY and result.solution is not None:  # only its flows were chosen
        if violations(result.solution):
            return ["As it is", tag("small", "and it breaks a rule", css="tuflp-unsure")]
        return ["As it is"]
    if result.solution is None or result.status == "optimal":
        return [NO_PLAN.get(result.status, "Proven optimal")]
    gap = result.spend_gap
    said = ["Not proven" if gap is None else f"Gap {spend_gap_text(gap)}"]
    if result.stopped_by == "precision":
        said.append(tag("small", result.message, css="tuflp-reason"))
    return said
