"""How a plan serves its clients: by distance, and by cost."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core import analysis
from tuflp_core.analysis.comparisons.spend_wording import unmet_in
from tuflp_core.model import Solution
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, distance_unit, safe, site_name, titled

MOST_POINTS = 2000


def reach_curve(plan: Solution, *, dark: bool = False) -> go.Figure:
    """The share of demand that the plan delivers from within each distance."""
    colours = style.palette(dark)
    curve = _thinned(analysis.reach(plan))
    if curve.empty:
        return style.placeholder("No distances are known for this plan's deliveries.", colours)
    unit = distance_unit(plan.network)
    line = _steps(curve["distance"], curve["share"], "hv", colours)
    line["hovertemplate"] = f"%{{y:.1%}} within %{{x:,.0f}} {unit}<extra></extra>"
    x_axis = style.axis(titled("Delivery distance", unit), colours, rangemode="tozero")
    y_axis = style.axis("Share of demand", colours, tickformat=".0%", range=[0, 1.03])
    return style.figure([line], colours, xaxis=x_axis, yaxis=y_axis)


def cost_to_serve(plan: Solution, *, dark: bool = False) -> go.Figure:
    """The plan's clients from the cheapest to the dearest to serve, by spend on each unit.

    Each is as wide as what it is delivered, on an axis that runs to all demand.
    """
    colours = style.palette(dark)
    currency = plan.network.settings.currency
    table = analysis.cost_to_serve(plan).dropna().sort_values("spend_per_unit")
    unmet = safe(unmet_in(plan))
    if table.empty:
        said = "Nothing is delivered." if unmet else "No client has any demand."
        return style.placeholder(said, colours)
    delivered = (table["demand"] - table["unmet"]).cumsum()
    table = _thinned(table.assign(share=delivered / plan.network.clients.demand.sum()))
    table = pd.concat([table.head(1).assign(share=0.0), table])  # the first step starts at 0
    line = _steps(table["share"], table["spend_per_unit"], "vh", colours)
    line["hoverinfo"] = "text"
    clients = plan.network.clients
    line["hovertext"] = [
        f"{safe(site_name(clients, clients.positions[client]))}: {amount(spend, currency)}"
        for client, spend in zip(table["client"], table["spend_per_unit"], strict=True)
    ]
    x_axis = style.axis("Share of demand, cheapest clients first", colours, tickformat=".0%")
    if unmet:
        x_axis["title"]["text"] += f" ({unmet})"
        x_axis["range"] = [0, 1]
    title = titled("Cost to serve one unit", currency)
    y_axis = style.amount_axis(title, table["spend_per_unit"].max(), colours)
    return style.figure([line], colours, xaxis=x_axis, yaxis=y_axis)


def _steps(x: pd.Series, y: pd.Series, shape: str, colours: Palette) -> Spec:
    """`shape` is Plotly's: "hv" holds each y until the next x, and "vh" from the x before."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x.tolist(),
        "y": y.tolist(),
        "line": {"shape": shape, "color": colours.client, "width": 2.5},
        "fill": "tozeroy",
        "fillcolor": style.faded(colours.client, 0.15),
    }


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    """Evenly spaced rows, with the first and the last."""
    rows = np.linspace(0, len(table) - 1, min(len(table), MOST_POINTS))
    return table.iloc[rows.round().astype(int)]
