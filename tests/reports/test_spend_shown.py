"""Charts, the report and the terminal's words. The figures are those of `short_network`."""

import html
import re
from dataclasses import replace

import pytest

from tests.support.short_networks import short_network, short_plan
from tests.support.worked_plan import result_of
from tuflp_core import analysis, plots, read, solve
from tuflp_core.cli import prose
from tuflp_core.cli.running import Watch
from tuflp_core.model import Progress
from tuflp_core.model.progress import trace_table
from tuflp_core.reports import findings, page, report_bytes
from tuflp_core.reports.kpis import kpi_table

REASON = "The costs span too many digits for a proof."


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def notes(figure):
    return {note.y: note.text for note in figure.layout.annotations}


@pytest.fixture(autouse=True)
def _without_plotly_script(monkeypatch):
    monkeypatch.setattr(page, "get_plotlyjs", str)


@pytest.fixture(scope="module")
def result():
    return solve(short_network(1000))


@pytest.mark.parametrize(
    ("today", "plan", "sentence"),
    [
        ("dear", "big", "costs 29, with 2 t unmet. This plan saves 1 (3.4%)."),
        ("big", "small", "This plan spends 18 (64.3%) less, with 3 t more unmet."),
        ("small", "big", "This plan spends 18 (180.0%) more, with 3 t less unmet."),
    ],
)
def test_the_terminal_calls_it_a_saving_only_if_as_much_is_delivered(today, plan, sentence):
    as_it_is = analysis.Today(result_of(short_plan(today)), ())
    assert prose.describe_saving(as_it_is, short_plan(plan)).endswith(sentence)


def test_the_terminal_leads_with_spend():
    said = " ".join(prose.describe_result(result_of(short_plan("big", 1000))).split())
    assert said.startswith("Spend 28 DC fixed costs 20 Outbound transport 8 Penalty on unmet 2,000")


def test_the_progress_line_has_the_gap_in_spend():
    watch, row = Watch(None), Progress(0, 0, 0, 0, best=2e12 + 28, bound=2e12 + 21)
    row.spend, row.unmet = 28, 2
    watch.note(row)
    assert watch._figures() == "spend 28  unmet 2  gap 25.00%"


def test_key_figures_have_unmet_demand_under_spend_and_no_penalty():
    small = short_plan("small")
    results = {"a": result_of(short_plan("big")), "b": result_of(small, "feasible", small.cost - 1)}
    said = words(kpi_table(results))
    assert "Spend 28 10 −18 (−64.3%)" in said
    assert "Unmet demand (t) 2 5 +3" in said
    assert "Gap 10%" in said
    assert ",000" not in said


def test_charts_of_a_plan_leave_the_penalty_out():
    big, small = short_plan("big"), short_plan("small")
    assert list(plots.cost_breakdown(big).data[0].x) == [20, 8]
    served = plots.cost_to_serve(big).data[0]
    assert (served.x[-1], served.y[-1]) == (0.8, 3.5)
    bridge = plots.waterfall(big, small)
    assert list(bridge.data[0].x) == [-15, -3, -18]
    assert notes(bridge) == {2: "3 t more unmet"}


def test_convergence_ends_at_the_spend():
    rows = [
        Progress(n, n, 2e12 + 40, 2e12 + best, 2e12 + best, 0) for n, best in [(1, 29), (2, 28)]
    ]
    lines = {each.name: each.y for each in plots.convergence(trace_table(rows), penalty=2e12).data}
    assert (lines["Best plan"][0], lines["Best plan"][-1], lines["Lower bound"][-1]) == (29, 28, 0)


def test_charts_of_findings_have_unmet_demand_beside_spend(result):
    bars = plots.dc_values(analysis.dc_values(result), unit="t")
    assert (list(bars.data[0].x), notes(bars)) == ([1, 1, -18], {2: "3 t more unmet"})
    network = result.solution.network
    spend, unmet = plots.sweep_curve(
        analysis.sweep(network, {"dc_count": [0, 1, 2]}), network.settings
    ).data
    assert (list(spend.y), list(unmet.y)) == ([0, 28, 35], [10, 2, 0])


def test_a_table_is_shown_in_spend_only_where_demand_goes_unmet(result, two_dcs):
    short = findings.finding_table(analysis.capacity_values(result))
    assert {"extra_spend", "extra_unmet"} <= set(short)
    assert "saving" not in short
    served = findings.finding_table(analysis.dc_values(solve(two_dcs)))
    assert "extra_cost" in served
    assert "extra_spend" not in served


def test_findings_that_were_stored_without_spend_are_drawn_with_a_warning(result):
    network = result.solution.network
    tables = {
        "dc_values": analysis.dc_values(result),
        "capacity_values": analysis.capacity_values(result),
        "losses": analysis.losses(result),
        "tornado": analysis.tornado(result),
        "robustness": analysis.robustness(result, 2),
        "sweep_dc_count": analysis.sweep(network, {"dc_count": [1, 2]}),
    }
    newer = re.compile("spend|penalty|_unmet|_factor")
    stored = {
        name: table.drop(columns=list(filter(newer.search, table.columns)))
        for name, table in tables.items()
    }
    project = analysis.Project(network, results={"Base": result}, findings=stored)
    assert report_bytes(project).decode().count("may include the penalty") == len(stored)
    assert list(plots.dc_values(stored["dc_values"]).data[0].x) == [1, 1, 3000 - 18]


def test_the_report_leads_with_spend_and_says_why_there_is_no_proof(result):
    unproven = replace(result, status="feasible", stopped_by="precision", message=REASON)
    scenario = analysis.Scenario("Small", [analysis.Edit("dcs.status", to="open", among=["small"])])
    project = analysis.Project(result.solution.network, [scenario], {"Base": unproven}).solved()
    said = words(report_bytes(project).decode())
    assert "Spend 28, with 1 of 3 DCs open and 2 t unmet." in said
    assert "Spend: −18 (−64.3%), with 3 t more unmet." in said
    assert REASON in said


def test_today_is_not_called_optimal_and_its_breach_is_in_the_table(cases):
    network = read(cases / "faults" / "today-breach-with-unmet-cost")
    table = kpi_table({"Today": analysis.today(network).result, "Base": solve(network)})
    assert table.count("Proven optimal") == 1
    assert table.index("breaks a rule") < table.index("Proven optimal")
