"""The tables of `analysis.margins` and `analysis.sampling`, as bars.

A bar is a change in spend, with any change in unmet demand in words beside it. The rows are in
order of cost, penalty and all, as that is how the planner has said that the two weigh up.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import unmet_change
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.scenarios.edits import TARGETS
from tuflp_core.analysis.sensitivity.sampling import extra_spend_shares
from tuflp_core.plots import style
from tuflp_core.plots.charts.bars import MOST_SITES, bar_chart, beyond, row_bars, with_notes
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import LABEL_LENGTH, percent, safe, signed, titled
from tuflp_core.text import counted

NO_FIGURE = {"infeasible": "no plan exists", "stopped": "not run"}
PAIRED_BAR = 0.4  # of a row's height


def dc_values(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The closest calls first."""
    colours = style.palette(dark)
    shown = table.sort_values("extra_cost", kind="stable").head(MOST_SITES)
    rows = [
        f"{'Close' if is_open else 'Open'} {safe(dc, LABEL_LENGTH)}"
        for dc, is_open in zip(shown["dc"], shown["open"], strict=True)
    ]
    fills = np.where(shown["open"], colours.dc, style.faded(colours.muted, 0.6)).tolist()
    title = titled(f"Extra {_measure(table)}", currency) + _of(shown, table, "closest calls")
    figure = _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)
    return with_notes(figure, _unmet_notes(shown, unit), colours)


def losses(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The worst first, after choosing the sites anew."""
    colours = style.palette(dark)
    ranked = table.sort_values("extra_cost", ascending=False, na_position="first", kind="stable")
    shown = ranked.head(MOST_SITES)
    rows = [
        f"{safe(site, LABEL_LENGTH)} ({kind})"
        for kind, site in zip(shown["kind"], shown["site"], strict=True)
    ]
    fills = np.where(shown["kind"] == "plant", colours.plant, colours.dc).tolist()
    title = titled(f"Extra {_measure(table)} without it", currency) + _of(shown, table, "worst")
    figure = _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)
    return with_notes(figure, _unmet_notes(shown, unit), colours)


def tornado(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The input that matters most comes first."""
    colours = style.palette(dark)
    swing = table["extra_cost"].abs().fillna(0).groupby(table["target"]).max()
    order = swing.sort_values(ascending=False, kind="stable").index
    traces = []
    notes: dict[float, str] = {}
    sides = (colours.dc, -PAIRED_BAR / 2), (colours.plant, PAIRED_BAR / 2)
    for (times, rows), (fill, offset) in zip(table.groupby("times"), sides, strict=False):
        ranked = rows.set_index("target").loc[order]
        bars = _extra_bars(ranked, fill, colours)
        traces.append(bars | {"name": f"Input {times - 1:+.0%}", "width": PAIRED_BAR})
        notes |= _unmet_notes(ranked, unit, offset)
    title = titled("Change in spend" if has_unmet(table) else "Change in total cost", currency)
    figure = _extra_costs(traces, [TARGETS[target] for target in order], title, colours)
    with_notes(figure, notes, colours)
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
    """How much more the chosen sites spend than each sample's best, where they deliver as much."""
    colours, share = style.palette(dark), extra_spend_shares(samples)
    short = int(samples["regret"].notna().sum()) - len(share)
    left_out = f"Not drawn: {counted(short, 'sample')} with more unmet demand." if short else ""
    if short and not share.any():
        return style.placeholder(f"{left_out}<br>No other has a regret.", colours)
    if not share.any():
        said = "The plan's sites are the best in every sample that they can serve."
        return style.placeholder(said if len(share) else "No sample has a regret.", colours)
    counts, edges = np.histogram(share, 20, (0, share.max()))
    bars = {"type": "bar", "x": edges[:-1], "y": counts, "offset": 0, "width": 0.94 * edges[1]}
    bars |= {"marker": {"color": colours.dc}, "hovertemplate": "%{y} from %{x:.2%}<extra></extra>"}
    title = f"Regret, as a share of the sample's best {_measure(samples)}"
    x_axis = style.axis(f"{title}<br>{left_out}" if short else title, colours, tickformat=".2~%")
    return style.figure([bars], colours, xaxis=x_axis, yaxis=style.axis("Samples", colours))


def _measure(table: pd.DataFrame) -> str:
    return "spend" if has_unmet(table) and "spend" in table else "cost"


def _extra_bars(rows: pd.DataFrame, fills: str | list[str], colours: Palette) -> Spec:
    extras = rows.get("extra_spend", rows["extra_cost"])  # it may have been stored without spend
    texts = list(map(_extra_in_words, extras, rows["status"], rows["within_gap"]))
    return row_bars(extras.fillna(0).tolist(), fills, texts) | beyond(texts, colours)


def _extra_in_words(extra: float, status: str, is_unsure: bool) -> str:
    if np.isnan(extra):
        return NO_FIGURE.get(status, "no answer")
    return f"{signed(extra)} (within the gap)" if is_unsure else signed(extra)


def _unmet_notes(rows: pd.DataFrame, unit: str, offset: float = 0.0) -> dict[float, str]:
    extras = rows.get("extra_unmet", ())
    return {row + offset: unmet_change(extra, unit) for row, extra in enumerate(extras)}


def _extra_costs(traces: list[Spec], rows: list[str], title: str, colours: Palette) -> go.Figure:
    if not rows:
        return style.placeholder("There is nothing to show.", colours)
    values: Sequence[float] = [0, *(value for trace in traces for value in trace["x"])]
    x_axis = style.amount_axis(title, max(map(abs, values)), colours, **style.zero_line(colours))
    return bar_chart(traces, rows, x_axis, max(values), colours, min(values))


def _of(shown: pd.DataFrame, table: pd.DataFrame, which: str) -> str:
    return f": the {len(shown)} {which} of {len(table):,}" * (len(shown) < len(table))
