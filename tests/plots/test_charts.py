import dataclasses
import html
import threading

import numpy as np
import pandas as pd
import pytest

from tests.support.worked_plan import plan_of, worked_network, worked_plan
from tuflp_core import plots
from tuflp_core.analysis.comparisons.methods import Run, compare_methods, comparison_table
from tuflp_core.io import read
from tuflp_core.model import Clients, Settings
from tuflp_core.model.progress import trace_table
from tuflp_core.solvers import solve

NAN = float("nan")


def plan_figures(plan, dark=False):
    charts = (plots.sankey, plots.cost_breakdown, plots.plant_utilisation)
    maps = [plots.network_map(plan.network, shown, dark=dark) for shown in (plan, None)]
    return maps + [chart(plan, dark=dark) for chart in charts]


def strings(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple | np.ndarray):
        for item in value.values() if isinstance(value, dict) else value:
            yield from strings(item)


def series(figure):
    return {trace.name: trace for trace in figure.data}


def test_users_text_stays_text_in_every_figure():
    text, network = "<i>$a$%{x}&lt;", worked_network()
    changes = {
        name: dataclasses.replace(
            getattr(network, name), ids=[text + end for end in "123"], extra={text: [text] * 3}
        )
        for name in ("plants", "dcs", "clients")
    }
    settings = Settings(inbound_rate=1, outbound_rate=2, currency=text, unit=text)
    figures = plan_figures(worked_plan(settings=settings, **changes))
    figures.append(plots.convergence(trace_table([(1, 0, 2, 1, 1, NAN)]), currency=text))
    for figure in figures:
        shown = " ".join(strings(figure.to_dict()))
        assert text in html.unescape(shown)
        assert not any(markup in shown for markup in ("<i>", "$", "%{x}"))


def test_sankey_links_are_the_lanes_totals():
    diagram = plots.sankey(worked_plan()).data[0]
    names, link = diagram.node.label, diagram.link
    ends = zip(link.source, link.target, link.value, strict=True)
    assert {(names[a], names[b]): value for a, b, value in ends} == {
        ("full", "007"): 6,
        ("unlimited", "7"): 9,
        ("007", "split"): 6,
        ("7", "split"): 4,
        ("7", "whole"): 5,
    }


def test_sankey_keeps_a_dc_and_a_client_of_one_name_apart():
    clients = dataclasses.replace(worked_network().clients, ids=["007", "7", "x"])
    assert plots.sankey(worked_plan(clients=clients)).data[0].node.label.count("007") == 2


def test_cost_bars_are_the_parts():
    figure = plots.cost_breakdown(worked_plan())
    assert figure.data[0].x == (150, 33, 150, 3, 118)
    assert figure.layout.xaxis.title.text == "Cost (USD)"


def test_utilisation_tells_full_from_unlimited_from_shut():
    figure = plots.plant_utilisation(worked_plan())
    words = dict(zip(figure.layout.yaxis.ticktext, figure.data[0].text, strict=True))
    assert words == {"unlimited": "no limit", "full": "<b>100% · full</b>", "shut": "no capacity"}


def test_nearly_full_plant_is_not_called_full():
    plants = dataclasses.replace(worked_network().plants, capacity=[6.001, np.inf, 0])
    assert plots.plant_utilisation(worked_plan(plants=plants)).data[0].text[1] == "&gt;99%"


def test_nothing_to_draw_is_said_in_words():
    network = worked_network(clients=Clients(ids=["a"], demand=0, location=(0, 0)))
    plan = plan_of(network, [False] * 3, [])
    empty = [
        plots.sankey(plan),
        plots.cost_breakdown(plan),
        plots.convergence(trace_table([])),
        plots.comparison(comparison_table([])),
    ]
    assert all(not figure.data and figure.layout.annotations[0].text for figure in empty)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_every_solvable_case_can_be_drawn(cases):
    expected = pd.read_csv(cases / "expected.csv").query("exit_code == 0")
    assert len(expected)
    for folder, cost in zip(expected["folder"], expected["cost"], strict=True):
        result = solve(read(cases / folder), "grasp")
        network, _, flows, costs, _ = plan_figures(result.solution, dark=True)
        drawn = series(network).get("Open DC")
        assert len(drawn.x if drawn else ()) == len(result.solution.open_dcs)
        assert bool(flows.data) == result.solution.quantity.any()
        spend = sum(sum(bars.x) for bars in costs.data)
        assert spend + result.solution.penalty == pytest.approx(cost)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("rate", "text"), [(1e-9, "1.5e-07"), (1e14, "15,000,000,000,000,000")])
