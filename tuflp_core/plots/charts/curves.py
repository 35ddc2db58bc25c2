"""One figure against another: reach, cost to serve, and sweeps."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core import analysis
from tuflp_core.analysis.comparisons.spend_wording import quantity_text, unmet_in
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.sensitivity.sweeps import spend_of, sweep_label
from tuflp_core.model import Settings, Solution
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, safe, titled

MOST_POINTS = 2000
MOST_SERIES = 12


def reach_curve(plan: Solution, *, dark: bool = False) -> go.Figure:
    """The share of demand that is delivered from within each distance."""
    colours, curve = style.palette(dark), _thinned(analysis.reach(plan))
    if curve.empty:
        return style.placeholder("No distances are known for this plan's deliveries.", colours)
    unit = plan.network.settings.distance_unit if plan.network.geographic else ""
    line = _steps(curve["distance"], curve["share"], "hv", colours)
    line["hovertemplate"] = f"%{{y:.1%}} within %{{x:,.0f}} {unit}<extra></extra>"
    x_axis = style.axis(titled("Delivery distance", unit), colours, rangemode="tozero")
    y_axis = style.axis("Share of demand", colours, tickformat=".0%", range=[0, 1.03])
    return style.figure([line], colours, xaxis=x_axis, yaxis=y_axis)


def cost_to_serve(plan: Solution, *, dark: bool = False) -> go.Figure:
    """Clients from the cheapest to the dearest per unit, each as wide as what it is delivered."""
    colours, currency = style.palette(dark), plan.network.settings.currency
    table = analysis.cost_to_serve(plan).dropna().sort_values("spend_per_unit")
    unmet = safe(unmet_in(plan))
    if table.empty:
        said = "Nothing is delivered." if unmet else "No client has any demand."
        return style.placeholder(said, colours)
    delivered = (table["demand"] - table["unmet"]).cumsum()
    table = _thinned(table.assign(share=delivered / plan.network.clients.demand.sum()))
    table = pd.concat([table.head(1).assign(share=0.0), table])
    cards = zip(table["client"], table["spend_per_unit"], strict=True)
    line = _steps(table["share"], table["spend_per_unit"], "vh", colours)
    line |= {"hovertext": [f"{safe(who)}: {amount(cost, currency)}" for who, cost in cards]}
    x_axis = style.axis("Share of demand, cheapest clients first", colours, tickformat=".0%")
    if unmet:
        x_axis["title"]["text"] += f" ({unmet})"
        x_axis["range"] = [0, 1]
    title = titled("Cost to serve one unit", currency)
    y_axis = style.amount_axis(title, table["spend_per_unit"].max(), colours)
    return style.figure([line | {"hoverinfo": "text"}], colours, xaxis=x_axis, yaxis=y_axis)


def sweep_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """Spend against a sweep's first key, with a line for each combination of the others."""
    colours = style.palette(dark)
    key, *others = table.columns[: table.columns.get_loc("status")]
    is_numeric = table[key].dtype.kind in "fi" and table[key].notna().all()
    table = table.assign(x=table[key] if is_numeric else [*map(_word, table[key])])
    table = table.assign(spend=spend_of(table, settings))
    groups = list(table.groupby(others, sort=False, dropna=False)) if others else [((), table)]
    traces, shortfalls = [], []
    for number, (values, rows) in enumerate(groups[:MOST_SERIES]):
        name = ", ".join(f"{other} {_word(v)}" for other, v in zip(others, values, strict=True))
        traces.append(_plans(rows, rows["x"], rows["spend"], key, settings, colours, number, name))
        shortfalls.append(_shortfalls(rows, traces[-1]))
    traces += _without_plan(table, colours)
    x_axis = style.axis(
        sweep_label(key, settings), colours, type="linear" if is_numeric else "category"
    )
    x_axis |= {"dtick": 1} if table[key].dtype.kind == "i" and np.ptp(table[key]) < 25 else {}
    if not is_numeric:
        x_axis["categoryarray"] = table["x"].unique().tolist()
    title = titled("Spend" if has_unmet(table) else "Total cost", settings.currency)
    figure = _costs(traces, x_axis, title, table, colours)
    return _over_unmet(figure, shortfalls, settings, colours) if has_unmet(table) else figure


