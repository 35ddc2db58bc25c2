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
from tuflp_ui.message_wording import for_planners
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.classroom_session import RANGES, ClassroomSession, steps_of
from tuflp_ui.widgets import charts, inputs, steady_chart, text

HEIGHT = 455
SPEEDS = {"Slow": 3.0, "Normal": 1.5, "Fast": 0.5}  # seconds a step
MOST_PLANTS = 6


def view(workspace: Workspace, network: Network) -> None:
    """While it plays, only the stage is drawn again, every `pace` seconds."""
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
        text.notice(
            "error", "This network cannot be stepped through.", [for_planners(str(error), network)]
        )
        st.button("Use the teaching network", on_click=classroom.change, kwargs={"net": "teaching"})
        return
    classroom.change(step=min(classroom.link.step, len(steps)))
    classroom.tick(pace or 0, len(steps))
    speed = _controls(workspace, steps)
    frame.write_link(classroom)
    wanted_pace = SPEEDS[speed] if classroom.is_playing else None
    if wanted_pace != pace:  # only a drawing of the whole page sets the pace
        st.rerun()
    _show_step(steps, classroom.link.step)


def _show_step(steps: Sequence[Step], number: int) -> None:
    """`number` counts from 1."""
    step = steps[number - 1]
    title = f"{step.phase}, step {number} of {len(steps)}"
    st.html(tag("p", tag("strong", title), tag("span", step.sentence), css="tuflp-sentence"))
    on_map, candidates, notes = st.columns([38, 39, 23])
    map_figure, chart_figure = _figures(step, charts.is_dark())
    with on_map:
        steady_chart.show("step_map", map_figure, HEIGHT)
    with candidates:
        steady_chart.show("step_chart", chart_figure, HEIGHT)
    notes.html(tag("div", _pseudocode(step), _left(step)))
    if number < len(steps):
        _figures(steps[number], charts.is_dark())  # the next, to be ready before it is asked for


def _controls(workspace: Workspace, steps: Sequence[Step]) -> str:
    """Returns the chosen speed."""
    classroom = workspace.classroom
    count = len(steps)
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
    """A field for the link's value of that name."""
    low, high = RANGES[name]
    field = partial(widget, min_value=low, max_value=high)
    value = getattr(classroom.link, name)
    inputs.showing(field, label, f"link_{name}", value, lambda new: classroom.change(**{name: new}))


@lru_cache(maxsize=64)
def _figures(step: Step, dark: bool) -> tuple[Figure, Figure]:
    """A class that follows one link draws each step once."""
    return step_map(step, dark=dark), step_chart(step, dark=dark)


def _pseudocode(step: Step) -> Html:
    lines = []
    for key, line in PSEUDOCODE.items():
        classes = []
        if key in step.lines:
            classes.append("tuflp-now")
        if line.startswith(" "):
            classes.append("tuflp-inner")
        lines.append(tag("li", line.strip(), css=" ".join(classes)))
    return tag("ul", *lines, css="tuflp-pseudocode")


def _left(step: Step) -> Html:
    """What is still to be served, and what the fullest plants can still make."""
    plants = step.plan.network.plants
    left = step.capacity_left
    rows = {"Cost so far": step.plan.cost, "Demand left": step.demand_left}
    limited = np.count_nonzero(np.isfinite(left))  # plants with no limit sort last, and stay out
    fullest = np.argsort(left, kind="stable")[: min(MOST_PLANTS, limited)]
    rows |= {f"Left at {plants.labels[plant]}": left[plant] for plant in sorted(fullest)}
    cells = [tag("tr", tag("th", name), tag("td", rounded(value))) for name, value in rows.items()]
    return tag("table", tag("tbody", *cells), css="tuflp-table tuflp-left")
