"""One HTML file that opens offline and prints well."""

import json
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
PLANS_ACROSS = 5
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
        Html(
            f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        ),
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
    dcs = f"{len(plan.open_dcs):,} of {len(plan.network.dcs):,} DCs open"
    facts = " and ".join(filter(None, [dcs, unmet_in(plan)]))
    yield tag("p", f"{spend_label(plan)} {cost}, with {facts}.", css="lead")
    yield tag("p", f"{analysis.quality(contents.result)} {contents.result.message}".rstrip())
    yield _chart(plots.network_map(plan.network, plan), 520)
    yield _section("Where the money goes", _chart(plots.cost_breakdown(plan)))
    table = dc_table(plan)[plan.is_open].sort_values("throughput", ascending=False)
    columns = ["id", "throughput", "clients", "mean_distance", "fixed_cost", "total_cost"]
    yield _section("Open DCs", _table(table[columns].dropna(axis=1, how="all")))
    if plan.network.plants:
        yield _section("Plants", _chart(plots.plant_utilisation(plan)))
    yield _section(
        "Service", _chart(plots.reach_curve(plan), 280), _chart(plots.cost_to_serve(plan), 280)
    )


def _today(contents: Contents) -> Iterator[Html]:
    if (today := contents.today) is None:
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
    (_, base), *others = contents.results.items()
    tables = [
        kpi_table({BASE: base} | dict(others[first : first + PLANS_ACROSS - 1]))
        for first in range(0, max(len(others), 1), PLANS_ACROSS - 1)
    ]
    yield _section("Key figures", *tables)
    if others:
        grid = plots.dc_grid(
            analysis.dc_grid(contents.plans), unit=contents.plan.network.settings.unit
        )
        yield _section("DCs in each plan", _chart(grid))
    for scenario in contents.project.scenarios:
        parts = [tag("ul", *(tag("li", str(edit)) for edit in scenario.edits))]
        if (result := contents.results.get(scenario.name)) is None:
            misfits = scenario.fit(contents.project.network)[1].values()
            parts.append(tag("p", " ".join(["It is not solved.", *misfits])))
        elif (plan := result.solution) is None:
            parts.append(tag("p", f"{analysis.quality(result)} {result.message}"))
        else:
            parts += _changes(contents.plan, plan, (BASE, scenario.name))
        yield _section(f"Scenario: {scenario.name}", *parts)


def _changes(before: Solution, after: Solution, names: tuple[str, str]) -> list[Html]:
    measure = "Spend" if before.unmet.any() or after.unmet.any() else "Cost"
    said = [f"{measure}: {', '.join(filter(None, plan_difference(after, before)))}."]
    for verb, ids in zip(("Opens", "Closes"), analysis.dc_changes(before, after), strict=True):
        said += [f"{verb} {listing(ids, 20)}."] * bool(ids)
    figures = (
        _chart(plots.waterfall(before, after, names)),
        _chart(plots.change_map(after, before), 460),
    )
    return [tag("p", " ".join(said)), *figures]


def _findings(contents: Contents) -> Iterator[Html]:
    unit = contents.plan.network.settings.unit
    for name, table in contents.project.findings.items():
        parts = [_chart(figure, 340) for figure in finding_figures(name, table, contents.plan)]
        said = [
            table.attrs.get("about", ""),
            regret_sentence(table, unit) if name == "robustness" else "",
            finding_caveat(table, contents.plan),
        ]
        about = tag("p", " ".join(said))
        parts = parts or [_table(finding_table(table))]
        yield _section(finding_title(name, contents.plan), about, *parts)


def _section(title: str, *parts: Html) -> Html:
    return tag("section", tag("h2", title), *parts)


def _chart(figure: Figure, height: int = 300) -> Html:
    """The figure is in an attribute, where escaping keeps any text in it from becoming markup."""
    figure.update_layout(width=WIDTH, height=figure.layout.height or height, autosize=False)
    return tag("div", css="chart", **{"data-figure-json": figure.to_json()})


def _table(table: pd.DataFrame) -> Html:
    def cell(value: object) -> Html:
        if isinstance(value, bool):
            return tag("td", "yes" if value else "no")
        if isinstance(value, int | float):
            return tag("td", "" if value != value else rounded(value), css="number")
        return tag("td", str(value))

    titles = [
        tag("th", _title(str(name)), css="number" * (cells.dtype.kind in "fi"))
        for name, cells in table.items()
    ]
    rows = [tag("tr", *map(cell, row)) for row in table.head(MOST_ROWS).itertuples(index=False)]
    more = f"The first {MOST_ROWS} of {len(table):,} rows. The workbook has them all."
    caption = [tag("caption", more)] * (len(table) > MOST_ROWS)
    return tag("table", *caption, tag("thead", tag("tr", *titles)), tag("tbody", *rows))


def _title(column: str) -> str:
    return column.replace("_", " ").capitalize().replace("Dc", "DC")
