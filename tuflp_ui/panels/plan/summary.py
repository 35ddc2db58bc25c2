"""How a solve ended: the answer in a few figures, or why there is none and what to do next."""

import math

import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import (
    could_improve,
    emissions,
    kpis,
    spend_bound,
    spend_label,
    uncounted_legs,
    unmet_in,
)
from tuflp_core.model import Result, Solution
from tuflp_core.solvers import Options
from tuflp_core.text import number
from tuflp_ui import message_wording, shell, wording
from tuflp_ui.panels.plan import changes, cost_parts, today
from tuflp_ui.panels.solving import advice, options, progress
from tuflp_ui.panels.solving.progress import CHART_HEIGHT
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.background.solved_network import SolvedNetwork
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import charts, tables, text
from tuflp_ui.wording import UNKNOWN


def card(loaded: LoadedNetwork) -> None:
    """The spend and its parts, how good it is, and the open DCs."""
    # Each is read once, and in this order, since the job may end meanwhile.
    is_solving = loaded.is_solving
    solved = loaded.solved
    if not is_solving:
        setbacks(loaded)
    cautions(loaded)  # above the answer, since they can make it meaningless
    if solved is None or (solution := solved.result.solution) is None:
        if is_solving:
            progress.card(loaded)
        return
    result = solved.result
    with st.container(border=True):
        text.stats(total(solution), css="tuflp-headline")
        if solution.unmet.any():
            text.note(_shortfall(solution))
        if solution.written_off:
            text.note(changes.written_off(solution))
        if is_solving:
            progress.line(loaded)
        else:
            _quality(solved)
            changes.write_off_warning(loaded)
            today.saving(loaded, solution)
        figures = tag("div", _open_dcs(solution), *_side_effects(solution), css="tuflp-stats")
        st.html(tag("div", figures, changes.open_dcs(solution)))
        if moves := changes.moves(solution):
            text.stats(*moves, css="tuflp-medium tuflp-changes")
        st.html(cost_parts.table(solution))
        if not is_solving:
            text.note(wording.search(result))
            _improve_button(loaded, result)


def search(loaded: LoadedNetwork, chosen: Options) -> None:
    """The figures of the search, over its convergence chart."""
    setbacks(loaded)
    if (solved := loaded.solved) is None or (solution := solved.result.solution) is None:
        return
    result = solved.result
    bound = UNKNOWN
    if result.lower_bound is not None:
        bound = wording.figure(spend_bound(result.lower_bound, solution.cost, solution.spend))
    found = UNKNOWN if result.seconds_to_best is None else wording.duration(result.seconds_to_best)
    _quality(solved, wording.search(result))
    text.stats(
        total(solution),
        text.stat(wording.bound_label(solution.penalty), bound),
        text.stat("Gap", wording.gap(result.spend_gap)),
        _open_dcs(solution),
        *_side_effects(solution),
        text.stat("Best found after", found),
    )
    trace = solved.tables["trace"]
    look = {"currency": solved.network.settings.currency, "penalty": solution.penalty}
    charts.show_cached(solved.figures, plots.convergence, trace, height=CHART_HEIGHT, **look)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("See the plan", icon=":material/map:"):
            st.switch_page(shell.PLAN)
        tables.download_csv("trace.csv", "trace", lambda: trace, type="tertiary")
        if chosen != solved.options and not options.refusal(loaded.network, chosen.method):
            text.notice("warning", "This result is from other options. Press Solve to use yours.")


def line(loaded: LoadedNetwork) -> None:
    """The answer in one line."""
    solved = loaded.solved
    if solved is None or (solution := solved.result.solution) is None:
        _no_plan(loaded)
        return
    cost = f"{wording.figure(solution.spend)} {loaded.network.settings.currency}".rstrip()
    facts = f"{wording.count(int(solution.is_open.sum()), 'DC')} open"
    if unmet := unmet_in(solution):
        facts += f" and {unmet}"
    text.note(f"{spend_label(solution)} {cost}, with {facts}. {solved.quality}")


