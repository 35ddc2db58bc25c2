"""The parts of every chart that has a row for each bar."""

from collections.abc import Mapping

import plotly.graph_objects as go

from tuflp_core.plots import style
from tuflp_core.plots.style import Palette, Spec
from tuflp_core.plots.text import safe

MOST_SITES = 30
ROOM_FOR_TEXT = 1.35  # the length of the axis, where that of the bars is 1
LETTER_WIDTH = 7.5  # pixels, at most, in a note


def row_bars(values: list[float], colour: str | list[str], cards: list[str]) -> Spec:
    """A level bar in each row, with its card as hover text."""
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


def end_texts(texts: list[str], colours: Palette) -> Spec:
    """To add to `row_bars`: words just beyond the end of each."""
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
    """`rows` are the labels, from the top. The bars reach from `least` to `largest`."""
    room = (ROOM_FOR_TEXT - 1) * (largest - least) or 1
    left = least - room if least else least  # a bar to the left has its text on that side
    # A few rows get 46 pixels each. More of them share 260, until each is down to 20.
    rows_height = max(len(rows) * 20, min(len(rows) * 46, 260))
    return style.figure(
        traces,
        colours,
        xaxis=x_axis | {"range": [left, largest + room], "fixedrange": True},
        yaxis=style.row_axis(rows, colours),
        barmode="overlay",
        margin={"l": 8, "r": 40, "t": 16, "b": 8},
        height=80 + rows_height,
    )
