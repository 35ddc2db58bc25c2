"""Figures on the page."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core.plots import CONFIG, site_at
from tuflp_ui.state.background.solved_network import Figures


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def show(name: str, figure: Figure, height: int, **config: Any) -> None:
    """A figure with a height of its own, such as a bar for each plant, keeps that."""
    height = figure.layout.height or height
    st.plotly_chart(figure, key=f"chart_{name}", height=height, theme=None, config=CONFIG | config)


def site_clicked(name: str, figure: Figure, height: int) -> tuple[str, int] | None:
    """Show a map. Returns the table and position of a DC or client that has been clicked."""
    event = st.plotly_chart(
        figure,
        key=f"chart_{name}",
        height=height,
        theme=None,
        config=CONFIG,
        on_select="rerun",
        selection_mode="points",
    )
    points = event.selection.points
    return site_at(figure, points[0]["x"], points[0]["y"]) if points else None


def cached(cache: Figures, plot: Callable[..., Figure], *data: Any, **options: Any) -> Figure:
    """`plot(*data, **options)`, which is built once for each theme.

    The data is no part of the key, so the cache has to belong to the object that has the data.
    """
    key = (plot.__name__, is_dark())
    if key not in cache:
        cache[key] = plot(*data, dark=is_dark(), **options)
    return cache[key]


def show_cached(
    cache: Figures, plot: Callable[..., Figure], *data: Any, height: int, **options: Any
) -> None:
    show(plot.__name__, cached(cache, plot, *data, **options), height)
