"""What each plan does to today's sites, side by side: openings, closures, sizes, one-off costs."""

from collections.abc import Mapping

import pandas as pd

from tuflp_core.analysis import site_changes
from tuflp_core.model import Solution
from tuflp_ui import wording
from tuflp_ui.panels.plan.changes import VERBS
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.widgets import text

NOT_OPEN = "–"


def table(plans: Mapping[str, Solution]) -> pd.DataFrame:
    """The `site_changes` of every plan, one under the other, with the plan's name first."""
    tables = [site_changes(plan).assign(plan=name) for name, plan in plans.items()]
    joined = pd.concat(tables, ignore_index=True)
    return joined[["plan", *joined.columns.drop("plan")]]


def show(plans: Mapping[str, Solution], changes: pd.DataFrame) -> None:
    """The money first, then a row for each site that any plan changes or gives a size."""
    currency = next(iter(plans.values())).network.settings.currency
    rows = [
        _money(f"Running cost {currency}", [plan.running_cost for plan in plans.values()]),
        _money(f"One-off cost {currency}", [plan.one_off_cost for plan in plans.values()]),
    ]
    for (kind, site, name), own in changes.groupby(["kind", "id", "name"], sort=False):
        by_plan = {change["plan"]: _change(change) for change in own.to_dict("records")}
        cells = [by_plan.get(each) or _as_today(plan, kind, site) for each, plan in plans.items()]
        title = name if kind == "dc" else f"{name} (plant)"
        rows.append(tag("tr", tag("th", str(title)), *cells))
    text.table(["", *plans], rows, css="tuflp-sites-compared")


def _money(title: str, amounts: list[float]) -> Html:
    cells = [tag("td", wording.figure(amount)) for amount in amounts]
    return tag("tr", tag("th", title.rstrip()), *cells, css="tuflp-sum")


def _change(change: Mapping) -> Html:
    words = " · ".join(filter(None, [VERBS[change["change"]], change["size"]]))
    cost = f"{wording.figure(change['one_off_cost'])} once" if change["one_off_cost"] else ""
    return tag("td", words, " ", tag("small", cost))


def _as_today(plan: Solution, kind: object, site: object) -> Html:
    """For a site that this plan neither opens nor closes."""
    network = plan.network
    if kind == "dc":
        is_open = plan.is_open[network.dcs.positions[str(site)]]
    else:
        is_open = network.existing_plants[network.plants.positions[str(site)]]
    return tag("td", VERBS["stays"] if is_open else NOT_OPEN)
