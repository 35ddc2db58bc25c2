"""Networks that need no file: the examples and the generators."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core import plots
from tuflp_core.classroom import demonstration
from tuflp_core.examples import EXAMPLES, REGIONS, generate_geo, generate_paper
from tuflp_core.model import Network
from tuflp_ui import shell, wording
from tuflp_ui.state.background.errors import explain
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, inputs, tables, text

KINDS = {"geo": "On a map", "paper": "As in the article"}
ABOUT = {
    "geo": "Clients cluster around real cities, and transport costs a rate × the distance.",
    "paper": "No coordinates: each plant → DC → client route has its own random cost.",
}
EXAMPLES_IN_A_ROW = 3
THUMBNAIL_HEIGHT = 220
MOST = {"plants": 200, "dcs": 5_000, "clients": 200_000}


def examples(workspace: Workspace) -> None:
    names = list(EXAMPLES)
    for first in range(0, len(names), EXAMPLES_IN_A_ROW):
        for column, name in zip(st.columns(EXAMPLES_IN_A_ROW), names[first:], strict=False):
            with column, st.container(border=True, height="stretch", gap="xsmall"):
                _example(workspace, name)


def generator(workspace: Workspace) -> None:
    """Sizes, ranges and a seed for a random network."""
    kind = inputs.kept(
        workspace,
        partial(st.segmented_control, options=list(KINDS), format_func=KINDS.get, required=True),
        "Kind of network",
        "generator",
        "geo",
        label_visibility="collapsed",
    )
    with st.container(border=True):
        st.caption(ABOUT[kind])
        generate = _geo(workspace) if kind == "geo" else _paper(workspace)
        if st.button("Generate and solve", type="primary", icon=":material/casino:"):
            _open(workspace, generate)


def back_button(workspace: Workspace) -> None:
    if workspace.previous is not None:
        hint = "Go back to the project that you had open before, with its edits and its plan."
        st.button("Previous network", icon=":material/undo:", help=hint, on_click=workspace.go_back)


def download_menu(workspace: Workspace) -> None:
    loaded = workspace.loaded
    with tables.download_menu(workspace, "Download network"):
        tables.download_all(lambda: loaded.draft.as_tables(), loaded.network.name, "network")


def _example(workspace: Workspace, name: str) -> None:
    example = EXAMPLES[name]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(example.title, anchor=False)
        if st.button("Open and solve", key=f"example_{name}", icon=":material/arrow_forward:"):
            _open(workspace, partial(demonstration, name))
    charts.show(name, _thumbnail(name, charts.is_dark()), THUMBNAIL_HEIGHT, staticPlot=True)
    st.write(example.description)


@cache
def _thumbnail(name: str, dark: bool) -> Figure:
    """The example's map without its labels and legend. It is built once for the server."""
    figure = plots.network_map(demonstration(name), dark=dark)
    figure.update_traces(mode="markers", selector=lambda trace: "text" in (trace["mode"] or ""))
    return figure.update_layout(showlegend=False)


def _open(workspace: Workspace, build: Callable[[], Network]) -> None:
    try:
        network = build()
    except Exception as error:
        text.notice("error", "That network could not be made.", [explain(error)])
    else:
        workspace.start_afresh(network)
        st.switch_page(shell.PLAN)


def _geo(workspace: Workspace) -> Callable[[], Network]:
    sizes = _sizes(workspace, "geo", plants=4, dcs=30, clients=200)
    place, amounts, spare, level = st.columns(4)
    kept = partial(inputs.kept, workspace)
    regions: dict[str, Any] = {"options": list(REGIONS), "format_func": REGIONS.get}
    region = kept(place.selectbox, "Region", "geo_region", "europe", **regions)
    with amounts:
        demand = _range(workspace, "Demand", "geo_demand", 10, 1000)
    percent = kept(spare.number_input, "Spare plant capacity (%)", "geo_spare", 15, min_value=0)
    factor = kept(
        partial(level.number_input, min_value=0.0, step=0.25, format="%g"),
        "Fixed-cost level",
        "geo_level",
        1.0,
        help="Multiplies the DCs' fixed costs. The lower it is, the more DCs open.",
    )
    return partial(
        generate_geo,
        **sizes,
        region=region,
        spare=percent / 100,
        fixed_cost_level=factor,
        demand=demand,
    )


def _paper(workspace: Workspace) -> Callable[[], Network]:
    sizes = _sizes(workspace, "paper", plants=10, dcs=16, clients=50)
    defaults = {"fixed_cost": (7500, 25000), "unit_cost": (25, 150), "demand": (0, 200)}
    ranges: dict[str, Any] = {}
    for column, (name, ends) in zip(st.columns(3), defaults.items(), strict=True):
        with column:
            label = wording.name_title(name)
            ranges[name] = _range(workspace, label, f"paper_{name}", *ends)
    return partial(generate_paper, **sizes, **ranges)


def _sizes(workspace: Workspace, kind: str, **defaults: int) -> dict[str, Any]:
    """The generators' arguments `plants`, `dcs`, `clients` and `seed`."""
    *columns, last = st.columns(4)
    sizes = {}
    for column, (name, first) in zip(columns, defaults.items(), strict=True):
        # In the article's networks every route starts at a plant. On a map there need be none.
        least = 0 if kind == "geo" and name == "plants" else 1
        widget = partial(column.number_input, min_value=least, max_value=MOST[name])
        label = "Candidate DCs" if name == "dcs" else name.capitalize()
        sizes[name] = inputs.kept(workspace, widget, label, f"{kind}_{name}", first)
    with last:
        sizes["seed"] = inputs.seed(workspace, f"{kind}_seed")
    return sizes


def _range(workspace: Workspace, label: str, key: str, low: int, high: int) -> tuple[float, float]:
    field = partial(st.number_input, min_value=0.0, step=1.0, format="%g")
    left, right = st.columns(2, gap="xsmall")
    with left:
        lowest = inputs.kept(workspace, field, f"{label}, from", f"{key}_low", float(low))
    with right:
        highest = inputs.kept(workspace, field, f"{label}, to", f"{key}_high", float(high))
    return lowest, highest
