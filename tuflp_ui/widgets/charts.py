"""Figures on the page."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from plotly.graph_objects import Figure

from tuflp_ui.state.outcome import Figures

CONFIG = {"displaylogo": False, "toImageButtonOptions": {"scale": 2}}


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def show(name: str, figure: Figure, height: int, **config: Any) -> None:
    """A figure with a height of its own, such as a bar for each plant, keeps that."""
    height = figure.layout.height or height
    st.plotly_chart(figure, key=f"chart_{name}", height=height, theme=None, config=CONFIG | config)


def show_cached(
    cache: Figures, plot: Callable[..., Figure], *data: Any, height: int, **options: Any
) -> None:
    """Show `plot(*data, **options)`, which is built once for each theme."""
    key = plot.__name__, is_dark()
    if key not in cache:
        cache[key] = plot(*data, dark=is_dark(), **options)
    show(plot.__name__, cache[key], height)
