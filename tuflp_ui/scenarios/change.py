"""Working on one scenario: its map, its answer, and its edits."""

import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import Scenario, could_improve, quality
from tuflp_core.model import Result, Solution
from tuflp_core.plots import change_marks, route_marks
from tuflp_ui import wording
from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.plan import summary
from tuflp_ui.panels.solving import progress
from tuflp_ui.scenarios import client, edit_form, edit_wording, verdict
from tuflp_ui.state.work.loaded_network import LONGER, LoadedNetwork
from tuflp_ui.state.work.scenario_set import UNSAVED, ScenarioRun, ScenarioSet
from tuflp_ui.widgets import charts, inputs, steady_chart, text

HEIGHT = 560


def view(loaded: LoadedNetwork) -> None:
    scenario_set = loaded.scenario_set
    run = scenario_set.current()
    # Each is read once, and in this order, since the job may end meanwhile.
    is_solving = run.is_solving
    solved = run.solved
    result = None if solved is None else solved.result
    base = None if loaded.solved is None else loaded.solved.result
    plan = None if result is None else result.solution
    base_plan = None if base is None else base.solution
    left, right = st.columns([3, 7], gap="medium")
    with left:
        _chooser(scenario_set)
        if is_solving and run.job is not None:
            progress.waiting(run.job, "Solving…")
        elif run.network is loaded.network and loaded.solved is None:
            summary.setbacks(loaded)
        else:
            _answer(scenario_set, run, result, base)
        if (scenario := scenario_set.scenario) is not None:
            _edits(scenario_set, scenario, run)
        with st.container(horizontal=True):
            edit_form.menu(scenario_set, loaded.network)
            if scenario_set.selected == UNSAVED:
                _save_menu(scenario_set)
        if plan is not None:
            client.card(scenario_set, plan)
    with right:
        _map(scenario_set, run, plan, base_plan)


def _chooser(scenario_set: ScenarioSet) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        names = {name: name for name in scenario_set.names}
        inputs.select(
            "Scenario",
            "scenario",
            names,
            scenario_set.selected,
            scenario_set.select,
            label_visibility="collapsed",
        )
        # Its key changes with the scenarios, which closes it after each action.
        with st.popover("Manage", key=f"manage_{scenario_set.version}"):
            is_base = scenario_set.scenario is None
            with st.container(horizontal=True):
                st.button("New", icon=":material/add:", on_click=scenario_set.create)
                st.button(
                    "Copy",
                    icon=":material/content_copy:",
                    on_click=scenario_set.copy,
                    disabled=is_base,
                )
                st.button(
                    "Delete",
                    icon=":material/delete:",
                    on_click=scenario_set.delete,
                    disabled=is_base,
                )
            if not is_base:
                _name_form(scenario_set, "Rename", scenario_set.selected)
    if scenario_set.refusal:
        text.notice("error", scenario_set.refusal)


def _save_menu(scenario_set: ScenarioSet) -> None:
    with st.popover("Save as a scenario", type="primary", key=f"name_{scenario_set.version}"):
        _name_form(scenario_set, "Save", "")


def _name_form(scenario_set: ScenarioSet, action: str, first: str) -> None:
    # Each scenario has a field of its own, so that it starts from that scenario's name.
    position = scenario_set.names.index(scenario_set.selected)
    key = f"{action}_{scenario_set.version}_{position}"
    with st.form(f"{key}_form", border=False, width=320):
        st.text_input("Name", first, key=key, autocomplete="off")
        st.form_submit_button(action, on_click=lambda: scenario_set.rename(st.session_state[key]))


def _answer(
    scenario_set: ScenarioSet, run: ScenarioRun, result: Result | None, base: Result | None
) -> None:
    if run.misfits:
        title = "An edit no longer fits the network, so this scenario is not solved."
        text.notice("error", title, ["Remove it below, or change the network back."])
        return
    if result is None:
        text.notice("error", "It is not solved.", [run.job.error if run.job else ""])
    elif (plan := result.solution) is None:
        tone: text.Tone = "error" if result.status == "infeasible" else "warning"
        text.notice(tone, quality(result), [for_planners(result.message, run.network)])
    else:
        with st.container(border=True, key="scenario_answer"):
            figures = [summary.total(plan)]
            if plan.unmet.any():
                unmet = wording.figure(plan.unmet.sum())
                figures.append(text.stat("Unmet demand", unmet, plan.network.settings.unit))
            text.stats(*figures, text.stat("Open DCs", f"{len(plan.open_dcs):,}"))
            if base is not None and base is not result:
                verdict.brief(base, result, "the base")
            text.note(f"{quality(result)} {for_planners(result.message, run.network)}".rstrip())
    scenario = scenario_set.scenario
    if scenario and scenario.edits and (result is None or could_improve(result)):
        st.button(
            "Solve for longer", on_click=scenario_set.solve, args=(scenario, run.solved, LONGER)
        )


def _edits(scenario_set: ScenarioSet, scenario: Scenario, run: ScenarioRun) -> None:
    if not scenario.edits:
        text.note("No changes yet. Click a DC on the map, or add one below.")
    with st.container(gap=None, key="edits"):
        for position, edit in enumerate(scenario.edits):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                words = edit_wording.described(edit, run.base)
                if position in run.misfits:
                    text.notice("error", words, [for_planners(run.misfits[position], run.base)])
                else:
                    text.prompt("", words)
                st.button(
                    "Remove",
                    key=f"remove_{scenario_set.version}_{position}",
                    icon=":material/close:",
                    type="tertiary",
                    on_click=scenario_set.remove_edit,
                    args=(position,),
                )


def _map(
    scenario_set: ScenarioSet, run: ScenarioRun, plan: Solution | None, base: Solution | None
) -> None:
    """While a solve runs, the base plan stays on show."""
    if plan is None and run.is_solving:
        plan = base
    marks = change_marks(plan, base) if plan and base and plan is not base else []
    chosen = scenario_set.client
    if plan and chosen is not None and chosen in plan.network.clients.positions:
        marks += route_marks(plan, chosen)
    figure = plots.network_map(run.network, plan, dark=charts.is_dark(), marks=marks)
    text.note("Click a DC to close it or open it. Click a client to see its route.")
    steady_chart.show("scenario_map", figure, HEIGHT, scenario_set.touch)
