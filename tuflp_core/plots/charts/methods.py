"""The methods side by side: how close each came, and how long it took."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import quantity_text, spend_gap_text
from tuflp_core.model.arrays import Floats
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, safe

SHORTEST_TIME = 1e-4  # seconds; a log scale has no zero
TIME_TICKS = {1e-3: "1 ms", 1e-2: "10 ms", 0.1: "0.1 s", 1: "1 s", 10: "10 s", 100: "100 s"}
NO_FIGURE = {"unknown": "nothing in time", "infeasible": "no plan exists"}
LONGEST_NOTE = 90  # characters


def comparison(table: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """The table of `analysis.compare_methods`: each method's gap, and its time.

    Plans lie to the right of the optimum and bounds to the left. A gap is a share of spend, and
    is drawn up to 100%.
    """
    colours = style.palette(dark)
    if table.empty:
        return style.placeholder("No method has finished yet.", colours)
    if "spend_gap" not in table:  # a table that was kept from when there was only cost
        table = table.assign(spend=table["cost"], unmet=0.0, spend_gap=table["gap"])
    is_bound = (table["kind"] == "bound").to_numpy()
    size_of_gap = 100 * table["spend_gap"].fillna(0).clip(upper=1).to_numpy(float)
    gap = np.where(is_bound, -size_of_gap, size_of_gap)
    seconds = np.maximum(table["seconds"].to_numpy(float), SHORTEST_TIME)
    rows = list(table.itertuples())
    fills = np.where(is_bound, colours.muted, colours.dc).tolist()
    common = {"y": list(range(len(rows))), "hovertext": list(map(_card, rows)), "hoverinfo": "text"}
    bars = {
        **common,
        "type": "bar",
        "orientation": "h",
        "width": 0.6,
        "x": gap,
        "marker": {"color": fills, "line": {"width": 0}, "cornerradius": 3},
    }
    # A bound's words stand right of zero too, clear of the methods' names.
    verdicts = _texts(np.maximum(gap, 0), list(map(_verdict, rows)), colours)
    times = {
        **_texts(seconds, list(map(_duration, table["seconds"])), colours),
        **common,
        "mode": "markers+text",
        "marker": {"size": 12, "color": fills},
        "xaxis": "x2",
    }
    return style.figure(
        [bars, verdicts, times],
        colours,
        xaxis=_gap_axis(gap, table["gap_against"], colours),
        xaxis2=_time_axis(seconds, colours),
        yaxis=style.row_axis(list(map(safe, table["method"])), colours),
        height=80 + 40 * len(rows),
    )


def _gap_axis(gap: Floats, gap_against: pd.Series, colours: Palette) -> Spec:
    """The left panel. It holds zero, and has room for the verdicts on the right."""
    against = sorted(set(gap_against) - {""})
    title = f"Gap to the {' or '.join(map(safe, against))}" if against else "Gap"
    low = min(gap.min(), 0)
    high = max(gap.max(), 0)
    span = (high - low) or 1
    return style.axis(
        title,
        colours,
        domain=[0, 0.6],
        range=[low - 0.04 * span, high + 0.5 * span],
        ticksuffix="%",
        fixedrange=True,
        **style.zero_line(colours),
    )


def _time_axis(seconds: Floats, colours: Palette) -> Spec:
    """The right panel. Plotly takes the range of a log axis in powers of ten."""
    powers = np.log10(seconds[~np.isnan(seconds)])
    return style.axis(
        "Time (log scale)",
        colours,
        domain=[0.66, 1],
        type="log",
        range=[powers.min() - 0.6, powers.max() + 1.2] if len(powers) else [-3, 1],
        tickvals=list(TIME_TICKS),
        ticktext=list(TIME_TICKS.values()),
        fixedrange=True,
    )


def _texts(x: Floats, texts: list[str], colours: Palette) -> Spec:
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
    if seconds < 0.0995:  # any more would round to 100, which two digits show as 1e+02
        return f"{1000 * seconds:.2g} ms"
    return f"{seconds:,.2f} s"


def _card(row: pd.Series) -> str:
    lines = [f"<b>{safe(row.method)}</b>: {_verdict(row)}"]
    if not pd.isna(row.spend):
        lines.append(f"{_measure(row)}: {amount(row.spend)}")
    if row.unmet > 0:
        lines.append(f"{quantity_text(row.unmet, '')} unmet")
    if duration := _duration(row.seconds):
        lines.append(duration)
    if note := safe(row.note, LONGEST_NOTE):
        lines.append(note)
    return "<br>".join(lines)


def _measure(row: pd.Series) -> str:
    if row.kind == "bound":
        return "Lower bound"
    return "Spend" if row.unmet > 0 else "Cost"
