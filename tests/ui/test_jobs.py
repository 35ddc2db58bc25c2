import math
import threading

import pytest

from tuflp_core.examples import generate_paper
from tuflp_core.model import InputError, Progress, SolverError
from tuflp_core.solvers import Options
from tuflp_ui.state.background import jobs
from tuflp_ui.state.background.jobs import CompareJob, Job, SolveJob
from tuflp_ui.state.background.live_trace import MOST_LIVE_ROWS, LiveTrace

WAIT = 60


def job_doing(work):
    job = Job()
    job.work = work
    return job


def finished(job):
    job.start()
    assert job.wait(WAIT)
    return job


def test_a_solve_ends_with_the_plan_and_its_trace(two_dcs):
    job = finished(SolveJob(two_dcs, Options(method="grasp", iterations=3)))
    assert job.value.result.cost == 33
    assert job.trace.table()["best"].iloc[-1] == 33


def test_stop_keeps_the_best_plan_of_an_endless_search():
    job = SolveJob(generate_paper(), Options(method="classic", iterations=10**9))
    add, has_row = job.trace.add, threading.Event()
    job.trace.add = lambda row: (add(row), has_row.set())
    job.start()
    assert has_row.wait(WAIT)
    job.stop()
    assert job.wait(WAIT)
    assert job.value.result.stopped_by == "request"
    assert job.value.result.cost == pytest.approx(job.trace.latest.best)


def test_auto_reports_its_bound_as_it_goes(two_dcs):
    job = finished(SolveJob(two_dcs, Options()))
    assert job.trace.latest.bound == pytest.approx(33)
    assert job.value.result.status == "optimal"


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (InputError("Too many routes."), "Too many routes."),
        (SolverError("HiGHS ended early."), "Try another method"),
        (MemoryError(), "not enough memory"),
        (KeyError("x"), "Something went wrong (KeyError"),
    ],
)
def test_an_exception_becomes_a_message(error, words):
    def fail():
        raise error

    job = finished(job_doing(fail))
    assert job.value is None
    assert words in job.error


def test_a_job_starts_only_when_the_one_that_it_replaces_has_ended(gate):
    first = job_doing(gate.wait)
    second = job_doing(lambda: first.is_running)
    first.start()
    second.start(replacing=first)
    assert first.stop_requested.is_set()
    assert not second.wait(0.05)
    gate.set()
    assert second.wait(WAIT)
    assert second.value is False


def test_compilation_is_announced_while_it_lasts(monkeypatch, gate):
    announced = threading.Event()

    def compile_kernels(on_compile):
        on_compile()
        announced.set()
        gate.wait()

    monkeypatch.setattr(jobs, "compile_kernels", compile_kernels)
    job = job_doing(lambda: job.is_compiling)
    job.start()
    assert announced.wait(WAIT)
    assert job.is_compiling
    gate.set()
    assert job.wait(WAIT)
    assert job.value is False


def test_the_live_trace_stays_short_and_spans_the_whole_search():
    trace = LiveTrace()
    for iteration in range(100_000):
        trace.add(Progress(iteration, 0.0, 1.0, 1.0, 1.0, math.nan))
    iterations = trace.table()["iteration"]
    assert len(iterations) <= MOST_LIVE_ROWS + 1
    assert iterations.iloc[0] == 0
    assert iterations.iloc[-1] == 99_999
    assert iterations.diff().max() <= 2 * 100_000 / MOST_LIVE_ROWS


def test_a_stopped_comparison_skips_the_remaining_methods(two_dcs):
    job = CompareJob(two_dcs, time_limit=10, seed=0)
    job.stop()
    assert set(finished(job).table()["status"]) == {"skipped"}
