"""What rates, modes and existing sites add to a solve, and how long pricing many lanes takes.

python -m benchmarks.freight
"""

import statistics
import sys
from functools import partial

import numpy as np

from benchmarks.goals import meets, seconds_of
from benchmarks.studies import generate_study
from tuflp_core import Network, solve
from tuflp_core.model import Rates
from tuflp_core.solvers.problem.prepare import prepare

SEEDS = range(20)
REPEATS = 3  # of each solve, of which the quickest counts
SIZES = {"plants": 5, "dcs": 50, "clients": 500}
TEN_MILLION_LANES = {"plants": 5, "dcs": 500, "clients": 20_000, "seed": 0}
BANDS = 30
PRICING_GOAL = 10  # seconds


def seconds_to_proof(network: Network) -> float:
    return min(seconds_of(partial(solve, network)) for _ in range(REPEATS))


def with_many_bands(network: Network) -> Network:
    """A carrier's whole tariff: a row for each 100 km."""
    start = 100.0 * np.arange(BANDS)
    rates = Rates(
        leg=["inbound"] + ["outbound"] * BANDS,
        per_unit=np.append(0, 10 + start / 10),
        per_unit_distance=np.append(0.04, np.zeros(BANDS)),
        min_distance=np.append(0, start),
        max_distance=np.concatenate([[np.inf], start[1:], [np.inf]]),
    )
    return network.replace(rates=rates)


def main() -> int:
    solve(generate_study([], **SIZES, seed=0))  # so that the compiled code is warm
    times = {
        name: [seconds_to_proof(generate_study(rules, **SIZES, seed=seed)) for seed in SEEDS]
        for name, rules in {
            "plain": [],
            "rates and modes": ["rates"],
            "existing sites": ["existing"],
            "both": ["rates", "existing"],
        }.items()
    }
    plain = statistics.geometric_mean(times["plain"])
    for name, seconds in times.items():
        mean = statistics.geometric_mean(seconds)
        print(f"5 × 50 × 500 to a proof, {name}: {1000 * mean:.1f} ms, {mean / plain:.2f}× plain")

    large = generate_study(["rates"], **TEN_MILLION_LANES)
    met = []
    for name, network in {
        "one rate": generate_study([], **TEN_MILLION_LANES),
        "3 rows of rates": large,
        f"{BANDS} bands": with_many_bands(large),
    }.items():
        seconds = [seconds_of(partial(prepare, network)) for _ in range(REPEATS)]
        met.append(meets(f"Pricing 10 million lanes, {name}", seconds, PRICING_GOAL))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
