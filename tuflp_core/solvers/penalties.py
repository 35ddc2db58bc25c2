"""Solve with a moderate penalty in place of a huge one.

Planners write 1e9 for "never leave demand unmet". Beside that, sixteen digits cannot tell a good
network from a poor one. But once a penalty is high enough for the best plan to deliver all that can
be delivered, raising it changes nothing. So the solve runs in rounds on a ladder of penalties, and
stays on the lowest rung that is high enough. `Scoreboard` carries its bound to the true penalty.
"""

import contextlib
import dataclasses
import math
from collections.abc import Iterator

import numpy as np

from tuflp_core.model.check import ROUNDING
from tuflp_core.solvers.engine_rules import milp_only_rules
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.flows.shortage import least_unmet
from tuflp_core.solvers.milp.formulation import MOST_VARIABLES, flow_variables
from tuflp_core.solvers.milp.highs import run_highs
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.search.construction import greedy_plan

STEP = 100.0  # from each rung to the next
LEAST_MARKUP = 10.0  # the lowest rung is at least this many times the spend on a unit of demand
PATIENCE = 2  # iterations in which a rung may show a plan that delivers the most
MOST_ROUNDS = 100
DEEPEST_RUNG = MOST_ROUNDS // 4  # which leaves rounds enough to climb up and down again


def has_ladder(instance: Instance) -> bool:
    """Not where penalties differ, since a lower rung would change what a cheap client gets.

    Nor with a rule that only the MILP knows, which may need a lane that `_worth_using` leaves out.
    """
    if not len(instance.orders) or instance.unmet_weights is not None:
        return False
    return not milp_only_rules(instance.network)


