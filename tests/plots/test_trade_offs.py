"""The charts of the service curve and the change curve."""

import html
from dataclasses import replace

import numpy as np
import pytest

from tests.plots.test_charts import series, strings
from tests.support.curve_networks import near_or_cheap, three_sites
from tuflp_core import analysis, plots
from tuflp_core.plots import style
from tuflp_core.plots.charts.point_labels import Frame, point_labels
from tuflp_core.solvers import Options


def change_chart(network, **options):
    table = analysis.change_curve(network, options=Options(**options))
    return plots.change_curve(table, network.settings)


def named_points(figure):
    return {note.x: note.text for note in figure.layout.annotations if note.xref != "paper"}


def test_change_chart_names_each_move_over_its_one_off_cost_and_payback():
    figure = change_chart(three_sites())
    line, bars = figure.data
    assert line.y == pytest.approx((0, 0, 500, 700))
    assert named_points(figure) == {
        0: "re-routing only",
        2: "close Reno<br>open Provo",
        3: "close Tulsa",
    }
    assert bars.y == pytest.approx((0, 0, 1500, 1800))
    assert bars.text == ("", "", "3.0", "2.6")


def test_unproven_points_are_hollow_and_say_so():
    line = change_chart(three_sites(), method="grasp", iterations=2).data[0]
    assert set(line.marker.symbol) == {"circle-open"}
    assert all("Not proven optimal" in card for card in line.hovertext)


def test_saving_that_comes_of_delivering_less_is_over_the_unmet_demand():
    # At 1 a unit nothing is worth delivering, and each closure saves a fixed cost.
    figure = change_chart(three_sites().with_settings(unmet_cost=1))
    assert figure.layout.yaxis3.title.text == "Unmet (units)"
    assert figure.data[-1].y == (200, 200, 200)


def test_service_chart_starts_at_what_the_free_plan_reaches_and_marks_the_impossible():
    network = near_or_cheap()
    network = network.replace(dcs=replace(network.dcs, capacity=[10, np.inf]))
    figure = plots.service_curve(analysis.service_curve(network, [0.9, 0.95]), network.settings)
    line = series(figure)["Best plan"]
    assert (line.x[:2], line.y[:2]) == (pytest.approx((0.8, 0.9)), pytest.approx((200, 360)))
    assert series(figure)["No plan exists"].x == (0.95,)
    assert named_points(figure) == {0.8: "no service rule", 0.9: "open North"}
    assert figure.layout.xaxis.title.text == "Share of demand delivered within 200 km"


def test_curve_with_no_plan_says_so():
    figure = change_chart(three_sites().with_settings(max_dcs=0))
    assert figure.layout.annotations[0].text == "No plan exists at any point of this curve."


def test_names_stay_text():
    text, network = "<i>$%{x}", three_sites()
    named = replace(network.dcs, name=[text + end for end in "123"])
    figure = change_chart(network.replace(dcs=named).with_settings(currency=text))
    shown = " ".join(strings(figure.to_dict()))
    assert f"close {text}1" in html.unescape(shown)
    assert not any(markup in shown for markup in ("<i>", "$", "%{x}"))


def test_labels_of_one_spot_take_its_two_sides_and_the_third_is_left_out():
    words = [["first"], ["second"], ["third"]]
    labels = point_labels(np.ones((3, 2)), words, Frame((0, 2), (0, 2), 300), style.LIGHT)
    assert [(label["text"], label["xanchor"]) for label in labels] == [
        ("first", "right"),
        ("second", "left"),
    ]
