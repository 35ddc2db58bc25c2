"""A field for each of a network's settings, with its rules in planners' words."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from tuflp_core.model import AMOUNTS, CHOICES, COUNTS, Network
from tuflp_ui import rule_wording, wording

RULE_ROWS = (
    ("min_dcs", "max_dcs", "max_distance"),
    ("unmet_cost", "direct_rate", "co2_price"),
    ("co2_inbound", "co2_outbound", "co2_direct"),
    ("single_source",),
)
NEED_PLANTS = ("direct_rate", "co2_inbound", "co2_direct")

Change = Callable[[str, Any], None]


def general_fields(values: Mapping[str, Any], prefix: str, change: Change) -> None:
    """Rates, distances and labels."""
    cells = [cell for _ in range(3) for cell in st.columns(3)]
    for cell, (name, hint) in zip(cells, wording.SETTINGS.items(), strict=False):
        with cell:
            _field(name, values[name], prefix, change, label=wording.name_title(name), help=hint)


def rule_fields(
    network: Network, values: Mapping[str, Any], prefix: str, change: Change | None = None
) -> dict[str, Any]:
    """Returns what the fields hold. They start from `values`, again with each new `prefix`."""
    chosen = {}
    for row in RULE_ROWS:
        for cell, name in zip(st.columns(len(row)), row, strict=True):
            is_idle = name in NEED_PLANTS and not network.plants and values[name] is None
            hint = "This network has no plants." if is_idle else rule_wording.RULES[name].help
            look = {"label": rule_wording.label(name, network), "help": f"{hint} (`{name}`)"}
            with cell:
                chosen[name] = _field(name, values[name], prefix, change, **look, disabled=is_idle)
    return chosen


def _field(name: str, first: Any, prefix: str, change: Change | None, **look: Any) -> Any:
    """Numbers are typed as text. A number field that can be cleared gets its value only once, and
    inside a shut menu it loses that: the rule would then be dropped unasked.
    """
    key, is_number = f"{prefix}_{name}", name in (*AMOUNTS, *COUNTS, "circuity")
    shown = _written(first) if is_number else first

    def value() -> Any:
        held = st.session_state[key]
        if not is_number:
            return held
        return first if held == shown else _number(held)

    look["key"] = key
    if change is not None:
        look["on_change"] = lambda: change(name, value())
    if name in CHOICES:
        st.selectbox(options=CHOICES[name], index=CHOICES[name].index(first), **look)
    elif name == "single_source":
        st.toggle(value=bool(first), **look)
    else:
        blank = rule_wording.RULES[name].blank if name in rule_wording.RULES else "none"
        st.text_input(value=shown, placeholder=blank, autocomplete="off", **look)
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
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
