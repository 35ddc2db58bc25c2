"""Plans against each other: where their spend differs, and which DCs they open."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis import cost_changes
from tuflp_core.analysis.comparisons.spend_wording import unmet_change
from tuflp_core.analysis.results.costs import COST_LABELS
from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.model import Solution
from tuflp_core.plots import style
from tuflp_core.plots.charts.rows import bar_chart, end_texts, row_bars, with_notes
from tuflp_core.plots.text import LABEL_LENGTH, amount, safe, signed, titled

MOST_GRID_ROWS = 80


def waterfall(
    before: Solution,
    after: Solution,
    names: tuple[str, str] = ("Before", "After"),
    *,
    dark: bool = False,
) -> go.Figure:
    """From the spend of `before` to that of `after`, part by part. `names` are what to call them.

    The axis is of the change, so that a small one shows. A change in unmet demand is in words.
    """
    colours = style.palette(dark)
    settings = after.network.settings
    changes = cost_changes(before, after)
    changes.pop("unmet", None)  # the penalty is no part of spend
    parts = {part: step for part, step in changes.items() if step}
    unmet = unmet_change(plan_extra(after, before).unmet, settings.unit)
    if not parts and not unmet:
        return style.placeholder("These plans cost the same in every part.", colours)

    # Each part's bar starts where the one before ends. The total's, in the last row, starts at 0.
    steps = [*parts.values(), sum(parts.values())]
    levels = np.cumsum([0, *parts.values()])
    starts = [*levels[:-1], 0]
    rows = [COST_LABELS[part] for part in parts] + ["<b>Total change</b>"]
    fills = [colours.plant if step > 0 else colours.client for step in parts.values()]
    cards = [
        f"{row}: {signed(step, settings.currency)}" for row, step in zip(rows, steps, strict=True)
    ]
    bars = row_bars(steps, [*fills, colours.muted], cards) | {"base": starts}
    bars |= end_texts([signed(step) for step in steps], colours)

    def named(name: str, plan: Solution) -> str:
        return f"{safe(name, LABEL_LENGTH)} ({amount(plan.spend, settings.currency)})"

    name_before, name_after = names
    measure = "spend" if before.unmet.any() or after.unmet.any() else "cost"
    title = f"Change in {measure} from {named(name_before, before)} to {named(name_after, after)}"
    x_axis = style.amount_axis(title, abs(levels).max(), colours, **style.zero_line(colours))
    figure = bar_chart([bars], rows, x_axis, levels.max(), colours, least=levels.min())
    total_row = len(parts)
    return with_notes(figure, {total_row: unmet}, colours)


def dc_grid(grid: pd.DataFrame, *, dark: bool = False, unit: str = "") -> go.Figure:
    """The table of `analysis.dc_grid` as shaded cells: each DC's throughput in each plan.

    The DCs that the plans disagree on come first, and 80 are shown at most. `unit` is that of
    demand, for the title.
    """
    colours = style.palette(dark)
    if grid.empty:
        return style.placeholder("No plan opens a DC.", colours)
    is_always_open = grid.notna().all(axis=1).to_numpy()
    shown = grid.iloc[np.argsort(is_always_open, kind="stable")].head(MOST_GRID_ROWS)
    loads = shown.to_numpy(float)
    cells = {
        "type": "heatmap",
        "z": loads,
        "zmin": 0,
        "text": [list(map(_cell_text, row)) for row in loads],
        "texttemplate": "%{text}",
        "textfont": {"size": 13, "color": colours.text},
        "colorscale": [[0, style.faded(colours.dc, 0.15)], [1, style.faded(colours.dc, 0.55)]],
        "showscale": False,
        "xgap": 3,
        "ygap": 3,
        "hoverinfo": "skip",
    }
    title = titled("Throughput of each open DC", unit)
    if len(shown) < len(grid):
        title += f": {len(shown)} of {len(grid):,} DCs"
    # The columns are numbered as rows are, but from the left.
    plans = style.row_axis([safe(str(name), LABEL_LENGTH) for name in shown], colours)
    plans |= {"range": [-0.5, len(shown.columns) - 0.5], "side": "top"}
    plans["title"]["text"] = title
    dcs = style.row_axis([safe(dc, LABEL_LENGTH) for dc in shown.index], colours)
    return style.figure([cells], colours, xaxis=plans, yaxis=dcs, height=90 + 27 * len(shown))


def _cell_text(load: float) -> str:
    return "closed" if np.isnan(load) else amount(load)
