"""What the page is built of: sections, charts and tables."""

import math

import pandas as pd
from plotly.graph_objects import Figure

from tuflp_core.reports.kpis import rounded
from tuflp_core.reports.markup import Html, tag

WIDTH = 700  # pixels: what fits both A4 and Letter
MOST_ROWS = 60


def section(title: str, *parts: Html) -> Html:
    return tag("section", tag("h2", title), *parts)


def chart(figure: Figure, height: int = 300) -> Html:
    """`height` is for a figure that has none of its own.

    The figure is in an attribute, where escaping keeps any text in it from becoming markup.
    """
    figure.update_layout(width=WIDTH, height=figure.layout.height or height, autosize=False)
    return tag("div", css="chart", **{"data-figure-json": figure.to_json()})


def html_table(table: pd.DataFrame) -> Html:
    parts = []
    if len(table) > MOST_ROWS:
        more = f"The first {MOST_ROWS} of {len(table):,} rows. The workbook has them all."
        parts.append(tag("caption", more))
    titles = []
    for name, cells in table.items():
        is_numeric = cells.dtype.kind in "fi"
        titles.append(tag("th", _title(str(name)), css="number" if is_numeric else ""))
    rows = [tag("tr", *map(_cell, row)) for row in table.head(MOST_ROWS).itertuples(index=False)]
    parts += [tag("thead", tag("tr", *titles)), tag("tbody", *rows)]
    return tag("table", *parts)


def _cell(value: object) -> Html:
    if isinstance(value, bool):  # before the numbers, as a bool is an int too
        return tag("td", "yes" if value else "no")
    if isinstance(value, int | float):
        return tag("td", "" if math.isnan(value) else rounded(value), css="number")
    return tag("td", str(value))


def _title(column: str) -> str:
    return column.replace("_", " ").capitalize().replace("Dc", "DC").replace("One off", "One-off")
