"""One step of the search, as the classroom shows it."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.classroom.steps import Step
from tuflp_core.model import NO_PLANT, Network, Solution
from tuflp_core.model.arrays import Ints
from tuflp_core.plots import style
from tuflp_core.plots.map.changes import change_marks
from tuflp_core.plots.map.layers.marks import Marks, route_lanes
from tuflp_core.plots.map.network import network_map
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, label, percent, safe
from tuflp_core.solvers.runtime.events import Draw

MOST_BARS = 120
MOST_NAMED_BARS = 16
HALF_A_BAR = 0.4  # Plotly leaves a fifth of each place empty
FEW_PLANS = 10  # fewer than this each have their cost written by them
LEGEND_ROOM = 105  # pixels: a legend that grows must not move the map


def step_map(step: Step, *, dark: bool = False) -> go.Figure:
    """The flows so far, with the current client and its candidates, or with what has changed."""
    marks = []
    if step.draw is not None:
        marks = [_draw_marks(step.draw, step.is_drawn)]
    elif step.before is not None:
        marks = _move_marks(step.before, step.plan)
    figure = network_map(step.plan.network, step.plan, dark=dark, marks=marks, is_steady=True)
    return figure.update_layout(margin_b=LEGEND_ROOM)


def _draw_marks(draw: Draw, is_drawn: bool) -> Marks:
    """The client, with the routes that are on its list or with the one that was drawn."""
    shown = [draw.chosen] if is_drawn else np.flatnonzero(draw.probability)
    lanes = route_lanes(draw.plant[shown], draw.dc[shown], np.full(len(shown), draw.client))
    sites = {"client": np.array([draw.client])}
    if is_drawn:
        return Marks("Drawn", lanes, sites)
    return Marks("On the list", lanes, sites, dash="dot")


def _move_marks(before: Solution, after: Solution) -> list[Marks]:
    """What has gone, faintly, under what is new."""
    gone = [
        Marks("Before", each.lanes, each.sites, colour="muted", dash="dot")
        for each in change_marks(before, after)
    ]
    return gone + change_marks(after, before)


def step_chart(step: Step, *, dark: bool = False) -> go.Figure:
    """A draw's candidates, or else the costs of the phase so far."""
    colours = style.palette(dark)
    if step.draw is None:
        return _profile(step, colours)
    return _candidates(step.draw, step.is_drawn, step.plan.network, colours)


def _candidates(draw: Draw, is_drawn: bool, network: Network, colours: Palette) -> go.Figure:
    """A bar for each candidate's score, under the line of the threshold if it is on the list."""
    order = _shown_candidates(draw)
    places = list(range(len(order)))
    is_named = len(order) <= MOST_NAMED_BARS
    names = [_route_name(network, draw.plant[each], draw.dc[each]) for each in order]
    cards, chances = [], []
    chosen_places = []  # one, once it is drawn
    for place, each in enumerate(order):
        chance = draw.probability[each]
        score = f"{amount(draw.transport[each])} + {amount(draw.fixed[each])}"
        cards.append(f"<b>{names[place]}</b><br>{score}<br>Chance: {percent(chance)}")
        is_chosen = is_drawn and each == draw.chosen
        if is_chosen:
            chosen_places.append(place)
        chances.append(_chance_text(chance, is_chosen, is_named))
    opacity = np.where(draw.probability[order] > 0, 1, 0.3).tolist()

    def bars(name: str, costs: np.ndarray, colour: str) -> Spec:
        return {
            "type": "bar",
            "name": name,
            "x": places,
            "y": costs[order].tolist(),
            "marker": {"opacity": opacity, "color": colour},
            "hovertext": cards,
            "hoverinfo": "text",
        }

    chances_above = {
        "type": "scatter",
        "mode": "text",
        "x": places,
        "y": np.maximum(draw.score[order], draw.threshold),  # clear of the threshold's line
        "text": chances,
        "textposition": "top center",
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }
    traces = [
        bars("Transport", draw.transport, colours.client),
        bars("Fixed cost, if still closed", draw.fixed, colours.dc),
        _outline(chosen_places, draw.score[draw.chosen], colours),
        chances_above,
        _threshold_line(draw.threshold, len(order), colours),
    ]
    title = "Candidates, best first"
    if len(order) < len(draw.dc):
        title += f": {len(order)} of {len(draw.dc):,}"
    ticks = {"tickvals": places, "ticktext": names, "showticklabels": is_named, "tickangle": -40}
    most = draw.score.max()
    top = 1.18 * most if most else 1  # with room for the chances
    return style.figure(
        traces,
        colours,
        xaxis=style.axis(title, colours, showgrid=False, fixedrange=True, **ticks),
        yaxis=style.amount_axis("Score", most, colours, range=[0, top], fixedrange=True),
        barmode="stack",
        showlegend=True,
        legend=style.bottom_legend(colours) | {"traceorder": "normal"},
    )


