"""One step of the search, as the classroom shows it."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.classroom.steps import Step
from tuflp_core.model import NO_PLANT, Network
from tuflp_core.plots import style
from tuflp_core.plots.map.changes import change_marks
from tuflp_core.plots.map.layers.marks import Marks, route_lanes
from tuflp_core.plots.map.network import network_map
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, label, percent, safe
from tuflp_core.solvers.runtime.events import Draw

MOST_BARS = 120
MOST_NAMED_BARS = 16
LEGEND_ROOM = 105  # pixels: a legend that grows must not move the map


def step_map(step: Step, *, dark: bool = False) -> go.Figure:
    """The flows so far, with the current client and its candidates, or with what has changed."""
    plan, marks = step.plan, []
    if (draw := step.draw) is not None:
        shown = [draw.chosen] if step.is_drawn else np.flatnonzero(draw.probability)
        lanes = route_lanes(draw.plant[shown], draw.dc[shown], np.full(len(shown), draw.client))
        name, dash = ("Drawn", "solid") if step.is_drawn else ("On the list", "dot")
        marks = [Marks(name, lanes, {"client": np.array([draw.client])}, dash=dash)]
    elif (before := step.before) is not None:
        gone = [
            Marks("Before", each.lanes, each.sites, "muted", "dot")
            for each in change_marks(before, plan)
        ]
        marks = gone + change_marks(plan, before)
    figure = network_map(plan.network, plan, dark=dark, marks=marks, is_steady=True)
    return figure.update_layout(margin_b=LEGEND_ROOM)


def step_chart(step: Step, *, dark: bool = False) -> go.Figure:
    """A draw's candidates, or else the costs of the phase so far."""
    colours = style.palette(dark)
    if step.draw is None:
        return _profile(step, colours)
    return _candidates(step.draw, step.is_drawn, step.plan.network, colours)


def _candidates(draw: Draw, is_drawn: bool, network: Network, colours: Palette) -> go.Figure:
    order = np.argsort(draw.score, kind="stable")
    if len(order) > MOST_BARS:
        even = np.linspace(0, len(order) - 1, MOST_BARS).round().astype(int)
        order = order[np.union1d(even, np.flatnonzero(order == draw.chosen))]
    names = [
        (f"{label(network.plants, plant)} → " if plant != NO_PLANT else "") + label(network.dcs, dc)
        for plant, dc in zip(draw.plant[order], draw.dc[order], strict=True)
    ]
    chance, is_chosen = draw.probability[order], (order == draw.chosen) & is_drawn
    is_named = len(order) <= MOST_NAMED_BARS
    cards = [
        f"<b>{name}</b><br>{amount(moved)} + {amount(fixed)}<br>Chance: {percent(share)}"
        for name, moved, fixed, share in zip(
            names, draw.transport[order], draw.fixed[order], chance, strict=True
        )
    ]
    look = {"opacity": np.where(chance > 0, 1, 0.3).tolist()}
    bars = {"type": "bar", "x": list(range(len(order))), "hovertext": cards, "hoverinfo": "text"}
    traces = [
        bars | {"name": name, "y": values[order].tolist(), "marker": look | {"color": colour}}
        for name, values, colour in (
            ("Transport", draw.transport, colours.client),
            ("Fixed cost, if still closed", draw.fixed, colours.dc),
        )
    ]
    texts = [
        f"<b>{'▼<br>' * drawn}{percent(share)}</b>" if share and (is_named or drawn) else ""
        for share, drawn in zip(chance, is_chosen.tolist(), strict=True)
    ]
    above = {"type": "scatter", "mode": "text", "textposition": "top center", "cliponaxis": False}
    place, top = np.flatnonzero(is_chosen), draw.score[draw.chosen]
    outline = {"x": (place[:, None] + [-0.4, -0.4, 0.4, 0.4]).ravel(), "y": [0, top, top, 0]}
    rim = {"mode": "lines", "line": {"color": colours.warning, "width": 4}, "showlegend": False}
    traces += [
        {"type": "scatter", "hoverinfo": "skip", **outline, **rim},
        above
        | {
            "x": bars["x"],
            "y": np.maximum(draw.score[order], draw.threshold),
            "text": texts,
            "showlegend": False,
            "hoverinfo": "skip",
        },
        {
            "type": "scatter",
            "mode": "lines",
            "name": f"α threshold: {amount(draw.threshold)}",
            "x": [-0.5, len(order) - 0.5],
            "y": [draw.threshold] * 2,
            "line": {"color": colours.warning, "dash": "dash", "width": 2},
            "hoverinfo": "skip",
        },
    ]
    title = "Candidates, best first" + f": {len(order)} of {len(draw.dc):,}" * (
        len(order) < len(draw.dc)
    )
    ticks = {"tickvals": bars["x"], "ticktext": names, "showticklabels": is_named, "tickangle": -40}
    x_axis = style.axis(title, colours, showgrid=False, fixedrange=True, **ticks)
    most = draw.score.max()
    y_axis = style.amount_axis("Score", most, colours, range=[0, 1.18 * most or 1], fixedrange=True)
    return _legended(traces, colours, xaxis=x_axis, yaxis=y_axis, barmode="stack")


def _profile(step: Step, colours: Palette) -> go.Figure:
    names, costs = zip(*step.profile, strict=True)
    known = list(range(step.place + 1))
    line = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "x": known,
        "y": costs[: step.place + 1],
        "text": [amount(costs[at]) if len(costs) < 10 or at == step.place else "" for at in known],
        "textposition": "top center",
        "line": {"color": colours.dc, "width": 3},
        "marker": {
            "size": [10] * step.place + [16],
            "color": [colours.dc] * step.place + [colours.warning],
        },
        "hoverinfo": "y",
    }
    ticks = {"tickvals": list(range(len(names))), "ticktext": [safe(name, 30) for name in names]}
    x_axis = style.axis(
        step.phase, colours, range=[-0.5, len(names) - 0.5], showgrid=False, **ticks
    )
    room = 0.15 * (max(costs) - min(costs) or 0.1 * max(costs) or 1)
    limits = [min(costs) - room, max(costs) + room]
    y_axis = style.amount_axis("Total cost", max(costs), colours, range=limits)
    return style.figure([line], colours, xaxis=x_axis, yaxis=y_axis)


def _legended(traces: list[Spec], colours: Palette, **layout: object) -> go.Figure:
    legend = style.bottom_legend(colours) | {"traceorder": "normal"}
    return style.figure(traces, colours, showlegend=True, legend=legend, **layout)
