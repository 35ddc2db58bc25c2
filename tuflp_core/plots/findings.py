"""The tables of `analysis.margins` and `analysis.sampling`, as bars."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.edits import TARGETS
from tuflp_core.plots import style
from tuflp_core.plots.bars import MOST_SITES, bar_chart, beyond, row_bars
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import LABEL_LENGTH, percent, safe, signed, titled

NO_FIGURE = {"infeasible": "no plan exists", "stopped": "not run"}


def dc_values(table: pd.DataFrame, *, dark: bool = False, currency: str = "") -> go.Figure:
    """The closest calls first."""
    colours = style.palette(dark)
    shown = table.sort_values("extra_cost", kind="stable").head(MOST_SITES)
    rows = [
        f"{'Close' if is_open else 'Open'} {safe(dc, LABEL_LENGTH)}"
        for dc, is_open in zip(shown["dc"], shown["open"], strict=True)
    ]
    fills = np.where(shown["open"], colours.dc, style.faded(colours.muted, 0.6)).tolist()
    title = titled("Extra cost", currency) + _of(shown, table, "closest calls")
    return _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)


def losses(table: pd.DataFrame, *, dark: bool = False, currency: str = "") -> go.Figure:
    """The worst first, after choosing the sites anew."""
    colours = style.palette(dark)
    ranked = table.sort_values("extra_cost", ascending=False, na_position="first", kind="stable")
    shown = ranked.head(MOST_SITES)
    rows = [
        f"{safe(site, LABEL_LENGTH)} ({kind})"
        for kind, site in zip(shown["kind"], shown["site"], strict=True)
    ]
    fills = np.where(shown["kind"] == "plant", colours.plant, colours.dc).tolist()
    title = titled("Extra cost without it", currency) + _of(shown, table, "worst")
    return _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)


def tornado(table: pd.DataFrame, *, dark: bool = False, currency: str = "") -> go.Figure:
    """The input that matters most comes first."""
    colours = style.palette(dark)
    swing = table["extra_cost"].abs().fillna(0).groupby(table["target"]).max()
    order = swing.sort_values(ascending=False, kind="stable").index
    traces = []
    for (times, rows), fill in zip(
        table.groupby("times"), (colours.dc, colours.plant), strict=False
    ):
        bars = _extra_bars(rows.set_index("target").loc[order], fill, colours)
        traces.append(bars | {"name": f"Input {times - 1:+.0%}", "width": 0.4})
    title = titled("Change in total cost", currency)
    figure = _extra_costs(traces, [TARGETS[target] for target in order], title, colours)
    height = 130 + 48 * len(order)
    legend = style.bottom_legend(colours)
    return figure.update_layout(barmode="group", showlegend=True, legend=legend, height=height)


def dc_frequency(table: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """For the table of `analysis.dc_frequency`. The plan's own DCs are solid."""
    colours, shown = style.palette(dark), table.head(2 * MOST_SITES)
    fills = np.where(shown["chosen"], colours.dc, style.faded(colours.muted, 0.6)).tolist()
    texts = [
        percent(share) + ("" if is_chosen else " · not in the plan")
        for share, is_chosen in zip(shown["share"], shown["chosen"], strict=True)
    ]
    bars = row_bars(shown["share"].tolist(), fills, texts) | beyond(texts, colours)
    title = "Samples whose best plan opens it" + _of(shown, table, "most frequent")
    x_axis = style.axis(title, colours, tickformat=".0%", tickvals=[0, 0.25, 0.5, 0.75, 1])
    return bar_chart([bars], [safe(dc, LABEL_LENGTH) for dc in shown["dc"]], x_axis, 1, colours)


def regret(samples: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """How much dearer the chosen sites are than each sample's own best."""
    colours = style.palette(dark)
    share = (samples["regret"] / samples["cost"]).dropna()
    if not share.any():
        said = "The plan's sites are the best in every sample that they can serve."
        return style.placeholder(said if len(share) else "No sample has a regret.", colours)
    counts, edges = np.histogram(share, 20, (0, share.max()))
    bars = {"type": "bar", "x": edges[:-1], "y": counts, "offset": 0, "width": 0.94 * edges[1]}
    bars |= {"marker": {"color": colours.dc}, "hovertemplate": "%{y} from %{x:.2%}<extra></extra>"}
    x_axis = style.axis("Regret, as a share of the sample's best cost", colours, tickformat=".2~%")
    return style.figure([bars], colours, xaxis=x_axis, yaxis=style.axis("Samples", colours))


def _extra_bars(rows: pd.DataFrame, fills: str | list[str], colours: Palette) -> Spec:
    texts = [
        NO_FIGURE.get(status, "no answer")
        if np.isnan(extra)
        else signed(extra) + " (within the gap)" * bool(is_unsure)
        for extra, status, is_unsure in zip(
            rows["extra_cost"], rows["status"], rows["within_gap"], strict=True
        )
    ]
    return row_bars(rows["extra_cost"].fillna(0).tolist(), fills, texts) | beyond(texts, colours)


def _extra_costs(traces: list[Spec], rows: list[str], title: str, colours: Palette) -> go.Figure:
    if not rows:
        return style.placeholder("There is nothing to show.", colours)
    values: Sequence[float] = [0, *(value for trace in traces for value in trace["x"])]
    x_axis = style.amount_axis(title, max(map(abs, values)), colours, **style.zero_line(colours))
    return bar_chart(traces, rows, x_axis, max(values), colours, min(values))


def _of(shown: pd.DataFrame, table: pd.DataFrame, which: str) -> str:
    return f": the {len(shown)} {which} of {len(table):,}" * (len(shown) < len(table))
