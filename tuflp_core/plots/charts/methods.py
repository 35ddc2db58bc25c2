"""The methods side by side: how close each came, and how long it took."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import quantity_text, spend_gap_text
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, safe

SHORTEST_TIME = 1e-4
TIME_TICKS = {1e-3: "1 ms", 1e-2: "10 ms", 0.1: "0.1 s", 1: "1 s", 10: "10 s", 100: "100 s"}
NO_FIGURE = {"unknown": "nothing in time", "infeasible": "no plan exists"}


def comparison(table: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """The table of `compare_methods`. Plans lie to the right of the optimum, bounds to the left."""
    colours = style.palette(dark)
    if table.empty:
        return style.placeholder("No method has finished yet.", colours)
    if "spend_gap" not in table:  # a table that was kept from when there was only cost
        table = table.assign(spend=table["cost"], unmet=0.0, spend_gap=table["gap"])
    is_bound = (table["kind"] == "bound").to_numpy()
    gap = (
        100 * table["spend_gap"].fillna(0).clip(upper=1).to_numpy(float) * np.where(is_bound, -1, 1)
    )
    seconds = np.maximum(table["seconds"].to_numpy(float), SHORTEST_TIME)
    rows = list(table.itertuples())
    fills = np.where(is_bound, colours.muted, colours.dc).tolist()
    common = {"y": list(range(len(rows))), "hovertext": list(map(_card, rows)), "hoverinfo": "text"}
    bars = {"type": "bar", "orientation": "h", "width": 0.6, "x": gap, **common}
    times = {
        **_texts(seconds, list(map(_duration, table["seconds"])), colours),
        **common,
        "mode": "markers+text",
        "marker": {"size": 12, "color": fills},
        "xaxis": "x2",
    }
    traces = [
        bars | {"marker": {"color": fills, "line": {"width": 0}, "cornerradius": 3}},
        _texts(np.maximum(gap, 0), list(map(_verdict, rows)), colours),
        times,
    ]
    against = sorted(set(table["gap_against"]) - {""})
    span = max(gap.max(), 0) - min(gap.min(), 0) or 1
    gap_axis = style.axis(
        f"Gap to the {' or '.join(map(safe, against))}" if against else "Gap",
        colours,
        domain=[0, 0.6],
        range=[min(gap.min(), 0) - 0.04 * span, max(gap.max(), 0) + 0.5 * span],
        ticksuffix="%",
        zeroline=True,
        zerolinecolor=colours.muted,
        fixedrange=True,
    )
    timed = np.log10(seconds[~np.isnan(seconds)])
    time_axis = style.axis(
        "Time (log scale)",
        colours,
        domain=[0.66, 1],
        type="log",
        range=[timed.min() - 0.6, timed.max() + 1.2] if len(timed) else [-3, 1],
        tickvals=list(TIME_TICKS),
        ticktext=list(TIME_TICKS.values()),
        fixedrange=True,
    )
    names = style.row_axis(list(map(safe, table["method"])), colours)
    height = 80 + 40 * len(rows)
    return style.figure(
        traces, colours, xaxis=gap_axis, xaxis2=time_axis, yaxis=names, height=height
    )


def _texts(x: np.ndarray, texts: list[str], colours: Palette) -> Spec:
    return {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": list(range(len(texts))),
        "text": [f"&nbsp;{text}" for text in texts],
        "textposition": "middle right",
        "textfont": {"size": 13, "color": colours.text},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _verdict(row: pd.Series) -> str:
    if pd.isna(row.cost):
        return NO_FIGURE.get(row.status, safe(row.status))
    if row.status == "optimal":
        return "proven optimal"
    return f"stopped, {_standing(row)}" if row.status == "stopped" else _standing(row)


def _standing(row: pd.Series) -> str:
    if pd.isna(row.gap):
        return "gap not known"
    if row.gap == 0:
        return f"equals the {safe(row.gap_against).removeprefix('proven ')}"
    return f"{spend_gap_text(row.spend_gap)} {'below' if row.kind == 'bound' else 'above'}"


def _duration(seconds: float) -> str:
    if np.isnan(seconds):
        return ""
    return f"{1000 * seconds:.2g} ms" if seconds < 0.0995 else f"{seconds:,.2f} s"


def _card(row: pd.Series) -> str:
    lines = [f"<b>{safe(row.method)}</b>: {_verdict(row)}"]
    if not pd.isna(row.spend):
        measure = "Spend" if row.unmet > 0 else "Cost"
        lines.append(f"{'Lower bound' if row.kind == 'bound' else measure}: {amount(row.spend)}")
    if row.unmet > 0:
        lines.append(f"{quantity_text(row.unmet, '')} unmet")
    return "<br>".join(filter(None, [*lines, _duration(row.seconds), safe(row.note, 90)]))
