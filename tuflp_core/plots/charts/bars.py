"""A plan's costs, emissions and sites' loads, as bars."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from tuflp_core.analysis import emissions
from tuflp_core.analysis.comparisons.spend_wording import unmet_in
from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.costs import COST_LABELS, spend_parts
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema import Facilities
from tuflp_core.plots import style
from tuflp_core.plots.charts.rows import MOST_SITES, bar_chart, end_texts, row_bars
from tuflp_core.plots.style import Palette
from tuflp_core.plots.text import LABEL_LENGTH, LEG_LABELS, amount, label, percent, safe, titled

LONGEST_CAPACITY = 5  # times the largest load
FROM_PLANTS = ("plant_fixed", "production", "inbound", "direct")
OF_NO_ECHELON = ("transport", "co2", "one_off")


class Use(NamedTuple):
    """How busy a table's sites are. `measure` and `nouns` name the load and the sites shown."""

    sites: Facilities
    load: Floats
    is_closed: Bools
    measure: str
    nouns: str
    sizes: Sequence[str] = ()


def cost_breakdown(solution: Solution, *, dark: bool = False) -> go.Figure:
    """A bar for each part of the plan's spend, in the colour of the echelon that it starts from.

    The penalty on unmet demand is left out, and the axis says how much is unmet.
    """
    colours = style.palette(dark)
    parts = {part: cost for part, cost in spend_parts(solution).items() if cost > 0}
    unmet = safe(unmet_in(solution))
    if not parts:
        said = f"This plan spends nothing, with {unmet}." if unmet else "This plan costs nothing."
        return style.placeholder(said, colours)
    title = f"Spend with {unmet}" if unmet else "Cost"
    return _shares(parts, COST_LABELS, title, solution.network.settings.currency, colours)


def co2_by_leg(solution: Solution, *, dark: bool = False) -> go.Figure:
    """A bar for what the plan emits, in kg, on each leg that has a CO2 factor."""
    colours = style.palette(dark)
    emitted = emissions(solution)
    if not emitted:
        return style.placeholder("No leg has a CO2 factor.", colours)
    if unknown := [leg for leg, kg in emitted.items() if np.isnan(kg)]:
        lanes = f"some {' and '.join(unknown)} lanes have no distance"
        return style.placeholder(f"CO2 is not known: {lanes}.", colours)
    if not any(emitted.values()):
        return style.placeholder("This plan emits nothing on the legs with a factor.", colours)
    return _shares(emitted, LEG_LABELS, "CO2", "kg", colours)


def plant_utilisation(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What each plant makes, inside a bar as long as its capacity: the 30 busiest, in order."""
    colours = style.palette(dark)
    network = solution.network
    if not network.plants:
        return style.placeholder("This network has no plants: supply is unlimited.", colours)
    is_closed = loads.closed_plants(network, solution)
    use = Use(network.plants, loads.production(solution), is_closed, "Production", "plants")
    every_plant = np.arange(len(network.plants))
    return _utilisation(use, every_plant, network.settings.unit, colours.plant, colours)


def dc_utilisation(solution: Solution, *, dark: bool = False) -> go.Figure:
    """What passes each open DC, inside a bar as long as its capacity: the 30 busiest, in order."""
    colours = style.palette(dark)
    network = solution.network
    if not solution.is_open.any():
        return style.placeholder("No DC is open.", colours)
    load = loads.throughput(solution)
    use = Use(solution.dcs, load, ~solution.is_open, "Throughput", "open DCs", solution.size_names)
    opened = np.flatnonzero(solution.is_open)
    return _utilisation(use, opened, network.settings.unit, colours.dc, colours)


def _shares(
    parts: Mapping[str, float], labels: Mapping[str, str], title: str, unit: str, colours: Palette
) -> go.Figure:
    total = sum(parts.values())
    largest = max(parts.values())
    fills = [_fill_of(part, colours) for part in parts]
    cards = [f"<b>{labels[part]}</b><br>{amount(value, unit)}" for part, value in parts.items()]
    texts = [f"{amount(value)} · {percent(value / total)}" for value in parts.values()]
    bars = row_bars(list(parts.values()), fills, cards) | end_texts(texts, colours)
    x_axis = style.amount_axis(titled(title, unit), largest, colours)
    return bar_chart([bars], [labels[part] for part in parts], x_axis, largest, colours)


def _fill_of(part: str, colours: Palette) -> str:
    if part in FROM_PLANTS:
        return colours.plant
    return colours.muted if part in OF_NO_ECHELON else colours.dc


def _utilisation(use: Use, chosen: Ints, unit: str, fill: str, colours: Palette) -> go.Figure:
    """Each load lies on a track, a fainter bar that stands for the capacity."""
    shown = chosen[np.argsort(-use.load[chosen], kind="stable")[:MOST_SITES]]
    load = use.load[shown]
    capacity = use.sites.capacity[shown]
    is_closed = use.is_closed[shown]
    # A capacity far beyond any use would flatten every other bar, so it runs off the chart's end.
    longest = LONGEST_CAPACITY * load.max() if load.any() else np.inf
    track = np.where(np.isinf(capacity), load, np.minimum(capacity, longest))
    track[is_closed] = 0

    names = [_row_name(use, site) for site in shown]
    cards, texts = [], []
    for row, name in enumerate(names):
        limit = "unlimited" if np.isinf(capacity[row]) else amount(capacity[row], unit)
        cards.append(
            f"<b>{name}</b><br>{use.measure}: {amount(load[row], unit)}<br>Capacity: {limit}"
        )
        texts.append(_load_in_words(load[row], capacity[row], track[row], is_closed[row]))
    tracks = row_bars(track.tolist(), style.faded(fill, 0.22), cards) | {"name": "Capacity"}
    fills = row_bars(load.tolist(), fill, cards) | {"name": use.measure}
    title = titled(f"{use.measure} and capacity", unit)
    if len(shown) < len(chosen):
        title += f": the {len(shown)} busiest of {len(chosen):,} {use.nouns}"
    x_axis = style.amount_axis(title, track.max(), colours)
    traces = [tracks | end_texts(texts, colours), fills]
    return bar_chart(traces, names, x_axis, track.max(), colours)


def _row_name(use: Use, site: int) -> str:
    name = label(use.sites, site)
    size = use.sizes[site] if use.sizes else ""
    return f"{name} ({safe(size, LABEL_LENGTH)})" if size else name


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
