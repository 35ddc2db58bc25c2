"""A field for each of a network's settings, with its rules in planners' words."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from tuflp_core.model import Network
from tuflp_core.model.settings import CHOICES, COUNTS
from tuflp_ui import rule_wording, wording

LARGEST_COUNT = 2**53 - 1  # what a browser can hold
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
    key = look["key"] = f"{prefix}_{name}"
    if change is not None:
        look["on_change"] = lambda: change(name, st.session_state[key])
    if name in CHOICES:
        return st.selectbox(options=CHOICES[name], index=CHOICES[name].index(first), **look)
    if name == "single_source":
        return st.toggle(value=bool(first), **look)
    if isinstance(first, str):
        return st.text_input(value=first, **look)
    # A number field can be cleared only if its own default is None.
    kind: Any = (lambda count: min(count, LARGEST_COUNT)) if name in COUNTS else float
    st.session_state.setdefault(key, None if first is None else kind(first))
    steps: dict[str, Any] = {"step": 1} if name in COUNTS else {"format": "%g"}
    blank = rule_wording.RULES[name].blank if name in rule_wording.RULES else "none"
    return st.number_input(value=None, placeholder=blank, **steps, **look)
