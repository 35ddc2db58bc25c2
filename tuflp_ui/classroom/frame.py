"""The classroom's heading, its network, and its link."""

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
WRITTEN = "classroom_query"


def heading(workspace: Workspace) -> Network | None:
    """Returns the network, or None after saying why there is none."""
    classroom = workspace.classroom
    if (query := st.query_params.to_dict()) != st.session_state.get(WRITTEN):  # a link was opened
        classroom.change(net=classroom.link.under(query).net)
        classroom.link = classroom.link.under(query)
    with shell.title_row("Classroom", ""):
        if classroom.link.view != "study":
            _network_menu(classroom)
        inputs.switch("view", VIEWS, classroom.link.view, lambda view: classroom.change(view=view))
    classroom.is_playing &= classroom.link.view == "steps"
    write_link(classroom)
    try:
        return (
            workspace.loaded.network
            if classroom.link.net == OWN
            else demonstration(classroom.link.net)
        )
    except InputError as error:
        text.notice("error", "That network cannot be shown.", [str(error)])
        return None


def write_link(classroom: ClassroomSession) -> None:
    if not classroom.link.as_query().items() <= st.query_params.to_dict().items():
        st.query_params.update(classroom.link.as_query())
    st.session_state[WRITTEN] = st.query_params.to_dict()


def _network_menu(classroom: ClassroomSession) -> None:
    net = classroom.link.net
    if found := GENERATED_NAME.fullmatch(net):
        with st.popover("Sizes"):
            _sizes(classroom, found[1], list(map(int, found.groups()[1:])))
    names = {
        net if found and key.startswith(f"{found[1]}-") else key: NETWORKS[key] for key in NETWORKS
    }
    look = {"label_visibility": "collapsed", "width": 220}
    inputs.select(
        "Network", "classroom_net", names, net, lambda net: classroom.change(net=net), **look
    )


def _sizes(classroom: ClassroomSession, kind: str, numbers: list[int]) -> None:
    limits = MOST_CLASSROOM_SITES | {"network seed": 999_999_999}
    for at, (noun, most) in enumerate(limits.items()):

        def change(value: int, at: int = at) -> None:
            classroom.change(
                net="-".join(map(str, [kind, *numbers[:at], value, *numbers[at + 1 :]]))
            )

        least, label = int(noun in MOST_CLASSROOM_SITES), noun[0].upper() + noun[1:]
        shown = max(least, min(numbers[at], most))
        inputs.showing(
            st.number_input, label, f"size_{at}", shown, change, min_value=least, max_value=most
        )
