"""The tables `sizes` and `dc_products`, and all the added tables on their way out and back."""

import math

import numpy as np
import pandas as pd
import pytest

from tests.support.table_files import folder_of, reading, refusal, uploads
from tuflp_core import from_tables, read, to_tables, write
from tuflp_core.analysis import Project
from tuflp_core.io import Upload, fingerprint, load, template_tables, workbook_bytes
from tuflp_core.io.language.versions import SINCE
from tuflp_core.model import SETTINGS, TABLES, Result, Solution

BY_PRODUCT = {"clients": "id\nc\n", "demand": "client,product,demand\nc,ice,4\nc,tea,6\n"}
EVERYTHING = BY_PRODUCT | {
    "plants": "id,fixed_cost,existing,closing_cost\np,0,yes,\nq,3,yes,50\n",
    "dcs": "id,name,fixed_cost,capacity,existing,opening_cost\nnear,=N,25,5,no,10\nfar,,5,,no,\n",
    "clients": "id,load,unmet_cost\nc,2,99\n",
    "inbound": "plant,dc,unit_cost\np,near,2\np,far,2\nq,far,9\n",
    "outbound": "dc,client,mode,unit_cost,distance\nnear,c,road,4,1\nnear,c,rail,,2\nfar,c,,9,3\n",
    "rates": "leg,mode,product,per_shipment,carrier\noutbound,rail,,10,Acme\noutbound,,ice,12,\n",
    "sizes": "dc,size,capacity,fixed_cost,opening_cost\nnear,1,,,\nnear,2,unlimited,30,5\n",
    "dc_products": "dc,product,capacity,unit_cost\nfar,ice,0,\nfar,tea,,1\n",
    "settings": "key,value\nwrite_off_periods,5\nservice_distance,2\nservice_share,0.5\n",
}


@pytest.mark.parametrize(
    ("name", "headings"),
    [
        ("sizes", "dc,size,capacity,fixed_cost"),
        ("Warehouse sizes", "Warehouse,Size,Max throughput,Annual cost"),
        ("Tamaños", "CD,Tamaño,Capacidad,Costo fijo"),
        ("Sheet4", "Armazém,Porte,Capacidade,Custo fixo"),
        ("Capacity options", "Site,Option,Capacity,Rent"),
    ],
)
def test_sizes_by_any_name(name, headings):
    rows = "near,S,,20\nnear,L,Unlimited,\nfar,S,7,1\n"
    sizes = reading(**{name: f"{headings}\n{rows}"}).network.sizes
    assert (sizes.dc.tolist(), sizes.size) == ([0, 0, 1], ("S", "L", "S"))
    np.testing.assert_equal(sizes.capacity, [math.nan, math.inf, 7])
    np.testing.assert_equal(sizes.fixed_cost, [20, math.nan, 1])


@pytest.mark.parametrize("name", ["dcs", "Warehouse sizes"])
def test_dcs_that_each_state_their_size_are_still_the_dcs(name):
    network = reading(**{"dcs": None, name: "DC,Size,Fixed cost\nnear,L,25\nfar,S,5\n"}).network
    assert (network.sizes, network.dcs.extra) == (None, {"Size": ("L", "S")})


def test_sizes_that_give_the_fixed_costs_leave_nothing_to_warn_of():
    sizes = "dc,size,fixed_cost\nnear,S,20\nnear,L,30\n"
    assert reading(dcs="id,fixed_cost\nnear,\nfar,5\n", sizes=sizes).warnings == ()
    assert reading(dcs="id\nnear\nfar\n", sizes=sizes + "far,S,1\n").warnings == ()
    [warning] = reading(dcs="id\nnear\nfar\n", sizes=sizes).warnings
    assert 'a blank fixed_cost counts as 0, for "far".' in warning


def test_a_size_that_the_minimum_rules_out_is_pointed_out():
    [warning] = reading(
        dcs="id,fixed_cost,min_throughput\nnear,25,8\nfar,5,\n",
        sizes="dc,size,capacity\nnear,L,20\nnear,S,5\n",
    ).warnings
    assert warning.startswith('sizes.csv, row 3, column "capacity": size "S" is never taken')


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"sizes": "dc,size\nnaer,S\n"}, 'sizes.csv, row 2, column "dc": there is no DC "naer"'),
        ({"sizes": "dc,size\nnear,S\nnear,s\n"}, 'sizes.csv, row 3: "near" with the size "s"'),
        ({"sizes": "dc,size,capacity\nnear,,1\n"}, 'sizes.csv, row 2, column "size": the size is'),
        ({"sizes": "dc,size,capacity\nnear,S,big\n"}, 'Enter a number, "unlimited", or leave'),
        ({"sizes": "size,capacity\nS,1\n"}, 'sizes.csv, row 1: there is no column "dc"'),
        (
            {"sizes": "dc,size,capacity,Min volume\nnear,S,1,2\n"},
            'sizes.csv, row 2, column "Min volume": the minimum throughput of 2 is above',
        ),
        ({"dc_products": "dc,product\nnear,ice\n"}, "dc_products.csv: it is by product, but"),
        (
            BY_PRODUCT | {"dc_products": "dc,product,capacity\nnear,,1\n"},
            'dc_products.csv, row 2, column "product": the product is blank',
        ),
    ],
)
def test_errors_have_their_place(changes, said):
    assert said in refusal(**changes)


