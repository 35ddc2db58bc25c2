import socket

import pandas as pd
import pytest

from tests.support.table_files import folder_of
from tuflp_core.io import read

KEYS = {"status", "cost", "lower_bound", "gap", "open_dcs", "seconds", "seconds_to_best"}
KEYS |= {"iterations", "method", "seed"}


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize("command", [["solve", "--method", "milp"], ["bound"]])
@pytest.mark.parametrize(
    ("case", "status", "code"), [("base", "optimal", 0), ("plants-short", "infeasible", 3)]
)
def test_json_has_every_key(tuflp, cases, command, case, status, code):
    run = tuflp(*command, cases / "core" / case, "--json")
    assert (run.json["status"], run.code) == (status, code)
    assert run.json.keys() >= KEYS


@pytest.mark.slow
@pytest.mark.parametrize("command", [["solve", "--method", "milp"], ["bound"]])
def test_no_answer_in_time_exits_4(tuflp, tmp_path, command):
    tuflp("generate", "geo", "--plants", 10, "--dcs", 200, "--clients", 2000, "--out", tmp_path)
    run = tuflp(*command, tmp_path, "--time-limit", 0, "--json")
    assert (run.code, run.json["status"], run.json["cost"]) == (4, "unknown", None)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "mention"),
    [
        (["--alpha", "2"], "alpha"),
        (["--alpha", "nan"], "alpha"),
        (["--iterations", "many"], "--iterations"),
        (["--method", "grsap"], 'Did you mean "grasp"?'),
        (["--set", "circuity"], "KEY=VALUE"),
        (["--set", "circuty=2"], 'Did you mean "circuity"?'),
        (["--set", "max_dcs=1.5"], "whole number"),
        (["--open", "naer"], 'Did you mean "near"?'),
        (["--open", "far", "--close", "far"], "both"),
        (["--out", "plan.csv"], "a folder, a .zip or an .xlsx"),
        (["--out", "net/dcs.csv/plan"], "cannot be written"),
    ],
)
def test_bad_usage_exits_2_before_solving(tuflp, net, monkeypatch, flags, mention):
    monkeypatch.chdir(net.parent)
    run = tuflp("solve", net, *flags)
    assert (run.code, run.out) == (2, "")
    assert mention in run.err
    assert "Solving" not in run.err


def test_out_holds_the_plan(tuflp, net):
    for _ in range(2):  # the second run replaces the first
        assert tuflp("solve", net, "--out", net / "plan").code == 0
    names = {file.stem for file in (net / "plan").iterdir()}
    assert names == {"flows", "dcs", "plants", "clients", "summary", "trace"}
    assert pd.read_csv(net / "plan/flows.csv").to_numpy().tolist() == [
        ["p", "near", "c", 10, 7, 70]
    ]


def test_workbook_of_results_may_lie_beside_the_tables(tuflp, net):
    for _ in range(2):
        assert tuflp("solve", net, "--out", net / "plan.xlsx", "--json").json["cost"] == 95


@pytest.mark.parametrize("command", ["solve", "convert"])
@pytest.mark.parametrize("out", ["net", "link", "new/../net"])
@pytest.mark.parametrize("as_files", [False, True])
def test_input_is_never_written_over(tuflp, net, command, out, as_files):
    try:
        (net.parent / "link").symlink_to(net)
    except OSError:
        pytest.skip("this account cannot make links")
    before = contents(net)
    run = tuflp(command, *(net.iterdir() if as_files else [net]), "--out", net.parent / out)
    assert (run.code, contents(net)) == (2, before)
    assert "over the input" in run.err


def test_input_workbook_is_never_written_over(tuflp, net, tmp_path):
    book = tmp_path / "alone" / "net.xlsx"
    tuflp("convert", net, "--out", book)
    assert [tuflp("solve", given, "--out", book).code for given in (book, book.parent)] == [2, 2]


def test_plan_does_not_replace_another_network(tuflp, net):
    before = contents(net)
    assert (tuflp("solve", "example:paper", "--out", net).code, contents(net)) == (2, before)


def test_ids_are_shown_as_typed(tuflp, tmp_path):
    dc = "[/bold] :smile: \x1b[2J"
    tables = {"dcs": f"id\n{dc}\n", "outbound": f"dc,client,unit_cost\n{dc},c,1\n"}
    run = tuflp("solve", folder_of(tmp_path, plants=None, inbound=None, **tables))
    assert r"[/bold] :smile: \x1b[2J" in run.out


def test_check_says_what_was_read_and_warns_on_stderr(tuflp, tmp_path):
    run = tuflp("check", folder_of(tmp_path, notes="hello\n"))
    assert "dcs.csv: dcs (by its name), 2 rows" in run.out
    assert "Warning: notes.csv" in run.err


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["paper", "geo"])
def test_generate_follows_its_sizes_and_seed(tuflp, tmp_path, kind):
    paths = [tmp_path / f"{name}.zip" for name in "abc"]
    for path, seed in zip(paths, (1, 1, 2), strict=True):
        sizes = ["--plants", 2, "--dcs", 3, "--clients", 5]
        tuflp("generate", kind, *sizes, "--seed", seed, "--out", path)
    network = read(paths[0])
    assert (len(network.plants), len(network.dcs), len(network.clients)) == (2, 3, 5)
    assert paths[0].read_bytes() == paths[1].read_bytes() != paths[2].read_bytes()


def test_generate_refuses_an_option_that_it_would_ignore(tuflp, tmp_path):
    assert "--spare" in tuflp("generate", "paper", "--spare", 1, "--out", tmp_path).err


def test_app_refuses_bad_input_and_a_busy_port(tuflp, cases):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        bad = tuflp("app", cases / "core/lane-to-unknown-dc", "--port", port)
        busy = tuflp("app", "--port", port)
    assert (bad.code, busy.code) == (2, 2)
    assert "naer" in bad.err
    assert f"Port {port} is in use" in busy.err