class PenaltyLadder:
    """Gives the instance of each round. `strict` is the one without unmet demand.

    A rung is known by its depth: 0 is the true penalty, and each step down divides it by `STEP`.
    """

    def __init__(self, strict: Instance, unmet_cost: float | None, monitor: Monitor) -> None:
        self._strict = strict
        self._monitor = monitor
        self._unmet_cost = unmet_cost or 0.0
        self._allows_unmet = unmet_cost is not None
        self._depth = 0
        self._too_low_from = math.inf  # this depth, and so any below it, has proved too low
        self._completed: set[int] = set()  # the depths whose round has run to its end
        self._knows_least_unmet = False
        self._has_asked_highs = False

    def rounds(self) -> Iterator[Instance]:
        """The caller runs each round before it asks for the next."""
        monitor, strict = self._monitor, self._strict
        if not self._allows_unmet:
            yield strict
            return
        monitor.scoreboard.unmet_cost = self._unmet_cost
        if strict.unmet_weights is None:  # else a cheap client's whole order may weigh less
            monitor.scoreboard.rounding = ROUNDING * strict.total_demand
        instance = strict.with_unmet(self._unmet_cost)
        if not strict.has_routes:  # a view of the new array, so that memory holds the lanes once
            self._strict = strict = dataclasses.replace(strict, outbound=instance.outbound[:-1])
        if monitor.recorder or not has_ladder(
            strict
        ):  # a lesson shows the costs that were searched
            monitor.begin_round(self._unmet_cost)
            yield instance
            return
        self._choose_first_rung(instance)
        for _ in range(MOST_ROUNDS):
            penalty = self._unmet_cost / STEP**self._depth
            instance = instance.repriced_unmet(penalty)
            monitor.begin_round(penalty, self._should_leave)
            yield instance
            if monitor.is_over:
                return
            if (depth := self._after_round()) is None:
                return
            self._depth = depth

    def _choose_first_rung(self, instance: Instance) -> None:
        strict = self._strict
        cheapest = strict.inbound.min(initial=np.inf) + strict.floors.min(initial=np.inf)
        # No unit is delivered for less than that, so even one rung down would be too low.
        if self._unmet_cost < STEP * LEAST_MARKUP * cheapest:
            return
        plan = greedy_plan(Evaluator(instance, self._monitor.halt))
        self._depth = self._depth_for(plan)
        if self._depth > 0 and plan is not None and plan.unmet > 0:
            self._find_least_unmet()

    def _depth_for(self, plan: Plan | None) -> int:
        """The lowest rung that stands well above what this plan spends on a unit."""
        if plan is None or not 0 < plan.spend < self._unmet_cost * self._strict.total_demand:
            return 0
        least_penalty = LEAST_MARKUP * plan.spend / self._strict.total_demand
        steps = (math.log(self._unmet_cost) - math.log(least_penalty)) / math.log(STEP)
        return max(0, min(math.floor(steps), DEEPEST_RUNG))

    @property
    def _is_too_low(self) -> bool:
        """Whether this rung prefers a plan that delivers less than the truly best one."""
        own, scoreboard = self._monitor.best, self._monitor.scoreboard
        if own is None or scoreboard.best is None or self._depth == 0:
            return False
        return own.unmet > scoreboard.best.unmet + scoreboard.rounding

    def _first_left(self, depths: range) -> int | None:
        """The first of these whose round is not complete."""
        return next((depth for depth in depths if depth not in self._completed), None)

    def _rung_above(self) -> int | None:
        return self._first_left(range(self._depth - 1, -1, -1))

    def _lowest_rung_below(self) -> int | None:
        deepest = min(self._depth_for(self._monitor.scoreboard.best), self._too_low_from - 1)
        return self._first_left(range(int(deepest), self._depth, -1))

    def _should_leave(self) -> bool:
        """Whether to end this round early, since another rung promises more."""
        if self._is_too_low:
            return True
        if self._monitor.scoreboard.delivers_most:
            return self._lowest_rung_below() is not None
        return self._monitor.round_iterations >= PATIENCE and self._rung_above() is not None

    def _after_round(self) -> int | None:
        """The depth to go on at, if any is of use."""
        monitor, scoreboard = self._monitor, self._monitor.scoreboard
        if monitor.is_round_complete:
            self._completed.add(self._depth)
        if self._is_too_low:
            self._too_low_from = self._depth
            return self._rung_above()
        if not scoreboard.delivers_most and self._rung_above() is not None:
            return self._rung_above()
        if not scoreboard.delivers_most and monitor.is_round_complete:
            # No rung is left above, so perhaps the best plan's shortage cannot be avoided.
            self._find_least_unmet()
            self._ask_highs_for_least_unmet()
        if monitor.is_over or not scoreboard.delivers_most:
            return None
        return self._lowest_rung_below()

    def _worth_using(self) -> Instance:
        """With no costs, and without the lanes and sites that cost more than they could avoid.

        Some best plan uses none of those, so it leaves as much unmet as this instance must.
        """
        strict = self._strict
        if strict.can_force_flows:
            return strict.without_money()
        free = strict.without_money(dearest=self._unmet_cost)
        size = np.minimum(strict.capacity.site, strict.total_demand)
        is_too_dear = (strict.fixed_cost > self._unmet_cost * size) & ~strict.is_forced
        free.inbound[:, is_too_dear[strict.plant_part]] = np.inf
        if (
            not strict.min_dcs and strict.siting is None
        ):  # else a dear DC may be open anyway, and then free to use
            free.inbound[:, :, is_too_dear[strict.dc_part]] = np.inf
        keeps_every_lane = not (free.inbound.any() or free.outbound.any())  # each is 0 or infinite
        return dataclasses.replace(free, has_every_lane=strict.has_every_lane and keeps_every_lane)

    def _find_least_unmet(self) -> None:
        if not self._knows_least_unmet:
            self._monitor.lower_halt()
            least = least_unmet(self._worth_using(), self._monitor.halt)
            self._monitor.scoreboard.least_unmet = least
            self._knows_least_unmet = True

    def _ask_highs_for_least_unmet(self) -> None:
        """Other rules, such as `max_dcs`, may force more shortage than lanes and capacities do.

        With money left out, HiGHS has only quantities to tell apart.
        """
        monitor, strict, best = self._monitor, self._strict, self._monitor.scoreboard.best
        is_combinatorial = strict.single_source or strict.max_dcs < strict.real_dcs
        is_combinatorial |= strict.can_force_flows or strict.siting is not None
        if self._has_asked_highs or best is None or not is_combinatorial:
            return
        if monitor.scoreboard.delivers_most:
            return
        self._has_asked_highs = True
        free = self._worth_using().with_unmet(1.0)  # a plan's cost is then its shortage
        if flow_variables(free) > MOST_VARIABLES:
            return
        monitor.lower_halt()
        news = run_highs(free, monitor, is_integer=True, reference_cost=best.unmet, gap=0.0)
        with contextlib.closing(news):
            least = dict(news).get("optimal", 0.0)
        if least <= best.unmet + monitor.scoreboard.rounding:  # else the plan refutes it
            monitor.scoreboard.least_unmet = max(monitor.scoreboard.least_unmet, least)
