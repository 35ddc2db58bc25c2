"""The service curve and the change curve, with the moves named at their points."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import quantity_text, spend_gap_text
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.sensitivity.curve_points import BETWEEN_MOVES
from tuflp_core.analysis.sensitivity.curve_wording import share_text
from tuflp_core.model import Settings
from tuflp_core.plots import style
from tuflp_core.plots.charts import sweeps
from tuflp_core.plots.charts.point_labels import Frame, point_labels
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, safe, signed, titled
from tuflp_core.text import counted, number

Row = Mapping[Any, Any]

HEIGHT = 420  # pixels, as is the next
PLOT_HEIGHT = 350
UPPER_PANEL = 0.64  # of the plot's height, where there is a lower one
HEADROOM = 0.16  # of the y axis: the last point has room for its words only above it
MOST_MOVES_ON_A_CARD = 10


def service_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """The table of `analysis.service_curve`: spend against the share of demand served from near.

    The plan with no rule stands at the share that it reaches. Each point names what changes from
    the one before. A hollow one is not proven optimal, and shares with no plan are marked along
    the top. `settings` are the network's, for the units.
    """
    colours = style.palette(dark)
    if table["spend"].isna().all():
        return style.placeholder(_why_no_plan(table), colours)
    is_free = table["service_share"] == 0
    table = table.assign(
        x=table["service_share"].mask(is_free, table["reached_share"].fillna(0)),
        y=table["spend"],
        label=table["step"].mask(is_free, "no service rule"),
    ).sort_values("x", kind="stable")
    line = _line(table, [_service_card(row, settings) for row in table.to_dict("records")], colours)
    within = amount(table["service_distance"].iloc[0], settings.distance_unit)
    x_axis = style.axis(f"Share of demand delivered within {within}", colours, tickformat=".1~%")
    title = titled("Spend" if has_unmet(table) else "Total cost", settings.currency)
    figure = _curve(table, line, x_axis, title, colours, has_panel=has_unmet(table))
    if not has_unmet(table):
        return figure
    return sweeps.over_unmet(figure, [sweeps.shortfalls_of(table, line)], settings, colours)


def change_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """The table of `analysis.change_curve`: the saving against the number of changes allowed.

    Each point names what changes from the one before, and is hollow if it is not proven optimal.
    Below are the one-off costs with their payback, or the unmet demand if there is any. Where today
    has no cost, the running cost takes the saving's place. `settings` are the network's, for the
    units.
    """
    colours = style.palette(dark)
    if table["spend"].isna().all():
        return style.placeholder(_why_no_plan(table), colours)
    if table["saving"].notna().any():
        y, title = table["saving"], "Saving a period"
    else:
        y, title = table["running_cost"], "Running cost"
    is_as_today = (table["max_changes"] == 0) & (table["moves"] == "")
    label = table["step"].mask(is_as_today, "re-routing only")
    table = table.assign(x=table["max_changes"], y=y, label=label)
    line = _line(table, [_change_card(row, settings) for row in table.to_dict("records")], colours)
    x_axis = style.axis("Changes allowed (DCs that open or close)", colours)
    if len(table) < sweeps.MOST_WHOLE_TICKS:
        x_axis["tickvals"] = table["x"].tolist()
    has_one_offs = bool((table["one_off_cost"] > 0).any())
    has_panel = has_one_offs or has_unmet(table)
    figure = _curve(table, line, x_axis, titled(title, settings.currency), colours, has_panel)
    if has_unmet(table):
        return sweeps.over_unmet(figure, [sweeps.shortfalls_of(table, line)], settings, colours)
    return _over_one_offs(figure, table, line, settings, colours) if has_one_offs else figure


def _why_no_plan(table: pd.DataFrame) -> str:
    if (table["status"] == "infeasible").all():
        return "No plan exists at any point of this curve."
    return "No plan was found at any point of this curve."


def _line(table: pd.DataFrame, cards: list[str], colours: Palette) -> Spec:
    symbols = np.where(table["status"] == "optimal", "circle", "circle-open").tolist()
    is_any_unproven = (table["status"] == "feasible").any()
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": "Best plan (hollow if not proven)" if is_any_unproven else "Best plan",
        "x": table["x"].tolist(),
        "y": table["y"].tolist(),
        "line": {"color": colours.dc, "width": 2},
        "marker": {"size": 9, "symbol": symbols, "color": colours.dc},
        "hovertext": cards,
        "hoverinfo": "text",
    }


def _curve(
    table: pd.DataFrame, line: Spec, x_axis: Spec, title: str, colours: Palette, has_panel: bool
) -> go.Figure:
    """`table` has each row's `x`, `y` and `label`."""
    x, y = table["x"], table["y"]
    x_range = style.padded_range(x.min(), x.max(), 0.09, span_if_level=0.1 * x.max())
    low, high = style.padded_range(y.min(), y.max(), 0.15, span_if_level=0.1 * abs(y.max()))
    y_range = [low, high + HEADROOM * (high - low)]
    frame = Frame(x_range, y_range, PLOT_HEIGHT * (UPPER_PANEL if has_panel else 1))
    drawn = table[y.notna()]
    # The moves that make the most difference get the room first.
    ranked = drawn.iloc[np.argsort(-drawn["y"].diff().abs().fillna(math.inf), kind="stable")]
    words = [label.split(BETWEEN_MOVES) for label in ranked["label"]]
    traces = [line, *sweeps.without_plan(table, colours)]
    return style.figure(
        traces,
        colours,
        xaxis=x_axis | {"range": x_range},
        yaxis=style.amount_axis(title, y.abs().max(), colours, range=y_range),
        yaxis2=sweeps.UNSEEN_AXIS,
        annotations=point_labels(ranked[["x", "y"]].to_numpy(float), words, frame, colours),
        showlegend=bool((table["status"] != "optimal").any()),
        legend=style.bottom_legend(colours),
        height=HEIGHT,
    )


