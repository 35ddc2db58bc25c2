"""Where a plan's money goes, as a short table."""

from tuflp_core.analysis import COST_LABELS, spend_parts
from tuflp_core.model import Solution
from tuflp_ui import wording
from tuflp_ui.safe_text import Html, tag

# Between these totals, the parts of a spend are shown without decimals.
WHOLE_FROM = 1e4
WHOLE_UP_TO = 1e18  # from here on, figures have an exponent


def table(plan: Solution) -> Html:
    """Where one-off costs are written off, they stand apart, under the sum of the running costs."""
    parts = spend_parts(plan)
    written_off = parts.pop("one_off", 0.0)
    rows = [_row(COST_LABELS[part], cost, plan.spend) for part, cost in parts.items() if cost > 0]
    if written_off:
        rows.append(_row("Running cost", plan.running_cost, plan.spend, css="tuflp-sum"))
        rows.append(_row(COST_LABELS["one_off"], written_off, plan.spend))
    return tag("table", tag("tbody", *rows), css="tuflp-parts")


def _row(title: str, cost: float, spend: float, **look: str) -> Html:
    amount = f"{cost:,.0f}" if WHOLE_FROM <= spend < WHOLE_UP_TO else wording.figure(cost)
    return tag("tr", tag("th", title), tag("td", amount), tag("td", f"{cost / spend:.0%}"), **look)
