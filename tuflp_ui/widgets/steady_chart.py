"""A chart that changes in place, and can take clicks.

Streamlit builds its own Plotly chart anew whenever the data changes, which flickers and loses the
zoom. This one is drawn by the copy of plotly.js that comes with the Python package.
"""

from collections.abc import Callable
from pathlib import Path

import plotly
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core.plots import CONFIG, site_at

SCRIPT = (Path(__file__).parents[1] / "assets" / "steady_chart.js").read_text("utf-8")
PLOTLY = Path(plotly.__file__).parent / "package_data"


def show(
    name: str, figure: Figure, height: int, on_site: Callable[[str, int], None] | None = None
) -> None:
    """`on_site` gets the table and position of a site that is clicked on a map."""
    key = f"steady_{name}"

    def take_click() -> None:
        click = st.session_state[key].get("click")
        if on_site and click and (site := site_at(figure, click["x"], click["y"])):
            on_site(*site)

    files = st.components.v1.declare_component("plotly", path=PLOTLY)  # only to have it served
    mount = st.components.v2.component(
        "steady_chart", html='<div class="tuflp-steady"></div>', js=SCRIPT, isolate_styles=False
    )
    data = {
        "figure": figure.to_json(),
        "height": height,
        "config": CONFIG,
        "script": f"component/{files.name}/plotly.min.js",
        "takesClicks": on_site is not None,
    }
    with st.container(key=f"chart_{name}"):
        mount(key=key, data=data, height=height, on_click_change=take_click)
