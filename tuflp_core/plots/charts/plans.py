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
from tuflp_core.plots.charts.bars import bar_chart, beyond, row_bars, with_notes
from tuflp_core.plots.text import LABEL_LENGTH, amount, safe, signed, titled

MOST_GRID_ROWS = 80


def waterfall(
    before: Solution,
    after: Solution,
    names: tuple[str, str] = ("Before", "After"),
    *,
    dark: bool = False,
) -> go.Figure:
    """From one spend to the other, part by part. The axis is of the change, so that it shows."""
    colours, currency = style.palette(dark), after.network.settings.currency
    parts = {part: step for part, step in cost_changes(before, after).items() if step}
    parts.pop("unmet", None)
    unmet = unmet_change(plan_extra(after, before).unmet, after.network.settings.unit)
    if not parts and not unmet:
        return style.placeholder("These plans cost the same in every part.", colours)
    steps = [*parts.values(), sum(parts.values())]
    levels = np.cumsum([0, *parts.values()])
    rows = [*(COST_LABELS[part] for part in parts), "<b>Total change</b>"]
    fills = [colours.plant if step > 0 else colours.client for step in parts.values()]
    cards = [f"{row}: {signed(step, currency)}" for row, step in zip(rows, steps, strict=True)]
    bars = row_bars(steps, [*fills, colours.muted], cards) | {"base": [*levels[:-1], 0]}
    ends = (
        f"{safe(name, LABEL_LENGTH)} ({amount(plan.spend, currency)})"
        for name, plan in zip(names, (before, after), strict=True)
    )
    measure = "spend" if before.unmet.any() or after.unmet.any() else "cost"
    title = "Change in {} from {} to {}".format(measure, *ends)
    x_axis = style.amount_axis(title, abs(levels).max(), colours, **style.zero_line(colours))
    traces = [bars | beyond(list(map(signed, steps)), colours)]
    figure = bar_chart(traces, rows, x_axis, levels.max(), colours, levels.min())
    return with_notes(figure, {len(parts): unmet}, colours)


def dc_grid(grid: pd.DataFrame, *, dark: bool = False, unit: str = "") -> go.Figure:
    """For the table of `analysis.dc_grid`. The DCs that the plans disagree on come first."""
    colours = style.palette(dark)
    if grid.empty:
        return style.placeholder("No plan opens a DC.", colours)
    shown = grid.iloc[np.argsort(grid.notna().all(axis=1).to_numpy(), kind="stable")][
        :MOST_GRID_ROWS
    ]
    loads = shown.to_numpy(float)
    cells = {
        "type": "heatmap",
        "z": loads,
        "zmin": 0,
        "text": [["closed" if np.isnan(load) else amount(load) for load in row] for row in loads],
        "texttemplate": "%{text}",
        "textfont": {"size": 13, "color": colours.text},
        "colorscale": [[0, style.faded(colours.dc, 0.15)], [1, style.faded(colours.dc, 0.55)]],
        "showscale": False,
        "xgap": 3,
        "ygap": 3,
        "hoverinfo": "skip",
    }
    title = titled("Throughput of each open DC", unit)
    title += f": {len(shown)} of {len(grid):,} DCs" * (len(shown) < len(grid))
    plans = style.row_axis([safe(str(name), LABEL_LENGTH) for name in shown], colours)
    plans |= {"range": [-0.5, len(shown.columns) - 0.5], "side": "top"}
    plans["title"]["text"] = title
    dcs = style.row_axis([safe(dc, LABEL_LENGTH) for dc in shown.index], colours)
    return style.figure([cells], colours, xaxis=plans, yaxis=dcs, height=90 + 27 * len(shown))
