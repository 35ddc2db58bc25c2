"""The runs of a sweep as lines, with their unmet demand in a panel below."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import quantity_text
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.sensitivity.sweeps import spend_of, sweep_label
from tuflp_core.model import Settings
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, safe, titled

MOST_SERIES = 12
MOST_WHOLE_TICKS = 25
LONGEST_MESSAGE = 140  # characters
UNSEEN_AXIS = {"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True}


def sweep_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """The table of `analysis.sweep`: spend against its first key, over any unmet demand.

    There is a line for each combination of the other keys, up to 12. A hollow point is not proven
    optimal, and runs with no plan are marked along the top. `settings` are the network's, for the
    units and the cost of unmet demand.
    """
    colours = style.palette(dark)
    key, *others = table.columns[: table.columns.get_loc("status")]  # the keys come first
    is_numeric = table[key].dtype.kind in "fi" and table[key].notna().all()
    x = table[key] if is_numeric else [_word(value) for value in table[key]]
    table = table.assign(x=x, spend=spend_of(table, settings))
    groups = list(table.groupby(others, sort=False, dropna=False)) if others else [((), table)]
    traces, shortfalls = [], []
    for number, (values, rows) in enumerate(groups[:MOST_SERIES]):
        name = ", ".join(
            f"{other} {_word(value)}" for other, value in zip(others, values, strict=True)
        )
        plans = _plans(rows, rows["x"], rows["spend"], key, settings, colours, number, name)
        traces.append(plans)
        shortfalls.append(shortfalls_of(rows, plans))
    traces += without_plan(table, colours)

    x_axis = style.axis(sweep_label(key, settings), colours, type="linear")
    if not is_numeric:
        x_axis |= {"type": "category", "categoryarray": table["x"].unique().tolist()}
    if table[key].dtype.kind == "i" and np.ptp(table[key]) < MOST_WHOLE_TICKS:
        x_axis["dtick"] = 1  # or a count could get a tick at 2.5
    if is_numeric and key == "service_share":
        x_axis["tickformat"] = ".1~%"
    title = titled("Spend" if has_unmet(table) else "Total cost", settings.currency)
    figure = _costs(traces, x_axis, title, table, colours)
    if not has_unmet(table):
        return figure
    return over_unmet(figure, shortfalls, settings, colours)


def co2_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """The table of `analysis.sweep` over `co2_price`: what each cut in emissions costs.

    It draws each plan's spend, less the charge on its CO2, against that CO2 in kg. `settings` are
    the network's, for the units and the cost of unmet demand.
    """
    colours = style.palette(dark)
    if table["co2_kg"].isna().all():
        return style.placeholder("No plan of this sweep has a known CO2 figure.", colours)
    table = table.assign(spend=spend_of(table, settings))
    charge = table["co2_price"].astype(float).fillna(0) * table["co2_kg"]
    trace = _plans(table, table["co2_kg"], table["spend"] - charge, "co2_price", settings, colours)
    x_axis = style.amount_axis("CO2 (kg)", table["co2_kg"].max(), colours)
    measure = "Spend" if has_unmet(table) else "Cost"
    title = titled(f"{measure} without the CO2 charge", settings.currency)
    figure = _costs([trace], x_axis, title, table, colours)
    if not has_unmet(table):
        return figure
    return over_unmet(figure, [shortfalls_of(table, trace)], settings, colours)


def _plans(
    rows: pd.DataFrame,
    x: pd.Series,
    y: pd.Series,
    key: str,
    settings: Settings,
    colours: Palette,
    number: int = 0,
    name: str = "",
) -> Spec:
    """The line of this `number` and `name`. A hollow point is a plan not proven optimal."""
    cards = [
        _card(run, key, spend, settings)
        for run, spend in zip(rows.to_dict("records"), y, strict=True)
    ]
    colour = style.series_colour(number, colours)
    symbols = np.where(rows["status"] == "optimal", "circle", "circle-open").tolist()
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": name or "Best plan",
        "x": x.tolist(),
        "y": y.tolist(),
        "line": {"color": colour, "width": 2},
        "marker": {"size": 9, "symbol": symbols, "color": colour},
        "hovertext": cards,
        "hoverinfo": "text",
    }


def _card(run: Mapping[Any, Any], key: str, spend: float, settings: Settings) -> str:
    lines = [f"<b>{key} {_word(run[key])}</b>", amount(spend, settings.currency)]
    if run.get("unmet", 0) > 0:
        lines.append(f"{safe(quantity_text(run['unmet'], settings.unit))} unmet")
    lines.append(f"{run['open_dc_count']:,.0f} DCs")
    if run["status"] != "optimal":
        lines.append("not proven optimal")
        if message := safe(run.get("message") or "", LONGEST_MESSAGE):
            lines.append(message)
    return "<br>".join(lines)


def shortfalls_of(rows: pd.DataFrame, plans: Spec) -> Spec:
    """The unmet demand of the plans in that trace, for the lower panel."""
    unmet = rows["unmet"].fillna(0).where(rows["cost"].notna())  # a gap where there is no plan
    return plans | {"y": unmet.tolist(), "yaxis": "y3", "showlegend": False}


def over_unmet(
    figure: go.Figure, shortfalls: list[Spec], settings: Settings, colours: Palette
) -> go.Figure:
    """With a panel below, so that a fall in spend is seen with the demand that it gives up."""
    largest = np.nanmax([unmet for trace in shortfalls for unmet in trace["y"]], initial=0)
    title = titled("Unmet", settings.unit or "units")
    lower = style.amount_axis(title, largest, colours, domain=[0, 0.28], rangemode="tozero")
    return figure.add_traces(shortfalls).update_layout(
        xaxis={"anchor": "y3"}, yaxis={"domain": [0.36, 1]}, yaxis3=lower
    )


def without_plan(table: pd.DataFrame, colours: Palette) -> list[Spec]:
    """Runs that have no spend to draw. They go on `yaxis2`, which runs unseen from 0 to 1."""
    is_infeasible = table["status"] == "infeasible"
    is_unanswered = table["cost"].isna() & ~is_infeasible
    traces = []
    if is_infeasible.any():
        traces.append(_along_top("No plan exists", table[is_infeasible], "x", colours.warning))
    if is_unanswered.any():
        traces.append(_along_top("No answer", table[is_unanswered], "circle-open", colours.muted))
    return traces


def _along_top(name: str, rows: pd.DataFrame, symbol: str, colour: str) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": rows["x"].tolist(),
        "y": [0.96] * len(rows),
        "yaxis": "y2",
        "marker": {"symbol": symbol, "size": 11, "color": colour},
        "hovertext": [safe(why or name, LONGEST_MESSAGE) for why in rows["message"]],
        "hoverinfo": "text",
    }


def _costs(
    traces: list[Spec], x_axis: Spec, title: str, table: pd.DataFrame, colours: Palette
) -> go.Figure:
    return style.figure(
        traces,
        colours,
        xaxis=x_axis,
        yaxis=style.amount_axis(title, table["spend"].fillna(0).max(), colours),
        yaxis2=UNSEEN_AXIS,
        showlegend=len(traces) > 1,
        legend=style.bottom_legend(colours),
    )


def _word(value: object) -> str:
    """A value of a sweep's key. A table holds "no limit" as None or as NaN."""
    if value is None or (isinstance(value, float) and np.isnan(value)):
        return "none"
    return f"{value:g}" if isinstance(value, float) else safe(str(value).lower())
