"""Sweeps, samples and the study, on this machine's cores and on a Dask cluster on loopback.

python -m benchmarks.batches
"""

import sys
import threading
from functools import partial

from benchmarks.goals import meets, seconds_of
from tests.support.cluster import cluster
from tuflp_core import Network, analysis, classroom, read, solve
from tuflp_core.analysis import Batch, ClusterExecutor, LocalExecutor
from tuflp_core.analysis.runs.executors import Executor, Row

SAMPLES = 400
EMPTY_RUNS = 2_000


def nothing(network: Network, task: int, stop: threading.Event | None) -> Row:
    return {"status": "optimal"}


def on_a_cluster(europe: Network) -> None:
    from benchmarks.batches import nothing  # a worker cannot import it from __main__

    result = solve(europe)

    def sampling(executor: Executor, samples: int = SAMPLES) -> float:
        batch = Batch(executor=executor)
        return seconds_of(partial(analysis.robustness, result, samples, batch=batch))

    alone = sampling(LocalExecutor(1))
    print(f"{SAMPLES} samples on one local thread: {alone:.1f} s")
    seconds = {}
    for workers in (1, 2):
        with cluster(workers) as (address, _):
            executor = ClusterExecutor(address)
            sampling(executor, 20)  # each worker loads the solver
            seconds[workers] = sampling(executor)
            run = partial(Batch(executor=executor).run, nothing, europe)
            starting = seconds_of(partial(run, range(1)))
            with_empty_runs = seconds_of(partial(run, range(1 + EMPTY_RUNS)))
        print(
            f"{workers} on a cluster: {seconds[workers]:.1f} s. Starting takes {starting:.2f} s, "
            f"and an empty run {1000 * (with_empty_runs - starting) / EMPTY_RUNS:.1f} ms."
        )
    print(f"From one worker to two: {seconds[1] / seconds[2]:.2f} times as fast")


def main() -> int:
    europe = read("example:europe")
    result = solve(europe)
    curve = partial(analysis.sweep, europe, {"dc_count": range(12, 27)})
    samples = partial(analysis.robustness, result, 200)
    met = [
        meets("Europe, 15 numbers of DCs", [seconds_of(curve) for _ in range(3)], 5),
        meets("Europe, 200 samples", [seconds_of(samples) for _ in range(3)], 30),
        meets("The default study", [seconds_of(partial(classroom.study, classroom.Design()))], 120),
    ]
    on_a_cluster(europe)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
