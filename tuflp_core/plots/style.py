"""One look for every figure. Traces and layouts are plain dicts until `figure` joins them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

Spec = dict[str, Any]
"""A trace, an axis or a part of one, with the keys that Plotly gives it."""

FONT = '"Source Sans", "Source Sans Pro", system-ui, "Segoe UI", Helvetica, Arial, sans-serif'
CLEAR = "rgba(0,0,0,0)"
SYMBOLS = {"plant": "square", "dc": "diamond", "client": "circle"}
CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,  # or the toolbar offers to upload the chart, with its data
    "modeBarButtonsToRemove": ["select2d", "lasso2d"],
    "toImageButtonOptions": {"scale": 2},
}


@dataclass(frozen=True, kw_only=True)
class Palette:
    """Colours as "#rrggbb". The echelons' are from Okabe and Ito's set for colour-blind eyes."""

    plant: str
    dc: str
    client: str
    warning: str
    text: str
    muted: str
    grid: str
    panel: str
    land: str
    water: str
    coast: str
    border: str


LIGHT = Palette(
    plant="#d55e00",
    dc="#0072b2",
    client="#009e73",
    warning="#b0306f",
    text="#1f2933",
    muted="#66727f",
    grid="#e4e8ec",
    panel="#ffffff",
    land="#fbfaf7",
    water="#dde8f0",
    coast="#bccad6",
    border="#c5c6c8",
)
DARK = Palette(
    plant="#f5923e",
    dc="#56b4e9",
    client="#2fc79b",
    warning="#f08cc0",
    text="#e8edf2",
    muted="#9aa7b4",
    grid="#2b333e",
    panel="#1a202a",
    land="#252d38",
    water="#141c27",
    coast="#364150",
    border="#4a5565",
)


def palette(dark: bool) -> Palette:
    return DARK if dark else LIGHT


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def halo(colour: str) -> str:
    """A CSS shadow that keeps text readable over lines."""
    return ", ".join(f"{x}px {y}px 1.5px {colour}" for x in (-1, 0, 1) for y in (-1, 0, 1))


def figure(traces: Sequence[Spec], colours: Palette, **layout: Any) -> go.Figure:
    """The page shows through its background, and it takes the width that it is given."""
    common = {
        "template": {"layout": {"autosize": True}},  # in place of Plotly's large default one
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": {"family": FONT, "size": 14, "color": colours.text},
        "margin": {"l": 8, "r": 16, "t": 16, "b": 8},
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {
            "align": "left",
            "bgcolor": colours.panel,
            "bordercolor": colours.border,
            "font": {"family": FONT, "size": 13, "color": colours.text},
        },
        "modebar": {"bgcolor": CLEAR, "color": colours.muted, "activecolor": colours.text},
    }
    return go.Figure(list(traces), common | layout)


def axis(title: str, colours: Palette, **changes: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": 13, "color": colours.muted}, "standoff": 10},
        "tickfont": {"size": 13, "color": colours.muted},
        "gridcolor": colours.grid,
        "showgrid": True,
        "zeroline": False,
        "automargin": True,
        "separatethousands": True,
        **changes,
    }


def amount_axis(title: str, largest: float, colours: Palette, **changes: Any) -> Spec:
    """Costs and quantities read as 1,200 or 3.5M or 2B, and in powers of ten beyond that."""
    is_everyday = largest == 0 or 1e-2 <= largest < 1e15
    # `minexponent` keeps thousands in full: 1,200, and not 1.2k.
    notation = {"exponentformat": "B" if is_everyday else "power", "minexponent": 4}
    return axis(title, colours, **(notation | changes))


def padded_range(low: float, high: float, padding: float, span_if_level: float) -> list[float]:
    """With room at both ends, as a share of the span. Equal values still get a range."""
    span = high - low
    if span == 0:
        span = span_if_level or 1
    return [low - padding * span, high + padding * span]


def row_axis(labels: Sequence[str], colours: Palette) -> Spec:
    """Rows are numbered from the top, so that no label is ever read as a number or a date."""
    return axis(
        "",
        colours,
        tickvals=list(range(len(labels))),
        ticktext=list(labels),
        tickfont={"size": 14, "color": colours.text},
        ticklabelstandoff=8,
        range=[len(labels) - 0.5, -0.5],
        showgrid=False,
        fixedrange=True,
    )


def bottom_legend(colours: Palette) -> Spec:
    """At the foot of the figure, where the toolbar cannot cover it at any width."""
    place = {"x": 0, "y": 0, "yref": "container", "yanchor": "bottom"}
    return {"orientation": "h", **place, "font": {"size": 13, "color": colours.text}}


def caption(text: str, colours: Palette, x: float, y: float, **changes: Any) -> Spec:
    """Text at a share of the plot's width and height."""
    font = {"size": 13, "color": colours.muted}
    place = {"xref": "paper", "yref": "paper", "x": x, "y": y}
    return {"text": text, "font": font, "showarrow": False, **place, **changes}


def placeholder(text: str, colours: Palette) -> go.Figure:
    """Says why there is nothing to draw."""
    hidden = {"visible": False, "fixedrange": True}
    notes = [caption(text, colours, 0.5, 0.5)]
    return figure([], colours, xaxis=hidden, yaxis=hidden, annotations=notes, height=160)


def zero_line(colours: Palette) -> Spec:
    return {"zeroline": True, "zerolinecolor": colours.muted}


def series_colour(number: int, colours: Palette) -> str:
    """For lines that stand for no echelon."""
    hues = colours.dc, colours.plant, colours.client, colours.warning, "#e6b800", colours.muted
    return hues[number % len(hues)]
