"""The published GRASP: Montoya-Torres, Aponte and Rosas, Ingeniería y Desarrollo 28 (2010)."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model import InputError, Network
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.classic import classic_construction
from tuflp_core.solvers.runtime.events import draw_arrays
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task


def refuse_other_rules(network: Network) -> None:
    """The article's method knows lanes, DCs to open and plant capacities, and nothing else."""
    settings = network.settings
    rules = {
        "DC capacity (dcs.capacity)": np.isfinite(network.dcs.capacity).any(),
        "plant fixed costs (plants.fixed_cost)": network.plants.fixed_cost.any(),
        "direct lanes (direct, direct_rate)": network.direct_leg.exists,
        "products (demand, supply)": network.demand is not None,
        "min_dcs": settings.min_dcs,
        "max_dcs": settings.max_dcs is not None,
        "unmet_cost": settings.unmet_cost is not None,
        "single_source": settings.single_source,
    }
    if used := [rule for rule, is_used in rules.items() if is_used]:
        raise InputError(f"The method classic cannot honour {', '.join(used)}. Use auto or grasp.")


class Classic:
    """Hands out iterations, which know nothing of each other."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor) -> None:
        self.evaluator, self.monitor = evaluator, monitor
        self.order = np.lexsort((evaluator.instance.clients, evaluator.instance.demand))
        self._begun = 0

    def next_task(self) -> Task | None:
        if not self.monitor.may_iterate(self._begun):
            return None
        self._begun += 1
        return Iteration(self, self._begun)


@dataclass
class Iteration(Task):
    """Serve the clients one by one from a candidate list, then re-route over the DCs opened."""

    search: Classic
    number: int
    constructed: float | None = None

    def run(self) -> None:
        evaluator, options = self.search.evaluator, self.search.monitor.options
        instance, rng = evaluator.instance, np.random.default_rng([options.seed, self.number])
        # α = 0 takes the first of tied candidates, so that no seed can matter.
        k_best = min(options.k_best or int(options.alpha == 0), instance.inbound.size)
        self.draws = draw_arrays(instance, self.search.monitor.recorder)
        is_open, cost = classic_construction(
            instance.inbound[0],
            instance.outbound,
            instance.demand,
            instance.limits[instance.plant_part],
            instance.fixed_cost[instance.dc_part],
            instance.is_forced[instance.dc_part],
            self.search.order,
            options.alpha or 0.0,
            k_best,
            options.score == "unit",
            options.draw == "weighted",
            rng.random(len(instance.clients) + len(instance.plants)),
            instance.dust,
            evaluator.halt,
            *self.draws,
        )
        self.plan = evaluator.plan(np.append(is_open, instance.is_forced[instance.plant_part]))
        self.constructed = cost

    def finish(self) -> None:
        monitor, instance = self.search.monitor, self.search.evaluator.instance
        if self.constructed is None:
            return
        if recorder := monitor.recorder:
            recorder.add_draws(instance, self.number, *self.draws)
            recorder.add_plans(
                instance, self.number, [("transport", self.plan)] if self.plan else []
            )
        monitor.record_iteration(self.constructed, self.plan)
