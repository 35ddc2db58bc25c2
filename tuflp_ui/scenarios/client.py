"""One client's routes and cost to serve."""

import streamlit as st

from tuflp_core.analysis import cost_to_serve
from tuflp_core.model import Solution
from tuflp_core.reports import rounded
from tuflp_ui.state.work.scenario_set import ScenarioSet
from tuflp_ui.widgets import inputs, text

MOST_LISTED = 5_000
MOST_ROUTES = 6


def card(scenario_set: ScenarioSet, plan: Solution) -> None:
    clients, settings = plan.network.clients, plan.network.settings
    client = scenario_set.client if scenario_set.client in clients.positions else None
    inputs.select(
        "Client",
        "client",
        {each: each for each in clients.ids[:MOST_LISTED]},
        client,
        lambda chosen: setattr(scenario_set, "client", chosen),
        index=None,
        placeholder="Find a client",
        label_visibility="collapsed",
        accept_new_options=len(clients) > MOST_LISTED,
    )
    if client is None:
        return
    costs = cost_to_serve(plan).iloc[clients.positions[client]]
    flows = plan.flows[plan.client == clients.positions[client]].nlargest(MOST_ROUTES, "quantity")
    with st.container(border=True, gap="xsmall"):
        figures = [
            text.stat("Cost to serve", rounded(costs["spend"]), settings.currency),
            text.stat("Per unit", "–" if flows.empty else rounded(costs["spend_per_unit"])),
            text.stat("Share of fixed costs", rounded(costs["fixed_cost"])),
        ]
        if costs["unmet"]:
            figures.append(text.stat("Unmet demand", rounded(costs["unmet"]), settings.unit))
        text.stats(*figures, css="tuflp-small")
        for flow in flows.to_dict("records"):
            route = " → ".join(filter(None, (flow["plant"], flow["dc"], flow["client"])))
            load = filter(None, (rounded(flow["quantity"]), settings.unit, flow.get("product")))
            text.prompt("", f"{route}: {' '.join(load)} at {rounded(flow['unit_cost'])}")
        if flows.empty:
            text.note("Nothing is delivered here.")
