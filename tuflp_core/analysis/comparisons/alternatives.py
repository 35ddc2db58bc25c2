"""The near-best plans, each as what it would change in the best one."""

import math

import pandas as pd

from tuflp_core.analysis.comparisons.differences import dc_changes, size_changes
from tuflp_core.analysis.results.changes import chosen_sizes
from tuflp_core.analysis.results.naming import SIZES
from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.model import Result, Solution

COLUMNS = [
    "cost",
    "extra_cost",
    "extra_share",
    "open_dc_count",
    "opens",
    "closes",
    "spend",
    "extra_spend",
    "extra_spend_share",
    "unmet",
    "extra_unmet",
]


def alternatives_table(result: Result) -> pd.DataFrame:
    """A row for each of `result.alternatives`, cheapest first. It is empty if there are none.

    - `cost`, `spend`, `unmet` and `open_dc_count` are the alternative's own.
    - `extra_cost`, `extra_spend` and `extra_unmet` are what it has more than the best plan.
    - `extra_share` is a fraction of the best plan's cost, and `extra_spend_share` of its spend (NaN
      if that spends nothing).
    - `opens` and `closes` list the ids of the DCs in which it differs from the best plan.
    - Only with sizes: `sizes` gives, by id, the size of each DC that it opens or sizes otherwise.
      Two plans may differ in nothing else.
    - Only with one-off costs: its `one_off_cost`.
    """
    best = result.solution
    rows = [] if best is None else [_row(plan, best) for plan in result.alternatives]
    columns = list(COLUMNS)
    if best is not None and best.network.sizes:
        columns.append(SIZES)
    if best is not None and best.network.has_one_off_costs:
        columns.append("one_off_cost")
    return pd.DataFrame(rows, columns=columns)


def _row(plan: Solution, best: Solution) -> dict[str, object]:
    extra = plan_extra(plan, best)
    opens, closes = dc_changes(best, plan)
    differing = {*opens, *size_changes(best, plan)}
    return {
        "cost": plan.cost,
        "extra_cost": extra.cost,
        "extra_share": _share(extra.cost, best.cost),
        "open_dc_count": int(plan.is_open.sum()),
        "opens": opens,
        "closes": closes,
        "spend": plan.spend,
        "extra_spend": extra.spend,
        "extra_spend_share": _share(extra.spend, best.spend),
        "unmet": float(plan.unmet.sum()),
        "extra_unmet": extra.unmet,
        SIZES: {dc: size for dc, size in chosen_sizes(plan).items() if dc in differing},
        "one_off_cost": plan.one_off_cost,
    }


def _share(part: float, whole: float) -> float:
    if part == 0:
        return 0.0
    return part / whole if whole else math.nan
