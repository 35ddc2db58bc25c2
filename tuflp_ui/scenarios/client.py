"""One client's routes and cost to serve."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from tuflp_core.analysis import cost_to_serve
from tuflp_core.model import Solution
from tuflp_core.reports import rounded
from tuflp_ui import site_names
from tuflp_ui.state.work.scenario_set import ScenarioSet
from tuflp_ui.widgets import inputs, text
from tuflp_ui.wording import UNKNOWN

MOST_LISTED = 5_000  # any other client is typed in, or clicked on the map
MOST_ROUTES = 6


def card(scenario_set: ScenarioSet, plan: Solution) -> None:
    clients = plan.network.clients
    client = scenario_set.client if scenario_set.client in clients.positions else None

    def choose(chosen: str | None) -> None:
        """One that is not listed is typed in, by its id or its name."""
        if chosen not in clients.positions and chosen in clients.labels:
            chosen = clients.ids[clients.labels.index(chosen)]
        scenario_set.client = chosen

    titles = dict(zip(clients.ids[:MOST_LISTED], clients.labels, strict=False))
    if client is not None:
        titles[client] = site_names.label(clients, client)
    inputs.select(
        "Client",
        "client",
        titles,
        client,
        choose,
        index=None,
        placeholder="Find a client",
        label_visibility="collapsed",
        accept_new_options=len(clients) > MOST_LISTED,
    )
    if client is not None:
        _details(plan, clients.positions[client])


def _details(plan: Solution, position: int) -> None:
    settings = plan.network.settings
    costs = cost_to_serve(plan).iloc[position]
    flows = plan.flows[plan.client == position].nlargest(MOST_ROUTES, "quantity")
    with st.container(border=True, gap="xsmall"):
        figures = [
            text.stat("Cost to serve", rounded(costs["spend"]), settings.currency),
            text.stat("Per unit", UNKNOWN if flows.empty else rounded(costs["spend_per_unit"])),
            text.stat("Share of fixed costs", rounded(costs["fixed_cost"])),
        ]
        if costs["unmet"]:
            figures.append(text.stat("Unmet demand", rounded(costs["unmet"]), settings.unit))
        text.stats(*figures, css="tuflp-small")
        for flow in site_names.in_table(flows, plan.network).to_dict("records"):
            text.prompt("", _route(flow, settings.unit))
        if flows.empty:
            text.note("Nothing is delivered here.")


def _route(flow: Mapping[Any, Any], unit: str) -> str:
    """Such as "Mill → North → Shop: 40 t flour at 2.5"."""
    # A network may have no plants, and a direct delivery passes no DC.
    stops = [flow[site] for site in ("plant", "dc", "client") if flow[site]]
    load = rounded(flow["quantity"])
    if unit:
        load += f" {unit}"
    if product := flow.get("product"):
        load += f" {product}"
    return f"{' → '.join(stops)}: {load} at {rounded(flow['unit_cost'])}"
