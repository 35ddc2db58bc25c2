import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.ui.test_workspace import settled, solved
from tuflp_core.analysis import Edit, Project
from tuflp_core.solvers import Options
from tuflp_ui.state.opening import Opening
from tuflp_ui.state.registry import Registry
from tuflp_ui.state.saved import store
from tuflp_ui.state.workspace import Workspace

ENDLESS = Options(method="classic", iterations=10**9)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("TUFLP_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture
def saved(two_dcs):
    workspace = Workspace(solved(two_dcs), "me")
    workspace.case.variants.add_edit(Edit("min_dcs", to=2))
    assert workspace.case.variants.current().job.wait(60)
    workspace.save()
    return workspace


def reopened(workspace_id, owner="me"):
    workspace = Registry().open(workspace_id, owner, Opening())
    settled(workspace.case)
    return workspace


@pytest.mark.parametrize("has_link", [True, False])
def test_work_comes_back_on_a_new_server(saved, has_link):
    results = reopened(saved.id * has_link).case.project().results
    assert {name: each.cost for name, each in results.items()} == {
        "Base": 33,
        "Unsaved changes": 35,
    }


def test_only_its_own_browser_finds_a_workspace(saved):
    registry = Registry()
    registry.keep(saved)
    assert registry.open(saved.id, "me", Opening()) is saved
    assert "Colombia" in settled(registry.open(saved.id, "you", Opening()).case).network.name


def test_a_damaged_save_is_reported_and_left_alone(saved):
    path = store.find("me", saved.id)
    path.write_bytes(b"PK half of a file")
    workspace = reopened(saved.id)
    workspace.case.variants.create()
    workspace.save()
    assert "damaged" in workspace.case.warnings[1]
    assert path.read_bytes() == b"PK half of a file"


def test_a_home_that_cannot_be_written_is_reported(saved, home, monkeypatch):
    (home / "file").write_text("")
    monkeypatch.setenv("TUFLP_HOME", str(home / "file" / "home"))
    saved.case.variants.create()
    saved.save()
    assert "cannot be written" in saved.save_error


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_a_server_killed_while_saving_leaves_the_last_save(saved):
    path = store.find("me", saved.id)
    program = (
        "import os, sys; from tuflp_core.io.writer import Path, write_file;"
        "os.fsync = lambda _: os.kill(os.getpid(), 9); write_file(Path(sys.argv[1]), b'half')"
    )
    run = subprocess.run([sys.executable, "-c", program, path], cwd=Path(__file__).parents[2])
    assert run.returncode == -signal.SIGKILL
    assert Project.open(store.latest("me")).names == ["Base", "Unsaved changes"]


def test_the_least_recently_used_drops_out_saved_and_stopped(two_dcs):
    registry = Registry(capacity=2)
    first, second, third = (Workspace(solved(two_dcs), owner) for owner in "abc")
    second.case.variants.create()
    second.case.solve(ENDLESS)
    for workspace in (first, second, first, third):
        registry.keep(workspace)
    assert second.case.job.wait(60)
    again = registry.open(second.id, "b", Opening())
    assert (again is second, again.case.variants.names) == (False, ["Base", "Scenario 1"])


def test_jobs_end_when_their_browser_has_left(two_dcs):
    registry = Registry(is_connected=lambda session: session == "here")
    here, gone = (Workspace(solved(two_dcs), owner) for owner in ("here", "gone"))
    for workspace in (here, gone):
        workspace.sessions.add(workspace.owner)
        workspace.case.solve(ENDLESS)
        registry.keep(workspace)
    registry.tend(patience=0)
    assert gone.case.job.wait(60)
    assert here.case.is_solving
    here.stop()


def test_old_saves_are_bounded_for_each_browser(two_dcs, monkeypatch):
    monkeypatch.setattr(store, "MOST_EACH", 2)
    store.save(Project(two_dcs), "you", "yours")
    for age, name in enumerate("abc"):
        store.save(Project(two_dcs), "me", name)
        os.utime(store.find("me", name), (age, age))
    assert [bool(store.find("me", name)) for name in "abc"] == [False, True, True]
    assert store.find("you", "yours")
