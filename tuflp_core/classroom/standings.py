"""A student's choice, the methods and the bounds, on one network."""

import contextlib
import threading
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from tuflp_core.model import InputError, Network, Result
from tuflp_core.model.ids import id_texts
from tuflp_core.solvers import Bound, lp_bound, solve
from tuflp_core.solvers.options import DEFAULT_TIME_LIMIT, GRASP_STALL

LP_TIME_LIMIT = 3 * DEFAULT_TIME_LIMIT


def cost_of(network: Network, dcs: Collection[str], stop: threading.Event | None = None) -> Result:
    """The result with exactly the DCs of these ids open, each paid for whether it is used or not.

    Its flows are the cheapest through them, and its status is "infeasible" if they cannot meet
    demand. Set `stop` to end early. Raises `InputError` for an id that is no DC's.
    """
    status = dict.fromkeys(network.dcs.ids, "closed")
    status |= dict.fromkeys(id_texts(dcs), "open")
    return solve(network.with_status(status), stop=stop)


def rivals(network: Network, stop: threading.Event | None = None) -> dict[str, Result]:
    """Each method's result by name, from the simplest to the best, in at most 10 seconds each.

    They are "Greedy", "Classic GRASP", "GRASP", and "Optimum", which without a proof is "Best
    found". The first two are left out where the network has a rule that `classic` does not know.
    Set `stop` to end early.
    """
    limits: dict[str, Any] = {"time_limit": DEFAULT_TIME_LIMIT, "stop": stop}
    results = {}
    with contextlib.suppress(InputError):  # a rule that the article's method does not know
        results["Greedy"] = solve(network, "classic", alpha=0, iterations=1, **limits)
        results["Classic GRASP"] = solve(network, "classic", **limits)
    results["GRASP"] = solve(network, "grasp", stall=GRASP_STALL, **limits)
    best = solve(network, **limits)
    results["Optimum" if best.status == "optimal" else "Best found"] = best
    return results


@dataclass(frozen=True)
class Bounds:
    """What `bounds` gives: the `weak` and the `strong` LP bound, and the `plans` of `rivals`."""

    weak: Bound
    strong: Bound
    plans: dict[str, Result]

    @property
    def costs(self) -> dict[str, float]:
        """The known bounds and costs by name, from the weak LP up to the classic GRASP."""
        known = {"Weak LP": self.weak.lower_bound, "Strong LP": self.strong.lower_bound}
        known |= {name: self.plans[name].cost for name in reversed(self.plans) if name != "Greedy"}
        return {name: cost for name, cost in known.items() if cost is not None}

    @property
    def penalty(self) -> float:
        """What the best plan pays for unmet demand. It is 0 if there is no plan."""
        plans = [result.solution for result in self.plans.values() if result.solution]
        return min(plans, key=lambda plan: plan.cost).penalty if plans else 0.0


def bounds(network: Network, stop: threading.Event | None = None) -> Bounds:
    """The two LP bounds and the methods' plans, between which the optimum lies.

    Each LP gets at most 30 seconds, and each method 10. Set `stop` to end early.
    """
    return Bounds(
        weak=lp_bound(network, "weak", time_limit=LP_TIME_LIMIT, stop=stop),
        strong=lp_bound(network, "strong", time_limit=LP_TIME_LIMIT, stop=stop),
        plans=rivals(network, stop),
    )
