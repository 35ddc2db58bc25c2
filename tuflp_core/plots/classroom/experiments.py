"""The α lab, the bounds and the article's experiment."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.classroom.lab import LAB_METHODS, times_to_target
from tuflp_core.model import Network
from tuflp_core.plots import style
from tuflp_core.plots.charts.search import LESS_PENALTY
from tuflp_core.plots.map.network import network_map
from tuflp_core.plots.map.placement import place
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, label, percent

MOST_SHARES_NAMED = 20
FULL_DISC = 38  # pixels across, for a DC that is wholly open


def cost_spread(lab: pd.DataFrame, optimum: float, *, dark: bool = False) -> go.Figure:
    """For one method's rows of the lab: each α's costs after construction and improvement."""
    colours = style.palette(dark)

    def boxes(name: str, column: str, colour: str) -> Spec:
        return {
            "type": "box",
            "name": name,
            "x": [f"{alpha:g}" for alpha in lab["alpha"]],
            "y": lab[column].to_numpy(),
            "marker": {"color": colour, "size": 3},
        }

    traces = [
        boxes("After construction", "constructed", colours.muted),
        boxes("After improvement", "improved", colours.dc),
    ]
    x_axis = style.axis("α", colours, type="category", showgrid=False)
    return _costs(traces, x_axis, optimum, colours, boxmode="group")


def convergence_bands(lab: pd.DataFrame, optimum: float, *, dark: bool = False) -> go.Figure:
    """For one method's rows: the median of the best cost over seeds, in a band of them all."""
    colours = style.palette(dark)
    traces = []
    for number, (alpha, rows) in enumerate(lab.groupby("alpha")):
        best = rows.groupby("iteration")["best"].agg(["min", "median", "max"]).dropna()
        colour = style.series_colour(number, colours)
        iterations = best.index.tolist()
        shared = {"type": "scatter", "mode": "lines", "legendgroup": str(alpha)}
        # One outline: out along the top of the band, and back along the bottom.
        band = {
            "x": iterations + iterations[::-1],
            "y": [*best["max"], *best["min"][::-1]],
            "fill": "toself",
            "fillcolor": style.faded(colour, 0.14),
            "line": {"width": 0},
            "hoverinfo": "skip",
            "showlegend": False,
        }
        median = {
            "name": f"α {alpha:g}",
            "x": iterations,
            "y": best["median"].tolist(),
            "line": {"color": colour, "width": 2.5},
        }
        traces += [shared | band, shared | median]
    return _costs(traces, style.axis("Iteration", colours), optimum, colours, "Best cost so far")


def share_scale(figures: Collection[go.Figure]) -> None:
    """Give charts that stand side by side the same range of costs."""
    traces = [trace for figure in figures for trace in figure.data]
    costs = pd.Series([cost for trace in traces for cost in trace.y])
    limits = style.padded_range(costs.min(), costs.max(), 0.05, span_if_level=costs.max())
    for figure in figures:
        figure.update_yaxes(range=limits)


def time_to_target(lab: pd.DataFrame, target: float, *, dark: bool = False) -> go.Figure:
    """The share of runs that have reached the target, by time. Classic's lines are dotted."""
    colours = style.palette(dark)
    traces = []
    alphas = sorted(lab["alpha"].unique())
    for (method, alpha), rows in times_to_target(lab, target).groupby(["method", "alpha"]):
        seconds = np.sort(rows["seconds"].dropna())  # a run that never got there has none
        shares = np.arange(len(seconds) + 1) / len(rows)
        # The line rises from 0 at the first arrival, and stays level to the end of the longest run.
        start = seconds[0] if len(seconds) else lab["seconds"].min()
        times = np.array([start, *seconds, lab["seconds"].max()])
        colour = style.series_colour(alphas.index(alpha), colours)
        dash = "dot" if method == "classic" else "solid"
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": f"{LAB_METHODS[method]}, α {alpha:g}",
                "x": 1000 * times,
                "y": [*shares, shares[-1]],
                "line": {"shape": "hv", "color": colour, "dash": dash},
            }
        )
    x_axis = style.axis("Milliseconds", colours, type="log", dtick="D2")
    y_axis = style.axis("Runs at the target", colours, tickformat=".0%", range=[-0.03, 1.03])
    legend = {"font": {"size": 12}}
    return style.figure(traces, colours, xaxis=x_axis, yaxis=y_axis, showlegend=True, legend=legend)


