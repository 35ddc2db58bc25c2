"""Work that runs in the background while pages come and go."""

import dataclasses
import os
import secrets
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import pandas as pd

from tuflp_core.analysis import Batch, compare_methods, executor_for
from tuflp_core.hosting import SCHEDULER
from tuflp_core.model import Network, Result
from tuflp_core.solvers import Options, compile_kernels, solve
from tuflp_ui.server_paths import without_folders
from tuflp_ui.state.background.errors import explain
from tuflp_ui.state.background.job_queue import JOB_QUEUE, Ticket
from tuflp_ui.state.background.live_trace import LiveTrace
from tuflp_ui.state.background.solved_network import SolvedNetwork
from tuflp_ui.state.saved import layout

PATIENCE = 0.6  # seconds: a job that ends sooner goes straight to its result

Value = TypeVar("Value")
_compiling = threading.Event()  # one job compiles, and all that start meanwhile wait for it


class Job(Generic[Value]):
    """A thread that ends with a `value` or an `error`. Subclasses say what it does in `work`.

    It needs no lock: its thread sets these two before `_done`, so whoever sees that it has ended
    also sees how. A stop is only a request, and `work` may still return what it has so far.
    """

    def __init__(self) -> None:
        self.value: Value | None = None
        self.error = ""
        self.ticket = Ticket()
        self.stop_requested = self.ticket.stop
        self._done = threading.Event()
        self._started = time.monotonic()
        self._replaced: Job | None = None

    def work(self) -> Value:
        raise NotImplementedError

    def start(self, owner: str = "", replacing: "Job | None" = None) -> None:
        """The job that this one replaces ends first, so that both never hold memory at once."""
        if replacing is not None:
            replacing.stop()
        self._replaced = replacing
        self.ticket.owner = owner
        threading.Thread(target=self._run, daemon=True).start()

    def end_with(self, value: Value) -> None:
        """For work that was done before, in place of `start`."""
        self.value = value
        self._done.set()

    def stop(self) -> None:
        if self.is_running:
            self.stop_requested.set()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the job ended within that time."""
        return self._done.wait(seconds)

    @property
    def is_running(self) -> bool:
        return not self._done.is_set()

    @property
    def seconds(self) -> float:
        """Since its turn began or, while it waits, since it was made."""
        return time.monotonic() - self._started

    @property
    def place(self) -> int:
        """In the queue, from 1. It is 0 for a job that is not waiting."""
        return JOB_QUEUE.place(self.ticket)

    @property
    def is_compiling(self) -> bool:
        return self.is_running and _compiling.is_set()

    def _run(self) -> None:
        try:
            # Both of these waits come before the turn, so that they take up no slot.
            _compile()
            if self._replaced is not None:
                self._replaced.wait()
            with JOB_QUEUE.turn(self.ticket) as is_due:
                self._started = time.monotonic()
                if is_due:
                    self.value = self.work()
                else:
                    self.error = "It was stopped while it waited for its turn."
        except Exception as error:
            self.error = explain(error)
        finally:
            self._replaced = None  # or each job would keep all those before it in memory
            self._done.set()


def _compile() -> None:
    try:
        compile_kernels(on_compile=_compiling.set)
    finally:
        _compiling.clear()


class SolveJob(Job[SolvedNetwork]):
    """`interim` is a plan to show until this job has its own, and to keep if it finds none."""

    def __init__(
        self,
        network: Network,
        options: Options,
        interim: SolvedNetwork | None = None,
        start_dcs: Sequence[str] | None = None,
    ) -> None:
        super().__init__()
        self.network = network
        self.options = options
        self.interim = interim
        self.start_dcs = start_dcs
        self.trace = LiveTrace()

    @classmethod
    def finished(cls, network: Network, result: Result) -> "SolveJob":
        """For a result from a project's file, which records no other options than these."""
        job = cls(network, Options(method=result.method, seed=result.seed))
        job.end_with(SolvedNetwork(network, job.options, result))
        return job

    def work(self) -> SolvedNetwork:
        arguments = dataclasses.asdict(self.options)
        arguments |= {"start": self.start_dcs, "stop": self.stop_requested}
        result = solve(self.network, **arguments, on_progress=self.trace.add)
        optimum = self.interim.optimum if self.interim else None
        return SolvedNetwork(self.network, self.options, result, optimum)


class CallJob(Job[Any]):
    """Calls `function(network, *arguments, stop=...)`."""

    def __init__(self, network: Network, function: Callable[..., Any], *arguments: Any) -> None:
        super().__init__()
        self._function = function
        self._arguments = (network, *arguments)

    def work(self) -> Any:
        return self._function(*self._arguments, stop=self.stop_requested)


class BatchJob(Job[pd.DataFrame]):
    """Calls `function(batch=...)`. `about` words its values, and `subject` is what it is of."""

    def __init__(
        self, name: str, about: str, function: Callable[..., pd.DataFrame], subject: object = None
    ) -> None:
        super().__init__()
        self.name = name
        self.subject = subject
        self.done = self.total = 0  # runs
        self._about = about
        self._function = function

    @classmethod
    def finished(cls, name: str, table: pd.DataFrame, subject: object) -> "BatchJob":
        """For a table from a project's file."""
        job = cls(name, "", lambda batch: table, subject)
        job.end_with(table)
        return job

    @property
    def is_complete(self) -> bool:
        return self.value is not None and self.done == self.total

    def work(self) -> pd.DataFrame:
        journal = layout.journal(self.ticket.owner, self.name)
        executor = executor_for(os.environ.get(SCHEDULER))
        batch = Batch(
            executor=executor, journal=journal, stop=self.stop_requested, on_progress=self._count
        )
        table = self._function(batch=batch)
        if "message" in table:  # of failed runs, which go into downloads and reports too
            table["message"] = table["message"].map(without_folders, na_action="ignore")
        # By the id, a save tells this table from an earlier one without comparing their cells.
        table.attrs = {"about": self._about, "id": secrets.token_hex(4)}
        # A batch that was stopped keeps its journal, from which the next one goes on.
        if journal and self.done == self.total:
            journal.unlink(missing_ok=True)
        return table

    def _count(self, done: int, total: int) -> None:
        self.done, self.total = done, total


class CompareJob(Job[pd.DataFrame]):
    """Runs every method in turn. Its thread only appends to `_rows`, and a page copies them."""

    def __init__(self, network: Network, time_limit: float, seed: int) -> None:
        super().__init__()
        self.network = network
        self.time_limit = time_limit
        self.seed = seed
        self._rows: list[dict[str, object]] = []

    def work(self) -> pd.DataFrame:
        return compare_methods(
            self.network,
            time_limit=self.time_limit,
            seed=self.seed,
            stop=self.stop_requested,
            on_row=self._rows.append,
        )

    def table(self) -> pd.DataFrame:
        """The rows so far."""
        table = pd.DataFrame(list(self._rows)) if self.value is None else self.value
        if "note" not in table:
            return table
        return table.assign(note=table["note"].map(without_folders, na_action="ignore"))
