import pytest

from tests.support.table_files import TABLES, error_of, reading, refusal, uploads
from tuflp_core.io import Upload


@pytest.mark.parametrize("heading", ["Fixed Cost", " FIXED_COST ", "fixed-cost", "FixedCost"])
def test_case_and_spacing_do_not_hide_a_column(heading):
    assert reading(dcs=f"ID,{heading}\nnear,25\nfar,5\n").network.dcs.fixed_cost[0] == 25


@pytest.mark.parametrize(
    ("heading", "cell", "meant"),
    [
        ("fixed_cots", "5", "fixed_cost"),
        ("Annual fixed cost (USD)", "5", "fixed_cost"),
        ("cost", "5", "fixed_cost"),
        ("unitcosts", "5", "unit_cost"),
        ("stauts", "closed", "status"),
        ("DC status", "closed", "status"),
        ("max_capacity", "5", "capacity"),
    ],
)
def test_column_that_resembles_a_missing_one_is_refused(heading, cell, meant):
    assert f'Did you mean "{meant}"?' in refusal(dcs=f"id,{heading}\nnear,{cell}\nfar,{cell}\n")


def test_other_columns_are_carried_quietly():
    result = reading(dcs="id,fixed_cost,state,zip\nnear,1,TX,07030\nfar,1,NM,\n")
    assert result.network.dcs.extra == {"state": ("TX", "NM"), "zip": ("07030", "")}
    assert result.warnings == ()


def test_carried_column_that_looks_like_a_cost_warns():
    (warning,) = reading(dcs="id,fixed_cost,rent\nnear,1,7\nfar,1,8\n").warnings
    assert 'column "rent"' in warning


def test_repeated_column_is_refused():
    assert "demand appears twice" in refusal(clients="id,demand,Demand\nc,1,2\n")


def test_repeated_table_is_refused():
    again = Upload("Clients.txt", TABLES["clients"].encode())
    assert "clients.csv is the clients table too" in error_of(*uploads(), again)


@pytest.mark.parametrize(
    ("changes", "meant"),
    [
        ({"outbound": None, "outbond": TABLES["outbound"]}, "outbound"),
        ({"setings": "key,value\ncircuity,2\n"}, "settings"),
        ({"parameters": "key,value\ncircuity,2\n"}, "settings"),
        ({"plants": None, "plants (1)": TABLES["plants"]}, "plants"),
        ({"plants": None, "factories": TABLES["plants"]}, "plants"),
        ({"driect": "from,to\np,c\n"}, "direct"),
    ],
)
def test_file_that_resembles_a_missing_table_is_refused(changes, meant):
    assert f'Did you mean "{meant}"?' in refusal(**changes)


def test_unrelated_file_is_left_out_with_a_warning():
    (warning,) = reading(notes="Ask Ana about Q3\n").warnings
    assert warning.startswith("notes.csv: not read")


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"plants": "id,fixed_cost\np,3\n"}, "plants.fixed_cost"),
        ({"plants": "id,status\np,closed\n"}, "plants.status"),
        ({"dcs": "id,capacity\nnear,\nfar,0\n"}, "dcs.capacity"),
        ({"clients": "id,demand,current_dc\nc,1,far\n"}, "clients.current_dc"),
        ({"inbound": "plant,dc,unit_cost,product\np,far,1,a\n"}, "inbound.product"),
        ({"outbound": "dc,client,unit_cost,product\nfar,c,1,a\n"}, "outbound.product"),
        ({"routes": "plant,dc,client,unit_cost,product\np,far,c,1,a\n"}, "routes.product"),
        ({"direct": "plant,client,unit_cost\np,c,1\n"}, "direct"),
        ({"demand": "client,product,demand\nc,a,1\n"}, "demand"),
        ({"supply": "plant,product\np,a\n"}, "supply"),
    ],
)
def test_unsupported_rule_is_refused_by_name(changes, name):
    assert f"({name}) is not supported yet" in refusal(**changes)


@pytest.mark.parametrize(
    "key",
    [
        *("direct_rate", "min_dcs", "max_dcs", "max_distance", "unmet_cost", "single_source"),
        *("co2_inbound", "co2_outbound", "co2_direct", "co2_price"),
    ],
)
def test_unsupported_setting_is_refused_by_name(key):
    assert f"{key}) is not supported yet" in refusal(settings=f"key,value\n{key},1\n")


def test_unsupported_rule_left_blank_is_accepted():
    result = reading(
        dcs="id,fixed_cost,capacity\nnear,1,\nfar,1,\n",
        direct="plant,client,unit_cost\n",
        settings="key,value\nmax_dcs,\n",
    )
    assert (result.warnings, result.network.dcs.extra) == ((), {})
