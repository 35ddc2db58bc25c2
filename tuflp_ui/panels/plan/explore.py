"""Questions about the base plan. Each has its controls on the left, and its answer on the right."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from tuflp_core import analysis
from tuflp_core.analysis import (
    DC_COUNT,
    MOST_REGIONS,
    MOST_RUNS,
    describe_samples,
    flat_table,
    named_table,
    parse_sweep_values,
    plan_of,
    region_columns,
    sweep_keys,
    sweep_label,
    sweep_values_text,
    usual_region_column,
    usual_sweep_values,
)
from tuflp_core.model import Network, Result, Solution
from tuflp_core.reports import (
    SWEEP_PREFIX,
    finding_caveat,
    finding_figures,
    finding_table,
    finding_title,
    regret_sentence,
)
from tuflp_ui.panels.plan import curves, service, summary
from tuflp_ui.panels.plan.curves import Work
from tuflp_ui.panels.solving import batches, progress
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.widgets import charts, inputs, tables, text

HEIGHT = 420
ABOUT = {
    "service_curve": "The network is solved once for each share of demand that has to be "
    "delivered from near. That takes the place of any service rule under Rules.",
    "change_curve": "The network is solved with at most 0, 1, 2, … DCs opened or closed, until "
    "more gains nothing. Changes of size or of plants are not counted, and other rules hold. "
    "A saving is against today, before one-off costs.",
    "dc_values": "Each DC in turn is forced the other way, and the network is solved again. "
    "The table's **break_even** is the fixed cost at which a closed DC would open, or an open "
    "one would close.",
    "capacity_values": "Each plant, and each open DC with a limit, gets one more unit. The same "
    "sites stay open, and the flows are found again. Only a site that is full, in all or for one "
    "product, saves anything.",
    "losses": "Each open DC and each plant in use is lost in turn. The chart is after choosing the "
    "DCs anew. The table's figures **at once** are with only those that are left. "
    "A lost site pays no closing cost. "
    "Where no plan exists, a cost for unmet demand under Rules puts a price on the loss.",
    "tornado": "Each input goes down and then up, while the others stay as they are.",
    "robustness": "Clients' own ups and downs mostly cancel out, and a region's do not. "
    "Each sample is solved freely, and with the plan's own sites. The difference is **regret**.",
}
NEEDS = {
    "co2_price": "Set a CO2 factor under Rules first.",
    "max_distance": "This needs coordinates, or distances in the lane tables.",
}

Controls = Callable[[Workspace, Result], tuple[Work | None, str]]
"""Shows a question's fields. Returns the work that they describe, and their values in words.

With no work, the words say what is lacking.
"""


class Question(NamedTuple):
    """`finding` is the name that its answer is kept under. A sweep's depends on what is varied."""

    finding: str | None
    controls: Controls


def views(workspace: Workspace) -> None:
    loaded = workspace.loaded
    if loaded.is_solving:
        progress.card(loaded)
        return
    summary.setbacks(loaded)
    solved = loaded.solved
    if solved is None or (plan := solved.result.solution) is None:
        return
    service_tab, *tabs = st.tabs(["Service", *QUESTIONS], key="question", bind="query-params")
    if service_tab.open:
        with service_tab:
            service.view(workspace, plan)
    for tab, question in zip(tabs, QUESTIONS.values(), strict=True):
        if tab.open:
            with tab:
                _question(workspace, solved.result, plan, question)


def _question(workspace: Workspace, result: Result, plan: Solution, question: Question) -> None:
    loaded = workspace.loaded
    left, right = st.columns([3, 7], gap="medium")
    with left, st.container(border=True):
        work, about = question.controls(workspace, result)
        name = question.finding or f"{SWEEP_PREFIX}{workspace.choices['sweep_key']}"
        st.caption(ABOUT.get(name, "The network is solved once for each value."))
        if work and batches.run_button("Run", loaded.findings.get(name)):
            loaded.find(name, about, work)
            st.rerun()
    with right:
        if work is None:
            text.notice("info", about)
            return
        title = finding_title(name, plan)
        job = loaded.findings.get(name)
        if (table := batches.table_of(job, f"{title}: press Run.")) is None:
            return
        text.prompt(title, table.attrs.get("about", ""))
        if table.attrs.get("about", "") != about:
            text.notice("warning", "This result is from other values. Press Run to use yours.")
        _finding(name, table, plan)


