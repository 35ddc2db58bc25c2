"""The methods, the bounds and their compiled kernels.

`solve` runs a method with its `options`, in rounds of `penalties`. `lp_bound` and `export` use the
MILP alone. `engine_rules` says how the fast engine carries each rule, and which methods refuse it.

Below them, `problem` has a network as arrays, `flows` the cost of an open set, `search` good plans,
`proof` the bound, `milp` all that needs HiGHS's branching, `runtime` the stopping and the threads,
and `kernels` the compiled loops.
"""

from tuflp_core.solvers.export import write_model
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.lp_bound import Bound, lp_bound
from tuflp_core.solvers.options import DRAWS, FORMULATIONS, METHODS, SCORES, Options
from tuflp_core.solvers.proof.feasibility import why_infeasible
from tuflp_core.solvers.runtime.events import Draw, Reached, Recorder
from tuflp_core.solvers.solve import solve, solve_with

# isort: split
# For the dashboard. Unlike `__all__`, these may change in any release.
from tuflp_core.solvers.engine_rules import refuse_rules as refuse_rules
from tuflp_core.solvers.options import DEFAULT_TIME_LIMIT as DEFAULT_TIME_LIMIT
from tuflp_core.solvers.runtime.elite import NEAR_BEST as NEAR_BEST
from tuflp_core.solvers.runtime.workers import usable_cores as usable_cores

__all__ = [
    "DRAWS",
    "FORMULATIONS",
    "METHODS",
    "SCORES",
    "Bound",
    "Draw",
    "Options",
    "Reached",
    "Recorder",
    "compile_kernels",
    "lp_bound",
    "solve",
    "solve_with",
    "why_infeasible",
    "write_model",
]
