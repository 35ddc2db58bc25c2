"""Tables, comparisons and exports of the plans in `study_plans`."""

import io
import json
import math
from dataclasses import replace

import networkx
import pytest

from tests.support.study_networks import network_of, random_study
from tests.support.study_plans import study, study_tables
from tests.support.worked_plan import result_of, ruled_plan
from tuflp_core import analysis, solve
from tuflp_core.analysis.comparisons.change_wording import share_text
from tuflp_core.analysis.results.naming import named_plan
from tuflp_core.analysis.results.travel import uncounted_legs


@pytest.fixture(scope="module")
def best():
    return solve(study())


def rows(table, *columns):
    return [tuple(row) for row in table[list(columns)].itertuples(index=False)]


def solved(tables):
    return solve(network_of(tables))


def test_summary_has_the_changes_by_id_and_one_off_costs_apart(best):
    figures = json.loads(json.dumps(analysis.summary(best, analysis.today(best.solution.network))))
    assert figures["cost_parts"] == {"fixed": 200, "handling": 0, "outbound": 460, "one_off": 200}
    expected = {"cost": 860, "running_cost": 660, "one_off_cost": 1000, "saving": 980}
    expected |= {"payback_periods": 1000 / 980, "share_within": 100 / 120}
    assert {key: figures[key] for key in expected} == pytest.approx(expected)
    assert figures["sizes"] == {"new": "large"}
    assert figures["changes"] == [
        {"kind": "dc", "id": "old", "change": "closes", "size": "", "one_off_cost": 250},
        {"kind": "dc", "id": "new", "change": "opens", "size": "large", "one_off_cost": 750},
    ]


def test_a_network_with_nothing_new_gets_no_new_key_table_or_column():
    result = result_of(ruled_plan())
    tables = analysis.result_tables(result)
    assert not {"changes", "sizes", "running_cost", "share_within"} & set(analysis.summary(result))
    assert not {"lanes", "changes", "dc_products"} & set(tables)
    assert not {"size", "change", "name", "mode"} & {*tables["dcs"], *tables["flows"]}
    assert "one_off_cost" not in tables["summary"]["key"].tolist()


def test_an_existing_dc_resizes_if_it_pays_for_its_size_and_else_stays():
    tables = study_tables(max_changes=0)
    assert rows(analysis.site_changes(solved(tables).solution), "name", "change", "size") == [
        ("Reno", "stays", "small")
    ]
    tables["settings"]["write_off_periods"] = 20  # 100 ÷ 20 is less than the 10 that it saves
    changes = analysis.site_changes(solved(tables).solution)
    assert rows(changes, "change", "size", "one_off_cost") == [("resizes", "large", 100)]


def test_site_tables_have_sizes_changes_modes_and_names(best):
    tables = analysis.result_tables(best)
    dcs = tables["dcs"]
    assert list(dcs)[:2] == ["id", "name"]
    assert rows(dcs, "size", "change", "one_off_cost", "total_cost") == [
        ("", "closes", 250, 0),
        ("large", "opens", 750, 660),
    ]
    assert dcs[["capacity", "spare", "fixed_cost"]].iloc[0].isna().all()  # of no size
    assert rows(dcs, "capacity", "spare", "fixed_cost")[1] == (125, 5, 200)
    assert rows(tables["clients"], "served_by_name", "mode", "shipments", "share_within") == [
        ("Provo", "van", 10, 0),
        ("Provo", "truck", 5, 1),
    ]
    assert set(rows(tables["flows"], "dc_name", "client_name", "mode")) == {
        ("Provo", "Elko", "van"),
        ("Provo", "city", "truck"),
    }
    assert rows(tables["lanes"], "to", "mode", "distance", "load", "cost", "co2_kg") == [
        ("town", "van", 90, 2, 360, 20 * 90 * 3),
        ("city", "truck", 10, 20, 100, 100 * 10 * 0.5),
    ]
    figures = dict(rows(tables["summary"], "key", "value"))
    assert (figures["one_off_cost"], figures["written_off_cost"]) == (1000, 200)


def test_a_name_that_was_read_from_a_column_of_that_heading_is_shown_once():
    network = study()
    dcs = replace(network.dcs, extra={"Name": network.dcs.name})
    table = analysis.result_tables(solve(network.replace(dcs=dcs)))["dcs"]
    assert [column for column in table if "name" in column.casefold()] == ["Name"]


def test_cost_to_serve_shares_an_opening_by_flow_and_a_closure_by_demand():
    tables = study_tables()
    tables["clients"].append({"id": "far", "x": 5000, "y": 0, "demand": 5, "unmet_cost": 3})
    table = analysis.cost_to_serve(solved(tables).solution)
    expected = [150 * 20 / 120 + 50 * 20 / 125, 150 * 100 / 120 + 50 * 100 / 125, 50 * 5 / 125]
    assert table["written_off"].tolist() == pytest.approx(expected)
    assert table["unmet_cost"].tolist() == [0, 0, 15]
    assert table["total_cost"].sum() == pytest.approx(875)