def _finding(name: str, table: pd.DataFrame, plan: Solution) -> None:
    if caveat := finding_caveat(table, plan):
        text.notice("warning", caveat)
    if name == "robustness":
        text.notice("info", regret_sentence(table, plan.network.settings.unit))
    if name in curves.SENTENCES:
        curves.sentence(name, table, plan.network)
    figures = finding_figures(name, table, plan, charts.is_dark())
    if figures:
        for number, column in enumerate(st.columns(len(figures))):
            with column:
                charts.show(f"{name}_{number}", figures[number], HEIGHT)
    tables.download_csv(f"{name}.csv", name, partial(flat_table, table), type="tertiary")
    if name in curves.HEADINGS:
        tables.show(curves.readable(name, table, plan.network), HEIGHT)
    else:
        named = named_table(table, plan.network)
        tables.show(finding_table(named).dropna(axis=1, how="all"), HEIGHT)


def _without_fields(work: Work) -> Controls:
    return lambda _, result: (partial(work, result), "")


def _sweep(workspace: Workspace, result: Result) -> tuple[Work, str]:
    plan = result.solution
    assert plan is not None
    network = plan.network
    labels = {key: sweep_label(key, network.settings) for key in sweep_keys(network)}
    chooser = partial(st.selectbox, options=list(labels), format_func=labels.__getitem__)
    key = inputs.kept(workspace, chooser, "Vary", "sweep_key", DC_COUNT, among=labels)
    usual = sweep_values_text(usual_sweep_values(key, plan))
    hint = "A list such as 1, 2, 5, or a range such as 3..8 or 0..1:0.25."
    field = f"sweep_{key}_{workspace.loaded.version}"
    given = inputs.kept(workspace, st.text_input, "Values", field, usual, help=hint)
    if not usual and key in NEEDS:
        text.notice("info", NEEDS[key])

    def work(batch: analysis.Batch) -> pd.DataFrame:
        # Parsed in the job, so that a slip in the values is shown as the job's error.
        return analysis.sweep(network, {key: parse_sweep_values(key, given)}, batch=batch)

    return work, f"Values: {given}"


def _tornado(workspace: Workspace, result: Result) -> tuple[Work, str]:
    spread = _percent(workspace, "Change (%)", "tornado_spread", 10, least=1)
    return partial(analysis.tornado, result, spread), f"Each input ±{spread:.0%}."


def _robustness(workspace: Workspace, result: Result) -> tuple[Work, str]:
    network = plan_of(result).network
    left, right = st.columns(2)
    with left:
        market = _percent(workspace, "All demand (±%)", "spread_market", 10)
        client = _percent(workspace, "Each client (±%)", "spread_client", 30)
    with right:
        region = _percent(workspace, "Each region (±%)", "spread_region", 30)
        rates = _percent(workspace, "Rates (±%)", "spread_rates", 15)
    column, region_count = _regions(workspace, network)
    spreads = analysis.Uncertainty(
        client=client,
        market=market,
        rates=rates,
        region=region,
        region_column=column,
        region_count=region_count,
    )
    left, right = st.columns(2)
    count = partial(left.number_input, min_value=1, max_value=MOST_RUNS, step=50)
    samples = inputs.kept(workspace, count, "Samples", "samples", 200)
    with right:
        seed = inputs.seed(workspace, "sample_seed")
    about = describe_samples(network, samples, spreads, seed)
    return partial(analysis.robustness, result, samples, spreads, seed=seed), about


def _regions(workspace: Workspace, network: Network) -> tuple[str, int]:
    """The clients' column that names them, or else how many to make."""
    column = ""
    count = analysis.Uncertainty.region_count
    if columns := region_columns(network):
        titles = {"": "Nearby clients"} | {name: f"Column: {name}" for name in columns}
        chooser = partial(st.selectbox, options=list(titles), format_func=titles.__getitem__)
        key = f"regions_{workspace.loaded.version}"
        usual = usual_region_column(network)
        column = inputs.kept(workspace, chooser, "Regions", key, usual, among=titles)
    if not column:
        field = partial(st.number_input, min_value=1, max_value=MOST_REGIONS)
        hint = "Clients are grouped by location or, without one, by their cheapest DC."
        count = inputs.kept(workspace, field, "Number of regions", "region_count", count, help=hint)
    return column, count


def _percent(workspace: Workspace, label: str, key: str, first: int, least: int = 0) -> float:
    """A field in percent. Returns a fraction."""
    field = partial(st.number_input, min_value=least, max_value=100, step=5)
    return float(inputs.kept(workspace, field, label, key, first) / 100)


QUESTIONS: dict[str, Question] = {
    "Cost of service": Question("service_curve", curves.service_fields),
    "Best moves": Question("change_curve", curves.change_fields),
    "Close or open a DC": Question("dc_values", _without_fields(analysis.dc_values)),
    "More capacity": Question("capacity_values", _without_fields(analysis.capacity_values)),
    "Sweep": Question(None, _sweep),
    "Tornado": Question("tornado", _tornado),
    "Robustness": Question("robustness", _robustness),
    "Lose a site": Question("losses", _without_fields(analysis.losses)),
}
