"""What would change a plan: the tables of `analysis` on sites, inputs and samples, as bars.

A bar is a change in spend, with any change in unmet demand in words beside it. The rows are in
order of cost, penalty and all, as that is how the planner has said that the two weigh up.
"""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.analysis.comparisons.spend_wording import unmet_change
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.scenarios.edits import TARGETS
from tuflp_core.analysis.sensitivity.sampling import extra_spend_shares
from tuflp_core.plots import style
from tuflp_core.plots.charts.rows import MOST_SITES, bar_chart, end_texts, row_bars, with_notes
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import LABEL_LENGTH, percent, safe, signed, titled
from tuflp_core.text import counted

NO_FIGURE = {"infeasible": "no plan exists", "stopped": "not run"}
PAIRED_BAR = 0.4  # of a row's height
REGRET_BINS = 20


def dc_values(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The table of `analysis.dc_values`: what closing or opening each DC would add to spend.

    It shows the 30 closest calls. `currency` and `unit`, that of demand, are only for the labels.
    """
    colours = style.palette(dark)
    shown = table.sort_values("extra_cost", kind="stable").head(MOST_SITES)
    rows = [
        f"{'Close' if is_open else 'Open'} {safe(dc, LABEL_LENGTH)}"
        for dc, is_open in zip(shown["dc"], shown["open"], strict=True)
    ]
    fills = np.where(shown["open"], colours.dc, style.faded(colours.muted, 0.6)).tolist()
    title = titled(f"Extra {_measure(table)}", currency)
    title += _selection(shown, table, "closest calls")
    figure = _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)
    return with_notes(figure, _unmet_notes(shown, unit), colours)


def losses(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The table of `analysis.losses`: the extra spend without each site, once others are chosen.

    It shows the 30 worst. `currency` and `unit`, that of demand, are only for the labels.
    """
    colours = style.palette(dark)
    # A loss that leaves no plan has no figure, and is the worst of all.
    ranked = table.sort_values("extra_cost", ascending=False, na_position="first", kind="stable")
    shown = ranked.head(MOST_SITES)
    rows = [
        f"{safe(site, LABEL_LENGTH)} ({kind})"
        for kind, site in zip(shown["kind"], shown["site"], strict=True)
    ]
    fills = np.where(shown["kind"] == "plant", colours.plant, colours.dc).tolist()
    title = titled(f"Extra {_measure(table)} without it", currency)
    title += _selection(shown, table, "worst")
    figure = _extra_costs([_extra_bars(shown, fills, colours)], rows, title, colours)
    return with_notes(figure, _unmet_notes(shown, unit), colours)


def tornado(
    table: pd.DataFrame, *, dark: bool = False, currency: str = "", unit: str = ""
) -> go.Figure:
    """The table of `analysis.tornado`: the change in spend with each input lower, and higher.

    The input that matters most comes first. `currency` and `unit`, that of demand, are only for
    the labels.
    """
    colours = style.palette(dark)
    swing = table["extra_cost"].abs().fillna(0).groupby(table["target"]).max()
    order = swing.sort_values(ascending=False, kind="stable").index
    traces = []
    notes: dict[float, str] = {}
    # The lower input's bar is in the upper half of a row, and the higher one's below it.
    sides = [(colours.dc, -PAIRED_BAR / 2), (colours.plant, PAIRED_BAR / 2)]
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
    """The table of `analysis.dc_frequency`: the share of samples whose best plan opens each DC.

    It shows the first 60 rows. The bars of the plan's own DCs are solid.
    """
    colours = style.palette(dark)
    shown = table.head(2 * MOST_SITES)
    fills = np.where(shown["chosen"], colours.dc, style.faded(colours.muted, 0.6)).tolist()
    texts = [
        percent(share) if is_chosen else f"{percent(share)} · not in the plan"
        for share, is_chosen in zip(shown["share"], shown["chosen"], strict=True)
    ]
    bars = row_bars(shown["share"].tolist(), fills, texts) | end_texts(texts, colours)
    title = "Samples whose best plan opens it" + _selection(shown, table, "most frequent")
    x_axis = style.axis(title, colours, tickformat=".0%", tickvals=[0, 0.25, 0.5, 0.75, 1])
    return bar_chart([bars], [safe(dc, LABEL_LENGTH) for dc in shown["dc"]], x_axis, 1, colours)


def regret(samples: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """A histogram of regret in the table of `analysis.robustness`.

    That is how much more the plan's sites spend than each sample's best, as a share of it. Samples
    in which they deliver less are not drawn, and the axis counts them.
    """
    colours = style.palette(dark)
    shares = extra_spend_shares(samples)
    short = int(samples["regret"].notna().sum()) - len(shares)
    left_out = f"Not drawn: {counted(short, 'sample')} with more unmet demand."
    if not shares.any():
        if short:
            said = f"{left_out}<br>No other has a regret."
        elif len(shares):
            said = "The plan's sites are the best in every sample that they can serve."
        else:
            said = "No sample has a regret."
        return style.placeholder(said, colours)
    counts, edges = np.histogram(shares, bins=REGRET_BINS, range=(0, shares.max()))
    bin_width = edges[1]
    bars = {
        "type": "bar",
        "x": edges[:-1],
        "y": counts,
        "offset": 0,  # a bar starts at its x, and is not centred on it
        "width": 0.94 * bin_width,
        "marker": {"color": colours.dc},
        "hovertemplate": "%{y} from %{x:.2%}<extra></extra>",
    }
    title = f"Regret, as a share of the sample's best {_measure(samples)}"
    if short:
        title += f"<br>{left_out}"
    x_axis = style.axis(title, colours, tickformat=".2~%")
    return style.figure([bars], colours, xaxis=x_axis, yaxis=style.axis("Samples", colours))


def _measure(table: pd.DataFrame) -> str:
    return "spend" if has_unmet(table) and "spend" in table else "cost"


def _extra_bars(rows: pd.DataFrame, fills: str | list[str], colours: Palette) -> Spec:
    extras = rows.get("extra_spend", rows["extra_cost"])  # it may have been stored without spend
    texts = list(map(_extra_in_words, extras, rows["status"], rows["within_gap"]))
    return row_bars(extras.fillna(0).tolist(), fills, texts) | end_texts(texts, colours)


def _extra_in_words(extra: float, status: str, is_unsure: bool) -> str:
    if np.isnan(extra):
        return NO_FIGURE.get(status, "no answer")
    return f"{signed(extra)} (within the gap)" if is_unsure else signed(extra)


def _unmet_notes(rows: pd.DataFrame, unit: str, offset: float = 0.0) -> dict[float, str]:
    """By height on the row axis. A table that was stored without unmet demand gives none."""
    extras = rows.get("extra_unmet", ())
    return {row + offset: unmet_change(extra, unit) for row, extra in enumerate(extras)}


def _extra_costs(traces: list[Spec], rows: list[str], title: str, colours: Palette) -> go.Figure:
    if not rows:
        return style.placeholder("There is nothing to show.", colours)
    values: list[float] = [0]  # the axis always holds zero
    for trace in traces:
        values += trace["x"]
    x_axis = style.amount_axis(title, max(map(abs, values)), colours, **style.zero_line(colours))
    return bar_chart(traces, rows, x_axis, max(values), colours, least=min(values))


def _selection(shown: pd.DataFrame, table: pd.DataFrame, which: str) -> str:
    """The end of a title, such as ": the 30 worst of 54". Blank if every row is shown."""
    if len(shown) == len(table):
        return ""
    return f": the {len(shown)} {which} of {len(table):,}"
