"""The two curves on the Explore page, and what becomes of their findings."""

from dataclasses import replace

import pytest

from tests.support.curve_networks import near_or_cheap, three_sites
from tests.ui.driving import load_and_solve, opened, words
from tuflp_core.analysis import Project, change_curve, service_curve
from tuflp_core.io import Upload
from tuflp_core.reports import report_bytes
from tuflp_ui import shell

pytestmark = pytest.mark.slow


def on_tab(network, title):
    app = opened(load_and_solve(network), shell.EXPLORE)
    app.query_params["question"] = app.session_state["question"] = title
    return app.run()


def run(app, finding):
    next(button for button in app.button if button.label == "Run").click().run()
    assert app.session_state.workspace.loaded.findings[finding].wait(60)
    return app.run()


def test_service_curve_needs_no_service_rule():
    network = near_or_cheap().with_settings(service_share=None, service_distance=None)
    app = run(on_tab(network, "Cost of service"), "service_curve")
    # The plan's mean delivery is 180 km, which makes 300 km the distance that is offered.
    assert "delivers 80% of demand within 300 km. Reaching 100% costs 120 more" in words(app)
    assert app.dataframe[0].value["Total cost"].iloc[[0, -1]].tolist() == [200, 320]


def test_service_curve_says_what_a_network_with_no_distances_lacks():
    app = on_tab(three_sites(), "Cost of service")
    assert "This needs distances" in words(app)
    assert "Run" not in [button.label for button in app.button]


def test_change_curve_asks_which_dcs_run_today():
    network = three_sites()
    network = network.replace(
        dcs=replace(network.dcs, existing=None), clients=replace(network.clients, current_dc="")
    )
    app = on_tab(network, "Best moves")
    assert "Choose the DCs that run today" in words(app)
    app = run(app.multiselect("curve_today").set_value(["Reno", "Tulsa"]).run(), "change_curve")
    assert "With 3 changes, the plan saves 700 a period for 1,800 once." in words(app)
    assert app.dataframe[0].value["Saving"].tolist() == [0, 0, 500, 700]


def test_curves_are_kept_in_a_project_and_drawn_in_its_report():
    network = near_or_cheap()
    findings = {
        "service_curve": service_curve(network),
        "change_curve": change_curve(network, dcs=["North"]),
    }
    saved = Project(network, findings=findings).solved().to_bytes()
    report = report_bytes(Project.open(Upload("p.tuflp", saved))).decode()
    assert "What better service costs" in report
    assert "What each further change saves" in report
    assert "open South" in report
