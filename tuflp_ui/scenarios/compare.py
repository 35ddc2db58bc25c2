"""Today, the base and the scenarios, side by side."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd
import streamlit as st

from tuflp_core import analysis, plots
from tuflp_core.analysis import BASE, TODAY
from tuflp_core.model import Result, Solution
from tuflp_core.reports import kpi_table
from tuflp_ui import site_names, wording
from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.plan import changes, today as todays
from tuflp_ui.panels.solving import progress
from tuflp_ui.scenarios import sites_compared, verdict
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import charts, inputs, tables, text

HEIGHT = 430
NOTE_ROW = 40  # what a line over a table takes from it

Plans = Mapping[str, Solution]
"""By name. In a pair, the one that is compared against comes first."""


def view(workspace: Workspace) -> None:
    loaded = workspace.loaded
    results = _results(loaded)
    with_plans = list(_plans(results))
    after = before = ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(with_plans) > 1:
            after, before = _choose(workspace, with_plans)
        _today_menu(loaded)
        if after != before:
            verdict.brief(results[before], results[after], before)
    if len(results) < 2:
        invitation = (
            "Make a scenario under Change, or mark today's DCs, to have something to compare."
        )
        text.notice("info", invitation)
    if results:
        _tabs(results, before, after)
    today = loaded.today()
    if today is not None and today.value is not None:
        todays.notes(today.value, loaded.network)


def _tabs(results: Mapping[str, Result], before: str, after: str) -> None:
    """Those views for which there are enough plans. The names are blank if none was chosen."""
    # The figures are set against the first, so the one to compare against moves to the front.
    ordered = {name: results[name] for name in (before, *results) if name in results}
    plans = _plans(ordered)
    views: dict[str, Callable[[], None]] = {"Figures": partial(_figures, ordered)}
    if len(plans) > 1:
        views["DCs"] = partial(_grid, plans)
        if any(changes.has_view(plan.network) for plan in plans.values()):
            views["Sizes and one-off costs"] = partial(_sites, plans)
    if before != after:
        pair = {before: plans[before], after: plans[after]}
        views["Costs"] = partial(_costs, pair)
        views["Maps"] = partial(_maps, pair)
        views["Clients that move"] = partial(_clients, pair)
    tabs = st.tabs(list(views), key="compare_tab", on_change="rerun")
    for tab, draw in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def _plans(results: Mapping[str, Result]) -> Plans:
    return {name: result.solution for name, result in results.items() if result.solution}


def _results(loaded: LoadedNetwork) -> dict[str, Result]:
    """Those that there are. What is still missing is shown."""
    scenario_set = loaded.scenario_set
    today = loaded.today()
    runs = {each.name: scenario_set.run_of(each) for each in scenario_set.scenarios}
    jobs = [loaded.job, today, *(run.job for run in runs.values())]
    running = [job for job in jobs if job is not None and job.is_running]
    # Read after `running`, so that a job that ends in between still brings another drawing.
    results = dict(loaded.project().results)
    if running:
        progress.waiting(running[0], f"Solving… {len(running)} to go")
    elif unsolved := [name for name, run in runs.items() if run.is_unsolved]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Solve all", type="primary", on_click=scenario_set.solve_all)
            text.note(f"Not solved for this network yet: {wording.listed(unsolved)}.")
    for name, run in runs.items():
        if run.misfits:
            reasons = [for_planners(reason, loaded.network) for reason in run.misfits.values()]
            text.folded("warning", f'"{name}" has an edit that no longer fits.', reasons)
    if today is not None and today.value is not None and today.value.result is not None:
        results = {TODAY: today.value.result} | results
    return results


def _choose(workspace: Workspace, names: list[str]) -> tuple[str, str]:
    """The plan to compare, and the one to compare it against.

    At first these are the selected scenario, or else the last plan, and the base.
    """
    selected = workspace.loaded.scenario_set.selected
    after = selected if selected in names[1:] and selected != BASE else names[-1]
    before = BASE if BASE in names and after != BASE else names[0]
    field = partial(st.selectbox, options=names, width=190)
    # In the keys, so that the choice starts afresh whenever there are other plans to choose from.
    mark = abs(hash((after, *names)))
    return (
        inputs.kept(workspace, field, "Compare", f"after_{mark}", after),
        inputs.kept(workspace, field, "Against", f"before_{mark}", before),
    )


def _today_menu(loaded: LoadedNetwork) -> None:
    with st.popover("Today's DCs"), st.container(width=420):
        text.note(
            "Today you have the clients' current DCs, and those that the DCs table marks as "
            "existing. Any that you add here are open too, and a client with no current DC is "
            "served from whichever is cheapest."
        )
        dcs = loaded.network.dcs
        named = partial(site_names.label, dcs)
        widget = partial(
            st.multiselect, options=dcs.ids, format_func=named, placeholder="None marked"
        )
        inputs.showing(widget, "Open today", "today_dcs", list(loaded.today_dcs), loaded.mark_today)


def _figures(results: Mapping[str, Result]) -> None:
    st.html(kpi_table(results))
    _download("comparison", partial(analysis.compare_plans, results))


def _grid(plans: Plans) -> None:
    grid = analysis.dc_grid(plans)
    network = next(iter(plans.values())).network
    named = grid.rename(index=partial(site_names.label, network.dcs))
    figure = plots.dc_grid(named, dark=charts.is_dark(), unit=network.settings.unit)
    charts.show("dc_grid", figure, HEIGHT)
    _download("dc_grid", partial(grid.reset_index, allow_duplicates=True))


def _sites(plans: Plans) -> None:
    table = sites_compared.table(plans)
    with st.container(height=HEIGHT, border=False):
        sites_compared.show(plans, table)
    _download("site_changes", lambda: table)


def _costs(pair: Plans) -> None:
    (first, before), (second, after) = pair.items()
    charts.show(
        "waterfall", plots.waterfall(before, after, (first, second), dark=charts.is_dark()), HEIGHT
    )
    parts = analysis.cost_changes(before, after)
    _download("cost_changes", lambda: pd.DataFrame(parts.items(), columns=["part", "change"]))


def _maps(pair: Plans) -> None:
    """Each plan, with marks where it differs from the other."""
    before, after = pair
    columns = st.columns(2)
    for number, (name, other) in enumerate([(before, after), (after, before)]):
        with columns[number]:
            text.prompt(name)
            figure = plots.change_map(pair[name], pair[other], dark=charts.is_dark())
            charts.show(f"side_{number}", figure, HEIGHT)


def _clients(pair: Plans) -> None:
    moved = analysis.moved_clients(*pair.values())
    text.note(f"{wording.count(len(moved), 'client')} with another DC, the largest first.")
    network = next(iter(pair.values())).network
    named = site_names.in_table(moved, network, dc_before="dcs", dc_after="dcs")
    tables.show(named, HEIGHT - NOTE_ROW)
    _download("clients_that_move", lambda: moved)


def _download(name: str, table: Callable[[], pd.DataFrame]) -> None:
    tables.download_csv(f"{name}.csv", name, table, type="tertiary")
