"""The classroom's heading, its network, and its link."""

from functools import partial

import streamlit as st

from tuflp_core.classroom import GENERATED_NAME, MOST_CLASSROOM_SITES, demonstration
from tuflp_core.examples import EXAMPLES
from tuflp_core.model import InputError, Network
from tuflp_ui import shell
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.classroom_session import OWN, ClassroomSession
from tuflp_ui.widgets import inputs, text

VIEWS = {
    "steps": "Step through",
    "game": "Beat the algorithm",
    "lab": "α lab",
    "bounds": "Bounds",
    "study": "The experiment",
}
NETWORKS = {
    **{name: EXAMPLES[name].title for name in ("teaching", "colombia", "europe", "paper")},
    "geo-2-6-15-0": "Random, on a map",
    "paper-3-5-12-0": "Random, as in the article",
    OWN: "Your own network",
}
WRITTEN = "classroom_query"  # in the session: the address as this page last left it
MOST_NETWORK_SEED = 999_999_999  # the nine digits that GENERATED_NAME allows


def heading(workspace: Workspace) -> Network | None:
    """Returns the network, or None after saying why there is none."""
    classroom = workspace.classroom
    query = st.query_params.to_dict()
    if query != st.session_state.get(WRITTEN):  # a link was opened
        # The network first: a change of it goes back to step 1, and the link's own step must win.
        classroom.change(net=classroom.link.under(query).net)
        classroom.link = classroom.link.under(query)
    with shell.title_row("Classroom", ""):
        if classroom.link.view != "study":
            _network_menu(classroom)
        inputs.switch("view", VIEWS, classroom.link.view, lambda view: classroom.change(view=view))
    if classroom.link.view != "steps":
        classroom.is_playing = False
    write_link(classroom)
    if classroom.link.net == OWN:
        return workspace.loaded.network
    try:
        return demonstration(classroom.link.net)
    except InputError as error:
        text.notice("error", "That network cannot be shown.", [str(error)])
        return None


def write_link(classroom: ClassroomSession) -> None:
    """Keep the address such that it shows others exactly this."""
    wanted = classroom.link.as_query()
    present = st.query_params.to_dict()
    if any(present.get(name) != value for name, value in wanted.items()):
        st.query_params.update(wanted)
    st.session_state[WRITTEN] = st.query_params.to_dict()


def _network_menu(classroom: ClassroomSession) -> None:
    net = classroom.link.net
    generated = GENERATED_NAME.fullmatch(net)
    titles = NETWORKS
    if generated:
        kind, *numbers = generated.groups()
        with st.popover("Sizes"):
            _sizes(classroom, kind, [int(number) for number in numbers])
        # The list's entry for this kind of random network stands for it, whatever its sizes.
        titles = {}
        for name, title in NETWORKS.items():
            titles[net if name.startswith(f"{kind}-") else name] = title
    inputs.select(
        "Network",
        "classroom_net",
        titles,
        net,
        lambda chosen: classroom.change(net=chosen),
        label_visibility="collapsed",
        width=220,
    )


def _sizes(classroom: ClassroomSession, kind: str, numbers: list[int]) -> None:
    """A field for each number in a name such as "geo-2-6-15-0": plants, DCs, clients and seed."""

    def change(position: int, value: int) -> None:
        changed = list(numbers)
        changed[position] = value
        classroom.change(net="-".join([kind, *map(str, changed)]))

    limits = MOST_CLASSROOM_SITES | {"network seed": MOST_NETWORK_SEED}
    for position, (noun, most) in enumerate(limits.items()):
        least = 1 if noun in MOST_CLASSROOM_SITES else 0
        label = noun[0].upper() + noun[1:]  # `capitalize` would spoil "DCs"
        shown = max(least, min(numbers[position], most))  # a link may be out of range
        field = partial(st.number_input, min_value=least, max_value=most)
        inputs.showing(field, label, f"size_{position}", shown, partial(change, position))
