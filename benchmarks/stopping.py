"""How long a solve runs on after its time limit or a Stop, at the largest size.

python -m benchmarks.stopping
"""

import sys
import threading
import time

from benchmarks.suites import HALF_OPEN_LEVEL
from tuflp_core import Network, generate_geo, solve
from tuflp_core.solvers import compile_kernels

GOAL = 1.0  # seconds
# Seconds into the solve, and whether a request or the time limit stops it then. They fall in the
# set-up, the first construction, the first flows and the search.
MOMENTS = {0.1: False, 1.0: True, 2.0: False, 6.0: True}


def overrun(network: Network, method: str, moment: float, by_request: bool) -> float:
    stop = threading.Event()
    timer = threading.Timer(moment, stop.set)
    if by_request:
        timer.start()
    started = time.perf_counter()
    solve(network, method, time_limit=600 if by_request else moment, stop=stop)
    return time.perf_counter() - started - moment


def main() -> int:
    compile_kernels()
    largest = generate_geo(50, 2_000, 50_000)
    half_open = generate_geo(50, 2_000, 50_000, fixed_cost_level=HALF_OPEN_LEVEL[50_000])
    cases = {
        "auto, 50,000 clients": (largest, "auto"),
        "auto, 50,000 clients, half open": (half_open, "auto"),
        "classic, 50,000 clients": (largest, "classic"),
        "milp, 5,000 clients": (generate_geo(20, 500, 5_000), "milp"),
    }
    worst = 0.0
    for name, (network, method) in cases.items():
        late = [overrun(network, method, at, by_request) for at, by_request in MOMENTS.items()]
        print(f"{name}: {', '.join(f'{seconds:.2f}' for seconds in late)} s late")
        worst = max(worst, *late)
    print(f"Worst {worst:.2f} s (goal {GOAL:g} s)")
    return 0 if worst <= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
