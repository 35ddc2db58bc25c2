"""The near-best plans, each as what it would change in the best one."""

import math

import pandas as pd

from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.model import Result, Solution
from tuflp_core.model.arrays import where

COLUMNS = [
    *("cost", "extra_cost", "extra_share", "open_dc_count", "opens", "closes"),
    *("spend", "extra_spend", "extra_spend_share", "unmet", "extra_unmet"),
]


def alternatives_table(result: Result) -> pd.DataFrame:
    """A row for each of `result.alternatives`, cheapest first.

    `opens` and `closes` are lists of DC ids. `extra_share` is a fraction of the best plan's cost,
    and `extra_spend_share` of its spend (blank if it spends nothing).
    """
    best = result.solution
    rows = [] if best is None else [_row(plan, best) for plan in result.alternatives]
    return pd.DataFrame(rows, columns=COLUMNS)


def _row(plan: Solution, best: Solution) -> dict[str, object]:
    extra, ids = plan_extra(plan, best), best.network.dcs.ids
    return {
        "cost": plan.cost,
        "extra_cost": extra.cost,
        "extra_share": _share(extra.cost, best.cost),
        "open_dc_count": int(plan.is_open.sum()),
        "opens": [ids[dc] for dc in where(plan.is_open & ~best.is_open)],
        "closes": [ids[dc] for dc in where(best.is_open & ~plan.is_open)],
        "spend": plan.spend,
        "extra_spend": extra.spend,
        "extra_spend_share": _share(extra.spend, best.spend),
        "unmet": float(plan.unmet.sum()),
        "extra_unmet": extra.unmet,
    }


def _share(part: float, whole: float) -> float:
    return part / (whole or math.nan) if part else 0.0
