import pytest

from tests.support.table_files import TABLES, error_of, reading, refusal, uploads
from tuflp_core.io import Upload


@pytest.mark.slow
@pytest.mark.parametrize(
    "heading",
    [
        *("Fixed Cost", " FIXED_COST ", "fixed-cost", "FixedCost", "Annual fixed cost (USD)"),
        *("Costo fijo anual", "Custo Fixo (R$)", "Total Fixed Costs 2027"),
    ],
)
def test_case_language_and_qualifiers_do_not_hide_a_column(heading):
    assert reading(dcs=f"ID,{heading}\nnear,25\nfar,5\n").network.dcs.fixed_cost[0] == 25


@pytest.mark.parametrize(
    ("heading", "cell", "meant"),
    [
        ("fixed_cots", "5", "fixed_cost"),
        ("cost", "5", "fixed_cost"),
        ("stauts", "closed", "status"),
        ("capacty", "5", "capacity"),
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
        ({"plants": None, "plnats": "id,limit a\nq,10\n"}, "plants"),
        ({"driect": "from,to\np,c\n"}, "direct"),
    ],
)
def test_file_that_resembles_a_missing_table_is_refused(changes, meant):
    assert f'Did you mean "{meant}"?' in refusal(**changes)


def test_unrelated_file_is_left_out_with_a_warning():
    (warning,) = reading(notes="Ask Ana about Q3\n").warnings
    assert warning.startswith("notes.csv: not read")


@pytest.mark.parametrize("name", ["plants (1)", "Factories", "PLANTAS", "fábricas", "export_17"])
def test_table_is_known_by_a_synonym_or_by_its_ids(name):
    plants = reading(plants=None, **{name: TABLES["plants"]}).network.plants
    assert (plants.ids, plants.capacity[0], plants.unit_cost[0]) == (("p",), 10, 1)


@pytest.mark.parametrize("name", ["outbond", "Hoja1", "costos de salida"])
def test_lanes_are_known_by_their_columns(name):
    network = reading(outbound=None, **{name: TABLES["outbound"]}).network
    assert network.outbound.unit_cost.tolist() == [4, 9]


@pytest.mark.parametrize("name", ["setings", "parameters", "Parámetros"])
def test_settings_are_known_by_their_keys(name):
    assert reading(**{name: "key,value\ncircuity,2\n"}).network.settings.circuity == 2


def test_unique_name_column_serves_as_the_id():
    assert reading(dcs="Nombre,Costo fijo\nnear,25\nfar,5\n").network.dcs.ids == ("near", "far")


def test_columns_of_the_rules_are_read():
    network = reading(
        plants="id,fixed_cost,status\np,3,open\n",
        dcs="id,fixed_cost,Max capacity,DC status\nnear,1,,closed\nfar,1,0,\n",
        clients="id,demand,current_dc\nc,1,far\n",
        direct="plant,client,unit_cost\np,c,7\n",
    ).network
    assert (network.plants.fixed_cost[0], network.plants.status[0]) == (3, "open")
    assert network.dcs.capacity.tolist() == [float("inf"), 0]
    assert list(network.dcs.status) == ["closed", "candidate"]
    assert (network.clients.current_dc[0], network.direct.unit_cost[0]) == ("far", 7)


def test_rule_left_blank_is_no_rule():
    result = reading(
        dcs="id,fixed_cost,capacity\nnear,1,\nfar,1,\n",
        direct="plant,client,unit_cost\n",
        settings="key,value\nmax_dcs,\n",
    )
    assert (result.warnings, result.network.dcs.extra) == ((), {})
    assert (result.network.direct, result.network.settings.max_dcs) == (None, None)
