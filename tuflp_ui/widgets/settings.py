"""A field for each of a network's settings, with its rules in planners' words."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from tuflp_core.model import SETTINGS, Kind, Network
from tuflp_ui import rule_wording

FIELDS_IN_A_ROW = 3
LARGEST_WHOLE = 1e15  # well within the whole numbers that a float holds exactly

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
    names = rule_wording.RULE_SETTINGS
    switches = [name for name in names if SETTINGS[name].kind is Kind.SWITCH]
    others = [name for name in names if name not in switches]
    chosen = {}
    for row in (*_in_rows(others), *_in_rows(switches)):
        for cell, name in zip(st.columns(len(row)), row, strict=True):
            spec = SETTINGS[name]
            is_idle = spec.needs_plants and not network.plants and values[name] is None
            hint = "This network has no plants." if is_idle else spec.help
            look = {"label": rule_wording.label(name, network), "help": f"{hint} (`{name}`)"}
            with cell:
                chosen[name] = _field(name, values[name], prefix, change, **look, disabled=is_idle)
    return chosen


def _in_rows(names: Sequence[str]) -> list[Sequence[str]]:
    return [names[at : at + FIELDS_IN_A_ROW] for at in range(0, len(names), FIELDS_IN_A_ROW)]


def _field(name: str, first: Any, prefix: str, change: Change | None, **look: Any) -> Any:
    """Numbers are typed as text. A number field that can be cleared gets its value only once, and
    inside a shut menu it loses that: the rule would then be dropped unasked.
    """
    spec, key = SETTINGS[name], f"{prefix}_{name}"
    shown = _written(first) if spec.is_number else first

    def value() -> Any:
        held = st.session_state[key]
        if not spec.is_number:
            return held
        return first if held == shown else _number(held)  # untouched, it keeps every digit

    look["key"] = key
    if change is not None:
        look["on_change"] = lambda: change(name, value())
    if spec.kind is Kind.CHOICE:
        st.selectbox(options=spec.choices, index=spec.choices.index(first), **look)
    elif spec.kind is Kind.SWITCH:
        st.toggle(value=bool(first), **look)
    else:
        st.text_input(value=shown, placeholder=spec.blank, autocomplete="off", **look)
    return value()


def _written(value: float | str | None) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else f"{value:.15g}"


def _number(text: str) -> float | str | None:
    """Text that is no plain number stays text, for whoever applies it to refuse."""
    try:
        number = float(text)
    except ValueError:
        return text.strip() or None
    return int(number) if number.is_integer() and abs(number) < LARGEST_WHOLE else number