def bound_axis(
    costs: Mapping[str, float], *, dark: bool = False, penalty: float = 0.0
) -> go.Figure:
    """Bounds and plans on one axis. Each has its own height, so that equal ones stay readable.

    The best plan's `penalty` is taken off each.
    """
    costs = {name: max(cost - penalty, 0) for name, cost in costs.items()}
    colours = style.palette(dark)
    values = list(costs.values())
    heights = list(range(len(values), 0, -1))
    fills = [colours.plant if "LP" in name else colours.dc for name in costs]
    # An error bar that only goes down is a stem from each point to the axis.
    stems = {"type": "data", "symmetric": False, "array": [0] * len(values), "arrayminus": heights}
    middle = (min(values) + max(values)) / 2
    points = {
        "type": "scatter",
        "mode": "markers+text",
        "x": values,
        "y": heights,
        "text": [f" {name}: <b>{amount(value)}</b> " for name, value in costs.items()],
        "textposition": ["middle right" if value <= middle else "middle left" for value in values],
        "marker": {"size": 13, "color": fills},
        "error_y": stems | {"color": colours.border, "width": 0, "thickness": 1.5},
        "hoverinfo": "skip",
    }
    x_axis = style.amount_axis(
        LESS_PENALTY if penalty else "Total cost",
        max(values),
        colours,
        showline=True,
        linecolor=colours.muted,
        showgrid=False,
    )
    y_axis = {"visible": False, "range": [0, len(values) + 0.7], "fixedrange": True}
    return style.figure([points], colours, xaxis=x_axis, yaxis=y_axis)


def open_shares(network: Network, shares: Mapping[str, float], *, dark: bool = False) -> go.Figure:
    """The map, with a disc on each DC whose area is how far open an LP has it."""
    colours = style.palette(dark)
    placement = place(network, solution=None, others=np.empty((0, 2)))  # as `network_map` has it
    dcs = [network.dcs.positions[dc] for dc in shares]
    values = np.array(list(shares.values()))
    cards = [
        f"{label(network.dcs, dc)}: {share:.1%}" for dc, share in zip(dcs, values, strict=True)
    ]
    discs = {
        "type": "scatter",
        "mode": "markers+text" if len(dcs) <= MOST_SHARES_NAMED else "markers",
        "name": "Share open",
        **placement.view.coordinates(placement.dcs[dcs]),
        "text": [f"<b>{percent(share)}</b>" for share in values],
        "textposition": "bottom center",
        "textfont": {"color": colours.warning},
        "marker": {"size": FULL_DISC * np.sqrt(values), "color": style.faded(colours.warning, 0.4)},
        "hovertext": cards,
        "hoverinfo": "text",
    }
    return network_map(network, dark=dark).add_trace(discs).update_layout(showlegend=False)


def cost_against_alpha(table: pd.DataFrame, *, dark: bool = False) -> go.Figure:
    """For the study's table of that name: a line for each size, with 95% intervals."""
    colours = style.palette(dark)
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": size,
            "x": rows["alpha"].tolist(),
            "y": rows["above_optimum"].tolist(),
            "error_y": {"array": rows["margin"].tolist(), "thickness": 1, "width": 3},
            "line": {"color": style.series_colour(number, colours)},
        }
        for number, (size, rows) in enumerate(table.groupby("size", sort=False))
    ]
    x_axis = style.axis("α", colours, tickvals=table["alpha"].unique().tolist())
    y_axis = style.axis("Mean cost above the optimum (%)", colours, rangemode="tozero")
    return style.figure(traces, colours, xaxis=x_axis, yaxis=y_axis, showlegend=True)


def _costs(
    traces: list[Spec],
    x_axis: Spec,
    optimum: float,
    colours: Palette,
    title: str = "Cost",
    **more: str,
) -> go.Figure:
    """A chart of costs, with a dashed line across it at the `optimum`."""
    line = {"color": colours.text, "dash": "dash", "width": 1.5}
    floor = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": optimum, "y1": optimum}
    return style.figure(
        traces,
        colours,
        xaxis=x_axis,
        yaxis=style.amount_axis(title, optimum, colours),
        shapes=[floor | {"line": line, "name": "Best known", "showlegend": True}],
        showlegend=True,
        legend=style.bottom_legend(colours),
        **more,
    )
