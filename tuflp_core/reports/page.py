"""One HTML file that opens offline and prints well."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from tuflp_core import analysis, plots
from tuflp_core.analysis.comparisons.spend_wording import spend_label, unmet_in
from tuflp_core.analysis.results.site_tables import dc_table
from tuflp_core.analysis.scenarios.scenario import BASE, TODAY
from tuflp_core.model import Solution
from tuflp_core.places.credit import credit_of
from tuflp_core.plots.style import CONFIG
from tuflp_core.reports.contents import Contents
from tuflp_core.reports.findings import (
    finding_caveat,
    finding_figures,
    finding_table,
    finding_title,
    regret_sentence,
)
from tuflp_core.reports.kpis import kpi_table, plan_difference, rounded
from tuflp_core.reports.markup import Html, tag
from tuflp_core.text import listing

FOLDER = Path(__file__).parent
WIDTH = 700  # pixels: what fits both A4 and Letter
MOST_ROWS = 60
MOST_DCS_LISTED = 20
PLANS_ACROSS = 5
# The browser lets the page load nothing from anywhere: its scripts and styles are inside it.
POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
DRAW = f"""for (const chart of document.querySelectorAll("[data-figure-json]")) {{
  const {{ data, layout }} = JSON.parse(chart.dataset.figureJson);
  Plotly.newPlot(chart, data, layout, {json.dumps(CONFIG)});
}}"""


def page(contents: Contents) -> str:
    title = contents.project.network.name or "Network"
    style = "".join((FOLDER / name).read_text("utf-8") for name in ("page.css", "kpis.css"))
    head = [
        Html('<meta charset="utf-8">'),
        Html(f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'),
        tag("title", f"{title}: network report"),
        tag("style", Html(style)),
    ]
    sections = [*_answer(contents), *_today(contents), *_scenarios(contents), *_findings(contents)]
    scripts = [tag("script", Html(code)) for code in (get_plotlyjs(), DRAW)]
    footer = "Made with TUFLP."
    if credit := credit_of(contents.project.network):
        footer += f" {credit}."
    body = tag("body", tag("h1", title), *sections, tag("footer", footer), *scripts)
    return "<!doctype html>" + tag("html", tag("head", *head), body, lang="en")


def _answer(contents: Contents) -> Iterator[Html]:
    plan = contents.plan
    cost = f"{rounded(plan.spend)} {plan.network.settings.currency}".rstrip()
    facts = f"{len(plan.open_dcs):,} of {len(plan.network.dcs):,} DCs open"
    if unmet := unmet_in(plan):
        facts += f" and {unmet}"
    yield tag("p", f"{spend_label(plan)} {cost}, with {facts}.", css="lead")
    yield tag("p", f"{analysis.quality(contents.result)} {contents.result.message}".rstrip())
    yield _chart(plots.network_map(plan.network, plan), height=520)
    yield _section("Where the money goes", _chart(plots.cost_breakdown(plan)))
    table = dc_table(plan)[plan.is_open].sort_values("throughput", ascending=False)
    columns = ["id", "throughput", "clients", "mean_distance", "fixed_cost", "total_cost"]
    yield _section("Open DCs", _table(table[columns].dropna(axis=1, how="all")))
    if plan.network.plants:
        yield _section("Plants", _chart(plots.plant_utilisation(plan)))
    curves = [plots.reach_curve(plan), plots.cost_to_serve(plan)]
    yield _section("Service", *(_chart(curve, height=280) for curve in curves))


def _today(contents: Contents) -> Iterator[Html]:
    today = contents.today
    if today is None:
        return
    notes = [tag("p", note) for note in today.notes]
    if today.solution is None:
        yield _section("Today against the plan", *notes)
        return
    moved = analysis.moved_clients(today.solution, contents.plan)
    changes = _changes(today.solution, contents.plan, (TODAY, "Plan"))
    yield _section("Today against the plan", *notes, *changes)
    if len(moved):
        yield _section("Clients that move", _table(moved.dropna(axis=1, how="all")))


def _scenarios(contents: Contents) -> Iterator[Html]:
    yield _section("Key figures", *_kpi_tables(contents))
    if len(contents.results) > 1:
        grid = analysis.dc_grid(contents.plans)
        unit = contents.plan.network.settings.unit
        yield _section("DCs in each plan", _chart(plots.dc_grid(grid, unit=unit)))
    for scenario in contents.project.scenarios:
        edits = tag("ul", *(tag("li", str(edit)) for edit in scenario.edits))
        yield _section(f"Scenario: {scenario.name}", edits, *_outcome(scenario, contents))


def _kpi_tables(contents: Contents) -> list[Html]:
    """As many as it takes to fit the page's width. Each starts with the base."""
    base = {BASE: contents.result}
    others = [(name, result) for name, result in contents.results.items() if name != BASE]
    if not others:
        return [kpi_table(base)]
    beside_base = PLANS_ACROSS - 1
    return [
        kpi_table(base | dict(others[first : first + beside_base]))
        for first in range(0, len(others), beside_base)
    ]


