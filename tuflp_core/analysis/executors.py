"""Where the runs of a batch are done: on this machine's cores, or on a Dask cluster."""

import logging
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any, Protocol

from tuflp_core.model import InputError, Network, SolverError
from tuflp_core.solvers.crew import usable_cores

PATIENCE = 5.0  # seconds, for a scheduler and again for its first worker
POLL = 0.1

Row = dict[str, Any]
Work = Callable[[Any, Any, threading.Event | None], Row]
"""A module-level function of the shared network, a task and a stop. It returns JSON values."""


class Executor(Protocol):
    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        """Each task's key and row, as it ends. After `stop`, no more come."""


def attempt(work: Work, network: Network | None, task: Any, stop: threading.Event | None) -> Row:
    """One run that fails does not lose the others."""
    try:
        return work(network, task, stop)
    except Exception as error:
        return failure(error)


def failure(error: BaseException) -> Row:
    is_worded = isinstance(error, InputError | SolverError)
    return {"status": "failed", "message": str(error) if is_worded else repr(error)}


@dataclass(frozen=True)
class LocalExecutor:
    """Threads: the kernels release the interpreter's lock, and nothing has to be copied."""

    workers: int | None = None

    def map(
        self, work: Work, network: Network | None, tasks: Mapping[int, Any], stop: threading.Event
    ) -> Iterator[tuple[int, Row]]:
        pool = ThreadPoolExecutor(self.workers or usable_cores(), "tuflp-batch")
        try:
            keys = {pool.submit(attempt, work, network, tasks[key], stop): key for key in tasks}
            for future in as_completed(keys):
                if stop.is_set():  # this run may have been cut short
                    return
                yield keys[future], future.result()
        finally:
            pool.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class ClusterExecutor:
    """The network goes to each worker once. Dask gives a lost worker's runs to the others."""

    address: str

    def connect(self) -> Any:
        """A client of a scheduler that has a worker. Raises `InputError` within seconds."""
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
        with self.connect() as client:
            from distributed import as_completed as arrivals

            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
            shared = network and client.scatter([network], broadcast=True, hash=False)[0]
            # Packed, or Dask would look for dependencies inside each task.
            runs = [_Packed(work, task) for task in tasks.values()]
            futures = client.map(_Packed.run, runs, network=shared, pure=False)
            keys = dict(zip(futures, tasks, strict=True))
            arriving = arrivals(futures, loop=client.loop, with_results=True, raise_errors=False)
            while keys and not stop.is_set():
                if client.status != "running":
                    raise SolverError(f"The scheduler at {self.address} was lost.")
                for future, row in (ready := arriving.next_batch(block=False)):
                    yield keys.pop(future), row if isinstance(row, dict) else _lost(row)
                if not ready:
                    stop.wait(POLL)


def executor_for(scheduler: str | None) -> Executor:
    return ClusterExecutor(scheduler) if scheduler else LocalExecutor()


class _Packed:
    def __init__(self, work: Work, task: Any) -> None:
        self.work, self.task = work, task

    def run(self, network: Network | None) -> Row:
        return attempt(self.work, network, self.task, None)


def _lost(outcome: Any) -> Row:
    """Dask gives an exception, or the three parts of one."""
    return failure(outcome[1] if isinstance(outcome, tuple) else outcome)
