"""The one place where a solve keeps its best plan, reports progress and decides to stop."""

import math
import threading
import time
from collections.abc import Callable
from types import TracebackType

import numpy as np

from tuflp_core.model import Progress
from tuflp_core.model.arrays import Ints
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.problem.plan import Plan, at_penalty, is_better
from tuflp_core.solvers.runtime.elite import cheapest_distinct
from tuflp_core.solvers.runtime.events import Recorder
from tuflp_core.solvers.runtime.scoreboard import Scoreboard

WATCH_INTERVAL = 0.02  # seconds between looks at the clock and at a request to stop
FIRST_PLAN_GRACE = 0.4  # seconds past a stop in which a first plan may still be finished
REFUTING_ROUNDINGS = 4  # a bound may pass a plan by this many times the plan's own rounding


class Halted(Exception):
    """Unwinds a solver whose time is up, or whose work is done. What it has reported stands."""


class Monitor:
    """Solvers report to it from the thread that called `solve`; any thread may `checkpoint`.

    While it is entered, a watcher raises `halt`, which long kernels read, when time is up.

    A solve is one *round*, or several at different penalties (see `penalties`). `best`, `guide` and
    `bound` are the round's, at its penalty. The `scoreboard` has the answer, at the true penalty.
    """

    def __init__(
        self,
        options: Options,
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
        recorder: Recorder | None = None,
    ) -> None:
        self.options = options
        self.recorder = recorder
        self.scoreboard = Scoreboard()
        self.iterations = 0
        self.seconds_to_best: float | None = None
        self.stopped_by = ""
        self.history: list[Progress] = []
        self.shortlist: list[Plan] = []  # good plans with other open sets, for the runners-up
        self.too_scattered: Ints | None = None  # orders that no max_dcs DCs reach all of
        self._on_progress = on_progress
        self._stop = stop
        self._started = time.perf_counter()
        self._finished = threading.Event()
        self._has_exhausted_a_round = False
        self.begin_round(0.0)

    def begin_round(self, penalty: float, should_leave: Callable[[], bool] = lambda: False) -> None:
        """Start afresh. The round ends as soon as it `should_leave`, which each report asks."""
        self.lower_halt()
        self.best: Plan | None = None
        self.guide: Plan | None = None  # the best plan if clients may be split
        self.bound = math.nan
        if self.options.method in ("auto", "milp"):  # no cost is negative, so 0 is a first bound
            self.bound = self.scoreboard.bounds.setdefault(penalty, 0.0)
        self.shortlist = cheapest_distinct(at_penalty(plan, penalty) for plan in self.shortlist)
        self._penalty = penalty
        self._should_leave = should_leave
        self._earlier_iterations = self.iterations
        # A stall is counted from the iterations' own best, whatever the proof has found meanwhile.
        self._iterations_best = math.inf
        self._last_improvement = 0
        self._limit_reached = "finished"
        self._is_exhausted = False

    def lower_halt(self) -> None:
        """Go on after a round, whose end has raised `halt`, unless time is up."""
        self.halt = np.zeros(1, np.uint8)  # an array, so that running kernels see it change
        if self.stopped_by:  # the watcher sets this first, so its halt cannot be lost
            raise Halted

    def __enter__(self) -> "Monitor":
        if self._stop is not None or self.options.time_limit is not None:
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> bool:
        self._finished.set()
        self.halt[0] = 1
        # A method that proves, and that no limit stopped, has only the arithmetic left to blame.
        is_stuck = self._has_exhausted_a_round and self._limit_reached == "finished"
        own_end = "precision" if is_stuck or self.is_round_complete else self._limit_reached
        self.stopped_by = self._end_reason() or self.stopped_by or own_end
        return kind is Halted

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        limit = self.options.time_limit
        return math.inf if limit is None else max(0.0, limit - self.seconds)

    @property
    def round_iterations(self) -> int:
        return self.iterations - self._earlier_iterations

    @property
    def is_round_complete(self) -> bool:
        """Whether more work at this penalty could raise the bound no further."""
        if self._is_exhausted:
            return True
        if (best := self.best) is None:
            return False
        return best.cost - self.bound + best.rounding <= OPTIMALITY_GAP * best.yardstick

    @property
    def is_over(self) -> bool:
        return bool(self.stopped_by or self._end_reason())

    @property
    def was_interrupted(self) -> bool:
        """Whether the clock or a request ended the solve, rather than anything it found."""
        return bool(self.stopped_by) and not self._end_reason()

    def checkpoint(self) -> None:
        """Raise `Halted` if the round is over."""
        # With no plan yet only the watcher halts, since it allows a first plan some grace.
        if self.halt[0] or (self.scoreboard.best is not None and self._interruption()):
            self.stopped_by = self._interruption() or self.stopped_by
            raise Halted

    def may_iterate(self, begun: int) -> bool:
        """Whether the stop rules allow another iteration, when the round has `begun` so many."""
        options = self.options
        in_all = self._earlier_iterations + begun
        if options.iterations is not None and in_all >= options.iterations:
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
            self._iterations_best = improved.cost_to_beat
            self._last_improvement = self.round_iterations
        self._keep(improved)
        self._report(constructed, math.nan if improved is None else self.scoreboard.cost(improved))

    def record(self, plan: Plan | None = None, bound: float = 0.0) -> None:
        """Take a plan or a valid lower bound from outside the iterations, if it is better."""
        is_news = self._keep(plan)
        if bound > self.bound or bound == math.inf:
            is_news |= self._take_bound(bound)
        if is_news:
            self._report(math.nan, math.nan)

    def record_optimum(self, plan: Plan) -> None:
        """Take a plan that is the best without any search, which gives every method a bound."""
        self._take_bound(plan.cost)
        self.record(plan)

    def exhaust(self) -> None:
        """End the round: its proof has run to the end, whatever gap is left."""
        self._is_exhausted = self._has_exhausted_a_round = True
        raise Halted

    def _keep(self, plan: Plan | None) -> bool:
        """Whether the plan is news: the best of the round, or of the whole solve."""
        if is_better(plan, self.guide):
            self.guide = plan
        if plan is None or plan.splits:
            return False
        is_answer = self.scoreboard.offer(plan)
        if is_answer:
            self.seconds_to_best = self.seconds
        if not is_better(plan, self.best):
            return is_answer
        self.best = plan
        if self._is_refuted(self.bound):
            self._take_bound(0.0)
        return True

    def _take_bound(self, bound: float) -> bool:
        if self._is_refuted(bound):
            return False
        self.bound = self.scoreboard.bounds[self._penalty] = bound
        return True

    def _is_refuted(self, bound: float) -> bool:
        """A bound well above a plan is a solver's mistake, and must not pass for a proof."""
        if (best := self.best) is None:
            return False
        highest_credible = (
            best.cost + OPTIMALITY_GAP * best.yardstick + REFUTING_ROUNDINGS * best.rounding
        )
        return bound > highest_credible

    def _report(self, constructed: float, improved: float) -> None:
        row = self.scoreboard.progress(self.iterations, self.seconds, constructed, improved)
        self.history.append(row)
        if self._on_progress:
            self._on_progress(row)
        if self._end_reason() or self.is_round_complete or self._should_leave():
            raise Halted

    def _end_reason(self) -> str:
        """What has been found that ends the solve, if anything."""
        scoreboard, target = self.scoreboard, self.options.target
        if scoreboard.best is None:
            return "infeasible" if self.bound == math.inf else ""
        if scoreboard.is_proven:
            return "proof"
        return "target" if target is not None and scoreboard.meets(target) else ""

    def _interruption(self) -> str:
        """What from outside ends the solve, if anything."""
        if self._stop is not None and self._stop.is_set():
            return "request"
        return "" if self.seconds_left else "time_limit"

    def _watch(self) -> None:
        """On its own thread: wait for an interruption, give a first plan its grace, and halt."""
        while not self._interruption():
            if self._finished.wait(WATCH_INTERVAL):
                return
        deadline = self.seconds + FIRST_PLAN_GRACE
        while self.scoreboard.best is None and self.seconds < deadline:
            if self._finished.wait(WATCH_INTERVAL):
                return
        if not self._finished.is_set():
            self.stopped_by = self._interruption()
            self.halt[0] = 1
