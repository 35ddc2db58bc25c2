"""How soon a solve has something to show: a first plan, and a close bound.

    python -m benchmarks.first_answers

The times are from the solve's own trace, which counts from the call.
"""

import math
import sys

from benchmarks.goals import meets
from tuflp_core import Network, generate_geo, generate_paper, solve

SEEDS = range(5)
FIRST_PLAN_GOAL = 0.05  # seconds
CLOSE_BOUND_GOAL = 2  # seconds
CLOSE = 0.001  # of the bound


def seconds_to_first_plan(network: Network, method: str, seed: int) -> float:
    history = solve(network, method, iterations=1, seed=seed).history
    return min((row.seconds for row in history if not math.isnan(row.best)), default=math.inf)


def seconds_to_close_bound(network: Network, cost: float, seed: int) -> float:
    history = solve(network, iterations=2, seed=seed).history
    return min((row.seconds for row in history if cost < (1 + CLOSE) * row.bound), default=math.inf)


def main() -> int:
    met = []
    published = generate_paper(20, 50, 50, seed=1)
    for method in ("grasp", "classic"):
        solve(published, method)  # so that the compiled code is warm
        seconds = [seconds_to_first_plan(published, method, seed) for seed in SEEDS]
        met.append(meets(f"{method}, 20 × 50 × 50, first plan", seconds, FIRST_PLAN_GOAL))

    solve(published)
    many_open = generate_geo(5, 250, 2_500, fixed_cost_level=0.02)
    cost = solve(many_open, "grasp", iterations=1, alpha=1).cost
    seconds = [seconds_to_close_bound(many_open, cost, seed) for seed in SEEDS]
    what = f"auto, 5 × 250 × 2,500, bound within {CLOSE:.1%} of one descent's plan"
    met.append(meets(what, seconds, CLOSE_BOUND_GOAL))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
