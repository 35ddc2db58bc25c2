"""The pages, for a network with existing sites, sizes, rates, a service rule and names."""

import dataclasses

import numpy as np
import pytest

from tests.reports.test_spend_shown import words as plain
from tests.ui.driving import load_and_solve, opened, press, words
from tuflp_core.analysis import Edit, advise
from tuflp_core.model import Clients, Dcs, Lanes, Network, Rates, Settings, Sizes
from tuflp_ui import shell
from tuflp_ui.state.work.classroom_session import OWN
from tuflp_ui.state.work.draft import Window

pytestmark = pytest.mark.slow


def study(**settings):
    """Two clients need 10 each, and a van takes 5 for 1 a km.

    Old is 10 km from both, and today costs 100 + 40. New is 1 and 4 km away: at its large size it
    costs 50 + 10 to run, and 30 + 70 to open, with 20 to close Old. Its small size holds only 10.
    """
    return Network(
        dcs=Dcs(
            ids=["D1", "D2"],
            name=["Old <b>one</b>", "**New**"],
            fixed_cost=[100, 0],
            existing=[True, False],
            opening_cost=[0, 30],
            closing_cost=[20, 0],
        ),
        clients=Clients(ids=["C1", "C2"], name=["Inn", "Mart"], demand=[10, 10]),
        outbound=Lanes(origin=[0, 0, 1, 1], destination=[0, 1, 0, 1], distance=[10, 10, 1, 4]),
        rates=Rates(leg=["outbound"], mode="van", load=5, per_distance=1),
        sizes=Sizes(
            dc=[1, 1],
            size=["small", "large"],
            capacity=[10, 20],
            fixed_cost=[40, 50],
            opening_cost=[0, 70],
        ),
        settings=Settings(**settings),
    )


def costed(network):
    loaded = load_and_solve(network)
    assert loaded.today().wait(60)
    return loaded


def shown(app):
    return plain(words(app))


