"""The near-best plans, each as what it would change in the best one."""

import math

import pandas as pd

from tuflp_core.model import Result, Solution
from tuflp_core.model.arrays import where

COLUMNS = ["cost", "extra_cost", "extra_share", "open_dc_count", "opens", "closes"]


def alternatives_table(result: Result) -> pd.DataFrame:
    """A row for each of `result.alternatives`, cheapest first.

    `opens` and `closes` are lists of DC ids. `extra_share` is a fraction of the best plan's cost.
    """
    best = result.solution
    rows = [] if best is None else [_row(plan, best) for plan in result.alternatives]
    return pd.DataFrame(rows, columns=COLUMNS)


def _row(plan: Solution, best: Solution) -> list[object]:
    is_tie = math.isclose(plan.cost, best.cost, rel_tol=1e-9)
    extra = 0.0 if is_tie else plan.cost - best.cost
    ids = best.network.dcs.ids
    opens = [ids[dc] for dc in where(plan.is_open & ~best.is_open)]
    closes = [ids[dc] for dc in where(best.is_open & ~plan.is_open)]
    share = extra / best.cost if extra else 0.0
    return [plan.cost, extra, share, int(plan.is_open.sum()), opens, closes]
