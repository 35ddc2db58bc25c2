import pytest

from tuflp_core import InputError, SolverError
from tuflp_core.analysis import Batch, LocalExecutor


@pytest.fixture
def calls():
    return []


@pytest.fixture
def halve(calls):
    def halve(network, task, stop):
        calls.append(task)
        return {"status": "done", "half": 1 / task}

    return halve


def test_one_failed_run_does_not_lose_the_others(halve):
    rows = Batch().run(halve, None, [2, 0, 4])
    assert [row.get("half") for row in rows] == [0.5, None, 0.25]
    assert (rows[1]["status"], "ZeroDivisionError" in rows[1]["message"]) == ("failed", True)


def test_a_run_whose_solver_died_is_tried_once_more(calls):
    def die(network, times, stop):
        calls.append(times)
        if calls.count(times) <= times:
            raise SolverError("Its process ended.")
        return {"status": "done"}

    assert [row["status"] for row in Batch().run(die, None, [1, 2])] == ["done", "failed"]


def test_stopped_batch_resumes_from_its_journal(halve, calls, two_dcs, tmp_path):
    journal = tmp_path / "runs"
    batch = Batch(
        executor=LocalExecutor(1),
        journal=journal,
        on_progress=lambda done, _: done == 2 and batch.stop.set(),
    )
    rows = batch.run(halve, two_dcs, [1, 2, 4, 8])
    left = [
        task for task, row in zip([1, 2, 4, 8], rows, strict=True) if row["status"] == "stopped"
    ]
    assert len(left) == 2
    journal.write_text(journal.read_text() + '\n["cut off by a cra')
    calls.clear()
    rows = Batch(journal=journal).run(halve, two_dcs, [1, 2, 4, 8])
    assert ([row["half"] for row in rows], sorted(calls)) == ([1, 0.5, 0.25, 0.125], left)


def test_journal_of_another_network_is_not_believed(halve, calls, two_dcs, tmp_path):
    for network in (two_dcs, two_dcs.with_settings(max_dcs=1), two_dcs):
        Batch(journal=tmp_path / "runs").run(halve, network, [1])
    assert calls == [1, 1]


def test_too_many_runs_are_refused_with_the_limit(halve):
    with pytest.raises(InputError, match="10,001 runs, and the limit is 10,000"):
        Batch().run(halve, None, range(10_001))
