"""GRASP with path relinking, after Resende and Werneck's hybrid heuristic (2006)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.runtime.elite import cheapest_distinct, partner, with_member
from tuflp_core.solvers.runtime.events import Phase
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task
from tuflp_core.solvers.search.construction import construct, repaired
from tuflp_core.solvers.search.local_search import descent
from tuflp_core.solvers.search.reactive import ReactiveAlpha
from tuflp_core.solvers.search.relinking import path
from tuflp_core.solvers.search.single_source import unsplit
from tuflp_core.solvers.search.tabu import Tabu

FIRST_TABU_ITERATION = 4  # counted from 0
TABU_MOVES_PER_ITERATION = 20  # the longer the search has run, the deeper each iteration goes
MOST_TABU_MOVES = 10_000
STEPS_UNSPLIT = 3  # the last so many of a descent may be made whole


class Grasp:
    """Hands out iterations, and learns from them. The first begins at `start`, if given."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor, start: Bools | None) -> None:
        self.evaluator = evaluator
        self.monitor = monitor
        self.pool: list[Plan] = []  # the elite plans, cheapest first. Replaced, and never changed
        self.alphas = ReactiveAlpha()
        self.best_cost = math.inf  # of the plans that split no client
        self._begun = 0
        self._hint = start  # an open set for the next iteration to begin at
        self._hints_tried: set[bytes] = set()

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
        # Each iteration has its own stream, so its draws do not depend on the threads.
        rng = np.random.default_rng([options.seed, self._begun])
        alpha = self.alphas.draw(rng) if options.alpha is None else options.alpha
        prices = self.pool[0].prices if self.pool else instance.zero_prices()
        moves = 0
        if self._begun >= FIRST_TABU_ITERATION and not prices.any() and Tabu.fits(instance):
            moves = min(MOST_TABU_MOVES, TABU_MOVES_PER_ITERATION * self._begun)
        hint = self._hint
        self._hint = None
        if hint is not None:
            self._hints_tried.add(hint.tobytes())
        self._begun += 1
        return Iteration(
            search=self,
            rng=rng,
            alpha=alpha,
            prices=prices,
            pool=self.pool,
            hint=hint,
            tabu_moves=moves,
            cost_to_beat=self.best_cost,
        )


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
    cost_to_beat: float
    is_counted: bool = False  # not if it is halted before its construction ends
    constructed: float = math.nan
    local_optima: list[Plan] = field(default_factory=list)
    seen: list[Plan] = field(default_factory=list)  # the cheapest met, for the runners-up
    log: list[tuple[Phase, Plan]] = field(default_factory=list)  # only for a recording

    def run(self) -> None:
        evaluator = self.search.evaluator
        if self.hint is None:
            start = construct(evaluator, self.prices, self.alpha, self.rng)
        else:
            start = repaired(evaluator, self.hint, self.prices)
        self.is_counted = True
        if start is None:
            return
        self.constructed = self.search.monitor.scoreboard.cost(start)
        plan = self._descend(start)
        if guide := partner(self.pool, plan, self.rng):
            self._relink(plan, guide)
        if self.tabu_moves:
            self._search_by_tabu()

    def _relink(self, plan: Plan, elite: Plan) -> None:
        """Walk from the cheaper of the two to the dearer, and descend from the best step."""
        cheaper, dearer = sorted([plan, elite], key=lambda end: end.cost)
        between = min(self._walk(cheaper, dearer), key=lambda step: step.cost, default=None)
        if between is not None:
            self._note("guide", dearer)
            self._descend(between)

    def _search_by_tabu(self) -> None:
        evaluator = self.search.evaluator
        best = min(self.local_optima, key=lambda optimum: optimum.cost)
        is_open = self.search.tabu.search(best.is_open, self.tabu_moves, self.rng, evaluator.halt)
        if found := repaired(evaluator, is_open):
            self._descend(found)

    def _walk(self, plan: Plan, guide: Plan) -> Iterator[Plan]:
        for number, step in enumerate(path(self.search.evaluator, plan, guide)):
            if number == 0:
                self._note("path", plan)
            self._note("path", step)
            yield step

    def _note(self, phase: Phase, plan: Plan) -> None:
        if self.search.monitor.recorder:
            self.log.append((phase, plan))

    def _descend(self, start: Plan) -> Plan:
        """To a local optimum, which may split clients."""
        evaluator, instance = self.search.evaluator, self.search.evaluator.instance
        steps = []
        for plan in descent(evaluator, start):
            self._note("start" if plan is start else "descent", plan)
            self._keep(plan)
            steps.append(plan)
            if plan is start and plan.splits and not self.pool:  # have an answer early
                self._keep(unsplit(evaluator, plan))
        self.local_optima.append(plan)
        # Under some rules whole clients may fit the best set badly, and an earlier one well.
        may_fit_badly = instance.has_side_rules or instance.limits_dc_products
        for step in reversed(steps[-STEPS_UNSPLIT:] if may_fit_badly else [plan]):
            best_cost = min(self.cost_to_beat, self.plan.cost if self.plan else math.inf)
            if step.splits and step.cost < best_cost:  # on its own sites, no whole plan costs less
                self._keep(unsplit(evaluator, step))
        return plan

    def _keep(self, plan: Plan | None) -> None:
        """Note a plan that could be an answer."""
        if plan is not None and not plan.splits:
            self.seen = cheapest_distinct([*self.seen, plan])
            if is_better(plan, self.plan):
                self.plan = plan

    def finish(self) -> None:
        search, monitor = self.search, self.search.monitor
        for plan in self.local_optima:
            search.pool = with_member(search.pool, plan)
            if plan.splits:  # no answer, but the proof can aim at it
                monitor.record(plan)
        if self.local_optima and self.hint is None and monitor.options.alpha is None:
            search.alphas.learn(self.alpha, self.local_optima[0].cost)
        monitor.shortlist = cheapest_distinct([*monitor.shortlist, *self.seen])
        if self.plan:
            search.best_cost = min(search.best_cost, self.plan.cost)
        if monitor.recorder:
            monitor.recorder.add_plans(search.evaluator.instance, monitor.iterations + 1, self.log)
        if self.is_counted:
            monitor.record_iteration(self.constructed, self.plan)
