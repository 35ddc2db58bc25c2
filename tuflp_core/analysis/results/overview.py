"""A result in a few figures, and in a sentence."""

import math
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from tuflp_core.analysis.results.changes import chosen_sizes, describes_changes, site_changes
from tuflp_core.analysis.results.costs import cost_parts
from tuflp_core.analysis.results.service import further_kpis
from tuflp_core.analysis.results.today import Today
from tuflp_core.analysis.results.travel import emissions
from tuflp_core.model import Result, Solution
from tuflp_core.model.result import OPTIMALITY_GAP

LOOSE_GAP = 0.1  # beyond this, a share of the plan's cost is no longer one of the optimum's too
MEANINGLESS_GAP = 0.99  # beyond this, it would be rounded up to 100% or more


def summary(result: Result, today: Today | None = None) -> dict[str, Any]:
    """The result as plain JSON values, as `tuflp solve --json` prints it. What is unknown is None.

    - The answer: `status`, `cost`, `spend`, `open_dcs`, `cost_parts`, `unmet` (a quantity),
      `co2_kg`, `co2_kg_by_leg`, and `one_off_cost` if any site or size has one.
    - Only where the network has what they are about: `changes`, the rows of `site_changes` without
      their names; `sizes`, by the open DCs' ids; `running_cost`; and `share_within`, the share of
      demand delivered within `service_distance`.
    - How good it is: `lower_bound`, `gap` (a share of the cost), and `quality` in a sentence.
    - Beside `today`, if that is given: `today_cost`, `saving` (in spend, before one-off costs),
      `payback_periods` and `today_notes`.
    - The run: `seconds`, `seconds_to_best`, `iterations`, `method`, `seed`, `stopped_by` and
      `message`.
    """
    solution = result.solution
    emitted = {} if solution is None else emissions(solution)
    return {
        "status": result.status,
        "cost": _finite(result.cost),
        "spend": _finite(result.spend),
        "today_cost": None if today is None else _finite(today.cost),
        "saving": None if today is None else _finite(today.saving(solution)),
        "today_notes": [] if today is None else list(today.notes),
        "one_off_cost": _one_off_cost(solution),
        "payback_periods": None if today is None else _finite(today.payback(solution)),
        "lower_bound": _finite(result.lower_bound),
        "gap": _finite(result.gap),
        "quality": quality(result),
        "open_dcs": [] if solution is None else solution.open_dcs,
        **({} if solution is None else _further(solution)),
        "cost_parts": {} if solution is None else cost_parts(solution),
        "unmet": None if solution is None else float(solution.unmet.sum()),
        "co2_kg": _finite(sum(emitted.values())) if emitted else None,
        "co2_kg_by_leg": {leg: _finite(kg) for leg, kg in emitted.items()},
        "seconds": float(result.seconds),
        "seconds_to_best": _finite(result.seconds_to_best),
        "iterations": int(result.iterations),
        "method": result.method,
        "seed": int(result.seed),
        "stopped_by": result.stopped_by,
        "message": result.message,
    }


def quality(result: Result) -> str:
    """How good the plan is known to be, in a sentence, or that there is no plan.

    Such as "Within 0.2% of the best possible." It claims no more than was proven. The share is
    `Result.spend_gap`, rounded up.
    """
    if result.status == "infeasible":
        return "No plan can meet all demand and keep every rule."
    if result.solution is None:
        return "No plan was found before the search stopped."
    if result.status == "optimal":
        return "Proven optimal: this is the best possible plan."
    gap = result.spend_gap
    if gap is None or math.isnan(gap) or gap > MEANINGLESS_GAP:
        return "The best plan found. How far it is from the best possible is not known."
    if gap > LOOSE_GAP:
        return f"The best possible plan is at most {gap_text(gap)} cheaper."
    return f"Within {gap_text(gap)} of the best possible."


def gap_text(gap: float) -> str:
    """A share as a percentage, rounded up to two significant digits: 0.00123 gives "0.13%".

    It never shows less than 0.0001%, the tolerance of a proof.
    """
    # Twelve digits drop the noise of binary fractions, which would round 7% up to 7.1%.
    percent = Decimal(f"{100 * max(gap, OPTIMALITY_GAP):.12g}")
    rounded_up = Context(prec=2, rounding=ROUND_CEILING).normalize(percent)
    return f"{rounded_up:f}%"


def _further(solution: Solution) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    if describes_changes(solution.network):
        figures["changes"] = site_changes(solution).drop(columns="name").to_dict("records")
    if solution.network.sizes:
        figures["sizes"] = chosen_sizes(solution)
    return figures | {name: _finite(value) for name, value in further_kpis(solution).items()}


def _one_off_cost(solution: Solution | None) -> float | None:
    if solution is None or not solution.network.has_one_off_costs:
        return None
    return solution.one_off_cost


def _finite(value: float | None) -> float | None:
    """JSON has no NaN and no infinity."""
    return float(value) if value is not None and math.isfinite(value) else None
