"""How a search went: each iteration's costs, the best plan so far, and the lower bound."""

from typing import Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import titled

MOST_DOTS = 1000
MOST_STEPS = 3000
FEW_DOTS = 80  # fewer than this are drawn larger
FEW_ROWS = 12  # up to this, the best plan's line has markers too
FEW_ITERATIONS = 8  # fewer than this get a tick each, so that none is at a fraction
UPPER_PANEL = (0.7, 1)  # shares of the height
LOWER_PANEL = (0, 0.62)
CLOSE_BOUND = 0.03  # a bound this near the final one is always in view
LESS_PENALTY = "Cost less the best plan's penalty"
NAMES = {
    "constructed": "Constructed",
    "improved": "Improved",
    "best": "Best plan",
    "bound": "Lower bound",
}


def convergence(
    trace: pd.DataFrame,
    *,
    dark: bool = False,
    currency: str = "",
    over: Literal["iteration", "seconds"] | None = None,
    penalty: float = 0.0,
) -> go.Figure:
    """A `Result.trace`: each iteration's costs, the best plan so far, and the lower bound.

    It is drawn `over` iterations, or by default over seconds for a method that has none.
    Constructed costs get a panel of their own when they would flatten the rest. Give the best
    plan's `penalty` to have it taken off every cost, so that the lines end at its spend.
    `currency` is only for the axis.
    """
    colours = style.palette(dark)
    # `costs` has an entry for every row, NaN where there is none. `known` leaves those out.
    costs = {name: _finite(trace[name].to_numpy(float)) - penalty for name in NAMES}
    if penalty:
        costs["bound"] = np.maximum(costs["bound"], 0)  # no plan spends less than nothing
    known = {name: values[~np.isnan(values)] for name, values in costs.items()}
    if not any(len(values) for values in known.values()):
        return style.placeholder("No plan or bound has been found yet.", colours)
    if not over:
        has_iterations = len(known["constructed"]) or len(known["improved"])
        over = "iteration" if has_iterations else "seconds"
    x = trace[over].to_numpy(float)
    where = "iteration %{x:,}" if over == "iteration" else "%{x:.3~r} s"
    traces = {
        name: {
            "type": "scatter",
            "name": NAMES[name],
            "legendrank": list(NAMES).index(name),
            "hovertemplate": f"{NAMES[name]}: %{{y:,.9~r}}<br>{where}<extra></extra>",
            **_series(name, x, costs, colours),
        }
        for name in ("constructed", "best", "bound", "improved")  # the dots lie on the lines
        if len(known[name])
    }

    low, high = _range_of_interest(known, _opening_bound(costs, x))
    highest = max(high, known["constructed"].max(initial=0))
    title = titled(LESS_PENALTY if penalty else "Total cost", currency)
    axes: Spec = {"yaxis": style.amount_axis(title, high, colours, range=_padded(low, highest))}
    # On one scale, the range of interest would have under a third of the height.
    is_flattened = highest - low > 3 * max(high - low, 0.03 * high)
    if is_flattened and "constructed" in traces:
        traces["constructed"]["yaxis"] = "y2"
        axes["shapes"] = [_backdrop(*UPPER_PANEL, colours)]
        axes["yaxis"] |= {"domain": LOWER_PANEL, "range": _padded(low, high)}
        axes["yaxis2"] = _constructed_axis(known["constructed"], highest, colours)
    return style.figure(
        list(traces.values()),
        colours,
        xaxis=_progress_axis(over, x.max(), colours),
        **axes,
        showlegend=True,
        legend=style.bottom_legend(colours) | {"xref": "container"},
    )


def _progress_axis(over: str, last: float, colours: Palette) -> Spec:
    axis = style.axis(
        "Iteration" if over == "iteration" else "Seconds",
        colours,
        showgrid=False,
        showline=True,
        linecolor=colours.border,
        ticks="outside",
        range=[0, 1.03 * last or 1],
    )
    if over == "iteration" and last < FEW_ITERATIONS:
        axis["dtick"] = 1
    return axis


def _constructed_axis(constructed: Floats, highest: float, colours: Palette) -> Spec:
    axis = style.amount_axis("Constructed", highest, colours, domain=UPPER_PANEL, nticks=4)
    if np.ptp(constructed) == 0:  # or the ticks would differ in the eighth digit
        axis["range"] = [0.9 * highest, 1.1 * highest]
    return axis


def _backdrop(bottom: float, top: float, colours: Palette) -> Spec:
    """A tint that sets a panel with a scale of its own apart."""
    box = {"xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": bottom, "y1": top}
    fill = style.faded(colours.muted, 0.08)
    return {"type": "rect", **box, "fillcolor": fill, "line": {"width": 0}, "layer": "below"}


