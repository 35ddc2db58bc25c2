"""A write that the system cuts short is an error, and leaves what was there before."""

import contextlib
import errno
from pathlib import Path

import highspy
import pytest

from tests.support.table_files import reading
from tuflp_core.analysis import Project, result_tables
from tuflp_core.cli.terminal import answer_json
from tuflp_core.io import write, write_tables
from tuflp_core.model import InputError
from tuflp_core.reports import write_report
from tuflp_core.solvers import write_model

resource = pytest.importorskip("resource")

WRITERS = {
    "network": lambda project, path: write(project.network, path),
    "result": lambda project, path: write_tables(result_tables(project.results["Base"]), path),
    "report": write_report,
    "project": Project.save,
}


@pytest.fixture(scope="module")
def project():
    return Project(reading().network).solved()


@contextlib.contextmanager
def files_cut_at(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
@pytest.mark.parametrize("missing", [1, 200])
def test_cut_model_is_an_error_and_the_earlier_one_stays(project, tmp_path, name, missing):
    write_model(project.network, tmp_path / name)
    before = files_in(tmp_path)
    size = (tmp_path / name).stat().st_size - missing
    with pytest.raises(OSError, match=rf"Errno {errno.EFBIG}\b"), files_cut_at(size):
        write_model(project.network, tmp_path / name)
    assert files_in(tmp_path) == before


def test_model_with_a_hole_in_it_is_an_error(project, tmp_path, monkeypatch):
    write_whole, holes = highspy.Highs.writeModel, [b"", b"COLUMNS\n"]

    def write_with_a_hole_once(highs, path):
        status = write_whole(highs, path)
        Path(path).write_bytes(Path(path).read_bytes().replace(holes.pop(), b""))
        return status

    monkeypatch.setattr(highspy.Highs, "writeModel", write_with_a_hole_once)
    with pytest.raises(OSError, match=rf"Errno {errno.ENOSPC}\b"):
        write_model(project.network, tmp_path / "model.mps")
    assert not files_in(tmp_path)


@pytest.mark.parametrize(
    ("writer", "name"),
    [
        ("network", "folder"),
        ("network", "net.zip"),
        ("network", "net.xlsx"),
        ("result", "plan"),
        ("report", "plan.graphml"),
        ("project", "net.tuflp"),
    ],
)
def test_cut_write_is_an_error_and_the_earlier_files_stay(project, tmp_path, writer, name):
    WRITERS[writer](project, tmp_path / name)
    before = files_in(tmp_path)
    with pytest.raises(InputError, match=f"{name}: cannot be written"), files_cut_at(100):
        WRITERS[writer](project, tmp_path / name)
    assert files_in(tmp_path) == before


def test_answer_sent_to_a_full_file_ends_the_command_with_a_message(tmp_path, capsys):
    with (tmp_path / "out.json").open("w") as file, contextlib.redirect_stdout(file):
        with pytest.raises(SystemExit, match="1"), files_cut_at(5):
            answer_json({"status": "optimal"})
        assert "the output cannot be written" in capsys.readouterr().err
