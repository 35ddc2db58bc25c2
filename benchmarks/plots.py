"""The engine benchmark's plots: time to quality, and scaling."""

from pathlib import Path

import numpy as np
import pandas as pd
import plotly.express as px
import plotly.graph_objects as go

from benchmarks.measures import RUN, best_known
from tests.support.dashboard import chromium

COLOURS = {"auto": "#0072b2", "HiGHS": "#d55e00", "SCIP": "#009e73", "glpsol": "#cc79a7"}
AXIS_FLOOR = 1e-4  # per cent: a log axis has no 0


def time_to_quality(points: pd.DataFrame, ends: pd.DataFrame) -> go.Figure:
    """For each suite's last network. Plans at the best known cost lie on the axis's floor."""
    last = ends[ends.network == ends.groupby("suite").network.transform("last")]
    shown = points.rename(columns={"solver": "run"}).merge(last[[*RUN, "run"]])
    shown = shown[(shown.cost < np.inf) & (shown.solver != "grasp")]
    shown["% above the best known"] = (100 * (shown.cost / best_known(shown) - 1)).clip(
        lower=AXIS_FLOOR
    )
    shown["panel"] = shown.suite + ": " + shown.network
    figure = px.line(
        shown.drop_duplicates([*RUN, "cost"]),
        "seconds",
        "% above the best known",
        color="solver",
        symbol="solver",
        facet_col="panel",
        facet_col_wrap=4,
        facet_row_spacing=0.1,
        log_x=True,
        log_y=True,
        line_shape="hv",
        color_discrete_map=COLOURS,
    )
    # Plotly heads each panel "panel=name".
    return figure.for_each_annotation(lambda note: note.update(text=note.text.split("=", 1)[1]))


def scaling(ends: pd.DataFrame) -> go.Figure:
    geo = ends[ends.suite.str.startswith("geo") & ends.done]
    return px.scatter(
        geo.assign(clients=geo.suite.str.removeprefix("geo-").astype(int)),
        "clients",
        "seconds",
        color="solver",
        symbol="solver",
        log_x=True,
        log_y=True,
        color_discrete_map=COLOURS,
        title="Time to each row's goal on geographic networks. Runs that missed it have no point.",
    ).update_traces(marker_size=10)


def save(figure: go.Figure, path: Path, height: int) -> None:
    figure.update_layout(template="plotly_white", width=1200, height=height)
    figure.update_xaxes(dtick=1).update_yaxes(dtick=1, exponentformat="none")
    figure.write_html(path.with_suffix(".html"), config={"displayModeBar": False})
    with chromium() as browser:
        page = browser.new_page()
        page.goto(path.with_suffix(".html").resolve().as_uri())
        page.locator(".plotly-graph-div").screenshot(path=path)
