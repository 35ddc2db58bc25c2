"""Figures on the page."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_ui.state.outcome import Figures

CONFIG = {
    "topojsonURL": "app/static/topojson/",  # by default, a map fetches its borders from a CDN
    "displaylogo": False,
    "toImageButtonOptions": {"scale": 2},
}


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def show(name: str, figure: Figure, height: int) -> None:
    st.plotly_chart(figure, key=f"chart_{name}", height=height, theme=None, config=CONFIG)


def show_cached(cache: Figures, plot: Callable[..., Figure], *data: Any, height: int) -> None:
    """Show `plot(*data)`, which is built once for each theme."""
    key = plot.__name__, is_dark()
    if key not in cache:
        cache[key] = plot(*data, dark=is_dark())
    show(plot.__name__, cache[key], height)


def show_live(name: str, figure: Figure, height: int) -> None:
    """A figure of lines and markers that changes several times a second.

    Streamlit rebuilds a Plotly chart from nothing whenever its data changes, which flickers. It
    updates an ECharts chart in place, so the figure's traces are handed to one of those.
    """
    axis = {"type": "value", "nameLocation": "middle", "scale": True}
    x_title, y_title = figure.layout.xaxis.title.text, figure.layout.yaxis.title.text
    spec = {
        "animation": False,
        "legend": {"top": 0, "left": 0},
        "grid": {"top": 40, "bottom": 45, "left": 70, "right": 20},
        "xAxis": {**axis, "name": x_title, "nameGap": 28, "splitLine": {"show": False}},
        "yAxis": {**axis, "name": y_title, "nameGap": 55, "axisLabel": {"formatter": "compact"}},
        "series": [_series(trace) for trace in figure.data],
    }
    st.echarts_chart(spec, key=f"live_{name}", height=height)


def _series(trace: Any) -> dict[str, Any]:
    points = np.column_stack([trace.x, trace.y]).astype(float)
    series = {"name": trace.name, "data": points[np.isfinite(points).all(axis=1)].tolist()}
    if "lines" not in trace.mode:
        style = {"color": trace.marker.color, "opacity": 0.7}
        return {**series, "type": "scatter", "symbolSize": 6, "itemStyle": style}
    return {
        **series,
        "type": "line",
        "step": "end",
        "showSymbol": len(points) == 1,
        "color": trace.line.color,
        "lineStyle": {"type": "dashed" if trace.line.dash else "solid"},
    }