def setbacks(loaded: LoadedNetwork) -> None:
    """Edits that the plan does not reflect, or a solve that gave no plan; and the way on."""
    if loaded.has_unapplied_edits:
        text.notice("warning", "The tables have been edited since this was solved.")
        with st.container(horizontal=True):
            if st.button("Apply and solve", type="primary"):
                loaded.apply_edits()
                if loaded.draft.error:
                    open_editor()
                st.rerun()
            st.button("Discard edits", on_click=loaded.discard_edits)
    if loaded.job is not None and loaded.job.ticket.was_cut:
        text.notice("warning", "The solve was stopped after its turn, as others were waiting.")
    if not _no_plan(loaded):
        return
    ending = "" if loaded.attempt is None else loaded.attempt.result.stopped_by
    if ending == "infeasible":
        advice.remedies(loaded)
    with st.container(horizontal=True):
        if ending in ("time_limit", "request"):
            st.button("Solve for longer", on_click=loaded.solve_for_longer)
        elif ending != "infeasible":
            st.button("Solve with Auto", on_click=loaded.solve_with_auto)
        if st.button("Edit the tables", icon=":material/edit:"):
            open_editor()


def cautions(loaded: LoadedNetwork) -> None:
    if loaded.cautions:
        text.folded("warning", loaded.cautions[0], loaded.cautions[1:])


def total(solution: Solution) -> Html:
    currency = solution.network.settings.currency
    return text.stat(spend_label(solution), wording.figure(solution.spend), currency)


def open_editor() -> None:
    st.switch_page(shell.NETWORK, query_params={"tab": "Edit tables"})


def _no_plan(loaded: LoadedNetwork) -> bool:
    """Whether the latest solve gave no plan, which this then says."""
    kept = []
    if loaded.solved is not None:
        kept.append("The plan from the solve before it is kept.")
    if loaded.is_solving:  # begun in another tab, while this page was being drawn
        st.rerun()
    if loaded.attempt is None:
        error = message_wording.for_planners(loaded.job.error if loaded.job else "", loaded.network)
        text.notice("error", "The solve failed.", [error, *kept])
    elif (result := loaded.attempt.result).solution is None:
        tone: text.Tone = "error" if result.status == "infeasible" else "warning"
        cause = message_wording.for_planners(result.message, loaded.network)
        text.notice(tone, loaded.attempt.quality, [cause, *kept])
    else:
        return False
    return True


def _improve_button(loaded: LoadedNetwork, result: Result) -> None:
    if not could_improve(result):
        return
    if loaded.options.method == "auto":
        st.button("Solve for longer", on_click=loaded.solve_for_longer)
    else:
        hint = "Solve with Auto, which also works out a lower bound."
        st.button("Improve and prove", on_click=loaded.solve_with_auto, help=hint)


def _quality(solved: SolvedNetwork, *details: str) -> None:
    sentence = " ".join([solved.quality, *details])
    tone: text.Tone = "success" if solved.result.status == "optimal" else "info"
    text.notice(
        tone, sentence, [message_wording.for_planners(solved.result.message, solved.network)]
    )


def _shortfall(solution: Solution) -> str:
    penalty = f"{wording.figure(solution.penalty)} {solution.network.settings.currency}".rstrip()
    return f"With {unmet_in(solution)}, whose penalty of {penalty} is not part of spend."


def _open_dcs(solution: Solution) -> Html:
    return text.stat("Open DCs", f"{solution.is_open.sum():,}", f"of {len(solution.is_open):,}")


def _service_share(solution: Solution, distance: float) -> list[Html]:
    """Nothing where distances are not known, which only a distance with no share allows."""
    settings = solution.network.settings
    figures = kpis(solution)
    if math.isnan(figures["mean_distance"]):
        return []
    label = f"Demand within {number(distance)} {settings.distance_unit}"
    asked = settings.service_share
    needed = f"{wording.percentage(asked)} needed" if asked else ""
    return [text.stat(label, wording.share(figures["share_within"]), needed)]


def _side_effects(solution: Solution) -> list[Html]:
    """The service share, unmet demand and CO2: each where the network asks about it."""
    settings = solution.network.settings
    figures = []
    if settings.service_distance is not None:
        figures += _service_share(solution, settings.service_distance)
    if solution.network.allows_unmet:
        figures.append(
            text.stat("Unmet demand", wording.figure(solution.unmet.sum()), settings.unit)
        )
    if emitted := emissions(solution):
        label = "CO2, some legs" if uncounted_legs(solution) else "CO2"
        figures.append(text.stat(label, *wording.emitted(sum(emitted.values()))))
    return figures
