"""Students choose the DCs, and then see how the methods did."""

import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import plan_extra, quality, unmet_in
from tuflp_core.classroom import cost_of, rivals
from tuflp_core.model import Network, Result, Solution
from tuflp_core.reports import plan_difference, rounded
from tuflp_core.text import listing
from tuflp_ui import site_names
from tuflp_ui.classroom.waiting import value_of
from tuflp_ui.message_wording import for_planners
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.classroom_session import ClassroomSession
from tuflp_ui.widgets import charts, steady_chart, text

HEIGHT = 580
MOST_PRICES = 12  # with more DCs than this, their fixed costs are not listed
MOST_NAMED = 4  # DCs in a row of the standings


def view(workspace: Workspace, network: Network) -> None:
    classroom = workspace.classroom
    # The user's own network may have changed under the same link.
    classroom.chosen = tuple(dc for dc in classroom.chosen if dc in network.dcs.positions)

    def touch(table: str, position: int) -> None:
        if table == "dcs":
            classroom.toggle(network.dcs.ids[position])

    left, right = st.columns([4, 6], gap="medium")
    with left:
        text.prompt(
            "Which DCs would you open?", "Click them on the map. The flows are found for you."
        )
        _prices(network, classroom)
        result = None
        if classroom.chosen:
            result = value_of(classroom, cost_of, network, classroom.chosen)
        if result is not None and result.cost is None:
            text.notice("warning", quality(result), [for_planners(result.message, network)])
        elif result is not None and (own := result.solution) is not None:
            text.stats(_headline(own), css="tuflp-headline")
        with st.container(horizontal=True):
            label = "Hide the answers" if classroom.is_revealed else "Reveal"
            st.button(
                label,
                type="primary",
                on_click=classroom.reveal,
                args=(not classroom.is_revealed,),
            )
            st.button("Clear", on_click=classroom.clear_choice, disabled=not classroom.chosen)
        if classroom.is_revealed and (others := value_of(classroom, rivals, network)):
            yours = {"You": result} if result else {}
            _standings(yours | others)
    with right:
        plan = result.solution if result else None
        shown = network.with_status(dict.fromkeys(classroom.chosen, "open"))
        figure = plots.network_map(shown, plan, dark=charts.is_dark(), is_steady=True)
        steady_chart.show("game_map", figure, HEIGHT, touch)


def _headline(plan: Solution) -> Html:
    if unmet := unmet_in(plan):
        return text.stat("Your spend", rounded(plan.spend), f"with {unmet}")
    return text.stat("Your cost", rounded(plan.spend))


def _prices(network: Network, classroom: ClassroomSession) -> None:
    dcs = network.dcs
    if len(dcs) > MOST_PRICES or network.sizes:  # a DC with sizes has no one fixed cost
        return
    items = []
    for dc, name, cost in zip(dcs.ids, dcs.labels, dcs.fixed_cost, strict=True):
        css = "tuflp-picked" if dc in classroom.chosen else ""
        items.append(tag("li", f"{name}: {rounded(cost)}", css=css))
    title = tag("p", "Fixed costs", css="tuflp-note")
    st.html(tag("div", title, tag("ul", *items, css="tuflp-chips")))


def _standings(results: dict[str, Result]) -> None:
    plans = {name: result.solution for name, result in results.items() if result.solution}
    # By cost and not by spend, or a plan could win by delivering less.
    ranked = sorted(plans.values(), key=lambda plan: plan.cost)
    rows = [
        tag(
            "tr",
            tag("th", name),
            tag("td", rounded(plan.spend)),
            tag("td", _behind(plan, ranked[0])),
            tag("td", listing(site_names.open_dcs(plan), MOST_NAMED)),
        )
        for name, plan in plans.items()
    ]
    measure = "Spend" if any(plan.unmet.any() for plan in ranked) else "Cost"
    text.table(("", measure, "Extra", "DCs"), rows, css="tuflp-standings")


def _behind(plan: Solution, best: Solution) -> str:
    if plan_extra(plan, best).cost <= 0:
        unmet = unmet_in(plan)
        return f"the best, with {unmet}" if unmet else "the best"
    spend, with_unmet = plan_difference(plan, best)
    return f"{spend}, {with_unmet}" if with_unmet else spend
