"""A field for each of a network's settings, with its rules in planners' words."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from tuflp_core.model import SETTINGS, Kind, Network
from tuflp_ui import rule_wording, typed_settings
from tuflp_ui.widgets import text

FIELDS_IN_A_ROW = 3

Change = Callable[[str, Any], None]


def general_fields(values: Mapping[str, Any], prefix: str, change: Change) -> None:
    """Rates, distances and labels."""
    for row in _in_rows(rule_wording.GENERAL_SETTINGS):
        for cell, name in zip(st.columns(FIELDS_IN_A_ROW), row, strict=False):
            spec = SETTINGS[name]
            with cell:
                _field(name, values[name], prefix, change, label=spec.label, help=spec.help)


def rule_fields(
    network: Network, values: Mapping[str, Any], prefix: str, change: Change | None = None
) -> dict[str, Any]:
    """Returns what the fields hold. They start from `values`, again with each new `prefix`."""
    groups = rule_wording.RULE_GROUPS
    chosen = {}
    for column, (title, names) in zip(st.columns(len(groups)), groups.items(), strict=True):
        with column:
            text.prompt(title)
            for name in names:
                chosen[name] = rule_field(network, name, values[name], prefix, change)
    return chosen


def rule_field(
    network: Network, name: str, first: Any, prefix: str, change: Change | None = None
) -> Any:
    """Returns what the field holds, which may be text that is no number: see `typed_settings`."""
    spec = SETTINGS[name]
    is_idle = spec.needs_plants and not network.plants and first is None
    hint = "This network has no plants." if is_idle else spec.help
    look = {"label": rule_wording.label(name, network), "help": f"{hint} (`{name}`)"}
    return _field(name, first, prefix, change, **look, disabled=is_idle)


def _in_rows(names: Sequence[str]) -> list[Sequence[str]]:
    return [names[at : at + FIELDS_IN_A_ROW] for at in range(0, len(names), FIELDS_IN_A_ROW)]


def _field(name: str, first: Any, prefix: str, change: Change | None, **look: Any) -> Any:
    """Numbers are typed as text. A number field that can be cleared gets its value only once, and
    inside a shut menu it loses that: the rule would then be dropped unasked.
    """
    spec, key = SETTINGS[name], f"{prefix}_{name}"
    shown = typed_settings.written(spec, first) if spec.is_number else first

    def value() -> Any:
        held = st.session_state[key]
        if not spec.is_number:
            return held
        if held == shown:  # untouched, it keeps every digit
            return first
        return typed_settings.read(spec, held)

    look["key"] = key
    if change is not None:
        look["on_change"] = lambda: change(name, value())
    if spec.kind is Kind.CHOICE:
        st.selectbox(options=spec.choices, index=spec.choices.index(first), **look)
    elif spec.kind is Kind.SWITCH:
        st.toggle(value=bool(first), wrap=True, **look)
    else:
        blank = f"{spec.blank}, or such as 95%" if spec.is_share else spec.blank
        st.text_input(value=shown, placeholder=blank, autocomplete="off", **look)
    return value()
