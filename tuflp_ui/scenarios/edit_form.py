"""The fields of a new edit."""

from typing import Any

import streamlit as st

from tuflp_core.analysis import NOUNS, TARGETS, Edit, parse_sweep_values, table_of, targets_for
from tuflp_core.model import InputError, Network
from tuflp_core.places import CREDIT_COLUMN
from tuflp_ui import rule_wording, wording
from tuflp_ui.state.work.scenario_set import ScenarioSet
from tuflp_ui.widgets import text

MOST_LISTED = 5_000
STATUSES = {"closed": "Closed, or lost", "open": "Forced open", "candidate": "Left to the solver"}
HOW = ("Change by a percentage", "Set to a value")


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
    if target in rule_wording.RULES:
        return rule_wording.label(target, network)
    return TARGETS.get(target, wording.name_title(target))


def _selection(target: str, network: Network, key: str) -> dict[str, Any]:
    if not (table := table_of(target)):
        return {}
    sites, by = getattr(network, table), "id"
    if columns := [column for column in sites.extra if column != CREDIT_COLUMN]:
        by = st.selectbox("Pick them by", ["id", *columns], key=f"{key}_by")
    cells = list(dict.fromkeys(sites.ids if by == "id" else sites.extra[by]))
    among = st.multiselect(
        "Where",
        cells[:MOST_LISTED],
        key=f"{key}_among_{list(sites.extra).index(by) if by in sites.extra else by}",
        placeholder=f"Every {NOUNS[table]}",
        accept_new_options=len(cells) > MOST_LISTED,
    )
    fields = {"among": among or None, "by": by if among else "id"}
    if target == "demand" and network.products:
        more = {"index": None, "placeholder": "Every product", "key": f"{key}_product"}
        fields["product"] = st.selectbox("Product", network.products, **more) or ""  # type: ignore[call-overload]
    return fields


def _value(target: str, key: str) -> dict[str, Any]:
    if target.endswith(".status"):
        return {
            "to": st.radio(
                "Status", list(STATUSES), format_func=STATUSES.__getitem__, key=f"{key}_to"
            )
        }
    if target == "single_source":
        return {"to": st.toggle("One DC for each client", True, key=f"{key}_to")}
    is_scaled = target in TARGETS
    if is_scaled and "." in target and table_of(target):
        is_scaled = st.radio("How", HOW, key=f"{key}_how", horizontal=True) == HOW[0]
    if is_scaled:
        percent = st.number_input("Change (%)", -100.0, 1e6, 10.0, 5.0, "%g", key=f"{key}_times")
        return {"times": (100 + percent) / 100}
    return {"typed": st.text_input("New value", placeholder="none", key=f"{key}_to").strip()}


def _one_value(target: str, typed: str) -> Any:
    values = (
        parse_sweep_values("unmet_cost" if target in TARGETS else target, typed)
        if "," not in typed
        else []
    )
    if len(values) != 1:
        raise InputError(f'"{typed}" is not one value. Write it like 1500 or 0.25, with no commas.')
    return values[0]
