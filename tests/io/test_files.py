import pytest
from hypothesis import given, settings, strategies as st

from tests.support.table_files import TABLES, error_of, folder_of, reading, refusal, uploads, zipped
from tests.support.workbooks import workbook
from tuflp_core.io import Upload, load, read
from tuflp_core.model import InputError

CLIENTS = "id,demand\nc,10\nCúcuta,0\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [
        CLIENTS.encode("utf-8-sig"),
        CLIENTS.encode("utf-16"),
        CLIENTS.encode("cp1252"),
        CLIENTS.replace("\n", "\r\n"),
        CLIENTS.replace("\n", "\r"),
        CLIENTS.replace("\n", "\n\n,\n"),
        CLIENTS.replace("\n", ",\n"),
        CLIENTS.replace(",", "\u00a0 , "),
        CLIENTS.replace(",", "\t"),
        "Plan 2027\n\n" + CLIENTS,
        "id       demand\nc            10\nCúcuta        0\n",
        ",id,demand\n0,c,10\n1,Cúcuta,0\n",
        CLIENTS + "Total,10\n",
        f"```csv\n{CLIENTS}```\n",
        CLIENTS.replace("demand\n", "demand\n-,t\n"),
        CLIENTS.encode("mac-roman"),
        CLIENTS.replace("ú", "u\u0301"),
        "sep=;\n" + CLIENTS.replace(",", ";"),
    ],
)
def test_harmless_differences_read_alike(data):
    clients = reading(clients=data).network.clients
    assert (clients.ids, clients.demand.tolist()) == (("c", "Cúcuta"), [10, 0])


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("id,demand\nc,1,200\n", "clients.csv, row 2, column C"),
        ("id,demand,notes\nd,0,\nc,1,200,\n", "clients.csv, row 3: the row has 4 cells"),
        ('id,demand\n"c,10\nd,0\n', "clients.csv, row 2: a quote"),
        ("id;demand\nc;1.000\n", 'clients.csv, row 2, column "demand": "1.000" can be read two'),
        (b"\x89PNG\0\0", "clients.csv: this is not text"),
    ],
)
def test_text_that_could_be_misread_is_refused(text, start):
    assert refusal(clients=text).startswith(start)


def test_short_row_warns():
    (warning,) = reading(plants="id,capacity,unit_cost\np,10\n").warnings
    assert warning.startswith("plants.csv, row 2: the row has fewer cells")


def test_empty_file_is_not_taken_for_no_limits():
    assert refusal(plants="").startswith("plants.csv: it is empty")


def test_zip_may_hold_a_folder_litter_and_old_results():
    files = {f"net/{name}.csv": text for name, text in TABLES.items()}
    files |= {"__MACOSX/net/._dcs.csv": "\0", "net/.DS_Store": "\0", "net/Thumbs.db": "\0"}
    files |= {"net/plan/dcs.csv": "id\nx\n", "net/plan/clients.csv": "id\nx\n"}
    network = read(zipped(files))
    assert (network.name, network.dcs.ids) == ("net", ("near", "far"))


def test_two_networks_given_together_are_refused():
    assert "is the dcs table too" in error_of(*uploads(), workbook())


def test_workbook_is_recognised_whatever_its_name():
    assert read(workbook(name="download")).outbound.unit_cost.tolist() == [4, 9]


def test_workbook_of_one_table_is_named_by_its_file():
    clients = workbook(tables={"sheet1": "id,demand\nc,7"}, name="clients.xlsx")
    assert read(*uploads(clients=None), clients).clients.demand.tolist() == [7]


@pytest.mark.parametrize("cell", ["#REF!", "=5*2", True, "1.250"])
def test_cell_that_is_no_number_is_not_taken_for_unlimited(cell):
    def edit(book):
        book["Plants"]["B2"] = cell
        book["Plants"].insert_rows(1, 2)

    where = 'net.xlsx, sheet "Plants", row 4, column "capacity"'
    assert error_of(workbook(edit)).startswith(where)


def test_merged_cell_counts_for_each_of_its_rows():
    result = load(workbook(lambda book: book["Dcs"].merge_cells("B2:B3")))
    assert result.network.dcs.fixed_cost.tolist() == [25, 25]
    assert "merged cell B2" in result.warnings[0]


def test_folder_and_its_files_read_alike(tmp_path):
    folder = folder_of(tmp_path / "net")
    assert load(folder).notes == load(*sorted(folder.iterdir())).notes


def test_missing_inputs_suggest_near_names(tmp_path):
    folder_of(tmp_path / "network")
    assert 'Did you mean "network"?' in error_of(tmp_path / "netwrok")
    assert 'Did you mean "colombia"?' in error_of("example:columbia")


def test_upload_name_is_never_a_path():
    assert "no clients table" in error_of(Upload("example:colombia", b"a\n1\n"))


SAMPLES = [
    [zipped({f"{name}.csv": text for name, text in TABLES.items()})],
    [workbook()],
    [Upload("cap", b"2 1\n9 3.\n9 4.\n2 6 8\n")],
    *([each, *uploads(**{each.stem: None})] for each in uploads()),
]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.sampled_from(SAMPLES), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=4))
def test_damaged_file_gives_a_network_or_an_input_error(files, share, cut, inserted):
    name, data = files[0].name, files[0].data
    at = int(share * len(data))
    try:
        outcome = read(Upload(name, data[:at] + inserted + data[at + cut :]), *files[1:]).dcs.ids
    except InputError as error:
        outcome = error.problems
    assert outcome
