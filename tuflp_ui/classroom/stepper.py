"""One iteration, step by step."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

from tuflp_core.classroom import PSEUDOCODE, Step
from tuflp_core.model import InputError, Network
from tuflp_core.plots import step_chart, step_map
from tuflp_core.reports import rounded
from tuflp_ui.classroom import frame
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.classroom_session import RANGES, ClassroomSession, steps_of
from tuflp_ui.widgets import charts, inputs, steady_chart, text

HEIGHT = 455
SPEEDS = {"Slow": 3.0, "Normal": 1.5, "Fast": 0.5}  # seconds a step
MOST_PLANTS = 6


def view(workspace: Workspace, network: Network) -> None:
    seconds = SPEEDS[workspace.choices.get("speed", "Normal")]
    pace = seconds if workspace.classroom.is_playing else None
    st.fragment(_stage, run_every=pace)(workspace, network, pace)


def _stage(workspace: Workspace, network: Network, pace: float | None) -> None:
    classroom = workspace.classroom
    try:
        with (
            st.container(key="reading"),
            st.spinner("Recording… The first use compiles the solver."),
        ):
            steps = steps_of(network, classroom.link.alpha, classroom.link.seed)
    except InputError as error:
        text.notice("error", "This network cannot be stepped through.", [str(error)])
        st.button("Use the teaching network", on_click=classroom.change, kwargs={"net": "teaching"})
        return
    classroom.change(step=min(classroom.link.step, len(steps)))
    classroom.tick(pace or 0, len(steps))
    speed = _controls(workspace, steps)
    frame.write_link(classroom)
    if (SPEEDS[speed] if classroom.is_playing else None) != pace:  # only a full run sets the pace
        st.rerun()
    step = steps[classroom.link.step - 1]
    title = f"{step.phase}, step {classroom.link.step} of {len(steps)}"
    st.html(tag("p", tag("strong", title), tag("span", step.sentence), css="tuflp-sentence"))
    on_map, candidates, notes = st.columns([38, 39, 23])
    figures = _figures(step, charts.is_dark())
    with on_map:
        steady_chart.show("step_map", figures[0], HEIGHT)
    with candidates:
        steady_chart.show("step_chart", figures[1], HEIGHT)
    notes.html(tag("div", _pseudocode(step), _left(step)))
    for upcoming in steps[
        classroom.link.step : classroom.link.step + 1
    ]:  # ready before it is asked for
        _figures(upcoming, charts.is_dark())


def _controls(workspace: Workspace, steps: Sequence[Step]) -> str:
    classroom, count = workspace.classroom, len(steps)
    with st.container(horizontal=True, vertical_alignment="center", key="controls"):
        for label, icon, action in (
            ("Start", "first_page", partial(classroom.move_to, 1, count)),
            ("Back", "chevron_left", lambda: classroom.move_to(classroom.link.step - 1, count)),
            ("Forward", "chevron_right", lambda: classroom.move_to(classroom.link.step + 1, count)),
            ("Next phase", "skip_next", partial(classroom.next_phase, steps)),
        ):
            st.button(label, icon=f":material/{icon}:", on_click=action)
        label, icon = ("Pause", "pause") if classroom.is_playing else ("Play", "play_arrow")
        play = partial(classroom.play_or_pause, count)
        st.button(label, "play", icon=f":material/{icon}:", on_click=play, type="primary", width=95)
        choice = partial(
            st.selectbox, options=list(SPEEDS), label_visibility="collapsed", width=110
        )
        speed = inputs.kept(workspace, choice, "Speed", "speed", "Normal")
        _linked(classroom, partial(st.slider, step=0.05), "α: 0 is greedy, 1 is random", "alpha")
        _linked(classroom, partial(st.number_input, width=110), "Seed", "seed")
    return str(speed)


def _linked(classroom: ClassroomSession, widget: partial, label: str, name: str) -> None:
    (low, high), value = RANGES[name], getattr(classroom.link, name)
    limits = {"min_value": low, "max_value": high}
    inputs.showing(
        widget, label, f"link_{name}", value, lambda new: classroom.change(**{name: new}), **limits
    )


@lru_cache(maxsize=64)
def _figures(step: Step, dark: bool) -> tuple[Figure, Figure]:
    """A class that follows one link draws each step once."""
    return step_map(step, dark=dark), step_chart(step, dark=dark)


def _pseudocode(step: Step) -> Html:
    lines = [
        tag(
            "li",
            line.strip(),
            css="tuflp-now " * (key in step.lines) + "tuflp-inner" * (line[0] == " "),
        )
        for key, line in PSEUDOCODE.items()
    ]
    return tag("ul", *lines, css="tuflp-pseudocode")


def _left(step: Step) -> Html:
    plants, left = step.plan.network.plants, step.capacity_left
    rows = {"Cost so far": step.plan.cost, "Demand left": step.demand_left}
    fullest = np.argsort(left, kind="stable")[: min(MOST_PLANTS, np.isfinite(left).sum())]
    rows |= {f"Left at {plants.ids[plant]}": left[plant] for plant in sorted(fullest)}
    cells = [tag("tr", tag("th", name), tag("td", rounded(value))) for name, value in rows.items()]
    return tag("table", tag("tbody", *cells), css="tuflp-table tuflp-left")
