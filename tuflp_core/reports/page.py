"""One HTML file that opens offline and prints well."""

import json
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from plotly.offline import get_plotlyjs

from tuflp_core import analysis, plots
from tuflp_core.analysis.comparisons.change_wording import sized
from tuflp_core.analysis.results.changes import chosen_sizes
from tuflp_core.analysis.results.naming import named_plan, named_table, site_names
from tuflp_core.analysis.scenarios.scenario import BASE, TODAY
from tuflp_core.model import Solution
from tuflp_core.places.credit import credit_of
from tuflp_core.plots.style import CONFIG
from tuflp_core.reports.answer import answer
from tuflp_core.reports.blocks import chart, html_table, section
from tuflp_core.reports.contents import Contents
from tuflp_core.reports.findings import (
    finding_caveat,
    finding_figures,
    finding_sentence,
    finding_table,
    finding_title,
)
from tuflp_core.reports.kpis import kpi_table, plan_difference
from tuflp_core.reports.markup import Html, tag
from tuflp_core.text import listing

FOLDER = Path(__file__).parent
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
    sections = [*answer(contents), *_today(contents), *_scenarios(contents), *_findings(contents)]
    scripts = [tag("script", Html(code)) for code in (get_plotlyjs(), DRAW)]
    footer = "Made with TUFLP."
    if credit := credit_of(contents.project.network):
        footer += f" {credit}."
    body = tag("body", tag("h1", title), *sections, tag("footer", footer), *scripts)
    return "<!doctype html>" + tag("html", tag("head", *head), body, lang="en")


def _today(contents: Contents) -> Iterator[Html]:
    today = contents.today
    if today is None:
        return
    notes = [tag("p", note) for note in today.notes]
    if today.solution is None:
        yield section("Today against the plan", *notes)
        return
    moved = analysis.moved_clients(named_plan(today.solution), contents.named_plan)
    changes = _changes(today.solution, contents.plan, (TODAY, "Plan"))
    yield section("Today against the plan", *notes, *changes)
    if len(moved):
        yield section("Clients that move", html_table(moved.dropna(axis=1, how="all")))


def _scenarios(contents: Contents) -> Iterator[Html]:
    yield section("Key figures", *_kpi_tables(contents))
    if len(contents.results) > 1:
        grid = analysis.dc_grid(contents.plans)
        grid.index = pd.Index(site_names(contents.plan.network, "dcs", list(grid.index)), name="dc")
        unit = contents.plan.network.settings.unit
        yield section("DCs in each plan", chart(plots.dc_grid(grid, unit=unit)))
    for scenario in contents.project.scenarios:
        edits = tag("ul", *(tag("li", str(edit)) for edit in scenario.edits))
        yield section(f"Scenario: {scenario.name}", edits, *_outcome(scenario, contents))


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
    if before.written_off or after.written_off:
        measure += ", with one-off costs written off"
    said = [f"{measure}: {spend}, {unmet}." if unmet else f"{measure}: {spend}."]
    opened, closed = analysis.dc_changes(before, after)
    sizes = chosen_sizes(after)
    for verb, dcs in (
        ("Opens", opened),
        ("Closes", closed),
        ("Resizes", list(analysis.size_changes(before, after))),
    ):
        called = site_names(after.network, "dcs", dcs)
        listed = [sized(name, sizes.get(dc, "")) for dc, name in zip(dcs, called, strict=True)]
        if listed:
            said.append(f"{verb} {listing(listed, MOST_DCS_LISTED)}.")
    return [
        tag("p", " ".join(said)),
        chart(plots.waterfall(before, after, names)),
        chart(plots.change_map(after, before), height=460),
    ]


def _findings(contents: Contents) -> Iterator[Html]:
    plan = contents.plan
    for name, table in contents.project.findings.items():
        said = [
            table.attrs.get("about", ""),
            finding_sentence(name, table, plan),
            finding_caveat(table, plan),
        ]
        if figures := finding_figures(name, table, plan):
            parts = [chart(figure, height=340) for figure in figures]
        else:
            parts = [html_table(finding_table(named_table(table, plan.network)))]
        yield section(finding_title(name, plan), tag("p", " ".join(said)), *parts)
