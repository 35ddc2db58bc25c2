"""A plan's costs and its plants' loads, as bars."""

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis import COST_LABELS, cost_parts, loads
from tuflp_core.model import Solution
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import amount, label, percent, titled

MOST_PLANTS = 30
ROOM_FOR_TEXT = 1.35


def cost_breakdown(solution: Solution, *, dark: bool = False) -> go.Figure:
    """The parts of the total cost, each in the colour of the echelon that it starts from."""
    colours, currency = style.palette(dark), solution.network.settings.currency
    parts = {part: cost for part, cost in cost_parts(solution).items() if cost > 0}
    if not parts:
        return style.placeholder("This plan costs nothing.", colours)
    fills = {"production": colours.plant, "inbound": colours.plant, "transport": colours.muted}
    total, largest = sum(parts.values()), max(parts.values())
    bars = _bars(
        list(parts.values()),
        [fills.get(part, colours.dc) for part in parts],
        [f"<b>{COST_LABELS[part]}</b><br>{amount(cost, currency)}" for part, cost in parts.items()],
    )
    texts = [f"{amount(cost)} · {percent(cost / total)}" for cost in parts.values()]
    return _chart(
        [bars | _beyond(texts, colours)],
        [COST_LABELS[part] for part in parts],
        style.amount_axis(titled("Cost", currency), largest, colours),
        largest,
        colours,
    )


def plant_utilisation(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What each plant makes, inside a bar as long as its capacity. The busiest come first."""
    colours, network = style.palette(dark), solution.network
    if not network.plants:
        return style.placeholder("This network has no plants: supply is unlimited.", colours)
    production = loads.production(solution)
    shown = np.argsort(-production, kind="stable")[:MOST_PLANTS]
    made, capacity = production[shown], network.plants.capacity[shown]
    # A capacity far beyond any use would flatten every other bar, so it runs off the chart's end.
    track = np.where(np.isinf(capacity), made, np.minimum(capacity, 5 * made.max() or np.inf))
    names, unit = [label(network.plants, plant) for plant in shown], network.settings.unit
    cards = [
        f"<b>{name}</b><br>Makes: {amount(own, unit)}<br>"
        f"Capacity: {'unlimited' if np.isinf(most) else amount(most, unit)}"
        for name, own, most in zip(names, made, capacity, strict=True)
    ]
    texts = list(map(_load_in_words, made, capacity, track))
    tracks = _bars(track.tolist(), style.faded(colours.plant, 0.22), cards) | {"name": "Capacity"}
    fills = _bars(made.tolist(), colours.plant, cards) | {"name": "Production"}
    title = titled("Production and capacity", unit)
    if len(shown) < len(production):
        title += f": the {len(shown)} busiest of {len(production):,} plants"
    x_axis = style.amount_axis(title, track.max(), colours)
    return _chart([tracks | _beyond(texts, colours), fills], names, x_axis, track.max(), colours)


def _load_in_words(made: float, capacity: float, drawn: float) -> str:
    if np.isinf(capacity):
        return "no limit"
    if capacity == 0:
        return "no capacity"
    share = percent(min(made / capacity, 1))
    if drawn < capacity:
        return f"{share} of {amount(capacity)} →"
    return "<b>100% · full</b>" if share == "100%" else share


def _bars(values: list[float], colour: str | list[str], cards: list[str]) -> Spec:
    return {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": list(range(len(values))),
        "width": 0.66,
        "marker": {"color": colour, "line": {"width": 0}, "cornerradius": 3},
        "hovertext": cards,
        "hoverinfo": "text",
    }


def _beyond(texts: list[str], colours: Palette) -> Spec:
    return {
        "text": texts,
        "textposition": "outside",
        "textfont": {"size": 13, "color": colours.text},
        "constraintext": "none",
        "cliponaxis": False,
    }


def _chart(
    traces: list[Spec], rows: list[str], x_axis: Spec, largest: float, colours: Palette
) -> go.Figure:
    return style.figure(
        traces,
        colours,
        xaxis=x_axis | {"range": [0, ROOM_FOR_TEXT * largest or 1], "fixedrange": True},
        yaxis=style.row_axis(rows, colours),
        barmode="overlay",
        margin={"l": 8, "r": 40, "t": 16, "b": 8},
        height=80 + max(len(rows) * 20, min(len(rows) * 46, 260)),
    )
