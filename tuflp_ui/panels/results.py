"""The plan's charts, tables and downloads. Only the view that is on show is built."""

from collections.abc import Callable

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core import plots
from tuflp_core.analysis import BASE, cost_parts, emissions, uncounted_legs, unmet
from tuflp_core.model import Solution
from tuflp_ui import shell, wording
from tuflp_ui.panels import alternatives
from tuflp_ui.state.draft import matching
from tuflp_ui.state.loaded_network import LoadedNetwork
from tuflp_ui.state.outcome import Outcome
from tuflp_ui.state.workspace import Workspace
from tuflp_ui.widgets import charts, tables, text

HEIGHT = 560
DATA_ROW = 50  # what the row under a chart takes from it


def views(loaded: LoadedNetwork) -> None:
    """Tabs for the plan. Without one, the network's sites."""
    outcome = loaded.outcome
    if outcome is None or (solution := outcome.result.solution) is None:
        with st.tabs(["Map"])[0]:
            charts.show_cached(loaded.figures, plots.network_map, loaded.network, height=HEIGHT)
        return
    applies = {"Unmet": solution.unmet.any(), "CO2": bool(emissions(solution))}
    shown = {title: view for title, view in VIEWS.items() if applies.get(title, True)}
    tabs = st.tabs(list(shown), key="plan_tab", on_change="rerun")
    for tab, view in zip(tabs, shown.values(), strict=True):
        if tab.open:
            with tab:
                view(outcome, solution)


def download_menu(workspace: Workspace) -> None:
    outcome = workspace.loaded.outcome
    with tables.download_menu(workspace, "Download plan", disabled=outcome is None):
        if outcome is not None:
            tables.download_all(lambda: outcome.tables, outcome.network.name, "plan")
            for name in outcome.tables:
                _download(outcome, name, "menu")


def _map(outcome: Outcome, solution: Solution) -> None:
    figure = charts.cached(outcome.figures, plots.network_map, outcome.network, solution)
    if site := charts.site_clicked("network_map", figure, HEIGHT):
        scenario_set = shell.current_workspace().loaded.scenario_set
        scenario_set.select(BASE)
        scenario_set.touch(*site)
        shell.open_scenarios("Change")


def _flows(outcome: Outcome, solution: Solution) -> None:
    _chart(outcome, plots.sankey)
    _download(outcome, "flows", "chart")


def _costs(outcome: Outcome, solution: Solution) -> None:
    def costs() -> pd.DataFrame:
        return pd.DataFrame(cost_parts(solution).items(), columns=["part", "cost"])

    _chart(outcome, plots.cost_breakdown)
    tables.download_csv("costs.csv", "costs", costs, type="tertiary")


def _plants(outcome: Outcome, solution: Solution) -> None:
    if not outcome.network.plants:
        text.notice("info", "This network has no plants: its DCs get any amount, at no cost.")
        return
    _chart(outcome, plots.plant_utilisation)
    _download(outcome, "plants", "chart")


def _dcs(outcome: Outcome, solution: Solution) -> None:
    _chart(outcome, plots.dc_utilisation)
    _download(outcome, "dcs", "chart")


def _unmet(outcome: Outcome, solution: Solution) -> None:
    """The clients, or their orders, that go short: the largest shortfall first."""
    name = "client_products" if outcome.network.products else "clients"
    table = outcome.tables[name]
    short = table[table["unmet"] > 0].sort_values("unmet", ascending=False, kind="stable")
    clients = wording.count(int((unmet(solution) > 0).sum()), "client")
    share = wording.share(solution.unmet.sum() / outcome.network.clients.demand.sum())
    tables.show(short, HEIGHT - DATA_ROW)
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("unmet.csv", "unmet", lambda: short, type="tertiary")
        text.note(f"Unmet: {share} of all demand, at {clients}.")


def _co2(outcome: Outcome, solution: Solution) -> None:
    def legs() -> pd.DataFrame:
        return pd.DataFrame(emissions(solution).items(), columns=["leg", "co2_kg"])

    _chart(outcome, plots.co2_by_leg)
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("co2.csv", "co2", legs, type="tertiary")
        if uncounted := uncounted_legs(solution):
            text.note(
                f"Not counted, for lack of a factor under Rules: {wording.listed(uncounted)}."
            )


def _alternatives(outcome: Outcome, solution: Solution) -> None:
    alternatives.view(outcome)


def _tables(outcome: Outcome, solution: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.segmented_control(
            "Table",
            list(outcome.tables),
            default="flows",
            required=True,
            format_func=wording.table_title,
            label_visibility="collapsed",
            key="plan_table",
            persist_state="session",
        )
        wanted = tables.search_box("plan_search")
    table = outcome.tables[name]
    shown = table.iloc[matching(table, wanted)] if wanted else table
    tables.show(shown, HEIGHT - 2 * DATA_ROW - 5)
    with st.container(horizontal=True, vertical_alignment="center"):
        _download(outcome, name, "table")
        text.note(wording.rows(len(shown), len(table)))


def _chart(outcome: Outcome, plot: Callable[..., Figure]) -> None:
    charts.show_cached(outcome.figures, plot, outcome.result.solution, height=HEIGHT - DATA_ROW)


def _download(outcome: Outcome, name: str, place: str) -> None:
    key = f"{place}_{name}"
    tables.download_csv(f"{name}.csv", name, lambda: outcome.tables[name], type="tertiary", key=key)


VIEWS = {
    "Map": _map,
    "Flows": _flows,
    "Costs": _costs,
    "Plants": _plants,
    "DCs": _dcs,
    "Unmet": _unmet,
    "CO2": _co2,
    "Alternatives": _alternatives,
    "Tables": _tables,
}
