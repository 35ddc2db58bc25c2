"""Margins, losses and regret for the plans in `study_plans`."""

import math

import pytest

from tests.support.study_networks import network_of
from tests.support.study_plans import study, study_tables
from tuflp_core import analysis, solve
from tuflp_core.analysis import Uncertainty


def test_break_even_is_of_the_size_that_the_dc_has_or_would_have():
    table = analysis.dc_values(solve(study()))
    assert table["size"].tolist() == ["small", "large"]
    assert table["extra_cost"].tolist() == pytest.approx([910 - 860, 1640 - 860])
    assert table["break_even"].tolist() == pytest.approx([500 - 50, 200 + 780])


def test_a_unit_of_capacity_is_valued_at_the_plans_size():
    tables = study_tables(max_closures=0)
    tables["sizes"][2]["capacity"] = 99  # the large size would save 10, and cost 80 more
    table = analysis.capacity_values(solve(network_of(tables)))
    assert table["capacity"].tolist() == [120, 99]
    assert table["saving"].tolist() == pytest.approx([0, 11 - 1])


def test_a_dcs_limit_on_a_product_has_a_value_of_its_own():
    tables = study_tables(max_closures=0)
    tables["demand"] = [
        {"client": "town", "product": "ice", "demand": 20},
        {"client": "city", "product": "tea", "demand": 100},
    ]
    tables["dc_products"] = [{"dc": "new", "product": "tea", "capacity": 90}]
    table = analysis.capacity_values(solve(network_of(tables))).set_index("site")
    assert (table["saving"]["new"], table["product"]["new"]) == (pytest.approx(10), "tea")


def test_a_loss_is_no_closure_and_leaves_the_sizes_as_they_are_at_first():
    table = analysis.losses(solve(study(max_closures=0))).set_index("site")
    # Without "old", only the large "new" holds it all: 660 + 750 ÷ 5, with no cost of closing.
    assert table["extra_cost"].tolist() == pytest.approx([810 - 910, 1640 - 910])
    assert table["status_at_once"].tolist() == ["infeasible", "optimal"]


def test_tornado_reaches_sizes_and_one_off_costs():
    table = analysis.tornado(solve(study()), 0.02).set_index(["target", "times"])["extra_cost"]
    higher = table.xs(1.02, level="times").to_dict()
    assert higher == pytest.approx(
        {
            "demand": 460 * 0.02,
            "transport.outbound": 460 * 0.02,
            "dcs.fixed_cost": 200 * 0.02,
            "dcs.capacity": 0,
            "dcs.opening_cost": 150 * 0.02,
            "dcs.closing_cost": 50 * 0.02,
            "clients.load": 0,
        }
    )
    unweighed = analysis.tornado(solve(study(write_off_periods=None)))
    assert "dcs.opening_cost" not in set(unweighed["target"])


def test_tornado_keeps_a_minimum_within_its_capacity():
    tables = study_tables()
    tables["sizes"][3]["min_throughput"] = 120
    table = analysis.tornado(solve(network_of(tables))).set_index(["target", "times"])
    assert set(table["status"]) == {"optimal"}
    # The large "new" must then handle all its 125, and there are only 120.
    assert table["cost"]["dcs.min_throughput", 1.1] == pytest.approx(910)
    # Its capacity and its minimum are then 112.5, so it takes 12.5 of the town's, at 16 more each.
    # That is dearer than a small one that holds 90, with 10 of the city's from "old" at 10 more.
    assert table["cost"]["dcs.capacity", 0.9] == pytest.approx(910 + 100)


def test_regret_is_of_the_plans_sizes_too():
    spread = Uncertainty(client=0, market=0.3, rates=0)
    table = analysis.robustness(solve(study()), 12, spread)
    for factor, kept, regret in table[["demand_factor", "plan_cost", "regret"]].to_numpy():
        if 120 * factor > 125:
            assert math.isnan(kept)
            continue
        assert kept == pytest.approx(400 + 460 * factor)
        if 120 * factor <= 100:  # the small size would have done, for 50 and 150 ÷ 5 less
            assert regret == pytest.approx(80)
    assert (table["demand_factor"] < 100 / 120).any()
    assert table["plan_cost"].isna().any()


def test_kept_sites_include_a_plant_that_only_has_an_opening_cost():
    tables = study_tables(inbound_rate=0)
    place = {"x": 0, "y": 0}
    tables["plants"] = [
        place | {"id": "here", "existing": True, "capacity": 120},
        place | {"id": "planned", "existing": False, "opening_cost": 50},
    ]
    table = analysis.losses(solve(network_of(tables))).set_index("site")
    assert table["extra_cost"]["here"] == pytest.approx(50 / 5)
    assert table["status_at_once"]["here"] == "infeasible"
