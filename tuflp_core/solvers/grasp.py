"""GRASP with path relinking, after Resende and Werneck's hybrid heuristic (2006)."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.construction import construct
from tuflp_core.solvers.crew import Task
from tuflp_core.solvers.elite import cheapest_distinct, partner, with_member
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.local_search import descent
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.plan import Plan
from tuflp_core.solvers.reactive import ReactiveAlpha
from tuflp_core.solvers.relinking import path
from tuflp_core.solvers.tabu import Tabu

FIRST_TABU_ITERATION = 4
TABU_MOVES_PER_ITERATION = 20  # the longer the search has run, the deeper each iteration goes
MOST_TABU_MOVES = 10_000


class Grasp:
    """Hands out iterations, and learns from them. The first begins at `start`, if given."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor, start: Bools | None) -> None:
        self.evaluator, self.monitor = evaluator, monitor
        self.pool: list[Plan] = []
        self.alphas = ReactiveAlpha()
        self._begun = 0
        self._hint, self._hints_tried = start, set[bytes]()

    @cached_property
    def tabu(self) -> Tabu:
        return Tabu(self.evaluator.instance)

    def suggest(self, is_open: Bools) -> None:
        """Offer an open set to start from. Up to about half of the iterations take one."""
        if is_open.tobytes() not in self._hints_tried and 2 * len(self._hints_tried) <= self._begun:
            self._hint = is_open

    def next_task(self) -> Task | None:
        if not self.monitor.may_iterate(self._begun):
            return None
        instance, options = self.evaluator.instance, self.monitor.options
        rng = np.random.default_rng([options.seed, self._begun])
        alpha = self.alphas.draw(rng) if options.alpha is None else options.alpha
        prices = self.pool[0].prices if self.pool else np.zeros(len(instance.plants))
        moves = 0
        if self._begun >= FIRST_TABU_ITERATION and not prices.any() and Tabu.fits(instance):
            moves = min(MOST_TABU_MOVES, TABU_MOVES_PER_ITERATION * self._begun)
        hint, self._hint = self._hint, None
        if hint is not None:
            self._hints_tried.add(hint.tobytes())
        self._begun += 1
        return Iteration(self, rng, alpha, prices, self.pool, hint, moves)


@dataclass
class Iteration(Task):
    """Construct, descend, relink with an elite plan, then tabu search where that applies."""

    search: Grasp
    rng: np.random.Generator
    alpha: float
    prices: Floats
    pool: list[Plan]
    hint: Bools | None
    tabu_moves: int
    constructed: float = math.nan
    local_optima: list[Plan] = field(default_factory=list)
    seen: list[Plan] = field(default_factory=list)

    def run(self) -> None:
        evaluator = self.search.evaluator
        if self.hint is None:
            start = construct(evaluator, self.prices, self.alpha, self.rng)
        else:
            start = evaluator.repaired(self.hint, self.prices)
        self.constructed = start.cost
        plan = self._descend(start)
        if guide := partner(self.pool, plan, self.rng):
            ends = sorted([plan, guide], key=lambda end: end.cost)
            if between := min(path(evaluator, *ends), key=lambda step: step.cost, default=None):
                self._descend(between)
        if self.tabu_moves and self.plan:
            is_open = self.search.tabu.search(
                self.plan.is_open, self.tabu_moves, self.rng, evaluator.halt
            )
            self._descend(evaluator.repaired(is_open))

    def _descend(self, start: Plan) -> Plan:
        for plan in descent(self.search.evaluator, start):
            self.seen = cheapest_distinct([*self.seen, plan])
            if self.plan is None or plan.cost < self.plan.cost_to_beat:
                self.plan = plan
        self.local_optima.append(plan)
        return plan

    def finish(self) -> None:
        search = self.search
        if self.plan is None:
            return
        for plan in self.local_optima:
            search.pool = with_member(search.pool, plan)
        if self.local_optima and self.hint is None and search.monitor.options.alpha is None:
            search.alphas.learn(self.alpha, self.local_optima[0].cost)
        search.monitor.shortlist = cheapest_distinct([*search.monitor.shortlist, *self.seen])
        search.monitor.record_iteration(self.constructed, self.plan)