def _outcome(scenario: analysis.Scenario, contents: Contents) -> list[Html]:
    result = contents.results.get(scenario.name)
    if result is None:
        _, misfits = scenario.fit(contents.project.network)
        return [tag("p", " ".join(["It is not solved.", *misfits.values()]))]
    if result.solution is None:
        return [tag("p", f"{analysis.quality(result)} {result.message}")]
    return _changes(contents.plan, result.solution, (BASE, scenario.name))


def _changes(before: Solution, after: Solution, names: tuple[str, str]) -> list[Html]:
    measure = "Spend" if before.unmet.any() or after.unmet.any() else "Cost"
    spend, unmet = plan_difference(after, before)
    said = [f"{measure}: {spend}, {unmet}." if unmet else f"{measure}: {spend}."]
    opened, closed = analysis.dc_changes(before, after)
    if opened:
        said.append(f"Opens {listing(opened, MOST_DCS_LISTED)}.")
    if closed:
        said.append(f"Closes {listing(closed, MOST_DCS_LISTED)}.")
    return [
        tag("p", " ".join(said)),
        _chart(plots.waterfall(before, after, names)),
        _chart(plots.change_map(after, before), height=460),
    ]


def _findings(contents: Contents) -> Iterator[Html]:
    plan = contents.plan
    for name, table in contents.project.findings.items():
        said = [
            table.attrs.get("about", ""),
            regret_sentence(table, plan.network.settings.unit) if name == "robustness" else "",
            finding_caveat(table, plan),
        ]
        if figures := finding_figures(name, table, plan):
            parts = [_chart(figure, height=340) for figure in figures]
        else:
            parts = [_table(finding_table(table))]
        yield _section(finding_title(name, plan), tag("p", " ".join(said)), *parts)


def _section(title: str, *parts: Html) -> Html:
    return tag("section", tag("h2", title), *parts)


def _chart(figure: Figure, height: int = 300) -> Html:
    """`height` is for a figure that has none of its own.

    The figure is in an attribute, where escaping keeps any text in it from becoming markup.
    """
    figure.update_layout(width=WIDTH, height=figure.layout.height or height, autosize=False)
    return tag("div", css="chart", **{"data-figure-json": figure.to_json()})


def _table(table: pd.DataFrame) -> Html:
    parts = []
    if len(table) > MOST_ROWS:
        more = f"The first {MOST_ROWS} of {len(table):,} rows. The workbook has them all."
        parts.append(tag("caption", more))
    titles = []
    for name, cells in table.items():
        is_numeric = cells.dtype.kind in "fi"
        titles.append(tag("th", _title(str(name)), css="number" if is_numeric else ""))
    rows = [tag("tr", *map(_cell, row)) for row in table.head(MOST_ROWS).itertuples(index=False)]
    parts += [tag("thead", tag("tr", *titles)), tag("tbody", *rows)]
    return tag("table", *parts)


def _cell(value: object) -> Html:
    if isinstance(value, bool):  # before the numbers, as a bool is an int too
        return tag("td", "yes" if value else "no")
    if isinstance(value, int | float):
        return tag("td", "" if math.isnan(value) else rounded(value), css="number")
    return tag("td", str(value))


def _title(column: str) -> str:
    return column.replace("_", " ").capitalize().replace("Dc", "DC")
