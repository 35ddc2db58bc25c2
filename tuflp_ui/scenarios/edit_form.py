"""The fields of a new edit."""

from typing import Any

import streamlit as st

from tuflp_core.analysis import (
    TARGETS,
    Edit,
    is_scalable,
    parse_sweep_values,
    spec_of,
    table_of,
    targets_for,
)
from tuflp_core.model import NOUNS, InputError, Kind, Network, Spec, in_order
from tuflp_core.places import CREDIT_COLUMN
from tuflp_ui import rule_wording, wording
from tuflp_ui.state.work.scenario_set import ScenarioSet
from tuflp_ui.widgets import text

MOST_LISTED = 5_000
STATUSES = {"closed": "Closed, or lost", "open": "Forced open", "candidate": "Left to the solver"}
BY_PERCENTAGE = "Change by a percentage"
TO_VALUE = "Set to a value"


def menu(scenario_set: ScenarioSet, network: Network) -> None:
    key = f"edit_{scenario_set.version}"
    with st.popover("Add a change", icon=":material/add:", key=key), st.container(width=400):
        labels = {target: _label(target, network) for target in targets_for(network)}
        target = st.selectbox(
            "What changes", list(labels), format_func=labels.__getitem__, key=f"{key}_what"
        )
        key = f"{key}_{target}"
        fields = _selection(target, network, key) | _value(target, key)
        if not st.button("Add", type="primary", key=f"{key}_add"):
            return
        try:
            if typed := fields.pop("typed", None):
                fields["to"] = _one_value(target, typed)
            edit = Edit(target, **fields)
            edit.apply(scenario_set.current().network)
        except InputError as error:
            text.notice("error", "That change cannot be made.", [str(error)])
        else:
            scenario_set.add_edit(edit)
            st.rerun()


def _label(target: str, network: Network) -> str:
    return TARGETS[target] if target in TARGETS else rule_wording.label(target, network)


def _selection(target: str, network: Network, key: str) -> dict[str, Any]:
    if not (table := table_of(target)):
        return {}
    sites = getattr(network, table)
    by = "id"
    if columns := [column for column in sites.extra if column != CREDIT_COLUMN]:
        by = st.selectbox("Pick them by", ["id", *columns], key=f"{key}_by")
    cells = list(dict.fromkeys(sites.ids if by == "id" else sites.extra[by]))
    column_key = list(sites.extra).index(by) if by in sites.extra else by  # no user's text in a key
    among = st.multiselect(
        "Where",
        cells[:MOST_LISTED],
        key=f"{key}_among_{column_key}",
        placeholder=f"Every {NOUNS[table]}",
        accept_new_options=len(cells) > MOST_LISTED,
    )
    fields = {"among": among or None, "by": by if among else "id"}
    if target == "demand" and network.products:
        product = st.selectbox(
            "Product", network.products, None, placeholder="Every product", key=f"{key}_product"
        )
        fields["product"] = product or ""
    return fields


def _value(target: str, key: str) -> dict[str, Any]:
    """The edit's `to` or `times`, or else the text that was `typed` for `to`."""
    spec = spec_of(target)
    if spec is None:
        return _percentage(key)
    if spec.kind is Kind.SWITCH:
        return {"to": st.toggle(_without_aside(spec.label), True, key=f"{key}_to")}
    if target in TARGETS and spec.kind is Kind.CHOICE:
        return {"to": _choice(spec, key)}
    if target in TARGETS and is_scalable(target):
        how = st.radio("How", (BY_PERCENTAGE, TO_VALUE), key=f"{key}_how", horizontal=True)
        if how == BY_PERCENTAGE:
            return _percentage(key)
    return {"typed": st.text_input("New value", placeholder="none", key=f"{key}_to").strip()}


def _without_aside(label: str) -> str:
    return label.partition(" (")[0]


def _choice(spec: Spec, key: str) -> str | None:
    return st.radio(
        wording.name_title(spec.name),
        in_order(spec.choices, list(STATUSES)),
        format_func=lambda choice: STATUSES.get(choice, choice),
        key=f"{key}_to",
    )


def _percentage(key: str) -> dict[str, Any]:
    percent = st.number_input(
        "Change (%)",
        min_value=-100.0,
        max_value=1e6,
        value=10.0,
        step=5.0,
        format="%g",
        key=f"{key}_times",
    )
    return {"times": (100 + percent) / 100}


def _one_value(target: str, typed: str) -> Any:
    """A cell is read as a cost setting would be. A comma has too many meanings to be let in."""
    setting = "unmet_cost" if target in TARGETS else target
    values = [] if "," in typed else parse_sweep_values(setting, typed)
    if len(values) != 1:
        raise InputError(f'"{typed}" is not one value. Write it like 1500 or 0.25, with no commas.')
    return values[0]
