"""The one place where a solve keeps its best plan, reports progress and decides to stop."""

import math
import threading
import time
from collections.abc import Callable
from types import TracebackType

import numpy as np

from tuflp_core.model import Progress
from tuflp_core.model.arrays import Ints
from tuflp_core.model.result import OPTIMALITY_GAP, relative_gap
from tuflp_core.solvers.events import Recorder
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.plan import IMPROVEMENT, Plan, is_better

WATCH_INTERVAL = 0.02
FIRST_PLAN_GRACE = 0.4  # seconds past a stop in which a first plan may still be finished


class Halted(Exception):
    """Unwinds a solver whose time is up. What it has reported stands."""


class Monitor:
    """Solvers report to it from the thread that called `solve`; any thread may `checkpoint`.

    While it is entered, a watcher raises `halt`, which long kernels read, when time is up.
    """

    def __init__(
        self,
        options: Options,
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
        recorder: Recorder | None = None,
    ) -> None:
        self.options, self.recorder = options, recorder
        self.best: Plan | None = None
        self.guide: Plan | None = None  # the best plan if clients may be split
        # No cost is negative, so a method that proves has a bound from the start.
        self.bound = 0.0 if options.method in ("auto", "milp") else math.nan
        self.iterations = 0
        self.seconds_to_best: float | None = None
        self.stopped_by = ""
        self.history: list[Progress] = []
        self.halt = np.zeros(1, np.uint8)
        self.shortlist: list[Plan] = []
        self.too_scattered: Ints | None = None  # orders that no max_dcs DCs reach all of
        self._iterations_best = math.inf
        self._last_improvement = 0
        self._limit_reached = "finished"
        self._on_progress = on_progress
        self._stop = stop
        self._started = time.perf_counter()
        self._finished = threading.Event()

    def __enter__(self) -> "Monitor":
        if self._stop is not None or self.options.time_limit is not None:
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> bool:
        self._finished.set()
        self.halt[0] = 1
        self.stopped_by = self._end_reason() or self.stopped_by or self._limit_reached
        return kind is Halted

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        limit = self.options.time_limit
        return math.inf if limit is None else max(0.0, limit - self.seconds)

    @property
    def is_proven(self) -> bool:
        if self.best is None or math.isnan(self.bound):
            return False
        return relative_gap(self.best.cost, self.bound) <= OPTIMALITY_GAP

    @property
    def was_interrupted(self) -> bool:
        """Whether the clock or a request ended the solve, rather than anything it found."""
        return bool(self.stopped_by) and not self._end_reason()

    def checkpoint(self) -> None:
        """Raise `Halted` if the whole solve is over."""
        if self.halt[0] or (self.best is not None and self._interruption()):
            self.stopped_by = self._interruption() or self.stopped_by
            raise Halted

    def may_iterate(self, begun: int) -> bool:
        """Whether the stop rules allow another GRASP iteration, when so many have `begun`."""
        options = self.options
        if options.iterations is not None and begun >= options.iterations:
            self._limit_reached = "iterations"
        elif options.stall is not None and begun - self._last_improvement >= options.stall:
            self._limit_reached = "stall"
        else:
            return True
        return False

    def record_iteration(self, constructed: float, improved: Plan | None) -> None:
        """Count one GRASP iteration. It has no plan after a dead end."""
        self.iterations += 1
        if improved is not None and improved.cost < self._iterations_best:
            self._iterations_best, self._last_improvement = improved.cost_to_beat, self.iterations
        self._keep(improved)
        self._report(constructed, math.nan if improved is None else improved.cost)

    def record(self, plan: Plan | None = None, bound: float = 0.0) -> None:
        """Take a plan or a valid lower bound from outside the iterations, if it is better."""
        has_risen = bound > self.bound or bound == math.inf
        if has_risen:
            self.bound = bound
        if self._keep(plan) or has_risen:
            self._report(math.nan, math.nan)

    def _keep(self, plan: Plan | None) -> bool:
        if is_better(plan, self.guide):
            self.guide = plan
        if plan is None or plan.splits or not is_better(plan, self.best):
            return False
        self.best, self.seconds_to_best = plan, self.seconds
        return True

    def _report(self, constructed: float, improved: float) -> None:
        best = math.nan if self.best is None else self.best.cost
        bound = best if self.bound > best else self.bound if 0 < self.bound < math.inf else math.nan
        row = Progress(self.iterations, self.seconds, constructed, improved, best, bound)
        self.history.append(row)
        if self._on_progress:
            self._on_progress(row)
        if self._end_reason():
            raise Halted

    def _end_reason(self) -> str:
        if self.is_proven:
            return "proof"
        if self.bound == math.inf and self.best is None:
            return "infeasible"
        if (target := self.options.target) is None or self.best is None:
            return ""
        return "target" if self.best.cost <= target * (1 + IMPROVEMENT) else ""

    def _interruption(self) -> str:
        if self._stop is not None and self._stop.is_set():
            return "request"
        return "" if self.seconds_left else "time_limit"

    def _watch(self) -> None:
        while not self._interruption():
            if self._finished.wait(WATCH_INTERVAL):
                return
        deadline = self.seconds + FIRST_PLAN_GRACE
        while self.best is None and self.seconds < deadline:
            if self._finished.wait(WATCH_INTERVAL):
                return
        if not self._finished.is_set():
            self.stopped_by = self._interruption()
            self.halt[0] = 1
