"""A plan's figures under the planning rules: one worked by hand, and random mixes."""

import dataclasses
import json

import numpy as np
import pytest

from tests.support.rule_plans import solved_mixes
from tests.support.worked_plan import plan_of, result_of, ruled_plan, worked_plan
from tuflp_core.analysis import cost_parts, emissions, result_tables, summary
from tuflp_core.analysis.results.costs import COST_LABELS
from tuflp_core.model import ANY_PRODUCT, NO_DC, NO_PLANT, Clients, Dcs, Demand, Lanes, Network

NAN = float("nan")
EMITTED = {"outbound": 2 * (6 * 2 + 3 * 8), "direct": 3 * 5 * 7}


def columns(name, *wanted):
    table = result_tables(result_of(ruled_plan()))[name]
    return [pytest.approx(table[column].tolist(), nan_ok=True) for column in wanted]


def test_cost_parts_are_those_worked_by_hand():
    assert cost_parts(ruled_plan(co2_price=0.5)) == {
        "fixed": 100 + 50,
        "plant_fixed": 20 + 30,
        "production": 6 * 1 + 3 * (3 + 2) + 5 * 3,
        "inbound": 6 * 10 + 3 * 10,
        "handling": 6 * 0.5,
        "outbound": 2 * (6 * 2 + 3 * 8),
        "direct": 4 * 5 * 7,
        "co2": 0.5 * sum(EMITTED.values()),
        "unmet": 70,
    }


def test_a_direct_flow_is_not_counted_at_the_last_dc():
    assert columns("dcs", "throughput", "clients", "utilisation", "spare", "total_cost") == [
        [6, 3, 0],
        [1, 1, 0],
        [0.75, NAN, 0],
        [2, NAN, 40],
        [100 + 6 * 15.5, 50 + 3 * 31, 0],
    ]


def test_plants_show_what_is_open_and_what_goes_direct():
    assert columns("plants", "open", "production", "direct", "dcs", "production_cost") == [
        [True, True, False],
        [6, 8, 0],
        [0, 5, 0],
        [1, 1, 0],
        [6, 3 * 5 + 5 * 3, 0],
    ]
    assert columns("plant_products", "production", "utilisation") == [[6, 5, 3], [0.5, NAN, 1]]


def test_a_clients_means_are_over_what_it_gets():
    wanted = "served_by", "direct", "unmet", "unmet_cost", "distance", "unit_cost"
    assert columns("clients", *wanted) == [
        ["007; 7", "", ""],
        [0, 5, 0],
        [1, 0, 0],
        [70, 0, 0],
        [(6 * 2 + 3 * 8) / 9, 7, NAN],
        [(6 * 15.5 + 3 * 31) / 9, 31, NAN],
    ]
    assert columns("client_products", "product", "served_by", "unmet") == [
        ["dry", "cold", "dry"],
        ["007", "7", ""],
        [0, 1, 0],
    ]


@pytest.mark.parametrize("price", [None, 0, 2])
def test_co2_is_reported_whether_or_not_it_is_priced(price):
    result = result_of(ruled_plan(co2_price=price))
    figures, rows = summary(result), dict(result_tables(result)["summary"].to_numpy())
    assert (figures["co2_kg_by_leg"], figures["co2_kg"]) == (EMITTED, 177)
    assert (rows["co2_outbound_kg"], rows["co2_direct_kg"], rows["co2_kg"]) == (72, 105, 177)
    assert summary(result_of(worked_plan()))["co2_kg"] is None


def one_lane(**lanes):
    return Network(
        dcs=Dcs(ids=["dc"]),
        clients=Clients(ids=["client"], demand=2),
        outbound=Lanes(**{"origin": [0], "destination": [0], "unit_cost": 1} | lanes),
    )


@pytest.mark.parametrize(("factor", "kg"), [(3, None), (0, 0)])
def test_co2_with_no_distance_is_unknown_and_not_zero(factor, kg):
    plan = plan_of(one_lane().with_settings(co2_outbound=factor), [True], [(NO_PLANT, 0, 0, 2)])
    assert summary(result_of(plan))["co2_kg"] == kg


def test_each_product_travels_its_own_lanes_distance():
    lanes = Lanes(origin=[0, 0], destination=[0, 0], product=[ANY_PRODUCT, 1], unit_cost=1)
    network = one_lane().replace(
        products=["a", "b"],
        demand=Demand(client=[0, 0], product=[0, 1], quantity=[1, 3]),
        outbound=dataclasses.replace(lanes, distance=[10, 50]),
    )
    flows = [(NO_PLANT, 0, 0, 1), (NO_PLANT, 0, 0, 3)]
    plan = plan_of(network.with_settings(co2_outbound=2), [True], flows, product=[0, 1])
    assert emissions(plan) == {"outbound": 2 * (10 + 3 * 50)}
    assert result_tables(result_of(plan))["dcs"]["mean_distance"][0] == (10 + 3 * 50) / 4


@pytest.mark.slow
def test_the_mixes_have_every_kind_of_plan():
    plans = [result.solution for result in solved_mixes()]
    assert sum((plan.dc == NO_DC).any() and (plan.dc != NO_DC).any() for plan in plans) > 2
    assert sum(plan.unmet.any() and len(plan.quantity) > 0 for plan in plans) > 2
    assert any(not len(plan.quantity) and plan.unmet.any() for plan in plans)
    assert any(not plan.is_open.any() and len(plan.quantity) for plan in plans)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_parts_add_up_to_the_cost_and_loads_to_the_demand():
    for result in solved_mixes():
        plan, tables = result.solution, result_tables(result)
        flows, dcs, plants, clients = (tables[name] for name in list(tables)[:4])
        parts = json.loads(json.dumps(summary(result), allow_nan=False))["cost_parts"]
        assert parts.keys() <= COST_LABELS.keys()
        assert sum(parts.values()) == pytest.approx(result.cost, rel=1e-12)

        direct = flows[flows["dc"] == ""]
        beside_dcs = direct["cost"].sum() + parts.get("plant_fixed", 0) + parts.get("unmet", 0)
        assert dcs["total_cost"].sum() + beside_dcs == pytest.approx(result.cost)
        assert plants["production_cost"].sum() == pytest.approx(parts["production"])
        assert (flows["quantity"] > 0).all()
        for table, site, load in (
            (dcs, "dc", dcs["throughput"]),
            (plants, "plant", plants["production"]),
            (clients, "client", clients["demand"] - clients.get("unmet", 0)),
        ):
            shipped = flows.groupby(site)["quantity"].sum().reindex(table["id"], fill_value=0)
            np.testing.assert_allclose(load, shipped, atol=1e-9)

        emitted = sum(emissions(plan).values())
        assert clients.filter(like="_kg").sum().sum() == pytest.approx(emitted)
        assert parts.get("co2", 0) == pytest.approx(
            emitted * (plan.network.settings.co2_price or 0)
        )
