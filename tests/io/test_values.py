import math

import pytest

from tests.support.table_files import reading, refusal, uploads
from tuflp_core.io import read


def test_ids_are_text():
    ids = ["007", "7", "7.0", "NA", "null", "nan", "None", "TRUE", "1e3"]
    network = reading(
        clients="id,demand\n" + "".join(f"{site},1\n" for site in ids),
        outbound="dc,client,unit_cost\n" + "".join(f"near,{site},1\n" for site in reversed(ids)),
    ).network
    assert list(network.clients.ids) == ids
    assert network.outbound.destination.tolist() == [8, 7, 6, 5, 4, 3, 2, 1, 0]


@pytest.mark.parametrize(
    ("cell", "capacity"),
    [("", math.inf), ("inf", math.inf), ("1e15", math.inf), ("0", 0), ("9e14", 9e14)],
)
def test_capacity_tells_blank_from_zero(cell, capacity):
    assert reading(plants=f"id,capacity\np,{cell}\n").network.plants.capacity[0] == capacity


def test_blank_site_cost_is_zero_and_is_pointed_out_among_given_ones():
    found = reading(dcs="id,fixed_cost,unit_cost\nnear,,\nfar,5,\n")
    assert found.network.dcs.fixed_cost.tolist() == [0, 5]
    [warning] = found.warnings
    assert warning.startswith('dcs.csv, row 2, column "fixed_cost": a blank fixed_cost counts as 0')


def test_an_empty_plants_table_is_pointed_out_when_lanes_name_plants():
    found = reading(plants="id,capacity\n", inbound="plant,dc,unit_cost\np,near,1\np,far,1\n")
    assert found.network.plants.capacity.tolist() == [math.inf]
    [warning] = found.warnings
    assert warning.startswith("plants.csv: it has no rows, so its sites are free and unlimited")


@pytest.mark.slow
@pytest.mark.parametrize(
    "cell", ["nan", "inf", "-inf", "1e999", "n/d", "1_0", "-3", '"1,200"', "5%", "(5)", "2k"]
)
def test_bad_cost_is_refused_at_its_spreadsheet_row(cell):
    message = refusal(outbound=f"dc,client,Unit Cost\n\nnear,c,4\n,,\nfar,c,{cell}\n")
    assert message.startswith('outbound.csv, row 5, column "Unit Cost": ')


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "start"),
    [
        (
            {"clients": "id,demand\nc,\nd,0\n"},
            'clients.csv, row 2, column "demand": the demand is blank',
        ),
        (
            {"clients": "id,demand\nc,1\nc,2\n"},
            'clients.csv, row 3, column "id": the id "c" appears',
        ),
        (
            {"dcs": "id,fixed_cost\nnear,1\n,2\nfar,1"},
            'dcs.csv, row 3, column "id": the id is blank',
        ),
        ({"dcs": "id,status\nnear,opne\nfar,\n"}, 'dcs.csv, row 2, column "status": "opne"'),
        ({"dcs": "id,fixed_cost\n"}, "dcs.csv: the table has no rows"),
        ({"plants": "id,capacity\np,-1\n"}, 'plants.csv, row 2, column "capacity": -1 is negative'),
        ({"inbound": "plant,dc,unit_cost\np,far,1\np,far,2\n"}, 'inbound.csv, row 3: "p" → "far"'),
        ({"inbound": "plant,dc,unit_cost\np,far,\n"}, 'inbound.csv, row 2, column "unit_cost"'),
        ({"inbound": "plant,dc,unit_cost\nq,far,1\n"}, 'inbound.csv, row 2, column "plant"'),
        ({"clients": "id,demand\nc,10\nTotal,12\n"}, 'clients.csv, row 3: "Total" looks like a'),
    ],
)
def test_broken_rule_is_reported_where_the_user_sees_it(changes, start):
    assert refusal(**changes).startswith(start)


def test_unknown_id_suggests_a_near_one():
    assert 'Did you mean "near"?' in refusal(outbound="dc,client,unit_cost\nnaer,c,4\n")


def test_problems_in_several_tables_come_at_once_and_once_each():
    message = refusal(clients="id,demand\nc,lots\n", dcs="id,fixed_cost\nnear,-1\nfar,x\n")
    assert len(message.splitlines()) == 3


def test_plants_named_only_in_costs_are_free_and_unlimited():
    plants = reading(plants=None).network.plants
    assert (plants.ids, plants.capacity[0], plants.unit_cost[0]) == (("p",), math.inf, 0)


def test_leading_quote_is_removed_only_before_a_formula_sign():
    network = reading(clients="id,demand\nc,1\n'=A1,0\n's-Hertogenbosch,0\n''+1,0\n").network
    assert network.clients.ids == ("c", "=A1", "'s-Hertogenbosch", "'+1")


def test_accents_match_in_either_form():
    network = reading(
        clients="id,demand\nCúcuta,1\n", outbound="dc,client,unit_cost\nnear,Cu\u0301cuta,4\n"
    ).network
    assert network.outbound.destination.tolist() == [0]


def test_two_kinds_of_coordinates_are_refused():
    dcs = "id,fixed_cost,x,y\nnear,1,0,0\nfar,1,1,1\n"
    assert "one kind" in refusal(dcs=dcs, clients="id,demand,lat,lon\nc,1,4,5\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "mention"),
    [
        ("circuty,1.2", 'row 2: there is no setting "circuty". Did you mean "circuity"?'),
        ("circuity,1\nCircuity,2", "row 3: circuity appears twice"),
        ("outbound_rate,cheap", 'row 2, column "value": "cheap" is not a number'),
        ("outbound_rate,-1", "row 2: outbound_rate is -1"),
        ("outbound_rate,nan", 'row 2, column "value": "nan" is not a number'),
        ("distance_unit,feet", "km or mi"),
    ],
)
def test_bad_setting_is_refused(rows, mention):
    assert mention in refusal(settings=f"key,value\n{rows}\n")


def test_given_setting_wins_and_can_supply_what_the_tables_lack():
    files = uploads(inbound=None, settings="key,value\ncircuity,2\nunit,t\n")
    settings = read(*files, settings={"inbound_rate": 0, "circuity": "1.5"}).settings
    assert (settings.inbound_rate, settings.circuity, settings.unit) == (0, 1.5, "t")


def test_rate_that_prices_nothing_warns():
    (warning,) = reading(settings="key,value\noutbound_rate,2\n").warnings
    assert "outbound_rate is not used" in warning


def test_a_row_of_units_may_have_only_dashes():
    clients = reading(
        clients="id,demand\n,-\na,2\nb,3\n",
        outbound="dc,client,unit_cost\nnear,a,1\nnear,b,1\n",
    ).network.clients
    assert list(clients.ids) == ["a", "b"]
    assert clients.demand.tolist() == [2, 3]
