from types import SimpleNamespace

import pandas as pd
import pytest

from tests.support.cluster import cluster, start_worker
from tests.support.dashboard import free_port
from tuflp_core import InputError, SolverError, read, solve
from tuflp_core.analysis import Batch, ClusterExecutor, robustness
from tuflp_core.analysis.runs import executors
from tuflp_core.solvers import Options


def samples(**batch):
    result, options = solve(read("example:colombia")), Options(method="grasp", iterations=5)
    return robustness(result, 60, options=options, batch=Batch(**batch)).drop(columns="seconds")


@pytest.mark.slow
def test_results_equal_local_ones_though_workers_are_lost_and_a_lost_scheduler_is_named(tmp_path):
    with cluster(workers=1) as (address, processes):
        executor, (scheduler, worker) = ClusterExecutor(address), processes

        def replace_the_only_holder_of_the_network(done, _):
            if done == 1:
                worker.kill()
                processes.append(start_worker(address))

        remote = samples(executor=executor, on_progress=replace_the_only_holder_of_the_network)
        assert worker.poll() is not None
        pd.testing.assert_frame_equal(remote, samples(), check_exact=True)

        def end_scheduler(done, _):
            if done == 1:
                scheduler.kill()

        with pytest.raises(SolverError, match="was lost"):
            samples(executor=executor, on_progress=end_scheduler, journal=tmp_path / "runs")
    pd.testing.assert_frame_equal(samples(journal=tmp_path / "runs"), remote, check_exact=True)


def test_a_cluster_that_stays_without_workers_is_given_up(monkeypatch):
    monkeypatch.setattr(executors, "COUNT_WORKERS_EVERY", -1)
    monkeypatch.setattr(executors, "LONGEST_WITHOUT_WORKERS", -1)
    workers = {"tcp://worker": 1}
    pulse = executors._Pulse(SimpleNamespace(status="running", nthreads=workers.copy), "tcp://here")
    pulse.check()
    workers.clear()
    with pytest.raises(SolverError, match="Every worker was lost"):
        pulse.check()


def test_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr(executors, "PATIENCE", 0.5)
    with pytest.raises(InputError, match=r"No Dask scheduler answers at tcp://127\.0\.0\.1"):
        samples(executor=ClusterExecutor(f"tcp://127.0.0.1:{free_port()}"))
