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


def cost_of(network: Network, dcs: Collection[str], stop: threading.Event | None = None) -> Result:
    """The best flows with exactly these DCs open, each paid for whether it is used or not."""
    none_open = dict.fromkeys(network.dcs.ids, "closed")
    return solve(network.with_status(none_open | dict.fromkeys(id_texts(dcs), "open")), stop=stop)


def rivals(network: Network, stop: threading.Event | None = None) -> dict[str, Result]:
    """From the simplest method to the best. The last is "Optimum" only with a proof."""
    limits: dict[str, Any] = {"time_limit": DEFAULT_TIME_LIMIT, "stop": stop}
    results = {}
    with contextlib.suppress(InputError):  # a rule that the article's method does not know
        results["Greedy"] = solve(network, "classic", alpha=0, iterations=1, **limits)
        results["Classic GRASP"] = solve(network, "classic", **limits)
    results["GRASP"] = solve(network, "grasp", stall=GRASP_STALL, **limits)
    best = solve(network, **limits)
    return results | {"Optimum" if best.status == "optimal" else "Best found": best}


@dataclass(frozen=True)
class Bounds:
    weak: Bound
    strong: Bound
    plans: dict[str, Result]

    @property
    def costs(self) -> dict[str, float]:
        """Those that are known, from the weakest bound to the simplest method."""
        known = {"Weak LP": self.weak.lower_bound, "Strong LP": self.strong.lower_bound}
        known |= {name: self.plans[name].cost for name in reversed(self.plans) if name != "Greedy"}
        return {name: cost for name, cost in known.items() if cost is not None}

    @property
    def penalty(self) -> float:
        """What the best plan pays for unmet demand."""
        plans = [result.solution for result in self.plans.values() if result.solution]
        return min(plans, key=lambda plan: plan.cost).penalty if plans else 0.0


def bounds(network: Network, stop: threading.Event | None = None) -> Bounds:
    weak, strong = (
        lp_bound(network, formulation, time_limit=3 * DEFAULT_TIME_LIMIT, stop=stop)
        for formulation in ("weak", "strong")
    )
    return Bounds(weak, strong, rivals(network, stop))
