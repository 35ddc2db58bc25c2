"""What a plan changes from today: the sites that open and close, their sizes, and what it costs."""

from collections.abc import Mapping
from itertools import compress
from typing import Any

import streamlit as st

from tuflp_core.analysis import describes_changes, site_changes
from tuflp_core.model import InputError, Network, Solution
from tuflp_core.text import number, plural
from tuflp_ui import rule_wording, typed_settings, wording
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import settings, tables, text

WRITE_OFF = "write_off_periods"
ROOM_FOR_NAMES = 170  # letters, in about four lines
ROOM_FOR_CHANGES = 70
VERBS = {"opens": "Opens", "closes": "Closes", "resizes": "Changes size", "stays": "Stays"}
KINDS = {"dc": "DC", "plant": "Plant"}


def open_dcs(plan: Solution) -> Html:
    """Each with its size, if it has one."""
    sized = zip(plan.network.dcs.labels, plan.size_names, strict=True)
    names = [f"{dc} · {size}" if size else dc for dc, size in compress(sized, plan.is_open)]
    return text.chips(names, ROOM_FOR_NAMES)


def moves(plan: Solution) -> list[Html]:
    """The DCs and plants that open and that close, in a network that says which exist."""
    network = plan.network
    if not describes_changes(network):
        return []
    dcs, plants = plan.dc_changes, plan.plant_changes
    names = [*network.dcs.labels, *(f"{plant} (plant)" for plant in network.plants.labels)]
    opened = list(compress(names, [*dcs.opens, *plants.opens]))
    closed = list(compress(names, [*dcs.closes, *plants.closes]))
    return text.opens_and_closes(opened, closed, ROOM_FOR_CHANGES)


def written_off(plan: Solution) -> str:
    """How the total is made up, for a plan that writes one-off costs off."""
    periods = plan.network.settings.write_off_periods or 0
    running = wording.figure(plan.running_cost, beside=plan.spend)
    share = wording.figure(plan.written_off, beside=plan.spend)
    return (
        f"{running} to run, and {share} to write the one-off cost off over "
        f"{number(periods)} {plural('period', periods)}."
    )


def write_off_warning(loaded: LoadedNetwork) -> None:
    """Where one-off costs had no part in the choice, with the field that gives them one."""
    network = loaded.network
    if not network.has_one_off_costs or network.settings.write_off_periods is not None:
        return
    text.folded(
        "warning",
        "This is the best network for the long run: the costs of opening and closing had no part "
        "in the choice, and are not in the total.",
    )
    key = f"write_off_{loaded.version}"
    form = st.form(key, border=False)
    with form.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        periods = settings.rule_field(network, WRITE_OFF, None, key)
        is_applied = st.form_submit_button("Count them")
    if is_applied:
        _write_off(loaded, periods)


def has_view(network: Network) -> bool:
    return describes_changes(network) or bool(network.sizes)


def view(plan: Solution, height: int) -> None:
    table = site_changes(plan)
    if table.empty:
        text.notice("info", "This plan keeps today's sites as they are.")
        return
    has_sizes = bool(plan.network.sizes)
    cost = f"One-off cost {plan.network.settings.currency}".rstrip()
    titles = ["Site", "", "Change", *(["Size"] if has_sizes else []), cost]
    in_order = sorted(table.to_dict("records"), key=lambda row: list(VERBS).index(row["change"]))
    rows = [_row(change, has_sizes) for change in in_order]
    blanks = [tag("td") for _ in titles[2:]]
    total = tag("td", wording.figure(plan.one_off_cost))
    rows.append(tag("tr", tag("th", "In all"), *blanks, total, css="tuflp-sum"))
    is_long = (len(rows) + 1) * tables.ROW_HEIGHT > height
    with st.container(height=height if is_long else "content", border=False):
        text.table(titles, rows, css="tuflp-site-changes")
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv("changes.csv", "changes", lambda: table, type="tertiary")
        text.note("Other sites that exist today stay as they are.")


def _row(change: Mapping[Any, Any], has_sizes: bool) -> Html:
    cells = [KINDS[change["kind"]], VERBS[change["change"]]]
    if has_sizes:
        cells.append(change["size"])
    cells.append(wording.figure(change["one_off_cost"]))
    return tag("tr", tag("th", change["name"]), *(tag("td", cell) for cell in cells))


def _write_off(loaded: LoadedNetwork, periods: float | str | None) -> None:
    if periods is None:
        text.notice("error", "Enter the number of periods, such as 5 for costs by the year.")
        return
    try:
        network = typed_settings.applied(loaded.network, {WRITE_OFF: periods})
    except InputError as error:
        text.notice("error", "That cannot be applied. Nothing has changed.", [str(error)])
        return
    loaded.change(network, rule_wording.changes(loaded.network, network))
    st.rerun()
