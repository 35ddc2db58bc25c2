"""Runs the tasks of a solve on several threads, and takes in their results on one."""

import contextlib
import os
import time
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Protocol

from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.runtime.monitor import Halted, Monitor

MOST_THREADS = 32
SMALL_INSTANCE = 200_000  # outbound costs
OPENING_TASKS = 64  # most solves of small instances end within these
SIDE_RULES_OPENING = 12  # their iterations are slower, and would keep the proof waiting its turn
BRIEF_TASK = 0.003  # seconds: shorter tasks are mostly Python, which threads would only slow
GLANCE_INTERVAL = 0.25  # seconds between looks at what the running tasks have found
FIRST_WINDOW = 2  # tasks that a repeatable run makes ahead at first
TASKS_TO_WIDEN = 4  # and it makes one more ahead for every so many that have finished


class Task:
    """`run` may be on any thread and changes only the task. `finish` is on the solving thread.

    `finish` follows even if `run` was halted. `plan` and `bound` are the best that it has so far,
    and are read while it runs. A task that `is_long` never runs on the solving thread.
    """

    plan: Plan | None = None
    bound = 0.0
    is_long = False

    def run(self) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        raise NotImplementedError


class Source(Protocol):
    def next_task(self) -> Task | None:
        """None when there is nothing to do, at least until a running task finishes."""


@dataclass(eq=False)
class _Account:
    """What a source has had so far."""

    source: Source
    share: float  # of the time, beside the other sources' shares
    tasks: int = 0
    running: int = 0
    seconds: float = 0.0

    @property
    def has_brief_tasks(self) -> bool:
        return self.seconds <= BRIEF_TASK * (self.tasks - self.running)

    @property
    def used(self) -> float:
        """Its time for its share, with each running task counted as one of the usual length."""
        usual = self.seconds / max(1, self.tasks - self.running)
        return (self.seconds + self.running * usual) / self.share

    def book(self, seconds: float) -> None:
        self.running -= 1
        self.seconds += seconds


@dataclass(eq=False)
class _Job:
    account: _Account
    task: Task
    future: Future[None] | None = None  # none for a job that ran on the solving thread
    seconds: float = 0.0

    def run(self) -> None:
        started = time.thread_time()  # CPU time, so that waiting for a core is not booked
        with contextlib.suppress(Halted):
            self.task.run()
        self.seconds = time.thread_time() - started


def usable_cores() -> int:
    """The cores that this process may run on, or all of them where the system cannot say."""
    if affinity := getattr(os, "sched_getaffinity", None):
        return len(affinity(0))
    return os.cpu_count() or 1


class Workers:
    """Shares the cores between sources of tasks, until they run dry or the solve is halted.

    With an iteration or stall limit the run is *repeatable*: the sources take turns, tasks are
    finished in the order in which they were made, and how many are made ahead depends only on how
    many have finished. So each task sees the same state whatever the number of threads. The opening
    of a small instance is repeatable too. Otherwise the clock ends the search anyway, and each free
    thread goes to the source that has had the least time, or the least for its entry in `shares`.
    """

    def __init__(
        self,
        instance: Instance,
        monitor: Monitor,
        sources: Sequence[Source],
        shares: Sequence[float] = (),
    ) -> None:
        options = monitor.options
        self._is_small = instance.outbound.size < SMALL_INSTANCE
        self._monitor = monitor
        self._accounts = list(map(_Account, sources, shares or [1.0] * len(sources)))
        self._has_shares = bool(shares)
        self._threads = min(options.threads or MOST_THREADS, usable_cores(), MOST_THREADS)
        self._has_count_limit = options.iterations is not None or options.stall is not None
        opening = SIDE_RULES_OPENING if instance.has_side_rules else OPENING_TASKS
        self._opening = opening if self._is_small else 0
        self._jobs: list[_Job] = []
        self._finished = 0

    def run(self) -> None:
        with ThreadPoolExecutor(self._threads, thread_name_prefix="tuflp") as threads:
            try:
                while self._start_jobs(threads):
                    if job := self._await_job():
                        self._finish(job)
            except Halted:
                self._halt()
                # Cut short from outside, the unfinished tasks may hold the best plan so far.
                while self._jobs and self._monitor.was_interrupted:
                    self._finish(self._jobs[0])
                raise
            finally:
                self._halt()

    @property
    def _is_repeatable(self) -> bool:
        return self._has_count_limit or self._finished < self._opening

    @property
    def _window(self) -> int:
        """How many tasks may be unfinished at once."""
        if self._finished < self._opening:
            return 1
        if self._has_count_limit:
            return min(MOST_THREADS, FIRST_WINDOW + self._finished // TASKS_TO_WIDEN)
        return self._threads if self._monitor.guide else 1  # the proof is waiting for a first plan

    def _start_jobs(self, threads: ThreadPoolExecutor) -> bool:
        """Fill the window. False if nothing is left to do."""
        self._monitor.checkpoint()
        while len(self._jobs) < self._window:
            if (job := self._next_job()) is None:
                break
            self._jobs.append(job)
            if self._is_small and job.account.has_brief_tasks and not job.task.is_long:
                job.run()
            else:
                job.future = threads.submit(job.run)
        return bool(self._jobs)

    def _next_job(self) -> _Job | None:
        """From the source that has had least, of those that have a task."""
        if self._is_repeatable:  # times differ from run to run, and counts do not
            in_line = sorted(self._accounts, key=lambda own: own.tasks)
        elif self._has_shares:
            in_line = sorted(self._accounts, key=lambda own: own.used)
        else:
            in_line = sorted(self._accounts, key=lambda own: (own.running, own.seconds))
        for account in in_line:
            if task := account.source.next_task():
                account.tasks += 1
                account.running += 1
                return _Job(account, task)
        return None

    def _await_job(self) -> _Job | None:
        """A job that may be finished now. Meanwhile, show the plans that long ones have found."""
        due = self._jobs[:1] if self._is_repeatable else list(self._jobs)
        while True:
            for job in due:
                if job.future is None or job.future.done():
                    return job
            futures = [job.future for job in due if job.future]
            if not wait(futures, GLANCE_INTERVAL, FIRST_COMPLETED).done:
                for job in due:
                    self._monitor.record(job.task.plan, job.task.bound)
                self._monitor.checkpoint()
                if not self._is_repeatable:
                    return None

    def _finish(self, job: _Job) -> None:
        self._jobs.remove(job)
        if job.future and not job.future.cancelled():
            job.future.result()  # raises here what the task raised there
        self._finished += 1
        job.account.book(job.seconds)
        job.task.finish()

    def _halt(self) -> None:
        """Stop every task, and wait until none is running."""
        self._monitor.halt[0] = 1
        running = []
        for job in self._jobs:
            if job.future and not job.future.cancel():  # only one that has not begun is cancelled
                running.append(job.future)
        wait(running)