def _shown_candidates(draw: Draw) -> Ints:
    """Best first. Of very many, an even sample that always has the chosen one."""
    order = np.argsort(draw.score, kind="stable")
    if len(order) <= MOST_BARS:
        return order
    even = np.linspace(0, len(order) - 1, MOST_BARS).round().astype(int)
    return order[np.union1d(even, np.flatnonzero(order == draw.chosen))]


def _route_name(network: Network, plant: int, dc: int) -> str:
    if plant == NO_PLANT:
        return label(network.dcs, dc)
    return f"{label(network.plants, plant)} → {label(network.dcs, dc)}"


def _chance_text(chance: float, is_chosen: bool, has_room: bool) -> str:
    if chance and is_chosen:
        return f"<b>▼<br>{percent(chance)}</b>"
    if chance and has_room:
        return f"<b>{percent(chance)}</b>"
    return ""


def _outline(chosen_places: list[int], score: float, colours: Palette) -> Spec:
    """Around the bar that was drawn. Until then it has no x, and shows nothing."""
    corners = [-HALF_A_BAR, -HALF_A_BAR, HALF_A_BAR, HALF_A_BAR]
    return {
        "type": "scatter",
        "mode": "lines",
        "x": np.add.outer(chosen_places, corners).ravel(),
        "y": [0, score, score, 0],
        "line": {"color": colours.warning, "width": 4},
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _threshold_line(threshold: float, bars: int, colours: Palette) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": f"α threshold: {amount(threshold)}",
        "x": [-0.5, bars - 0.5],
        "y": [threshold, threshold],
        "line": {"color": colours.warning, "dash": "dash", "width": 2},
        "hoverinfo": "skip",
    }


def _profile(step: Step, colours: Palette) -> go.Figure:
    """The line ends at this step. The axes hold the whole phase, so that they do not move."""
    names, costs = zip(*step.profile, strict=True)
    earlier_costs = costs[: step.place]
    cost_now = costs[step.place]
    earlier_texts = [amount(cost) if len(costs) < FEW_PLANS else "" for cost in earlier_costs]
    line = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "x": list(range(step.place + 1)),
        "y": [*earlier_costs, cost_now],
        "text": [*earlier_texts, amount(cost_now)],
        "textposition": "top center",
        "line": {"color": colours.dc, "width": 3},
        "marker": {
            "size": [10] * len(earlier_costs) + [16],
            "color": [colours.dc] * len(earlier_costs) + [colours.warning],
        },
        "hoverinfo": "y",
    }
    ticks = {"tickvals": list(range(len(names))), "ticktext": [safe(name, 30) for name in names]}
    x_axis = style.axis(
        step.phase, colours, range=[-0.5, len(names) - 0.5], showgrid=False, **ticks
    )
    limits = style.padded_range(min(costs), max(costs), 0.15, span_if_level=0.1 * max(costs))
    y_axis = style.amount_axis("Total cost", max(costs), colours, range=limits)
    return style.figure([line], colours, xaxis=x_axis, yaxis=y_axis)
