"""A chart that changes several times a second.

Streamlit rebuilds a Plotly chart from nothing whenever its data changes, which flickers. It
updates an ECharts chart in place, so a live figure's panels and traces are handed to one of those.
"""

from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

TOP, BOTTOM = 40, 50  # pixels for the legend and the x axis

Spec = dict[str, Any]


def show(name: str, figure: Figure, height: int) -> None:
    """`figure` has scatter traces, in one panel or in several above each other."""
    y_axes = list(figure.select_yaxes())
    x_title = figure.layout.xaxis.title.text
    x_axis = {
        "name": x_title,
        "nameLocation": "middle",
        "nameGap": 28,
        "splitLine": {"show": False},
        "axisLabel": {"showMaxLabel": False},
    }
    last = max((max(trace.x) for trace in figure.data), default=1)
    spec = {
        "animation": False,
        "legend": {"top": 0, "left": 60},
        "grid": [_panel(axis, height) for axis in y_axes],
        "xAxis": [
            {**x_axis, "type": "value", "gridIndex": panel, "show": panel == 0, "max": float(last)}
            for panel in range(len(y_axes))
        ],
        "yAxis": [_y_axis(axis) | {"gridIndex": panel} for panel, axis in enumerate(y_axes)],
        "series": [_series(trace) for trace in figure.data],
    }
    st.echarts_chart(spec, key=f"live_{name}", height=height)


def _panel(axis: Any, height: int) -> Spec:
    (low, high), room = axis.domain or (0, 1), height - TOP - BOTTOM
    top = TOP + (1 - high) * room
    return {"top": top, "height": (high - low) * room, "left": 90, "right": 20}


def _y_axis(axis: Any) -> Spec:
    labels = {"formatter": "localized", "showMinLabel": False, "showMaxLabel": False}
    ends = dict(zip(("min", "max"), map(float, axis.range or ()), strict=False))
    title = {"name": axis.title.text, "nameLocation": "middle", "nameGap": 75}
    return {"type": "value", "scale": True, "splitNumber": 4, "axisLabel": labels, **title, **ends}


def _series(trace: Any) -> Spec:
    panel = int((trace.yaxis or "y").removeprefix("y") or 1) - 1
    points = np.column_stack([trace.x, trace.y]).astype(float).tolist()
    series = {"name": trace.name, "data": points, "xAxisIndex": panel, "yAxisIndex": panel}
    if "lines" not in trace.mode:
        symbol = "emptyCircle" if trace.marker.symbol == "circle-open" else "circle"
        look = {"symbol": symbol, "symbolSize": trace.marker.size, "color": trace.marker.color}
        return {**series, **look, "type": "scatter"}
    line = {"type": "dashed" if trace.line.dash else "solid", "width": trace.line.width}
    look = {"step": "end", "symbol": "none", "color": trace.line.color, "lineStyle": line}
    return {**series, **look, "type": "line"}
