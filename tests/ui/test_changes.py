"""Changes to a loaded network: rules, remedies, undo, and the work that follows a solve."""

import dataclasses

import numpy as np
import pytest

from tests.support.worked_plan import ruled_plan
from tests.ui.driving import load_and_solve, opened, press, words
from tuflp_ui import rule_wording, shell
from tuflp_ui.panels.solving import advice
from tuflp_ui.state.work.draft import Window


def changed(loaded, **settings):
    loaded.change(loaded.network.with_settings(**settings), "A change.")
    assert loaded.job.wait(60)
    return loaded


def with_columns(network, table, **columns):
    return network.replace(**{table: dataclasses.replace(getattr(network, table), **columns)})


def advised(network, **options):
    loaded = load_and_solve(network, **options)
    assert loaded.follow_up(advice.advise).wait(60)
    return loaded


def test_rules_in_force_are_worded_and_a_limit_of_zero_is_one_of_them():
    network = ruled_plan().network.with_settings(max_dcs=0, direct_rate=None, single_source=True)
    assert rule_wording.in_force(network) == [
        "at most 0 DCs",
        "one DC for each client",
        "unmet demand at 70 USD per unit",
        "DC capacities",
        "plant fixed costs",
        "2 products",
    ]


def test_undo_brings_back_each_earlier_network_with_its_answer(two_dcs):
    loaded = load_and_solve(two_dcs)
    first = loaded.solved
    assert changed(changed(loaded, min_dcs=2), max_dcs=1).solved is None
    loaded.undo()
    assert loaded.solved.result.cost == 35
    assert loaded.draft.settings["max_dcs"] is None
    loaded.undo()
    assert loaded.network == two_dcs
    assert loaded.solved == first
    assert len(loaded.history) == 0


def test_a_change_keeps_unapplied_edits_and_they_keep_the_change(two_dcs):
    loaded = load_and_solve(two_dcs)
    Window(loaded.draft, "dcs", np.arange(2)).write({"edited_rows": {1: {"fixed_cost": 2}}})
    loaded.draft.settings |= {"currency": "COP", "min_dcs": 1}
    assert changed(loaded, min_dcs=2).solved.result.cost == 35
    loaded.apply_edits()
    assert loaded.job.wait(60)
    assert loaded.solved.result.cost == 10 + 2 + 2 + 3
    assert loaded.network.settings.currency == "COP"
    loaded.undo()
    assert list(loaded.draft.tables["dcs"]["fixed_cost"]) == [10, 20]


def test_advice_that_a_change_cut_short_is_asked_for_again(two_dcs, monkeypatch):
    loaded = load_and_solve(two_dcs.with_settings(max_dcs=0))
    with monkeypatch.context() as patch:
        patch.setattr(advice, "advise", lambda network, stop: stop.wait(60))
        cut_short = loaded.follow_up(advice.advise)
        changed(loaded, max_dcs=1).undo()
        assert cut_short.stop_requested.is_set()
        assert cut_short.wait(60)
    assert loaded.follow_up(advice.advise).wait(60)
    assert loaded.follow_up(advice.advise).value.remedies[0].settings == {"max_dcs": 1}


@pytest.mark.slow
@pytest.mark.parametrize("page", [shell.PLAN, shell.SOLVE])
def test_a_rule_is_applied_from_the_menu(two_dcs, page):
    loaded = load_and_solve(
        two_dcs.with_settings(co2_price=0.1 + 0.2)
    )  # more digits than its field shows
    app = opened(loaded, page)
    app.text_input(key=f"rules_menu_{loaded.version}_min_dcs").set_value("2")
    press(app, "Apply the rules")
    assert loaded.solved.result.cost == 35
    assert loaded.history[-1].change == "Fewest DCs: 2 (was no limit)."


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "typed", "reason"),
    [
        ("max_distance", "100", "no lane has a distance"),
        ("unmet_cost", "1,500", "&quot;1,500&quot; is not a number"),
        ("unmet_cost", "nan", "0 or more"),
        ("max_dcs", "1.5", "Enter a whole number"),
    ],
)
def test_a_wrong_rule_is_refused_and_changes_nothing(two_dcs, name, typed, reason):
    loaded = load_and_solve(two_dcs)
    app = opened(loaded)
    app.text_input(key=f"rules_menu_{loaded.version}_{name}").set_value(typed)
    next(button for button in app.button if button.label == "Apply the rules").click().run()
    assert reason in words(app)
    assert loaded.network is two_dcs


@pytest.mark.slow
def test_the_unmet_run_gives_a_plan_even_after_the_classic_method(two_dcs):
    loaded = advised(two_dcs.with_status({"North": "closed", "South": "closed"}), method="classic")
    opened(loaded).button(key=f"remedy_{loaded.version}_unmet").click().run()
    assert loaded.job.wait(60)
    app = opened(loaded)
    for tab in ("Map", "Flows", "Costs", "DCs", "Tables", "Unmet"):
        app.session_state.plan_tab = tab
        assert "<dt>Unmet demand</dt><dd><span>5</span>" in words(app.run())
    assert list(app.dataframe[0].value["id"]) == ["NA", "007"]


def test_a_failed_search_for_remedies_keeps_the_cause(two_dcs, monkeypatch):
    monkeypatch.setattr(advice, "advise", lambda *arguments, **options: 1 / 0)
    shown = words(opened(advised(two_dcs.with_settings(min_dcs=3))))
    assert "“Fewest DCs” is 3" in shown
    assert "ZeroDivisionError" in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("current", "settings", "expected"),
    [
        (["North", "North"], {}, ["<span>39</span>", "Saving</dt><dd><span>6</span>", "15.4%"]),
        (["South", "South"], {"min_dcs": 2}, ["Extra cost</dt><dd><span>2</span>", "DCs” is 2"]),
    ],
)
def test_todays_cost_stands_beside_the_plans(two_dcs, current, settings, expected):
    loaded = load_and_solve(
        with_columns(two_dcs, "clients", current_dc=current).with_settings(**settings)
    )
    assert loaded.today().wait(60)
    shown = words(opened(loaded))
    assert [part for part in expected if part not in shown] == []


def test_co2_says_which_legs_it_leaves_out():
    app = opened(load_and_solve(ruled_plan(unmet_cost=1000).network))
    app.session_state.plan_tab = "CO2"
    shown = words(app.run())
    assert "CO2, some legs" in shown
    assert "for lack of a factor under Rules: inbound." in shown
