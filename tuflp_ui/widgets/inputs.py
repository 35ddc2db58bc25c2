"""Inputs whose values outlive a page switch and a refresh."""

from collections.abc import Callable, Mapping
from functools import partial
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


def showing(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    change: Callable[[Any], None],
    **more: Any,
) -> None:
    """Show a `value` that lives elsewhere, and call `change` with the user's new one."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    widget(label, key=key, on_change=lambda: change(st.session_state[key]), **more)


def select(
    label: str,
    key: str,
    titles: Mapping[Any, str],
    value: Any,
    change: Callable[[Any], None],
    **more: Any,
) -> None:
    """A list of `titles`, which stay plain text. A `value` that is not among them is added."""
    options = dict(titles) if value is None or value in titles else {**titles, value: str(value)}
    widget = partial(st.selectbox, options=list(options), format_func=options.__getitem__)
    showing(widget, label, key, value, change, **more)


def seed(workspace: Workspace, key: str) -> int:
    hint = "The same seed gives the same random draws."
    return int(
        kept(
            workspace, st.number_input, "Seed", key, 0, min_value=0, max_value=MOST_SEED, help=hint
        )
    )
