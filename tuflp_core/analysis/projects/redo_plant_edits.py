"""Projects that were saved while edits of a plant left its rows in `supply` alone.

Their inputs stand as they are. But what they hold for such an edit answers another question, and
may be beaten, or break a limit, in the network that the edit gives now.
"""

import time
from collections.abc import Mapping

import numpy as np
import pandas as pd

from tuflp_core.analysis.scenarios.plant_limits import has_product_limits
from tuflp_core.analysis.scenarios.scenario import Scenario
from tuflp_core.model import InputError, Network, Result, SolverError
from tuflp_core.solvers import compile_kernels, solve

MARK = "edits_reach_supply"
"""A key in the index of every project that is not one of these."""
SECONDS = 5.0  # that opening a project may spend on solving
CAVEAT = "Plant capacity here left out the limits by product. Run it again to include them."


def is_outdated(scenario: Scenario, base: Network) -> bool:
    """Whether the scenario gave another network then."""
    if base.supply is None:
        return False
    network = base
    for edit in scenario.edits:
        before = network.supply
        try:
            network = edit.apply(network)
        except InputError:  # it had a result, so it fitted then
            return True
        after = network.supply
        assert before is not None
        assert after is not None
        if not np.array_equal(before.capacity, after.capacity):
            return True
        is_set = edit.times is None  # scaled costs always reached `supply`
        if is_set and not np.array_equal(before.unit_cost, after.unit_cost):
            return True
    return False


def solved_again(scenarios: list[Scenario], base: Network) -> dict[str, Result]:
    """Those that are settled quickly. The others are left unsolved, like new scenarios."""
    if not scenarios:
        return {}
    compile_kernels()  # before the clock starts
    deadline = time.monotonic() + SECONDS
    results = {}
    for scenario in scenarios:
        seconds_left = deadline - time.monotonic()
        if seconds_left <= 0:
            break
        try:
            result = solve(scenario.apply(base), time_limit=seconds_left)
        except (InputError, SolverError):
            continue
        if result.status in ("optimal", "infeasible"):
            results[scenario.name] = result
    return results


def mark_outdated(findings: Mapping[str, pd.DataFrame], network: Network) -> None:
    """Give a caveat, which pages and reports show, to the tables that varied plant capacity.

    They are kept, as their other rows hold.
    """
    for name, table in findings.items():
        varies_plants = name in ("capacity_values", "tornado") or "plants.capacity_factor" in table
        if varies_plants and has_product_limits(network):
            table.attrs["caveat"] = CAVEAT
