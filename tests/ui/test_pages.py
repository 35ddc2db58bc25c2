"""States that are slow or hard to bring about in a browser."""

from dataclasses import replace

import pytest

from tests.support.worked_plan import plan_of
from tests.ui.driving import load_and_solve, opened, press, words
from tuflp_core.solvers import Options, solve
from tuflp_ui import shell
from tuflp_ui.state.background import jobs
from tuflp_ui.state.work.loaded_network import LoadedNetwork


@pytest.mark.parametrize("page", [shell.PLAN, shell.SOLVE])
def test_a_failed_solve_shows_its_message_and_a_way_on(two_dcs, monkeypatch, page):
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "solve", lambda *arguments, **options: 1 / 0)
        app = opened(load_and_solve(two_dcs), page)
    assert "ZeroDivisionError" in words(app)
    assert "Proven optimal" in words(press(app, "Solve with Auto"))


def test_no_plan_in_time_offers_more_time(two_dcs, monkeypatch):
    timed_out = {"status": "unknown", "stopped_by": "time_limit", "message": "Too slow."}
    nothing = replace(solve(two_dcs, "grasp"), solution=None, **timed_out)
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "solve", lambda *arguments, **options: nothing)
        app = opened(load_and_solve(two_dcs, time_limit=5))
    assert "Too slow." in words(app)
    assert "Proven optimal" in words(press(app, "Solve for longer"))
    assert app.session_state.workspace.loaded.options.time_limit > 5


def test_a_plan_without_a_bound_is_not_called_optimal_until_it_is_proven(two_dcs):
    app = opened(load_and_solve(two_dcs, method="classic"))
    assert "optimal" not in words(app)
    assert "Proven optimal" in words(press(app, "Improve and prove"))


def test_a_heuristic_plan_is_measured_against_an_earlier_proof(two_dcs):
    loaded = load_and_solve(two_dcs)
    loaded.solve(Options(method="classic", alpha=0))  # greedily North, then South: 35 against 33
    assert loaded.job.wait(60)
    assert "is 5.8% cheaper" in words(opened(loaded))


def test_the_alternatives_say_what_they_add_and_change(two_dcs, monkeypatch):
    both = plan_of(two_dcs, [True, True], [(-1, 0, 0, 2), (-1, 1, 1, 3)])  # 35, against 33
    result = replace(solve(two_dcs), runners_up=[both])
    monkeypatch.setattr(jobs, "solve", lambda *arguments, **options: result)
    app = opened(load_and_solve(two_dcs))
    app.session_state.plan_tab = "Alternatives"
    shown = words(app.run())
    assert "<td>+2</td><td>+6.1%</td><td>2</td>" in shown
    assert 'tuflp-opens"><li title="North">' in shown


def test_first_use_compilation_is_announced(two_dcs, monkeypatch, gate):
    monkeypatch.setattr(jobs, "compile_kernels", lambda on_compile: (on_compile(), gate.wait()))
    loaded = LoadedNetwork(two_dcs)
    loaded.solve(Options(method="grasp"))
    assert "Compiling the solver" in words(opened(loaded))
    gate.set()
    assert loaded.job.wait(60)


def test_a_result_says_when_the_options_have_changed(two_dcs):
    app = opened(load_and_solve(two_dcs), shell.SOLVE)
    assert "other options" not in words(app)
    assert "other options" in words(app.number_input(key="alpha").set_value(0.5).run())


@pytest.mark.parametrize(
    ("method", "key", "value"),
    [("classic", "draw", "uniform"), ("classic", "score", "unit"), ("milp", "formulation", "weak")],
)
def test_a_methods_own_option_reaches_the_solver(two_dcs, method, key, value):
    app = opened(load_and_solve(two_dcs, method="grasp"), shell.SOLVE)
    app.selectbox(key="method").set_value(method).run()
    app.selectbox(key=key).set_value(value).run()
    loaded = press(app, "Solve").session_state.workspace.loaded
    assert loaded.solved.options == Options(method=method, **{key: value})


def test_a_range_the_wrong_way_round_leaves_the_network(two_dcs):
    app = opened(load_and_solve(two_dcs, method="grasp"), shell.NETWORK)
    app.number_input(key="geo_demand_low").set_value(5000).run()
    assert "could not be made" in words(
        next(b for b in app.button if "Generate" in b.label).click().run()
    )
    assert app.session_state.workspace.loaded.network is two_dcs
