"""The published GRASP: Montoya-Torres, Aponte and Rosas, Ingeniería y Desarrollo 28 (2010)."""

import numpy as np

from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.kernels.classic import classic_construction
from tuflp_core.solvers.monitor import Monitor


def run_classic(evaluator: Evaluator, monitor: Monitor) -> None:
    """Serve the clients one by one from a candidate list, then re-route over the DCs opened."""
    instance, options = evaluator.instance, monitor.options
    rng = np.random.default_rng(options.seed)
    order = np.lexsort((instance.clients, instance.demand))
    # α = 0 takes the first of tied candidates, so that no seed can matter.
    k_best = min(options.k_best or int(options.alpha == 0), instance.inbound.size)
    while monitor.may_iterate():
        is_open, constructed = classic_construction(
            instance.inbound,
            instance.outbound,
            instance.demand,
            instance.capacity,
            instance.fixed_cost,
            instance.is_forced,
            order,
            options.alpha or 0.0,
            k_best,
            options.score == "unit",
            options.draw == "weighted",
            rng.random(len(order) + len(instance.plants)),
            instance.dust,
            monitor.halt,
        )
        monitor.checkpoint()
        monitor.record_iteration(constructed, evaluator.plan(is_open))
