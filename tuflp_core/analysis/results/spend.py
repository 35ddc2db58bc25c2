"""Spend and unmet demand, kept apart so that a penalty never hides money or passes for it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.model import Progress, Result, Solution
from tuflp_core.model.arrays import Floats

ROUNDING = 1e-9  # of a figure
UNMET_ROUNDING = 1e-11  # of all demand, since a shortfall is the difference of two large sums


@dataclass(frozen=True)
class Totals:
    """A plan's figures, or the columns of a table of plans. They are NaN where there is no plan."""

    spend: Any = math.nan
    penalty: Any = math.nan
    unmet: Any = math.nan
    demand: Any = math.nan

    @classmethod
    def of(cls, plan: Solution | None) -> "Totals":
        if plan is None:
            return cls()
        return cls(plan.spend, plan.penalty, plan.unmet.sum(), plan.network.clients.demand.sum())

    @classmethod
    def of_kpis(cls, figures: Any) -> "Totals":
        """From a table, or a row of one, with the columns of `kpis`."""
        spend = np.asarray(figures["spend"], float)
        # `kpis` leaves unmet demand blank where none is allowed. With a plan, that is 0.
        unmet = np.nan_to_num(np.asarray(figures["unmet"], float))
        return cls(
            spend=spend,
            penalty=np.asarray(figures["penalty"], float),
            unmet=np.where(np.isnan(spend), np.nan, unmet),
            demand=np.asarray(figures["demand"], float),
        )


@dataclass(frozen=True)
class Extra:
    """What one plan, or each of several, has more than another. Mere rounding is 0."""

    cost: Any
    spend: Any
    unmet: Any


def extra(after: Totals, before: Totals, rounding: float = ROUNDING) -> Extra:
    """What `after` has more than `before`. `rounding` is the share of spend that counts as none.

    The costs are not subtracted whole: a large penalty would round the money away.
    """
    spend = change(after.spend, before.spend, rounding)
    unmet = np.subtract(after.unmet, before.unmet)
    is_as_short = np.abs(unmet) <= UNMET_ROUNDING * np.maximum(after.demand, before.demand)
    # With the same shortfall, the penalties differ only if the price of a unit does.
    penalty = np.where(
        is_as_short, change(after.penalty, before.penalty), after.penalty - before.penalty
    )
    cost = spend + penalty
    is_tie = np.abs(cost) <= rounding * before.spend  # the two sides may cancel out
    return Extra(
        cost=np.where(is_tie, 0.0, cost),
        spend=spend,
        unmet=np.where(is_as_short, 0.0, unmet),
    )


def plan_extra(after: Solution, before: Solution, rounding: float = ROUNDING) -> Extra:
    """As `extra`, in plain numbers."""
    found = extra(Totals.of(after), Totals.of(before), rounding)
    return Extra(float(found.cost), float(found.spend), float(found.unmet))


def change(value: Floats | float, before: Floats | float, rounding: float = ROUNDING) -> Floats:
    """The difference, which is 0 where it is only rounding."""
    is_same = np.isclose(value, before, rtol=rounding, atol=0)
    return np.where(is_same, 0.0, np.subtract(value, before))


def spend_bound(lower_bound: float, cost: float, spend: float) -> float:
    """The least that a plan can spend if it delivers as much as the one with this cost and spend.

    The gap is taken off the spend, so that a closed gap gives the spend to its last digit.
    """
    if not cost > spend:  # no penalty, or no plan yet
        return lower_bound
    return float(np.clip(spend - (cost - lower_bound), 0, spend))


def best_spend(row: Progress) -> float:
    """The spend of the best plan so far. A row that has none gives its cost."""
    return row.best if math.isnan(row.spend) else row.spend


def has_unmet(table: pd.DataFrame) -> bool:
    """Whether any plan in a table of runs, or the one that they are measured by, goes short."""
    columns = table.filter(["unmet", "extra_unmet", "extra_unmet_at_once"])
    return bool(columns.astype(float).fillna(0).to_numpy().any())


def could_improve(result: Result) -> bool:
    """Whether more time might give a better plan or a proof. It cannot mend the arithmetic."""
    return result.status in ("feasible", "unknown") and result.stopped_by != "precision"
