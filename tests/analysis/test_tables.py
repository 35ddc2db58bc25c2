import dataclasses
import io

import numpy as np
import pandas as pd
import pytest

from tests.support.worked_plan import plan_of, result_of, worked_network, worked_plan
from tuflp_core.analysis import cost_parts, result_tables
from tuflp_core.examples import generate_geo, generate_paper
from tuflp_core.io import workbook_bytes
from tuflp_core.model import NO_PLANT, Clients, Plants
from tuflp_core.solvers import solve

NAN = float("nan")


def table(name, solution):
    return result_tables(result_of(solution))[name]


def values(column):
    return pytest.approx(column.tolist(), nan_ok=True)


def test_cost_parts_are_those_worked_by_hand():
    assert cost_parts(worked_plan()) == {
        "fixed": 100 + 50,
        "production": 6 * 1 + 9 * 3,
        "inbound": 6 * 10 + 9 * 10,
        "handling": 6 * 0.5,
        "outbound": 2 * (6 * 2 + 4 * 8 + 5 * 3),
    }


def test_dcs_table_charges_only_open_dcs():
    dcs = table("dcs", worked_plan())
    assert dcs["id"].tolist() == ["007", "7", "idle"]
    assert dcs["open"].tolist() == [True, True, False]
    assert dcs["throughput"].tolist() == [6, 9, 0]
    assert dcs["clients"].tolist() == [1, 2, 0]
    assert dcs["supplied_by"].tolist() == ["full", "unlimited", ""]
    assert values(dcs["mean_distance"]) == [2, (4 * 8 + 5 * 3) / 9, NAN]
    assert dcs["total_cost"].tolist() == [100 + 6 * 15.5, 50 + 4 * 29 + 5 * 19, 0]


def test_unlimited_and_zero_capacities_have_no_utilisation():
    plants = table("plants", worked_plan())
    assert plants["production"].tolist() == [6, 9, 0]
    assert values(plants["capacity"]) == [6, NAN, 0]
    assert values(plants["spare"]) == [0, NAN, 0]
    assert values(plants["utilisation"]) == [1, NAN, NAN]


def test_split_client_names_its_largest_source_first():
    clients = table("clients", worked_plan())
    assert clients["served_by"].tolist() == ["007; 7", "7", ""]
    assert values(clients["distance"]) == [(6 * 2 + 4 * 8) / 10, 3, NAN]
    assert values(clients["unit_cost"]) == [(6 * 15.5 + 4 * 29) / 10, 19, NAN]


def test_users_columns_are_carried_and_never_replace_ours():
    extra = {"region": "NSE", "Cost": "abc", "cost": "def", "cost (input)": "ghi"}
    clients = dataclasses.replace(worked_network().clients, extra=extra)
    shown = table("clients", worked_plan(clients=clients))
    carried = ["".join(shown[name]) for name in shown.columns[1:5]]
    assert carried == ["NSE", "abc", "def", "ghi"]
    assert shown.columns.str.casefold().is_unique
    assert shown["cost"].tolist() == [209, 95, 0]


def test_network_without_plants_has_an_empty_plants_table():
    network = worked_network(plants=Plants())
    plan = plan_of(network, [True, False, False], [(NO_PLANT, 0, 0, 10), (NO_PLANT, 0, 1, 5)])
    assert table("plants", plan).empty
    assert table("clients", plan)["supplied_by"].tolist() == ["", "", ""]
    assert cost_parts(plan) == {"fixed": 100, "handling": 7.5, "outbound": 2 * (10 * 2 + 5 * 13)}


def test_no_demand_gives_zeros():
    network = worked_network(clients=Clients(ids=["a"], demand=0, location=(0, 0)))
    dcs = table("dcs", plan_of(network, [False] * 3, []))
    assert dcs["total_cost"].tolist() == [0, 0, 0]
    assert dcs["demand_share"].isna().all()


def test_result_with_no_plan_has_every_table():
    tables = result_tables(result_of(None, "infeasible"))
    assert list(tables) == ["flows", "dcs", "plants", "clients", "summary", "trace"]
    assert [name for name, frame in tables.items() if len(frame)] == ["summary"]
    full = result_tables(result_of(worked_plan()))
    assert all(set(tables[name].columns) <= set(full[name].columns) for name in tables)


def test_summary_numbers_reach_a_workbook_as_numbers():
    workbook = workbook_bytes(result_tables(result_of(worked_plan())))
    sheet = pd.read_excel(io.BytesIO(workbook), "summary", engine="calamine", dtype=object)
    summary = dict(sheet.to_numpy())
    assert (summary["cost"], summary["fixed_cost"], summary["currency"]) == (454, 150, "USD")


@pytest.mark.parametrize("network", [generate_paper(3, 6, 20), generate_geo(), generate_geo(0)])
def test_site_tables_add_up_to_the_flows(network):
    result = solve(network, "grasp", iterations=2)
    tables = result_tables(result)
    for name, site, column in (("dcs", "dc", "throughput"), ("plants", "plant", "production")):
        shipped = tables["flows"].groupby(site)["quantity"].sum()
        expected = shipped.reindex(tables[name]["id"], fill_value=0)
        np.testing.assert_allclose(tables[name][column], expected)
    assert tables["dcs"]["total_cost"].sum() == pytest.approx(result.cost)
    assert tables["clients"]["cost"].sum() == pytest.approx(tables["flows"]["cost"].sum())
    assert sum(cost_parts(result.solution).values()) == pytest.approx(result.cost)