def _series(name: str, x: Floats, costs: dict[str, Floats], colours: Palette) -> Spec:
    if name == "best":
        return _best_line(x, costs["best"], colours)
    if name == "bound":
        return _bound_line(x, costs["bound"], colours)
    rows = _sample(costs[name], always=_steps(costs["best"], x))  # each new best has its dot
    size = 7 if len(rows) < FEW_DOTS else 4
    marker: Spec = {"size": size, "color": colours.dc, "opacity": 0.75}
    if name == "constructed":
        marker |= {"color": colours.muted, "symbol": "circle-open"}
    return {"mode": "markers", "x": x[rows], "y": costs[name][rows], "marker": marker}


def _best_line(x: Floats, best: Floats, colours: Palette) -> Spec:
    step_x, step_y = _staircase(x, best)
    return {
        "mode": "lines" if len(x) > FEW_ROWS else "lines+markers",
        "x": step_x,
        "y": step_y,
        "line": {"shape": "hv", "color": colours.plant, "width": 2.5},
        "marker": {"size": 7},
    }


def _bound_line(x: Floats, bound: Floats, colours: Palette) -> Spec:
    step_x, step_y = _staircase(x, bound)
    if step_x[1] == x[-1]:  # it rose at the very end or never, so the last one is drawn throughout
        step_x = np.array([0, x[-1]])
        step_y = np.full(2, step_y[-1])
    line = {"shape": "hv", "color": colours.text, "width": 1.5, "dash": "dash"}
    return {"mode": "lines", "x": step_x, "y": step_y, "line": line}


def _staircase(x: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The points at which `values` changes, and one that carries the last to the end of `x`."""
    rows = _steps(values, x)
    return np.append(x[rows], x[-1]), np.append(values[rows], values[rows[-1]])


def _steps(values: Floats, x: Floats) -> Ints:
    """The rows at which `values` changes. Of thousands, those that start or end a sliver of x."""
    rows = np.flatnonzero(~np.isnan(values))
    rows = rows[np.diff(values[rows], prepend=np.inf) != 0]
    if len(rows) <= MOST_STEPS:
        return rows
    slivers = MOST_STEPS / 2  # each keeps two rows
    share_of_x = (x[rows] - x.min()) / (np.ptp(x) or 1)
    sliver = np.floor(share_of_x * (slivers - 1))
    starts_a_sliver = np.diff(sliver, prepend=-1) != 0
    ends_a_sliver = np.roll(starts_a_sliver, -1)
    return rows[starts_a_sliver | ends_a_sliver]


def _sample(values: Floats, always: Ints) -> Ints:
    """Evenly spaced rows. The stride doubles as a live trace grows, so that dots stay put."""
    rows = np.flatnonzero(~np.isnan(values))
    doublings = max(0, int(np.ceil(np.log2(len(rows) / MOST_DOTS))))
    return np.union1d(rows[:: 2**doublings], always[~np.isnan(values[always])])


def _opening_bound(costs: dict[str, Floats], x: Floats) -> float:
    """The bound at the x of the first plan, which leaves out a rough one from before the search."""
    first_plan = x[~np.isnan(costs["best"])].min(initial=np.inf)
    return float(np.fmax.reduce(costs["bound"][x <= first_plan], initial=-np.inf))


def _range_of_interest(known: dict[str, Floats], opening_bound: float) -> tuple[float, float]:
    """Around the last plan and bound. A wild first plan or bound runs off the chart."""
    values = np.concatenate([known["improved"], known["best"], known["bound"]])
    if not len(values):
        values = known["constructed"]
    last = np.concatenate([known["best"][-1:], known["bound"][-1:]])
    if not len(last):
        return values.min(), values.max()
    # Above the last plan there is room for the gap, for 30% more, and for nearly every dot.
    dots_top = np.quantile(known["improved"], 0.98) if len(known["improved"]) else 0
    reach = max(np.ptp(last), 0.3 * last.max(), 1.5 * (dots_top - last.max()))
    high = min(values.max(), last.max() + reach)
    # Early bounds earn some room only when the bound is seen climbing.
    is_climbing = len(np.unique(known["bound"][-MOST_STEPS:])) > 2
    room = 0.5 * (high - last.min()) if is_climbing else 0
    if opening_bound >= (1 - CLOSE_BOUND) * last.min():
        room = max(room, last.min() - opening_bound)
    return max(values.min(), last.min() - room), high


def _padded(low: float, high: float) -> list[float]:
    span = max(high - low, 1e-3 * high)  # a level line still needs some height
    padding = 0.08 * span if span else 1
    return [low - padding, high + padding]


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
