"""A plan's costs, emissions and sites' loads, as bars."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis import emissions
from tuflp_core.analysis.comparisons.spend_wording import unmet_in
from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.costs import COST_LABELS, spend_parts
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.sites import Facilities
from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import LEG_LABELS, amount, label, percent, safe, titled

MOST_SITES = 30
ROOM_FOR_TEXT = 1.35
LETTER_WIDTH = 7.5  # pixels, at most, in a note


def cost_breakdown(solution: Solution, *, dark: bool = False) -> go.Figure:
    """The parts of the spend, each in the colour of the echelon that it starts from."""
    colours, currency = style.palette(dark), solution.network.settings.currency
    parts = {part: cost for part, cost in spend_parts(solution).items() if cost > 0}
    unmet = safe(unmet_in(solution))
    if not parts:
        said = f"This plan spends nothing, with {unmet}." if unmet else "This plan costs nothing."
        return style.placeholder(said, colours)
    title = f"Spend with {unmet}" if unmet else "Cost"
    return _shares(parts, COST_LABELS, title, currency, colours)


def co2_by_leg(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What each leg that has a CO2 factor emits."""
    colours, emitted = style.palette(dark), emissions(solution)
    if not emitted:
        return style.placeholder("No leg has a CO2 factor.", colours)
    if unknown := [leg for leg, kg in emitted.items() if np.isnan(kg)]:
        lanes = f"some {' and '.join(unknown)} lanes have no distance"
        return style.placeholder(f"CO2 is not known: {lanes}.", colours)
    if not any(emitted.values()):
        return style.placeholder("This plan emits nothing on the legs with a factor.", colours)
    return _shares(emitted, LEG_LABELS, "CO2", "kg", colours)


def plant_utilisation(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What each plant makes, inside a bar as long as its capacity. The busiest come first."""
    colours, network = style.palette(dark), solution.network
    if not network.plants:
        return style.placeholder("This network has no plants: supply is unlimited.", colours)
    use = Use(network.plants, loads.production(solution), loads.closed_plants(network, solution))
    every, words = np.arange(len(network.plants)), ("Production", "plants")
    return _utilisation(use, every, words, network.settings.unit, colours.plant, colours)


def dc_utilisation(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What passes each open DC, inside a bar as long as its capacity. The busiest come first."""
    colours, network = style.palette(dark), solution.network
    if not solution.is_open.any():
        return style.placeholder("No DC is open.", colours)
    use = Use(network.dcs, loads.throughput(solution), ~solution.is_open)
    opened, words = np.flatnonzero(solution.is_open), ("Throughput", "open DCs")
    return _utilisation(use, opened, words, network.settings.unit, colours.dc, colours)


class Use(NamedTuple):
    sites: Facilities
    load: Floats
    is_closed: Bools


def _shares(
    parts: Mapping[str, float], labels: Mapping[str, str], title: str, unit: str, colours: Palette
) -> go.Figure:
    fills = dict.fromkeys(("plant_fixed", "production", "inbound", "direct"), colours.plant)
    fills |= {"transport": colours.muted, "co2": colours.muted}
    total, largest = sum(parts.values()), max(parts.values())
    bars = row_bars(
        list(parts.values()),
        [fills.get(part, colours.dc) for part in parts],
        [f"<b>{labels[part]}</b><br>{amount(value, unit)}" for part, value in parts.items()],
    )
    texts = [f"{amount(value)} · {percent(value / total)}" for value in parts.values()]
    return bar_chart(
        [bars | beyond(texts, colours)],
        [labels[part] for part in parts],
        style.amount_axis(titled(title, unit), largest, colours),
        largest,
        colours,
    )


def _utilisation(
    use: Use, chosen: Ints, words: tuple[str, str], unit: str, fill: str, colours: Palette
) -> go.Figure:
    """`words` name the load and the `chosen` sites."""
    measure, nouns = words
    shown = chosen[np.argsort(-use.load[chosen], kind="stable")[:MOST_SITES]]
    load, capacity = use.load[shown], use.sites.capacity[shown]
    # A capacity far beyond any use would flatten every other bar, so it runs off the chart's end.
    track = np.where(np.isinf(capacity), load, np.minimum(capacity, 5 * load.max() or np.inf))
    track[use.is_closed[shown]] = 0
    names = [label(use.sites, site) for site in shown]
    cards = [
        f"<b>{name}</b><br>{measure}: {amount(own, unit)}<br>"
        f"Capacity: {'unlimited' if np.isinf(most) else amount(most, unit)}"
        for name, own, most in zip(names, load, capacity, strict=True)
    ]
    texts = list(map(_load_in_words, load, capacity, track, use.is_closed[shown]))
    tracks = row_bars(track.tolist(), style.faded(fill, 0.22), cards) | {"name": "Capacity"}
    fills = row_bars(load.tolist(), fill, cards) | {"name": measure}
    title = titled(f"{measure} and capacity", unit)
    if len(shown) < len(chosen):
        title += f": the {len(shown)} busiest of {len(chosen):,} {nouns}"
    x_axis = style.amount_axis(title, track.max(), colours)
    return bar_chart([tracks | beyond(texts, colours), fills], names, x_axis, track.max(), colours)


def _load_in_words(load: float, capacity: float, drawn: float, is_closed: bool) -> str:
    if is_closed:
        return "closed"
    if np.isinf(capacity):
        return "no limit"
    if capacity == 0:
        return "no capacity"
    share = percent(min(load / capacity, 1))
    if drawn < capacity:
        return f"{share} of {amount(capacity)} →"
    return "<b>100% · full</b>" if share == "100%" else share


def row_bars(values: list[float], colour: str | list[str], cards: list[str]) -> Spec:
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


def beyond(texts: list[str], colours: Palette) -> Spec:
    return {
        "text": texts,
        "textposition": "outside",
        "textfont": {"size": 13, "color": colours.text},
        "constraintext": "none",
        "cliponaxis": False,
    }


def with_notes(figure: go.Figure, notes: Mapping[float, str], colours: Palette) -> go.Figure:
    """Words to the right of a bar chart, by row, where no bar or label can run into them."""
    notes = {row: note for row, note in notes.items() if note}
    if not notes:
        return figure
    look = {
        "yref": "y",
        "xanchor": "left",
        "xshift": 16,
        "font": {"size": 13, "color": colours.warning},
    }
    captions = [style.caption(safe(note), colours, 1, row, **look) for row, note in notes.items()]
    room = 24 + LETTER_WIDTH * max(map(len, notes.values()))
    return figure.update_layout(annotations=captions, margin={"r": room})


def bar_chart(
    traces: list[Spec],
    rows: list[str],
    x_axis: Spec,
    largest: float,
    colours: Palette,
    least: float = 0.0,
) -> go.Figure:
    room = (ROOM_FOR_TEXT - 1) * (largest - least) or 1
    return style.figure(
        traces,
        colours,
        xaxis=x_axis | {"range": [least and least - room, largest + room], "fixedrange": True},
        yaxis=style.row_axis(rows, colours),
        barmode="overlay",
        margin={"l": 8, "r": 40, "t": 16, "b": 8},
        height=80 + max(len(rows) * 20, min(len(rows) * 46, 260)),
    )