def test_tiny_and_huge_costs_keep_their_digits(rate, text):
    plan = worked_plan(settings=Settings(inbound_rate=rate, outbound_rate=rate))
    assert plots.cost_breakdown(plan).data[0].text[2].startswith(text)


def test_million_rows_are_thinned_but_keep_every_step():
    rows = 1_000_000
    improved = 1000 + np.random.default_rng(0).gamma(4, 20, rows)
    best, bound = np.minimum.accumulate(improved), 900.0 + np.arange(rows) // 99_991
    costs = {"constructed": 5 * improved, "improved": improved, "best": best, "bound": bound}
    figure = plots.convergence(pd.DataFrame({"iteration": np.arange(rows), "seconds": 0, **costs}))
    for name, values in (("Best plan", best), ("Lower bound", bound)):
        line = series(figure)[name]
        redrawn = line.y[np.searchsorted(line.x, np.arange(rows), "right") - 1]
        assert (redrawn == values).all()
    assert len(figure.to_json()) < 200_000


def test_bound_that_rises_in_every_row_is_thinned_and_stays_valid():
    bound = np.linspace(0, 99, 100_000)
    trace = trace_table([(0, 0, NAN, NAN, 100, NAN)]).loc[[0] * len(bound)]
    line = series(plots.convergence(trace.assign(seconds=bound, bound=bound)))["Lower bound"]
    assert len(line.x) < 4000
    assert (line.y == line.x).all()
    assert line.y[-1] == 99


@pytest.mark.parametrize(("constructed", "panel"), [(104, None), (900, "y2")])
def test_far_higher_constructed_costs_get_their_own_panel(constructed, panel):
    trace = trace_table(
        [(1, 0.1, constructed, 102, 102, NAN), (2, 0.2, constructed, 100, 100, NAN)]
    )
    figure = plots.convergence(trace)
    low, high = figure.layout.yaxis.range
    assert series(figure)["Constructed"].yaxis == panel
    assert 95 < low < 100 < 102 < high < 110


def test_rough_first_bound_is_off_the_chart_and_a_close_one_is_on_it():
    rows = [(0, 0, NAN, NAN, NAN, 40), (1, 1, 100, 100, 100, 40), (1, 2, NAN, NAN, 100, 98.5)]
    trace = trace_table([*rows, (2, 3, 100, 100, 100, 98.5), (2, 4, NAN, NAN, 100, 100)])
    assert 97 < plots.convergence(trace).layout.yaxis.range[0] < 98.5


@pytest.mark.parametrize(
    ("ending", "verdict"),
    [({"status": "unknown", "solution": None}, "stopped"), ({}, "stopped, gap not known")],
)
def test_method_that_the_user_stopped_says_so(monkeypatch, ending, verdict):
    stop = threading.Event()

    def stopped_at_once(*arguments, **options):
        result = solve(*arguments, **options)
        stop.set()
        return dataclasses.replace(result, **ending)

    monkeypatch.setattr("tuflp_core.solvers.solve", stopped_at_once)
    figure = plots.comparison(compare_methods(worked_network(), stop=stop))
    verdicts = [html.unescape(text).strip() for text in figure.data[1].text]
    assert verdicts == [verdict] + ["skipped"] * 5


def test_legend_is_at_the_foot_away_from_the_toolbar():
    legend = plots.convergence(trace_table([(1, 1, 9, 8, 8, 7)])).layout.legend
    assert (legend.yref, legend.y, legend.yanchor) == ("container", 0, "bottom")


def test_search_without_iterations_is_drawn_over_time():
    figure = plots.convergence(trace_table([(0, 0.5, NAN, NAN, 9, 1), (0, 2, NAN, NAN, 8, 8)]))
    assert figure.layout.xaxis.title.text == "Seconds"
    assert set(series(figure)) == {"Best plan", "Lower bound"}


def test_comparison_puts_plans_and_bounds_on_either_side_of_the_optimum():
    runs = [
        Run("GRASP", "feasible", 125, seconds=0.01),
        Run("MILP", "optimal", 100, 100, seconds=2),
        Run("Weak LP", "bound", 60, 60, seconds=0),
        Run("Strong LP", "skipped"),
    ]
    figure = plots.comparison(comparison_table(runs))
    assert figure.data[0].x.tolist() == pytest.approx([20, 0, -40, 0])
    verdicts = [html.unescape(text).strip() for text in figure.data[1].text]
    assert verdicts == ["20% above", "proven optimal", "40% below", "skipped"]
    assert figure.layout.xaxis.title.text == "Gap to the proven optimum"
