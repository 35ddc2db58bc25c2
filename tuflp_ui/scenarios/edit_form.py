"""The fields of a new edit."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from tuflp_core.analysis import (
    TARGETS,
    Edit,
    columns_to_pick_by,
    is_scalable,
    parse_sweep_values,
    spec_of,
    table_of,
    takes_product,
    targets_for,
)
from tuflp_core.model import NOUNS, SETTINGS, InputError, Kind, Network, Spec, in_order
from tuflp_core.places import CREDIT_COLUMN
from tuflp_ui import rule_wording, typed_settings, wording
from tuflp_ui.message_wording import for_planners
from tuflp_ui.scenarios import edit_wording
from tuflp_ui.state.work.scenario_set import ScenarioSet
from tuflp_ui.widgets import text

MOST_LISTED = 5_000
STATUSES = {"closed": "Closed, or lost", "open": "Forced open", "candidate": "Left to the solver"}
BY_PERCENTAGE = "Change by a percentage"
TO_VALUE = "Set to a value"
DISTANCE = "service_distance"
ROW_NOUNS = {"rates": "rate", "sizes": "size"}


def menu(scenario_set: ScenarioSet, network: Network) -> None:
    key = f"edit_{scenario_set.version}"
    popover = st.popover("Add a change", icon=":material/add:", key=key)
    with popover.container(width=400, gap="xsmall"):
        labels = {target: _label(target, network) for target in targets_for(network)}
        target = st.selectbox(
            "What changes", list(labels), format_func=labels.__getitem__, key=f"{key}_what"
        )
        key = f"{key}_{target}"
        changed = scenario_set.current().network
        wanted = {target: _selection(target, network, key) | _value(target, key)}
        if target == "service_share" and changed.settings.service_distance is None:
            label = rule_wording.label(DISTANCE, network)
            wanted = {DISTANCE: {"typed": st.text_input(label, key=f"{key}_within")}, **wanted}
        if not st.button("Add", type="primary", key=f"{key}_add"):
            return
        try:
            edits = [_edit(each, fields) for each, fields in wanted.items()]
            _try_out(edits, changed)
        except InputError as error:
            text.notice("error", "That change cannot be made.", [for_planners(str(error), network)])
        else:
            scenario_set.add_edit(*edits)
            st.rerun()


def _edit(target: str, fields: dict[str, Any]) -> Edit:
    if (typed := fields.pop("typed", None)) is not None:
        fields["to"] = _one_value(target, typed.strip())
    return Edit(target, **fields)


def _try_out(edits: list[Edit], network: Network) -> None:
    """Raises `InputError` if they do not fit. Settings get the messages of the rule fields."""
    chosen = {edit.target: edit.to for edit in edits if edit.target in SETTINGS}
    if chosen:
        typed_settings.applied(network, chosen)
    else:
        for edit in edits:
            edit.apply(network)


def _label(target: str, network: Network) -> str:
    return TARGETS[target] if target in TARGETS else rule_wording.label(target, network)


def _selection(target: str, network: Network, key: str) -> dict[str, Any]:
    """The edit's `among`, `by` and `product`, where it has them."""
    fields: dict[str, Any] = {}
    # Picking by id shows the names, so they need no entry of their own.
    columns = dict(columns_to_pick_by(network, target))
    if headings := [heading for heading in columns if heading not in (CREDIT_COLUMN, "name")]:
        by = headings[0]
        if len(headings) > 1:
            titles = {heading: _heading(heading, target, network) for heading in headings}
            title = titles.__getitem__
            by = st.selectbox("Pick them by", headings, format_func=title, key=f"{key}_by")
        # By number, since no key may hold the user's text.
        among = _cells(target, network, by, columns[by], f"{key}_among_{headings.index(by)}")
        fields = {"among": among or None, "by": by if among else "id"}
    if takes_product(target) and network.products:
        product = st.selectbox(
            "Product", network.products, None, placeholder="Every product", key=f"{key}_product"
        )
        fields["product"] = product or ""
    return fields


def _heading(heading: str, target: str, network: Network) -> str:
    if heading == "id" and target.startswith("sizes."):
        return "DC"
    if heading == "id" and getattr(network, table_of(target)).has("name"):
        return "name"
    return edit_wording.COLUMNS.get(heading, heading)


def _cells(target: str, network: Network, by: str, column: Sequence[str], key: str) -> list[str]:
    cells = list(dict.fromkeys(column))
    titles = {cell: edit_wording.cell_title(network, target, by, cell) for cell in cells}
    noun = ROW_NOUNS.get(target.partition(".")[0]) or NOUNS[table_of(target) or "dcs"]
    picked = st.multiselect(
        "Where",
        cells[:MOST_LISTED],
        format_func=lambda cell: titles.get(cell, cell) or "(blank)",
        key=key,
        placeholder=f"Every {noun}",
        accept_new_options=len(cells) > MOST_LISTED,
    )
    by_title = {title: cell for cell, title in titles.items()}  # one that is typed may be a name
    return [cell if cell in titles else by_title.get(cell, cell) for cell in picked]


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
        how = st.radio(
            "How",
            (BY_PERCENTAGE, TO_VALUE),
            key=f"{key}_how",
            horizontal=True,
            label_visibility="collapsed",
        )
        if how == BY_PERCENTAGE:
            return _percentage(key)
    typed = st.text_input("New value", placeholder=_if_blank(spec), help=spec.help, key=f"{key}_to")
    return {"typed": typed}


def _if_blank(spec: Spec) -> str:
    if spec.is_share:
        return "such as 95%"
    if spec.may_be_unlimited:
        return "no limit"
    return spec.blank if spec.may_be_unset else ""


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
    spec = spec_of(target)
    assert spec is not None
    if not typed:
        if not spec.may_be_unset:
            raise InputError("Enter the new value.")
        return None
    if spec.is_share:
        share = typed_settings.read(spec, typed)
        if fault := typed_settings.fault_of(spec, share):
            raise InputError(fault)
        return share
    setting = "unmet_cost" if target in TARGETS else target
    values = [] if "," in typed else parse_sweep_values(setting, typed)
    if len(values) != 1:
        raise InputError(f'"{typed}" is not one value. Write it like 1500 or 0.25, with no commas.')
    return values[0]
