import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

from tests.support.rule_networks import random_rules
from tests.support.table_files import reading
from tuflp_core.io import (
    Upload,
    csv_bytes,
    from_tables,
    load,
    read,
    template_tables,
    to_tables,
    workbook_bytes,
    write,
    zip_bytes,
)
from tuflp_core.io.files.decode import composed
from tuflp_core.io.language.kinds import TABLES
from tuflp_core.model import Clients, Dcs, InputError, Lanes, Network, Plants, Routes, Settings
from tuflp_core.solvers import solve

AWKWARD = [
    "007",
    "7",
    "NA",
    "=A1",
    "'=A1",
    "-1",
    "@",
    "'",
    'a,"b"',
    "a\r\nb",
    "<r>x</r>",
    "_x000D_",
]
TEXT = st.sampled_from(AWKWARD) | st.text("aé漢;,'=\" \t\n1.", max_size=5).map(str.strip).map(
    composed
)
AMOUNT = st.floats(0, 1e14)


@st.composite
def networks(draw):
    def column(cells, size):
        return draw(st.lists(cells, min_size=size, max_size=size))

    def sites(kind, least, **columns):
        ids = draw(st.lists(TEXT.filter(bool), min_size=least, max_size=3, unique=True))
        values = {name: column(cells, len(ids)) for name, cells in columns.items()}
        location = np.reshape(column(st.floats(-90, 90), 2 * len(ids)), (-1, 2))
        extra = {"=note": column(TEXT, len(ids))} if ids else {}
        return kind(ids=ids, location=location, extra=extra, **values)

    def rows(*echelons):
        row = st.tuples(*(st.integers(0, len(echelon) - 1) for echelon in echelons))
        return np.array(draw(st.lists(row, min_size=1, max_size=5, unique=True))).T

    def lanes(*echelons):
        origin, destination = rows(*echelons)
        cost, distance = (column(AMOUNT | st.just(np.nan), len(origin)) for _ in range(2))
        return Lanes(origin=origin, destination=destination, unit_cost=cost, distance=distance)

    plants = sites(Plants, 0, capacity=AMOUNT | st.just(np.inf), unit_cost=AMOUNT)
    statuses = st.sampled_from(["candidate", "open", "closed"])
    dcs = sites(Dcs, 1, fixed_cost=AMOUNT, unit_cost=AMOUNT, status=statuses)
    clients = sites(Clients, 1, demand=AMOUNT)
    if plants and draw(st.booleans()):
        plant, dc, client = rows(plants, dcs, clients)
        cost = column(AMOUNT, len(dc))
        costs = {"routes": Routes(plant=plant, dc=dc, client=client, unit_cost=cost)}
    else:
        costs = {"outbound": lanes(dcs, clients), "inbound": lanes(plants, dcs) if plants else None}
    rates = {key: draw(st.floats(0, 100)) for key in ("inbound_rate", "outbound_rate")}
    return Network(
        plants=plants,
        dcs=dcs,
        clients=clients,
        settings=Settings(currency=draw(TEXT), **rates),
        geographic=draw(st.booleans()),
        **costs,
    )


def fields(network):
    return [network.settings, network.geographic] + [
        {name: getattr(table, name) for name in table.__dataclass_fields__}
        for table in (getattr(network, name) for name in TABLES if name != "settings")
        if table is not None
    ]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(networks())
def test_any_network_reads_back_exactly(network):
    tables = to_tables(network)
    np.testing.assert_equal(fields(from_tables(tables)), fields(network))
    for pack in (zip_bytes, workbook_bytes):
        np.testing.assert_equal(fields(read(Upload("net", pack(tables)))), fields(network))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_any_mix_of_rules_reads_back_with_its_optimum(seed):
    case = random_rules(seed)
    copy = read(Upload("net", zip_bytes(to_tables(case.network), decimal_comma=seed % 2)))
    cost = solve(copy).cost
    assert (np.inf if cost is None else cost) == pytest.approx(case.optimum())


def test_floats_keep_their_last_digit():
    demand = np.random.default_rng(0).random(300) * np.logspace(-9, 14, 300)
    clients = Clients(ids=range(300), demand=demand)
    network = Network(dcs=Dcs(ids=["d"]), clients=clients, settings=Settings(outbound_rate=0))
    for pack in (zip_bytes, workbook_bytes):
        copy = read(Upload("net", pack(to_tables(network))))
        assert copy.clients.demand.tolist() == demand.tolist()


def test_csv_guards_text_but_not_numbers():
    frame = pd.DataFrame({"=a": ["=1+1", "-x"], "b": [-1.5, np.nan], "c": [-2, "@x"]})
    lines = csv_bytes(frame).decode("utf-8-sig").splitlines()
    assert lines == ["'=a,b,c", "'=1+1,-1.5,-2", "'-x,,'@x"]


def test_workbook_keeps_text_as_text():
    data = workbook_bytes({"t": pd.DataFrame({"id": ["=1+1", "007", "https://example.org"]})})
    cells = openpyxl.load_workbook(io.BytesIO(data))["t"]["A"]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_table_too_long_for_a_sheet_is_refused():
    with pytest.raises(InputError, match="routes: 1,048,576 rows do not fit"):
        workbook_bytes({"routes": pd.DataFrame({"a": np.zeros(2**20)})})


def test_template_reads_without_warnings():
    result = load(Upload("template.xlsx", workbook_bytes(template_tables())))
    assert (result.warnings, len(result.network.clients)) == ((), 2)


def test_edited_table_is_checked_like_a_file():
    tables = to_tables(reading().network)
    tables["dcs"].loc[2] = {"id": None}
    assert from_tables(tables).dcs.ids == ("near", "far")
    tables["dcs"].loc[1, "fixed_cost"] = -5
    with pytest.raises(InputError, match='dcs, row 3, column "fixed_cost": -5 is negative'):
        from_tables(tables)


def test_old_tables_go_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write(reading().network, tmp_path)
    write(reading(plants=None, inbound=None).network, tmp_path)
    names = {file.name for file in tmp_path.iterdir()}
    assert names == {"notes.txt", "dcs.csv", "clients.csv", "outbound.csv", "settings.csv"}


def test_users_file_that_would_be_read_back_stops_the_write(tmp_path):
    (tmp_path / "routes.tsv").write_text("mine")
    with pytest.raises(InputError, match=r"routes\.tsv"):
        write(reading().network, tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["routes.tsv"]


def test_failed_write_leaves_the_old_folder(tmp_path, monkeypatch):
    write(reading().network, tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    write_bytes = Path.write_bytes

    def fill_disk(path, data):
        if b"key,value" in data:
            raise OSError(28, "No space left on device")
        write_bytes(path, data)

    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    with pytest.raises(InputError, match=r"No space left on device\. Free some space"):
        write(reading(clients="id,demand\nc,3\n").network, tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