@pytest.mark.parametrize(
    "name", ["dc_products", "Product limits", "Productos por CD", "Warehouse product capacity"]
)
def test_limits_by_product(name):
    text = "Bodega,Producto,Capacidad,Handling cost\nnear,ice,0,\nfar,tea,,2\n"
    limits = reading(**BY_PRODUCT, **{name: text}).network.dc_products
    assert (limits.capacity.tolist(), limits.unit_cost.tolist()) == ([0, math.inf], [0, 2])


def test_dcs_with_a_product_column_still_have_their_capacities_added_up():
    dcs = "dc,product,capacity\nnear,ice,3\nnear,tea,4\nfar,ice,5\n"
    network = reading(**BY_PRODUCT, dcs=dcs).network
    assert (network.dc_products, network.dcs.capacity.tolist()) == (None, [7, 5])


@pytest.mark.parametrize("target", ["folder", "tables.zip", "book.xlsx", "saved.tuflp", "frames"])
def test_all_that_was_added_comes_back(target, tmp_path):
    network = reading(**EVERYTHING).network
    if target == "saved.tuflp":
        Project(network).save(tmp_path / target)
    elif target != "frames":
        write(network, tmp_path / target, decimal_comma=True)
    again = from_tables(to_tables(network)) if target == "frames" else read(tmp_path / target)
    assert fingerprint(again) == fingerprint(network)
    assert again.dcs.existing.tolist() == [False, False]
    assert again.dcs.name == ("=N", "")
    assert again.outbound.mode == ("road", "rail", "")
    assert (again.rates.product.tolist(), again.rates.extra) == ([-1, 0], {"carrier": ("Acme", "")})
    np.testing.assert_equal(again.sizes.capacity, [math.nan, math.inf])
    assert again.dc_products.capacity.tolist() == [0, math.inf]
    assert again.settings.service_share == 0.5


def test_notes_that_other_tables_would_use_do_not_hide_an_added_table():
    tables = to_tables(reading(**EVERYTHING).network)
    for name in ("rates", "sizes", "dc_products"):
        tables[name] = tables[name].assign(Supplier="p", Town="Metz")
    network = from_tables(tables)
    assert network.rates.extra["Supplier"] == network.sizes.extra["Supplier"] == ("p", "p")
    assert network.dc_products.extra["Town"] == ("Metz", "Metz")


def test_sizes_that_cannot_be_read_are_not_done_without():
    assert refusal(sizes=b"dc,size\nnear\x00\xff,S\n").startswith("sizes.csv: this is not text")


def test_a_workbook_of_any_name_may_hold_only_the_sizes():
    book = workbook_bytes({"sizes": pd.DataFrame({"dc": ["near"], "size": ["S"], "capacity": [7]})})
    assert load(*uploads(), Upload("from Ann.xlsx", book)).network.sizes.size == ("S",)


def test_frames_may_be_indexed_by_their_keys():
    tables = to_tables(network := reading(**EVERYTHING).network)
    tables["sizes"] = tables["sizes"].set_index(["dc", "size"])
    tables["rates"] = tables["rates"].set_index("leg")
    assert fingerprint(from_tables(tables)) == fingerprint(network)


def test_a_stored_plan_keeps_its_size_and_its_idle_plant():
    """Near at size 2 costs 30, and 15 ÷ 5 once; q costs 3 idle, and a unit 2 + 4."""
    network = reading(**EVERYTHING).network
    plan = Solution(
        network=network,
        is_open=[True, False],
        size=[1, -1],
        plant_is_kept=[False, True],
        plant=0,
        dc=0,
        client=0,
        product=[0, 1],
        quantity=[4, 6],
        unit_cost=6,
    )
    run = {"method": "milp", "seed": 0, "seconds": 0, "seconds_to_best": 0, "iterations": 0}
    result = Result(
        status="feasible", solution=plan, lower_bound=None, stopped_by="finished", **run
    )
    data = Project(network, results={"Base": result}).to_bytes()
    again = Project.open(Upload("a.tuflp", data)).results["Base"].solution
    assert (again.size_names, again.cost) == (["2", ""], 30 + 3 + 3 + 60)


def test_a_network_written_over_another_leaves_none_of_its_tables(tmp_path):
    folder_of(tmp_path, **EVERYTHING)
    write(plain := reading().network, tmp_path)
    assert fingerprint(read(tmp_path)) == fingerprint(plain)


def test_blank_added_columns_and_settings_are_not_exported():
    tables = to_tables(reading(outbound="dc,client,unit_cost,mode\nnear,c,4,\n").network)
    assert list(tables["outbound"]) == ["dc", "client", "unit_cost", "distance"]
    assert "write_off_periods" not in set(tables["settings"]["key"])


def test_the_template_has_every_heading_and_its_spare_tables_can_be_filled():
    tables = template_tables()
    for name in set(TABLES) - {"inbound", "routes"}:
        assert set(TABLES[name].columns) <= set(tables[name])
    assert list(tables["settings"]["key"]) == list(SETTINGS)
    tables["sizes"] = pd.DataFrame([{"dc": "Ibagué", "size": "S"}], columns=tables["sizes"].columns)
    network = load(Upload("template.xlsx", workbook_bytes(tables))).network
    assert (network.sizes.size, network.rates, network.dcs.existing) == (("S",), None, None)


def test_what_the_versions_list_is_declared():
    declared = {*TABLES, *(f"settings.{key}" for key in SETTINGS)}
    declared |= {f"{name}.{column}" for name, table in TABLES.items() for column in table.columns}
    assert set(SINCE) <= declared