def _over_one_offs(
    figure: go.Figure, table: pd.DataFrame, line: Spec, settings: Settings, colours: Palette
) -> go.Figure:
    cost = table["one_off_cost"]
    paybacks = table["payback_periods"].where(cost > 0)
    bars = {
        "type": "bar",
        "x": line["x"],
        "y": cost.tolist(),
        "yaxis": "y3",
        "width": 0.45,
        "marker": {"color": style.faded(colours.muted, 0.6), "cornerradius": 3},
        "text": ["" if math.isnan(periods) else f"{periods:,.1f}" for periods in paybacks],
        "textposition": "outside",
        "textfont": {"size": 12, "color": colours.text},
        "constraintext": "none",
        "hovertext": line["hovertext"],
        "hoverinfo": "text",
        "showlegend": False,
    }
    title = titled("One-off", settings.currency)
    lower = style.amount_axis(title, cost.max(), colours, range=[0, 1.35 * cost.max()])
    if paybacks.notna().any():
        said = "Over each bar: periods to pay back"
        figure.add_annotation(style.caption(said, colours, 0, 0.28, yanchor="bottom"))
    return figure.add_trace(bars).update_layout(
        xaxis={"anchor": "y3"},
        yaxis={"domain": [1 - UPPER_PANEL, 1]},
        yaxis3=lower | {"domain": [0, 0.28]},
    )


def _service_card(row: Row, settings: Settings) -> str:
    asked = row["service_share"]
    title = f"At least {number(100 * asked, 4)}%" if asked else "No service rule"
    if math.isnan(row["spend"]):
        return title
    cost = amount(row["spend"], settings.currency)
    if asked and not math.isnan(row["extra_spend"]):
        cost += f" ({signed(row['extra_spend'])} over no rule)"
    return _card(title, [cost, f"Reaches {share_text(row['reached_share'])}"], row, settings)


def _change_card(row: Row, settings: Settings) -> str:
    most = row["max_changes"]
    title = f"At most {counted(most, 'change')}" if most else "No DC opens or closes"
    if math.isnan(row["spend"]):
        return title
    money = {
        "Saving": row["saving"],
        "Running cost": row["running_cost"],
        "One-off cost": row["one_off_cost"],
    }
    lines = [
        f"{name}: {amount(value, settings.currency)}"
        for name, value in money.items()
        if not math.isnan(value)
    ]
    if row["payback_periods"] > 0:
        lines.append(f"Payback: {row['payback_periods']:,.1f} periods")
    return _card(title, lines, row, settings)


def _card(title: str, figures: list[str], row: Row, settings: Settings) -> str:
    lines = [f"<b>{title}</b>", *figures]
    if row["unmet"] > 0:
        lines.append(f"<b>{safe(quantity_text(row['unmet'], settings.unit))} unmet</b>")
    lines.append(counted(int(row["open_dc_count"]), "DC"))
    moves = row["moves"].split(BETWEEN_MOVES) if row["moves"] else []
    lines += map(safe, moves[:MOST_MOVES_ON_A_CARD])
    if len(moves) > MOST_MOVES_ON_A_CARD:
        lines.append(f"and {len(moves) - MOST_MOVES_ON_A_CARD:,} more")
    if row["status"] != "optimal":
        gap = row["spend_gap"]
        within = "" if math.isnan(gap) else f": the gap is {safe(spend_gap_text(gap))}"
        lines.append(f"<b>Not proven optimal{within}</b>")
    return "<br>".join(lines)
