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
    """Costs over iterations, or over seconds for a method that has none.

    Constructed costs get a panel of their own when they would flatten the rest. Give the best
    plan's `penalty` to have it taken off every cost, so that the lines end at its spend.
    """
    colours = style.palette(dark)
    costs = {name: _finite(trace[name].to_numpy(float)) - penalty for name in NAMES}
    if penalty:
        costs["bound"] = np.maximum(costs["bound"], 0)  # no plan spends less than nothing
    known = {name: values[~np.isnan(values)] for name, values in costs.items()}
    if not any(map(len, known.values())):
        return style.placeholder("No plan or bound has been found yet.", colours)
    over = over or (
        "iteration" if len(known["constructed"]) + len(known["improved"]) else "seconds"
    )
    x = trace[over].to_numpy(float)
    where = "iteration %{x:,}" if over == "iteration" else "%{x:.3~r} s"
    traces = [
        {
            "type": "scatter",
            "name": NAMES[name],
            "legendrank": list(NAMES).index(name),
            "hovertemplate": f"{NAMES[name]}: %{{y:,.9~r}}<br>{where}<extra></extra>",
            **_series(name, x, costs, colours),
        }
        for name in ("constructed", "best", "bound", "improved")  # the dots lie on the lines
        if len(known[name])
    ]
    low, high = _range_of_interest(known, _opening_bound(costs, x))
    highest = max(high, known["constructed"].max(initial=0))
    title = titled(LESS_PENALTY if penalty else "Total cost", currency)
    axes: Spec = {"yaxis": style.amount_axis(title, high, colours, range=_padded(low, highest))}
    if highest - low > 3 * max(high - low, 0.03 * high):
        traces[0]["yaxis"] = "y2"
        axes["shapes"] = [_backdrop(0.7, 1, colours)]
        axes["yaxis"] |= {"domain": [0, 0.62], "range": _padded(low, high)}
        axes["yaxis2"] = style.amount_axis(
            "Constructed", highest, colours, domain=[0.7, 1], nticks=4
        )
        if not np.ptp(known["constructed"]):  # or the ticks would differ in the eighth digit
            axes["yaxis2"]["range"] = [0.9 * highest, 1.1 * highest]
    x_axis = style.axis("Iteration" if over == "iteration" else "Seconds", colours, showgrid=False)
    x_axis |= {"showline": True, "linecolor": colours.border, "ticks": "outside"}
    x_axis["range"] = [0, 1.03 * x.max() or 1]
    if over == "iteration" and x.max() < 8:
        x_axis["dtick"] = 1
    legend = style.bottom_legend(colours) | {"xref": "container"}
    return style.figure(traces, colours, xaxis=x_axis, **axes, showlegend=True, legend=legend)


def _backdrop(bottom: float, top: float, colours: Palette) -> Spec:
    """A tint that sets a panel with a scale of its own apart."""
    box = {"xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": bottom, "y1": top}
    fill = style.faded(colours.muted, 0.08)
    return {"type": "rect", **box, "fillcolor": fill, "line": {"width": 0}, "layer": "below"}


def _series(name: str, x: Floats, costs: dict[str, Floats], colours: Palette) -> Spec:
    values = costs[name]
    if name in ("constructed", "improved"):
        rows = _sample(values, always=_steps(costs["best"], x))
        marker: Spec = {"size": 7 if len(rows) < 80 else 4, "color": colours.dc, "opacity": 0.75}
        if name == "constructed":
            marker |= {"color": colours.muted, "symbol": "circle-open"}
        return {"mode": "markers", "x": x[rows], "y": values[rows], "marker": marker}
    rows = _steps(values, x)
    step_x, step_y = np.append(x[rows], x[-1]), np.append(values[rows], values[rows[-1]])
    if name == "bound":
        if step_x[1] == x[-1]:  # it was proven at the very end, and holds throughout
            step_x, step_y = np.array([0, x[-1]]), step_y[[-1, -1]]
        line = {"shape": "hv", "color": colours.text, "width": 1.5, "dash": "dash"}
        return {"mode": "lines", "x": step_x, "y": step_y, "line": line}
    return {
        "mode": "lines" if len(x) > 12 else "lines+markers",
        "x": step_x,
        "y": step_y,
        "line": {"shape": "hv", "color": colours.plant, "width": 2.5},
        "marker": {"size": 7},
    }


def _steps(values: Floats, x: Floats) -> Ints:
    """The rows at which `values` changes. Of thousands, those that start or end a sliver of x."""
    rows = np.flatnonzero(~np.isnan(values))
    rows = rows[np.diff(values[rows], prepend=np.inf) != 0]
    if len(rows) <= MOST_STEPS:
        return rows
    sliver = np.floor((x[rows] - x.min()) / (np.ptp(x) or 1) * (MOST_STEPS / 2 - 1))
    starts = np.diff(sliver, prepend=-1) != 0
    return rows[starts | np.roll(starts, -1)]


def _sample(values: Floats, always: Ints) -> Ints:
    """Evenly spaced rows. The stride doubles as a live trace grows, so that dots stay put."""
    rows = np.flatnonzero(~np.isnan(values))
    stride = 2 ** max(0, int(np.ceil(np.log2(len(rows) / MOST_DOTS))))
    return np.union1d(rows[::stride], always[~np.isnan(values[always])])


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
    usual = np.quantile(known["improved"], 0.98) if len(known["improved"]) else 0
    reach = max(np.ptp(last), 0.3 * last.max(), 1.5 * (usual - last.max()))
    high = min(values.max(), last.max() + reach)
    # Early bounds earn some room only when the bound is seen climbing.
    is_climbing = len(np.unique(known["bound"][-MOST_STEPS:])) > 2
    room = 0.5 * (high - last.min()) if is_climbing else 0
    if opening_bound >= (1 - CLOSE_BOUND) * last.min():
        room = max(room, last.min() - opening_bound)
    return max(values.min(), last.min() - room), high


def _padded(low: float, high: float) -> list[float]:
    padding = 0.08 * max(high - low, 1e-3 * high) or 1
    return [low - padding, high + padding]


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
