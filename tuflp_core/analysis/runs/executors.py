"""Where the runs of a batch are done: on this machine's cores, or on a Dask cluster."""

import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from typing import Any, Protocol

from tuflp_core.model import InputError, Network, SolverError
from tuflp_core.solvers.runtime.workers import usable_cores

PATIENCE = 5.0  # seconds, for a scheduler and again for its first worker
POLL = 0.1  # seconds between looks for runs that have ended
LONGEST_WITHOUT_WORKERS = 60.0  # seconds that a batch waits for a new one, once all are lost
COUNT_WORKERS_EVERY = 1.0  # seconds

Row = dict[str, Any]
Work = Callable[[Any, Any, threading.Event | None], Row]
"""A module-level function of the shared network, a task and a stop. It returns JSON values."""


class Executor(Protocol):
    """Where a `Batch` does its runs. Anything with this `map` can be one."""

    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        """Call `work(network, task, stop)` for each task, and yield its key and row as it ends.

        The order is free. After `stop` is set no more may come, as a run that it cut short would be
        kept in the journal. A run that raises should give a row with the status "failed" and a
        "message", so that the others go on.
        """


def attempt(work: Work, network: Network | None, task: Any, stop: threading.Event | None) -> Row:
    """One run that fails does not lose the others."""
    try:
        try:
            return work(network, task, stop)
        except (SolverError, MemoryError):  # such as a killed HiGHS process, which need not recur
            return work(network, task, stop)
    except Exception as error:
        return failure(error)


def failure(error: BaseException) -> Row:
    """The row of a run that raised. Only our own errors have a text that stands by itself."""
    is_worded = isinstance(error, InputError | SolverError)
    message = str(error) if is_worded else repr(error)
    return {"status": "failed", "message": message, "is_bad_input": isinstance(error, InputError)}


@dataclass(frozen=True)
class LocalExecutor:
    """Does the runs of a `Batch` on this machine, `workers` at a time: by default, one a core.

    They are threads: the kernels release the interpreter's lock, and nothing has to be copied.
    """

    workers: int | None = None

    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        """Yield each task's key and row as it ends, until `stop` is set. `Batch.run` calls this."""
        pool = ThreadPoolExecutor(self.workers or usable_cores(), thread_name_prefix="tuflp-batch")
        try:
            key_of = {pool.submit(attempt, work, network, tasks[key], stop): key for key in tasks}
            for future in as_completed(key_of):
                if stop.is_set():  # this run may have been cut short
                    return
                yield key_of[future], future.result()
        finally:
            pool.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class ClusterExecutor:
    """Does the runs of a `Batch` on a Dask cluster. It needs the extra `tuflp[cluster]`.

    `address` is the scheduler's, such as "tcp://host:8786". The workers share one copy of the
    network. A lost worker's runs go to the others, or to new ones.
    """

    address: str

    def connect(self) -> Any:
        """A Dask client of the scheduler, for the caller to close.

        Raises `InputError` if Dask is not installed, or within seconds if no scheduler answers or
        it has no worker.
        """
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A cluster needs Dask: pip install "tuflp[cluster]"') from None
        try:
            client = Client(self.address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, RuntimeError, AssertionError):
            text = f"No Dask scheduler answers at {self.address}."
            raise InputError(f"{text} Check the address, such as tcp://host:8786.") from None
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            client.close()
            text = f"The scheduler has no workers. Start one: dask worker {self.address}"
            raise InputError(text) from None
        return client

    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        """Yield each task's key and row as it ends, until `stop` is set. `Batch.run` calls this.

        Raises as `connect` does, and `SolverError` if the scheduler is lost or has had no worker
        for a minute.
        """
        with self.connect() as client:
            from distributed import as_completed as arrivals

            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
            shared = None if network is None else _share(client, network)
            # Packed, or Dask would look for dependencies inside each task.
            runs = [_Packed(work, task) for task in tasks.values()]
            futures = client.map(_Packed.run, runs, network=shared, pure=False)
            awaited = dict(zip(futures, tasks, strict=True))  # the key of each future
            arriving = arrivals(futures, loop=client.loop, with_results=True, raise_errors=False)
            pulse = _Pulse(client, self.address)
            while awaited and not stop.is_set():
                pulse.check()
                ended = arriving.next_batch(block=False)
                for future, outcome in ended:
                    row = outcome if isinstance(outcome, dict) else _lost(outcome)
                    yield awaited.pop(future), row
                if not ended:
                    stop.wait(POLL)


class ClusterLost(SolverError):
    """The scheduler is gone, or has long had no worker. The runs that had ended are good."""


@dataclass
class TalliedExecutor:
    """Keeps the `failures` of another. Runs that a lost cluster leaves undone count among them."""

    executor: Executor
    failures: list[Row] = field(default_factory=list)

    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        left = set(tasks)
        try:
            for key, row in self.executor.map(work, network, tasks, stop):
                left.remove(key)
                if row["status"] == "failed":
                    self.failures.append(row)
                yield key, row
        except ClusterLost as error:
            for key in left:
                row = failure(error)
                self.failures.append(row)
                yield key, row


def executor_for(scheduler: str | None) -> Executor:
    """The cluster at this address, or with none, this machine."""
    return ClusterExecutor(scheduler) if scheduler else LocalExecutor()


class _Packed:
    """A run as one object that Dask does not look into."""

    def __init__(self, work: Work, task: Any) -> None:
        self.work, self.task = work, task

    def run(self, network: Network | None) -> Row:
        return attempt(self.work, network, self.task, stop=None)


def _share(client: Any, network: Network) -> Any:
    """As a task, which the scheduler can run again. Scattered data would die with its holder."""
    warnings.filterwarnings("ignore", "Sending large graph", UserWarning, "distributed")
    return client.submit(pickle.loads, pickle.dumps(network), pure=False)


class _Pulse:
    """Tells a cluster that is busy from one that will never answer."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._counted_at = self._had_workers_at = time.monotonic()

    def check(self) -> None:
        if self._client.status != "running":
            raise ClusterLost(f"The scheduler at {self._address} was lost.")
        now = time.monotonic()
        if now - self._counted_at < COUNT_WORKERS_EVERY:
            return
        self._counted_at = now
        if self._has_workers():
            self._had_workers_at = now
        elif now - self._had_workers_at > LONGEST_WITHOUT_WORKERS:
            raise ClusterLost(f"Every worker was lost. Start one: dask worker {self._address}")

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.nthreads())
        except (OSError, AttributeError):  # the client drops its scheduler while it reconnects
            return False


def _lost(outcome: Any) -> Row:
    """The row of a run that Dask could not finish. It gives an exception, or its three parts."""
    from distributed import KilledWorker

    error = outcome
    if isinstance(outcome, tuple):
        _kind, error, _traceback = outcome
    if isinstance(error, KilledWorker):
        error = SolverError("Each worker that took this run died, perhaps for lack of memory.")
    return failure(error)
