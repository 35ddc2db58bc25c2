"""Working on one scenario: its map, its answer, and its edits."""

import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import Scenario, could_improve, quality
from tuflp_core.model import Result, Solution
from tuflp_core.plots import change_marks, route_marks
from tuflp_ui import wording
from tuflp_ui.panels import progress, summary
from tuflp_ui.scenarios import client, edit_form, verdict
from tuflp_ui.state.loaded_network import LONGER, LoadedNetwork
from tuflp_ui.state.variants import UNSAVED, Variant, Variants
from tuflp_ui.widgets import charts, inputs, steady_chart, text

HEIGHT = 560


def view(loaded: LoadedNetwork) -> None:
    variants = loaded.variants
    variant = variants.current()
    is_solving, outcome = variant.is_solving, variant.outcome  # read once: it may end meanwhile
    result = None if outcome is None else outcome.result
    base = None if loaded.outcome is None else loaded.outcome.result
    left, right = st.columns([3, 7], gap="medium")
    with left:
        _chooser(variants)
        if is_solving and variant.job is not None:
            progress.waiting(variant.job, "Solving…")
        elif variant.network is loaded.network and loaded.outcome is None:
            summary.setbacks(loaded)
        else:
            _answer(variants, variant, result, base)
        if (scenario := variants.scenario) is not None:
            _edits(variants, scenario, variant)
        with st.container(horizontal=True):
            edit_form.menu(variants, loaded.network)
            if variants.selected == UNSAVED:
                _name_menu(variants, "Save as a scenario", "primary")
        if result is not None and result.solution is not None:
            client.card(variants, result.solution)
    with right:
        _map(variants, variant, *(each.solution if each else None for each in (result, base)))


def _chooser(variants: Variants) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        names = {name: name for name in variants.names}
        inputs.select(
            "Scenario",
            "scenario",
            names,
            variants.selected,
            variants.select,
            label_visibility="collapsed",
        )
        with st.popover("Manage", key=f"manage_{variants.version}"):
            is_base = variants.scenario is None
            with st.container(horizontal=True):
                st.button("New", icon=":material/add:", on_click=variants.create)
                st.button(
                    "Copy", icon=":material/content_copy:", on_click=variants.copy, disabled=is_base
                )
                st.button(
                    "Delete", icon=":material/delete:", on_click=variants.delete, disabled=is_base
                )
            if not is_base:
                _name_form(variants, "Rename", variants.selected)
    if variants.refusal:
        text.notice("error", variants.refusal)


def _name_menu(variants: Variants, label: str, look: str) -> None:
    with st.popover(label, type=look, key=f"name_{variants.version}"):  # type: ignore[arg-type]
        _name_form(variants, "Save", "")


def _name_form(variants: Variants, action: str, first: str) -> None:
    key = f"{action}_{variants.version}_{variants.names.index(variants.selected)}"
    with st.form(f"{key}_form", border=False, width=320):
        st.text_input("Name", first, key=key, autocomplete="off")
        st.form_submit_button(action, on_click=lambda: variants.rename(st.session_state[key]))


def _answer(
    variants: Variants, variant: Variant, result: Result | None, base: Result | None
) -> None:
    if variant.misfits:
        title = "An edit no longer fits the network, so this scenario is not solved."
        text.notice("error", title, ["Remove it below, or change the network back."])
        return
    if result is None:
        text.notice("error", "It is not solved.", [variant.job.error if variant.job else ""])
    elif (plan := result.solution) is None:
        tone: text.Tone = "error" if result.status == "infeasible" else "warning"
        text.notice(tone, quality(result), [result.message])
    else:
        with st.container(border=True, key="scenario_answer"):
            figures = [summary.total(plan)]
            if plan.unmet.any():
                unmet = wording.figure(plan.unmet.sum())
                figures.append(text.stat("Unmet demand", unmet, plan.network.settings.unit))
            text.stats(*figures, text.stat("Open DCs", f"{len(plan.open_dcs):,}"))
            if base is not None and base is not result:
                verdict.brief(base, result, "the base")
            text.note(f"{quality(result)} {result.message}".rstrip())
    scenario = variants.scenario
    if scenario and scenario.edits and (result is None or could_improve(result)):
        st.button(
            "Solve for longer", on_click=variants.solve, args=(scenario, variant.outcome, LONGER)
        )


def _edits(variants: Variants, scenario: Scenario, variant: Variant) -> None:
    if not scenario.edits:
        text.note("No changes yet. Click a DC on the map, or add one below.")
    with st.container(gap=None, key="edits"):
        for position, edit in enumerate(scenario.edits):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                if position in variant.misfits:
                    text.notice("error", str(edit), [variant.misfits[position]])
                else:
                    text.prompt("", str(edit))
                key, icon = f"remove_{variants.version}_{position}", ":material/close:"
                st.button(
                    "Remove",
                    key,
                    icon=icon,
                    type="tertiary",
                    on_click=variants.remove_edit,
                    args=(position,),
                )


def _map(
    variants: Variants, variant: Variant, plan: Solution | None, base: Solution | None
) -> None:
    """While a solve runs, the base plan stays on show."""
    plan = plan or (base if variant.is_solving else None)
    marks = change_marks(plan, base) if plan and base and plan is not base else []
    if plan and variants.client in plan.network.clients.positions:
        marks += route_marks(plan, variants.client or "")
    figure = plots.network_map(variant.network, plan, dark=charts.is_dark(), marks=marks)
    text.note("Click a DC to close it or open it. Click a client to see its route.")
    steady_chart.show("scenario_map", figure, HEIGHT, variants.touch)
