"""Saves and downloads that fail, limits, and pruning."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support.saved_work import YOU, Server, listed, scenarios
from tests.ui.driving import load_and_solve, opened, words
from tuflp_core.model import InputError
from tuflp_ui.state.projects import open_project
from tuflp_ui.state.saved import layout, pruning, store, versions


@pytest.fixture(autouse=True)
def _no_pause(monkeypatch):
    monkeypatch.setattr(open_project, "RETRY_AFTER", 0)


def fill_disk(patch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    patch.setattr(os, "fsync", fail)


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_full_disk_is_told_to_the_tab_at_once_and_so_is_its_end(two_dcs, home, monkeypatch):
    redrawn = []
    server = Server(redraw=redrawn.append)
    tab, _ = server.load(two_dcs), server.tab(YOU)
    before = files_in(home)
    with monkeypatch.context() as patch:
        fill_disk(patch)
        server.add_scenario(tab)
        server.registry.save_all()
    reason = "The folder for saved work cannot be written: No space left on device."
    assert tab.alerts() == [("save", "Two DCs", reason)]
    assert redrawn == [tab.session]
    assert files_in(home) == before
    server.registry.save_all()
    server.registry.tend()
    assert tab.alerts() == []
    assert redrawn == [tab.session, tab.session]
    assert scenarios(Server().tab()) == ["Scenario 1"]


def test_work_that_cannot_be_saved_stays_listed_and_in_memory(two_dcs, home):
    (home / "work").touch()
    server = Server(capacity=2)
    tab = server.add_scenario(server.load(two_dcs))
    place = tab.project.place
    tab.start_afresh(two_dcs.replace(name="Next"))
    server.draw(tab)
    server.tab(YOU)
    assert [alert.name for alert in tab.alerts()] == listed(tab)[::-1] == ["Two DCs", "Next"]
    with pytest.raises(InputError, match="have to be saved first"):
        tab.projects.delete(place)
    (home / "work").unlink()
    server.registry.save_all()
    assert scenarios(Server().tab(link=place.id)) == ["Scenario 1"]


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_a_server_killed_while_saving_leaves_the_last_save_and_no_lock(two_dcs):
    server = Server()
    tab = server.load(two_dcs)
    program = f"""
import os
from tuflp_ui.state.saved.store import Place, details_of, write
os.fsync = lambda _: os.kill(os.getpid(), 9)
place = {tab.project.place!r}
write(place, b"half", details_of(place), None)
"""
    run = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2])
    assert run.returncode == -signal.SIGKILL
    assert Server().tab().loaded.solved.result.cost == 33
    assert server.add_scenario(tab).alerts() == []


def test_a_save_waits_for_another_servers(two_dcs, monkeypatch):
    server = Server()
    tab = server.load(two_dcs)
    monkeypatch.setattr(layout, "LOCK_PATIENCE", 0)
    with layout.changing():
        assert "busy" in server.add_scenario(tab).project.save_error


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "said"),
    [("MOST_EACH", "Your list is full"), ("MOST_PROJECTS", "server"), ("MOST_BYTES", "server")],
)
def test_a_limit_is_said_and_deletes_nothing(two_dcs, monkeypatch, limit, said):
    monkeypatch.setattr(store, limit, 1)
    server = Server()
    first = server.load(two_dcs)
    second = server.load(two_dcs.replace(name="Next"))
    server.add_scenario(first)
    pruning.prune()
    assert said in second.project.save_error
    assert scenarios(Server().tab()) == ["Scenario 1"]
    first.projects.delete(first.project.place)
    server.registry.save_all()
    assert listed(Server().tab()) == ["Next"]


def test_pruning_takes_only_what_is_ours_and_old(two_dcs, home, monkeypatch):
    server, work = Server(), home / "work"
    kept = server.add_scenario(server.load(two_dcs)).project.place
    tab = server.load(two_dcs.replace(name="Deleted"))
    gone = tab.project.place
    tab.projects.delete(gone)
    (work / "folder").mkdir()
    names = [
        "notes.txt",
        ".hidden",
        "mine.tuflp",
        ".mine.tuflp",
        "a.jsonl",
        "folder/.0123abcd.json",
    ]
    foreign = [*(work / name for name in names), gone.history / "notes.txt"]
    for file in (*foreign, work / ".0123abcd.tuflp", layout.journal(tab.owner, "sweep")):
        file.write_text("text")
    before = files_in(home)
    pruning.prune()
    assert files_in(home) == before
    next_year = time.time() + 365 * pruning.DAY
    monkeypatch.setattr(time, "time", lambda: next_year)
    pruning.prune()
    assert files_in(home).keys() == {*foreign, kept.file, kept.details, work / "saving.lock"}


def test_short_of_room_versions_go_before_a_deleted_project(two_dcs, monkeypatch):
    server = Server()
    tab = server.load(two_dcs)
    place = tab.project.place
    tab.projects.delete(place)
    other = server.add_scenario(server.load(two_dcs.replace(name="Other"))).project.place
    monkeypatch.setattr(pruning, "MOST_HISTORY_BYTES", versions.deleted(place).file.stat().st_size)
    pruning.prune()
    assert len(tab.projects.deleted()) == 1
    assert versions.earlier(other) == []


def test_a_failed_download_is_on_the_page_until_one_succeeds(two_dcs, home):
    def fail():
        raise OSError(errno.ENOSPC, "No space left on device", str(home / "sheet.xml"))

    app = opened(load_and_solve(two_dcs))
    workspace = app.session_state.workspace
    with pytest.raises(OSError, match="No space"):
        workspace.build_download("plan.xlsx", fail)
    shown = words(app.run())
    assert "plan.xlsx could not be downloaded" in shown
    assert "No space left" in shown
    assert home.name not in shown
    assert workspace.build_download("plan.csv", lambda: b"cells") == b"cells"
    assert "could not be downloaded" not in words(app.run())