def click(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception
    return app


def test_the_card_weighs_the_saving_against_the_one_off_cost():
    app = opened(costed(study(write_off_periods=4, service_distance=2, service_share=0.4)))
    for expected in (
        "Total cost 90 60 to run, and 30 to write the one-off cost off over 4 periods.",
        "cost 140 Saving each period 80 57.1% One-off cost 120 Payback 1.5 periods",
        "Demand within 2 km 50.0% 40% needed **New** · large Opens **New** Closes Old",
        "Running cost 60 67% One-off costs written off 30 33%",
    ):
        assert expected in shown(app)
    assert "long run" not in shown(app)
    assert "<b>one" not in words(app)

    app.session_state.plan_tab = "Changes"
    assert "**New** DC Opens large 100 Old" in shown(app.run())
    assert "DC Closes 20 In all 120" in shown(app)


def test_tables_show_names_modes_and_shipments_and_downloads_keep_ids():
    loaded = costed(study(write_off_periods=4))
    app = opened(loaded)
    app.session_state.plan_tab = "Tables"
    app.session_state.plan_table = "lanes"
    lanes = app.run().dataframe[0].value
    assert lanes[["from", "to", "mode", "shipments"]].to_numpy().tolist() == [
        ["**New**", "Inn", "van", 2],
        ["**New**", "Mart", "van", 2],
    ]
    assert list(loaded.solved.tables["lanes"]["to"]) == ["C1", "C2"]


def test_one_off_costs_that_had_no_part_are_counted_from_the_warning():
    loaded = costed(study())
    app = opened(loaded)
    assert "Total cost 60" in shown(app)
    assert "had no part in the choice" in shown(app)
    app.text_input(key=f"write_off_{loaded.version}_write_off_periods").set_value("0")
    assert "more than 0" in shown(click(app, "Count them"))
    app.text_input(key=f"write_off_{loaded.version}_write_off_periods").set_value("1")
    after = shown(press(app, "Count them"))
    assert "Total cost 140" in after  # to move would cost 60 + 120
    assert "had no part in the choice" not in after


def test_a_forced_move_that_saves_nothing_never_pays_back():
    network = study(write_off_periods=4).with_status({"D1": "open", "D2": "open"})
    # New, small, serves Inn: 100 + 40 + 2 + 20 to run.
    assert "Extra cost each period 22 15.7% One-off cost 30 Payback never" in shown(
        opened(costed(network))
    )


def test_a_share_is_set_as_a_percentage_and_needs_its_distance():
    loaded = load_and_solve(study(write_off_periods=1))
    app = opened(loaded)
    app.text_input(key=f"rules_menu_{loaded.version}_service_share").set_value("50")
    assert "Service share: a share needs a distance" in shown(click(app, "Apply the rules"))
    app.text_input(key=f"rules_menu_{loaded.version}_service_distance").set_value("2")
    assert "50% of demand within 2 km" in shown(press(app, "Apply the rules"))
    assert loaded.solved.result.cost == 60 + 120
    assert app.text_input(key=f"rules_menu_{loaded.version}_service_share").value == "50%"


def test_causes_and_remedies_name_fields_and_no_keys():
    loaded = load_and_solve(study(service_distance=2, service_share=0.5, max_openings=0))
    assert loaded.follow_up(advise).wait(60)
    app = opened(loaded)
    remedies = [button for button in app.button if (button.key or "").startswith("remedy")]
    assert "_" not in shown(app).rpartition("No plan can")[2].partition("Rules")[0]
    assert not any("_" in remedy.label for remedy in remedies)
    next(each for each in remedies if "“Most DCs to open” from 0 to 1" in each.label).click().run()
    assert loaded.job.wait(60)
    assert loaded.solved.result.cost == 60
    assert loaded.history[-1].change == "Raise “Most DCs to open” from 0 to 1."


def test_a_truck_rate_that_loses_its_load_is_warned_of_until_that_is_undone():
    loaded = load_and_solve(study(write_off_periods=4))
    assert loaded.cautions == []
    Window(loaded.draft, "rates", np.arange(1)).write({"edited_rows": {0: {"load": None}}})
    loaded.apply_edits()
    assert loaded.job.wait(60)
    app = opened(loaded)
    assert "every single unit pays it" in shown(app)
    assert loaded.cautions[0].startswith('Rates, row 2, column "per_distance": ')
    assert "every single unit pays it" not in shown(press(app, "Undo"))


def test_a_method_that_does_not_know_a_rule_says_so_before_it_is_run():
    app = opened(load_and_solve(study()), shell.SOLVE)
    app.selectbox(key="method").set_value("classic").run()
    assert "Classic GRASP cannot honour" in shown(app)
    assert next(button for button in app.button if button.label == "Solve").disabled


def form_for(app, target):
    version = app.session_state.workspace.loaded.scenario_set.version
    app.selectbox(key=f"edit_{version}_what").set_value(target).run()
    return f"edit_{version}_{target}"


def test_each_kind_of_new_target_has_a_form():
    network = study(write_off_periods=4)
    app = opened(load_and_solve(network), shell.SCENARIOS)
    targets = ["rates.load", "sizes.capacity", "dcs.existing", "clients.load", "max_changes"]
    for target in targets:
        key = form_for(app, target)
        assert not app.exception
        assert app.button(key=f"{key}_add")


def test_a_scenario_picks_a_size_by_its_dcs_name_and_compare_shows_it():
    loaded = costed(study(write_off_periods=4))
    app = opened(loaded, shell.SCENARIOS)
    key = form_for(app, "sizes.capacity")
    app.selectbox(key=f"{key}_by").set_value("dc and size").run()
    assert app.multiselect[0].options == ["**New**: small", "**New**: large"]
    app.multiselect[0].set_value(["D2: small"])
    app.number_input(key=f"{key}_times").set_value(100)
    click(app, "Add")
    assert loaded.scenario_set.current().job.wait(60)
    assert "One-off cost 50 against 120 Other size **New** · small" in shown(app.run())

    app.session_state[shell.SCENARIO_VIEW] = "Compare"
    app.session_state.compare_tab = "Sizes and one-off costs"
    assert "Running cost 60 140 50 One-off cost 120 0 50" in shown(app.run())
    assert "**New** Opens · large 100 once – Opens · small 30 once" in shown(app)


def test_a_scenarios_share_brings_its_distance_along():
    loaded = load_and_solve(study())
    app = opened(loaded, shell.SCENARIOS)
    key = form_for(app, "service_share")
    app.text_input(key=f"{key}_to").set_value("50%")
    assert "a share needs a distance" in shown(click(app, "Add"))
    app.text_input(key=f"{key}_within").set_value("2")
    click(app, "Add")
    edits = (Edit("service_distance", to=2), Edit("service_share", to=0.5))
    assert tuple(loaded.scenario_set.scenario.edits) == edits


def test_unmet_demand_is_shown_where_only_one_client_may_go_short():
    network = study()
    clients = dataclasses.replace(network.clients, unmet_cost=[float("nan"), 0.5])
    app = opened(load_and_solve(network.replace(clients=clients)))
    assert "Unmet demand 10" in shown(app)
    app.session_state.plan_tab = "Unmet"
    assert list(app.run().dataframe[0].value["name"]) == ["Mart"]


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        ("steps", "This network cannot be stepped through."),
        ("game", "Optimum 90 the best **New**"),
        ("bounds", "How far open the weak LP has each DC"),
    ],
)
def test_the_classroom_shows_such_a_network_or_says_why_not(view, expected):
    app = opened(load_and_solve(study(write_off_periods=4)))
    classroom = app.session_state.workspace.classroom
    classroom.change(net=OWN, view=view)
    classroom.reveal(True)
    app.switch_page(shell.CLASSROOM).run()
    assert all(job.wait(60) for job in classroom._jobs.values())
    assert expected in shown(app.run())
