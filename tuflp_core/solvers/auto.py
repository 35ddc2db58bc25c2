"""The default method: search, then prove."""

import dataclasses

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.grasp import run_grasp
from tuflp_core.solvers.milp import run_milp
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.options import GRASP_STALL


def run_auto(evaluator: Evaluator, monitor: Monitor, start: Bools | None) -> None:
    if not (monitor.options.iterations or monitor.options.stall):
        monitor.options = dataclasses.replace(monitor.options, stall=GRASP_STALL)
    run_grasp(evaluator, monitor, start)
    run_milp(evaluator, monitor)
