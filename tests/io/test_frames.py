"""DataFrames with their ids in the index, and warnings in Python."""

import warnings

import pandas as pd
import pytest

from tests.support.table_files import uploads
from tuflp_core import InputError, InputWarning, from_tables, read
from tuflp_core.io import Upload, load

COSTS = [[1, 2], [3, 4], [5, 6]]


def plain(dcs=("a", "b", "c"), clients=("u", "v")):
    lanes = [(dc, to, COSTS[i][j]) for i, dc in enumerate(dcs) for j, to in enumerate(clients)]
    return {
        "dcs": pd.DataFrame({"id": dcs, "fixed_cost": [10, 20, 30]}),
        "clients": pd.DataFrame({"id": clients, "demand": [7, 8]}),
        "outbound": pd.DataFrame(lanes, columns=["dc", "client", "unit_cost"]),
        "settings": pd.DataFrame({"key": ["max_dcs"], "value": [2]}),
    }


def facts(network):
    dcs, clients, lanes = network.dcs, network.clients, network.outbound
    rows = zip(lanes.origin, lanes.destination, lanes.unit_cost, strict=True)
    return (
        dict(zip(dcs.ids, dcs.fixed_cost, strict=True)),
        dict(zip(clients.ids, clients.demand, strict=True)),
        {(dcs.ids[dc], clients.ids[client]): cost for dc, client, cost in rows},
        network.settings.max_dcs,
        dcs.extra,
    )


def unnamed(frame):
    return frame.rename_axis([None] * frame.index.nlevels).rename_axis(None, axis=1)


LANES = {
    "list": lambda lanes: lanes.set_index(["dc", "client"]),
    "matrix": lambda lanes: lanes.pivot(index="dc", columns="client", values="unit_cost"),
    "transposed": lambda lanes: lanes.pivot(index="client", columns="dc", values="unit_cost"),
}


@pytest.mark.slow
@pytest.mark.parametrize("ids", [("abc", "uv"), ((30, 10, 20), (101, 102)), ((0, 1, 2), (0, 1))])
@pytest.mark.parametrize("form", LANES)
@pytest.mark.parametrize("naming", [lambda frame: frame, unnamed], ids=["named", "unnamed"])
def test_ids_in_the_index_read_as_ids_in_a_column(ids, form, naming):
    tables = plain(*map(list, ids))
    indexed = {
        "dcs": tables["dcs"].set_index("id"),
        "clients": tables["clients"].set_index("id"),
        "outbound": LANES[form](tables["outbound"]),
        "settings": tables["settings"].set_index("key"),
    }
    network = from_tables({table: naming(frame) for table, frame in indexed.items()})
    assert facts(network) == facts(from_tables(tables))
    assert network.dcs.ids == tuple(map(str, ids[0]))


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.iloc[::-1],
        lambda frame: frame.set_axis(range(5, 5 + 2 * len(frame), 2)),
        lambda frame: frame.set_index(frame.columns[0], drop=False),
        lambda frame: pd.concat({"2027": frame}),
    ],
    ids=["sorted", "filtered", "kept as a column", "stacked"],
)
def test_index_is_passed_over_where_the_columns_have_the_ids(change):
    tables = plain([2, 0, 1], [1, 0])
    changed = {table: change(frame) for table, frame in tables.items()}
    assert facts(from_tables(changed)) == facts(from_tables(tables))


def test_filtered_matrix_keeps_the_ids_in_its_first_column():
    tables = plain([2, 0, 1], ["u", "v"])
    matrix = pd.DataFrame({"dc": [2, 0, 1], "u": [1, 3, 5], "v": [2, 4, 6]}, index=[0, 2, 5])
    assert facts(from_tables(tables | {"outbound": matrix})) == facts(from_tables(tables))


@pytest.mark.parametrize("index", [[0, 1, 2], [0, 2, 5]])
def test_row_numbers_are_no_ids(index):
    tables = plain([1, 2, 3])
    tables["dcs"] = tables["dcs"].drop(columns="id").set_axis(index)
    with pytest.raises(InputError, match=r"(?s)there is no column \"id\".*rename_axis"):
        from_tables(tables)


@pytest.mark.parametrize(("index", "names"), [("abc", "XYZ"), ("XYZ", "abc")])
def test_of_an_index_and_a_name_the_id_is_the_one_that_the_lanes_use(index, names):
    dcs = pd.DataFrame({"name": list(names), "fixed_cost": [10, 20, 30]}, index=list(index))
    assert from_tables(plain() | {"dcs": dcs}).dcs.ids == ("a", "b", "c")


def test_stacked_frames_keep_the_names_that_serve_as_their_ids():
    tables = plain()
    clients = pd.concat({"north": tables["clients"].rename(columns={"id": "name"})})
    assert facts(from_tables(tables | {"clients": clients})) == facts(from_tables(tables))


def test_products_may_be_the_last_level():
    orders = pd.MultiIndex.from_tuples([("u", "tea"), ("v", "rum")])
    demand = pd.DataFrame({"demand": [1, 2]}, index=orders)
    clients = pd.DataFrame(index=["u", "v"])
    network = from_tables(plain() | {"clients": clients, "demand": demand})
    assert (network.products, network.clients.demand.tolist()) == (("tea", "rum"), [1, 2])


def test_read_issues_the_warnings_that_load_returns():
    files = uploads(dcs="id,fixed_cost\nnear,25\nfar,\n")
    with warnings.catch_warnings(action="error"):
        returned = load(*files).warnings
    with pytest.warns(InputWarning, match="a blank fixed_cost counts as 0") as issued:
        read(*files)
    assert tuple(str(each.message) for each in issued) == returned
    assert issued[0].filename == __file__


def test_failed_read_tells_what_it_passed_over():
    with pytest.raises(InputError) as caught:
        read(*uploads(clients="id,demand\nc,x"), Upload("photo.csv", b"\x89PNG\0\0"))
    assert caught.value.__notes__[0].startswith("Warning: Not read: photo.csv")


def test_from_tables_warns_too():
    tables = plain()
    tables["dcs"]["fixed_cost"] = [10, None, 30]
    with pytest.warns(InputWarning, match='a blank fixed_cost counts as 0, for "b"') as issued:
        from_tables(tables)
    assert issued[0].filename == __file__