def test_a_lane_whose_rate_has_no_factor_is_not_counted_and_its_leg_is_named():
    tables = study_tables()
    del tables["rates"][1]["co2"]
    plan = solved(tables).solution
    assert (analysis.emissions(plan), uncounted_legs(plan)) == ({"outbound": 500}, ["outbound"])
    tables["settings"]["co2_outbound"] = 1
    plan = solved(tables).solution
    assert (analysis.emissions(plan), uncounted_legs(plan)) == ({"outbound": 500 + 1800}, [])


def test_product_table_has_the_limits_and_every_other_pair_in_use():
    tables = study_tables()
    tables["demand"] = [
        {"client": "town", "product": "ice", "demand": 20},
        {"client": "city", "product": "tea", "demand": 100},
    ]
    tables["dc_products"] = [
        {"dc": "old", "product": "tea", "capacity": 0},
        {"dc": "new", "product": "ice", "capacity": 25, "unit_cost": 0.5},
    ]
    table = analysis.result_tables(solved(tables))["dc_products"].fillna(-1)
    assert rows(table, "dc", "product", "throughput", "spare", "handling_cost") == [
        ("old", "tea", 0, 0, 0),
        ("new", "ice", 20, 5, 10),
        ("new", "tea", 100, -1, 0),
    ]


def test_graph_keeps_ids_as_labels_and_adds_names_sizes_and_freight(best):
    graph = networkx.read_graphml(io.BytesIO(analysis.to_graphml(best.solution)))
    new, old = graph.nodes["dc:new"], graph.nodes["dc:old"]
    assert (new["label"], new["name"], new["size"]) == ("new", "Provo", "large")
    assert (old["change"], old["one_off_cost"], "size" in old) == ("closes", 250, False)
    edge = graph.edges["dc:new", "client:city"]
    assert (edge["mode"], edge["shipments"]) == ("truck", 5)


def test_geojson_is_strict_json_with_the_same_properties():
    network = study(service_distance=None).replace(geographic=True)
    layer = json.dumps(analysis.to_geojson(solve(network).solution), allow_nan=False)
    lines = [each["properties"] for each in json.loads(layer)["features"]][-2:]
    assert {line["to"]: line["shipments"] for line in lines} == {"town": 10, "city": 5}


def test_plans_that_differ_only_in_a_size_are_told_apart():
    small = solve(study(max_changes=0))
    large = solve(study(max_changes=0, write_off_periods=20)).solution
    assert analysis.dc_changes(small.solution, large) == ([], [])
    assert analysis.size_changes(small.solution, large) == {"old": "large"}
    runner_up = replace(large, network=small.solution.network)
    table = analysis.alternatives_table(replace(small, runners_up=[runner_up]))
    assert rows(table, "opens", "closes", "sizes", "extra_cost", "one_off_cost") == [
        ([], [], {"old": "large"}, 10, 100)
    ]


def test_comparison_with_today_has_running_and_one_off_costs(best):
    found = analysis.today(best.solution.network)
    table = analysis.compare_plans({"Today": found.result, "Plan": best, "None": result_of(None)})
    plan = table.iloc[1]
    assert (plan["running_cost_change"], plan["one_off_cost_change"]) == (-980, 1000)
    assert plan["share_within_change"] == pytest.approx(80 / 120)
    assert math.isnan(table["running_cost"][2])


def test_a_plan_by_names_is_the_same_plan(best):
    named = named_plan(best.solution)
    assert (named.open_dcs, named.cost) == (["Provo"], 860)
    assert named.network.clients.current_dc == ("Reno", "Reno")


@pytest.mark.parametrize(
    ("share", "asked", "text"),
    [(0.94999, 0.95, "94.9%"), (0.95 - 1e-12, 0.95, "95%"), (0.99951, 0.9995, "99.95%")],
)
def test_a_share_reads_as_met_only_if_it_is(share, asked, text):
    assert share_text(share, asked) == text


@pytest.mark.slow
def test_every_table_adds_up_to_the_plan_under_any_mix_of_rules():
    plans = 0
    for seed in range(24):
        result = solve(random_study(seed).network)
        if (plan := result.solution) is None:
            continue
        plans += 1
        tables, parts = analysis.result_tables(result), analysis.cost_parts(plan)
        assert sum(parts.values()) == pytest.approx(plan.cost), seed
        assert analysis.cost_to_serve(plan)["total_cost"].sum() == pytest.approx(plan.cost), seed
        changes = analysis.site_changes(plan)
        assert changes["one_off_cost"].sum() == pytest.approx(plan.one_off_cost), seed
        flows = tables["flows"]
        by_site = tables["dcs"]["total_cost"].sum() + flows["cost"][flows["dc"] == ""].sum()
        others = sum(parts.get(part, 0) for part in ("plant_fixed", "one_off", "unmet"))
        assert by_site + others == pytest.approx(plan.cost), seed
        if "lanes" in tables:
            freight = sum(parts.get(leg, 0) for leg in ("inbound", "outbound", "direct"))
            assert tables["lanes"]["cost"].sum() == pytest.approx(freight), seed
        if price := plan.network.settings.co2_price:
            kg = sum(analysis.emissions(plan).values())
            assert price * kg == pytest.approx(parts["co2"]), seed
        json.dumps(analysis.summary(result), allow_nan=False)
        analysis.to_graphml(plan)
    assert plans > 12
