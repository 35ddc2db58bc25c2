"""The solver's options. A blank one leaves the choice to the method."""

import math
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tuflp_core.model import InputError, Network
from tuflp_core.solvers import DRAWS, FORMULATIONS, METHODS, SCORES, Options, refuse_rules
from tuflp_ui import message_wording, wording
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import inputs, text

ABOUT = {
    "auto": "GRASP with a lower bound and a proof: the best for planning. It ends once the plan is "
    "proven, so choose GRASP to watch a longer search.",
    "grasp": "Randomised greedy starts, local search and path relinking. It proves nothing.",
    "classic": "The GRASP of Montoya-Torres, Aponte and Rosas (2010), step for step.",
    "milp": "The exact model, solved by HiGHS. An independent check, and slow on large networks.",
}
NUMBERS: dict[str, dict[str, Any]] = {
    "alpha": {
        "label": "α (randomness)",
        "help": "How wide the restricted candidate list is: 0 is greedy, 1 is random. "
        "Left blank, Auto and GRASP favour the values that have given good plans.",
        "min_value": 0.0,
        "max_value": 1.0,
        "step": 0.05,
        "format": "%g",
    },
    "iterations": {"label": "Iterations", "help": "Stop after this many.", "min_value": 1},
    "stall": {
        "label": "Stall",
        "help": "Stop after this many iterations in a row with no better plan.",
        "min_value": 1,
    },
    "time_limit": {"label": "Time limit (s)", "min_value": 0.0, "step": 1.0, "format": "%g"},
    "k_best": {
        "label": "k best",
        "help": "List the k best candidates, instead of those under the α threshold.",
        "min_value": 1,
    },
}
# The options that are picked from a list: its choices, the usual one first, and a hint.
WORDS = {
    "score": (SCORES, "Rank by the cost of the client's whole remaining demand, or of one unit."),
    "draw": (DRAWS, "Draw from the list in proportion to 1 ÷ score, or with equal chances."),
    "formulation": (FORMULATIONS, "The weak one is the article's. The strong one solves faster."),
}
BLANKS = {"alpha": "adaptive", "k_best": "use α"}  # what it means to have no value at all
FIELDS = {
    "auto": ("alpha", "iterations", "stall", "time_limit", "seed"),
    "grasp": ("alpha", "iterations", "stall", "time_limit", "seed"),
    "classic": ("alpha", "iterations", "stall", "time_limit", "seed", "k_best", "score", "draw"),
    "milp": ("formulation", "time_limit", "seed"),
}


def solver_options(workspace: Workspace) -> Options:
    """The method, and the options that it reads."""
    kept = partial(inputs.kept, workspace)
    method = kept(
        st.selectbox, "Method", "method", "auto", options=METHODS, format_func=wording.METHODS.get
    )
    st.caption(ABOUT[method])
    if reason := refusal(workspace.loaded.network, method):
        text.folded("warning", reason)
    names = FIELDS[method]
    # What a blank stands for depends on the other limits, which are read before they are shown.
    given = {name: st.session_state.get(name) for name in names if name in NUMBERS}
    effective = Options(method=method, **given).with_defaults()  # type: ignore[arg-type]
    cells: list[DeltaGenerator] = []
    for _ in range(math.ceil(len(names) / 2)):  # two fields to a row
        cells += st.columns(2)
    chosen = {}
    for name, cell in zip(names, cells, strict=False):
        with cell:
            chosen[name] = _field(workspace, name, getattr(effective, name))
    return Options(method=method, **chosen)


def refusal(network: Network, method: str) -> str:
    """The rules of this network that the method does not know, and what to use. Blank if none."""
    try:
        refuse_rules(network, method)
    except InputError as error:
        return message_wording.for_planners(str(error), network)
    return ""


def _field(workspace: Workspace, name: str, effective: Any) -> Any:
    kept = partial(inputs.kept, workspace, key=name)
    if name == "seed":
        return inputs.seed(workspace, name)
    if name in WORDS:
        choices, hint = WORDS[name]
        return kept(st.selectbox, name.capitalize(), first=choices[0], options=choices, help=hint)
    # An empty field shows what the method will use in its place.
    blank = BLANKS.get(name, "no limit") if effective is None else f"{effective:g}"
    return kept(st.number_input, first=None, value=None, placeholder=blank, **NUMBERS[name])
