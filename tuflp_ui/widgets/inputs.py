"""Inputs that keep their value across pages and a refresh."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from tuflp_ui.state.workspace import Workspace

MOST_SEED = 2**31 - 1


def kept(
    workspace: Workspace, widget: Callable[..., Any], label: str, key: str, first: Any, **more: Any
) -> Any:
    """Show `widget`, starting from the value that it last had in this workspace, else `first`."""
    if key not in st.session_state:
        st.session_state[key] = workspace.choices.get(key, first)
    workspace.choices[key] = widget(label, key=key, persist_state="session", **more)
    return workspace.choices[key]


def seed(workspace: Workspace, key: str) -> int:
    hint = "The same seed gives the same random draws."
    return int(
        kept(
            workspace, st.number_input, "Seed", key, 0, min_value=0, max_value=MOST_SEED, help=hint
        )
    )
