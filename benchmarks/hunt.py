"""Hunt for false claims: python -m benchmarks.hunt [--first SEED] [--seconds S] [--method NAME]

Solves random networks with costs from 1e-6 to 1e12, and holds each result against the optimum in
whole numbers. It prints every seed that fails, and exits with 1 if there is one.
"""

import argparse
import itertools
import sys
import time
from collections import Counter

from tests.support.exact_networks import extreme_case, faults_of
from tuflp_core import solve


def hunt(first: int, seconds: float, method: str) -> Counter[str]:
    outcomes = Counter[str]()
    deadline = time.monotonic() + seconds
    for seed in itertools.count(first):
        if time.monotonic() >= deadline:
            break
        case = extreme_case(seed)
        try:
            result = solve(case.network, method, time_limit=20, stall=30)
        except Exception as error:
            outcome, details = "wrong", [repr(error)]
        else:
            details = faults_of(result, case, case.optimum())
            outcome = "wrong" if details else f"{result.status} ({result.stopped_by})"
        outcomes[outcome] += 1
        if not outcome.startswith(("optimal", "infeasible", "feasible (stall)")):
            print(seed, outcome, *details, flush=True)
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--method", default="auto")
    found = hunt(**vars(parser.parse_args()))
    print(f"{found.total():,} networks:", dict(found.most_common()))
    sys.exit(1 if found["wrong"] else 0)
