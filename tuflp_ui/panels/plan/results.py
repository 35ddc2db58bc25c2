"""The plan's charts, tables and downloads. Only the view that is on show is built."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core import plots
from tuflp_core.analysis import BASE, cost_parts, emissions, uncounted_legs, unmet
from tuflp_core.model import Solution
from tuflp_ui import shell, site_names, wording
from tuflp_ui.panels.plan import alternatives, changes
from tuflp_ui.state.background.solved_network import SolvedNetwork
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.draft import matching
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import charts, tables, text

HEIGHT = 560
DATA_ROW = 50  # what the row under a chart takes from it
SEARCH_ROW = 55  # and the row over a table


def views(loaded: LoadedNetwork) -> None:
    """Tabs for the plan. Without one, the network's sites."""
    solved = loaded.solved
    if solved is None or (solution := solved.result.solution) is None:
        with st.tabs(["Map"])[0]:
            charts.show_cached(loaded.figures, plots.network_map, loaded.network, height=HEIGHT)
        return
    applies = {
        "Changes": changes.has_view(solved.network),
        "Unmet": solution.unmet.any(),
        "CO2": bool(emissions(solution)),
    }
    shown = {title: view for title, view in VIEWS.items() if applies.get(title, True)}
    tabs = st.tabs(list(shown), key="plan_tab", on_change="rerun")
    for tab, view in zip(tabs, shown.values(), strict=True):
        if tab.open:
            with tab:
                view(solved, solution)


def download_menu(workspace: Workspace) -> None:
    solved = workspace.loaded.solved
    with tables.download_menu(workspace, "Download plan", disabled=solved is None):
        if solved is not None:
            tables.download_all(lambda: solved.tables, solved.network.name, "plan")
            for name in solved.tables:
                _download(solved, name, "menu")


def _map(solved: SolvedNetwork, solution: Solution) -> None:
    figure = charts.cached(solved.figures, plots.network_map, solved.network, solution)
    if site := charts.site_clicked("network_map", figure, HEIGHT):
        # A click never changes the plan itself: it is taken to the Scenarios page.
        scenario_set = shell.current_workspace().loaded.scenario_set
        scenario_set.select(BASE)
        table, position = site
        scenario_set.touch(table, position)
        shell.open_scenarios("Change")


def _changes(solved: SolvedNetwork, solution: Solution) -> None:
    changes.view(solution, HEIGHT - DATA_ROW)


def _flows(solved: SolvedNetwork, solution: Solution) -> None:
    _chart(solved, plots.sankey)
    _download(solved, "flows", "chart")


def _costs(solved: SolvedNetwork, solution: Solution) -> None:
    def costs() -> pd.DataFrame:
        return pd.DataFrame(cost_parts(solution).items(), columns=["part", "cost"])

    _chart(solved, plots.cost_breakdown)
    tables.download_csv("costs.csv", "costs", costs, type="tertiary")


def _plants(solved: SolvedNetwork, solution: Solution) -> None:
    if not solved.network.plants:
        text.notice("info", "This network has no plants: its DCs get any amount, at no cost.")
        return
    _chart(solved, plots.plant_utilisation)
    _download(solved, "plants", "chart")


def _dcs(solved: SolvedNetwork, solution: Solution) -> None:
    _chart(solved, plots.dc_utilisation)
    _download(solved, "dcs", "chart")


def _unmet(solved: SolvedNetwork, solution: Solution) -> None:
    """The clients, or their orders, that go short: the largest shortfall first."""
    name = "client_products" if solved.network.products else "clients"
    table = solved.tables[name]
    short = table[table["unmet"] > 0].sort_values("unmet", ascending=False, kind="stable")
    clients = wording.count(int((unmet(solution) > 0).sum()), "client")
    share = wording.share(solution.unmet.sum() / solved.network.clients.demand.sum())
    tables.show(site_names.in_table(short, solved.network, name), HEIGHT - DATA_ROW)
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("unmet.csv", "unmet", lambda: short, type="tertiary")
        text.note(f"Unmet: {share} of all demand, at {clients}.")


def _co2(solved: SolvedNetwork, solution: Solution) -> None:
    def legs() -> pd.DataFrame:
        return pd.DataFrame(emissions(solution).items(), columns=["leg", "co2_kg"])

    _chart(solved, plots.co2_by_leg)
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("co2.csv", "co2", legs, type="tertiary")
        if uncounted := uncounted_legs(solution):
            text.note(
                f"Not counted, for lack of a factor under Rules: {wording.listed(uncounted)}."
            )


def _alternatives(solved: SolvedNetwork, solution: Solution) -> None:
    alternatives.view(solved)


def _tables(solved: SolvedNetwork, solution: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.segmented_control(
            "Table",
            list(solved.tables),
            default="flows",
            required=True,
            format_func=wording.table_title,
            label_visibility="collapsed",
            key="plan_table",
            persist_state="session",
        )
        wanted = tables.search_box("plan_search")
    table = solved.tables[name]
    shown = site_names.in_table(table, solved.network, name)
    if wanted:
        shown = shown.iloc[np.union1d(matching(table, wanted), matching(shown, wanted))]
    tables.show(shown, HEIGHT - SEARCH_ROW - DATA_ROW)
    with st.container(horizontal=True, vertical_alignment="center"):
        _download(solved, name, "table")
        text.note(wording.rows(len(shown), len(table)))


def _chart(solved: SolvedNetwork, plot: Callable[..., Figure]) -> None:
    charts.show_cached(solved.figures, plot, solved.result.solution, height=HEIGHT - DATA_ROW)


def _download(solved: SolvedNetwork, name: str, place: str) -> None:
    """`place` keeps the keys apart where one table is offered twice on a page."""
    key = f"{place}_{name}"
    tables.download_csv(f"{name}.csv", name, lambda: solved.tables[name], type="tertiary", key=key)


VIEWS = {
    "Map": _map,
    "Changes": _changes,
    "Flows": _flows,
    "Costs": _costs,
    "Plants": _plants,
    "DCs": _dcs,
    "Unmet": _unmet,
    "CO2": _co2,
    "Alternatives": _alternatives,
    "Tables": _tables,
}