def co2_curve(table: pd.DataFrame, settings: Settings, *, dark: bool = False) -> go.Figure:
    """For a sweep of co2_price: what each cut in emissions costs, apart from the charge itself."""
    colours = style.palette(dark)
    if table["co2_kg"].isna().all():
        return style.placeholder("No plan of this sweep has a known CO2 figure.", colours)
    table = table.assign(spend=spend_of(table, settings))
    cost = table["spend"] - table["co2_price"].astype(float).fillna(0) * table["co2_kg"]
    trace = _plans(table, table["co2_kg"], cost, "co2_price", settings, colours)
    x_axis = style.amount_axis("CO2 (kg)", table["co2_kg"].max(), colours)
    measure = "Spend" if has_unmet(table) else "Cost"
    title = titled(f"{measure} without the CO2 charge", settings.currency)
    figure = _costs([trace], x_axis, title, table, colours)
    if not has_unmet(table):
        return figure
    return _over_unmet(figure, [_shortfalls(table, trace)], settings, colours)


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
    """A hollow point is a plan that is not proven optimal."""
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
        lines += ["not proven optimal", safe(run.get("message") or "", 140)]
    return "<br>".join(filter(None, lines))


def _shortfalls(rows: pd.DataFrame, plans: Spec) -> Spec:
    """The unmet demand of the plans in that trace, for the lower panel."""
    unmet = rows["unmet"].fillna(0).where(rows["cost"].notna())
    return plans | {"y": unmet.tolist(), "yaxis": "y3", "showlegend": False}


def _over_unmet(
    figure: go.Figure, shortfalls: list[Spec], settings: Settings, colours: Palette
) -> go.Figure:
    """With a panel below, so that a fall in spend is seen with the demand that it gives up."""
    largest = np.nanmax([unmet for trace in shortfalls for unmet in trace["y"]], initial=0)
    title = titled("Unmet", settings.unit or "units")
    lower = style.amount_axis(title, largest, colours, domain=[0, 0.28], rangemode="tozero")
    return figure.add_traces(shortfalls).update_layout(
        xaxis={"anchor": "y3"}, yaxis={"domain": [0.36, 1]}, yaxis3=lower
    )


def _without_plan(table: pd.DataFrame, colours: Palette) -> list[Spec]:
    """Along the top, on an axis of their own."""
    kinds = {
        "No plan exists": (table["status"] == "infeasible", "x", colours.warning),
        "No answer": (
            table["cost"].isna() & (table["status"] != "infeasible"),
            "circle-open",
            colours.muted,
        ),
    }
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": table["x"][rows].tolist(),
            "y": [0.96] * int(rows.sum()),
            "yaxis": "y2",
            "marker": {"symbol": symbol, "size": 11, "color": colour},
            "hovertext": [safe(why or name, 140) for why in table["message"][rows]],
            "hoverinfo": "text",
        }
        for name, (rows, symbol, colour) in kinds.items()
        if rows.any()
    ]


def _costs(
    traces: list[Spec], x_axis: Spec, title: str, table: pd.DataFrame, colours: Palette
) -> go.Figure:
    return style.figure(
        traces,
        colours,
        xaxis=x_axis,
        yaxis=style.amount_axis(title, table["spend"].fillna(0).max(), colours),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        showlegend=len(traces) > 1,
        legend=style.bottom_legend(colours),
    )


def _steps(x: pd.Series, y: pd.Series, shape: str, colours: Palette) -> Spec:
    line = {"shape": shape, "color": colours.client, "width": 2.5}
    fill = {"fill": "tozeroy", "fillcolor": style.faded(colours.client, 0.15)}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x.tolist(),
        "y": y.tolist(),
        "line": line,
    } | fill


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    rows = np.linspace(0, len(table) - 1, min(len(table), MOST_POINTS))
    return table.iloc[rows.round().astype(int)]


def _word(value: object) -> str:
    if value is None or value != value:
        return "none"
    return f"{value:g}" if isinstance(value, float) else safe(str(value).lower())
