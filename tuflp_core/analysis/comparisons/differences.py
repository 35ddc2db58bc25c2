"""Plans for the same sites, side by side. The first is the one that the others are measured by."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.costs import COST_LABELS, cost_parts
from tuflp_core.analysis.results.service import KPIS, kpis
from tuflp_core.analysis.results.site_tables import client_table
from tuflp_core.analysis.results.spend import Totals, change, extra
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.model.arrays import Bools, Ints, where
from tuflp_core.model.result import OPTIMALITY_GAP


def compare_plans(results: Mapping[str, Result]) -> pd.DataFrame:
    """A row for each plan, with its key figures and how far each is from the first plan's.

    `within_gap` marks a difference in cost or spend that may be the solver's, not the network's.
    """
    rows = [
        {"plan": name, "status": result.status, "lower_bound": result.lower_bound}
        | (kpis(result.solution) if result.solution else {})
        for name, result in results.items()
    ]
    figures = [*KPIS, "lower_bound"]
    table = pd.DataFrame(rows, columns=["plan", "status", *figures])
    table = table.astype(dict.fromkeys(figures, float))
    for figure in KPIS if rows else ():
        table[f"{figure}_change"] = change(table[figure], table[figure].iloc[0])
    if not rows:
        return table.assign(within_gap=[])
    first = next(iter(results.values()))
    extras = extra(Totals.of_kpis(table), Totals.of(first.solution))
    table["cost_change"] = extras.cost
    if table["unmet"].notna().any():
        table["unmet_change"] = extras.unmet
    table["within_gap"] = within_gap(table, first)
    table.loc[0, "within_gap"] = False
    return table


def within_gap(plans: pd.DataFrame, first: Result) -> Bools:
    """Whether each difference from `first` is less than either plan may be above its optimum.

    `plans` has the columns of `kpis`, and `lower_bound`.
    """
    if first.solution is None:
        return np.zeros(len(plans), bool)
    own_gap = plans["cost"] - plans["lower_bound"].fillna(0)
    gap = np.maximum(own_gap, first.solution.cost - (first.lower_bound or 0))
    spend = np.maximum(plans["spend"], first.solution.spend)
    is_unproven = gap > 2 * OPTIMALITY_GAP * spend
    extras = extra(Totals.of_kpis(plans), Totals.of(first.solution))
    is_marked = np.zeros(len(plans), bool)
    for difference in (np.abs(extras.cost), np.abs(extras.spend)):
        is_marked |= np.asarray((difference < gap) & (is_unproven | (difference > 0)))
    return is_marked


def cost_changes(before: Solution, after: Solution) -> dict[str, float]:
    """By part of the cost, as in `cost_parts`. They add up to the change in the total."""
    old, new = cost_parts(before), cost_parts(after)
    parts = [part for part in COST_LABELS if part in old or part in new]
    return {part: float(change(new.get(part, 0), old.get(part, 0))) for part in parts}


def dc_changes(before: Solution, after: Solution) -> tuple[list[str], list[str]]:
    """The ids of the DCs that open, and of those that close."""
    ids = _same_sites(before, after).dcs.ids
    opens, closes = after.is_open & ~before.is_open, before.is_open & ~after.is_open
    return [ids[dc] for dc in where(opens)], [ids[dc] for dc in where(closes)]


def dc_grid(plans: Mapping[str, Solution]) -> pd.DataFrame:
    """Throughput by DC (the index) and plan, NaN where it is closed. Unused DCs are left out."""
    ids = pd.Index(_same_sites(*plans.values()).dcs.ids, name="dc")
    columns = {
        name: np.where(plan.is_open, loads.throughput(plan), np.nan) for name, plan in plans.items()
    }
    return pd.DataFrame(columns, ids).dropna(how="all")


def moved_clients(before: Solution, after: Solution) -> pd.DataFrame:
    """The clients whose DCs differ, the largest first. "direct" stands for no DC."""
    _same_sites(before, after)
    is_moved = np.zeros(len(after.network.clients), bool)
    for plan, other in ((before, after), (after, before)):
        is_moved[plan.client[~_is_among((plan.dc, plan.client), (other.dc, other.client))]] = True
    columns = {"client": after.network.clients.ids, "demand": after.network.clients.demand}
    for when, plan in (("before", before), ("after", after)):
        own = client_table(plan)
        is_direct = own["direct"] > 0 if plan.network.direct_leg.exists else False
        served_by = own["served_by"].mask(is_direct & (own["served_by"] == ""), "direct")
        columns |= {f"dc_{when}": served_by, f"distance_{when}": own["distance"]}
    table = pd.DataFrame(columns)[is_moved]
    return table.sort_values("demand", ascending=False, kind="stable", ignore_index=True)


def own_lanes(plan: Solution, other: Solution) -> tuple[Bools, Bools]:
    """By flow: whether `other` lacks its lane into the DC, and its lane into the client."""
    _same_sites(plan, other)

    def last_lane(each: Solution) -> tuple[Ints, ...]:
        return each.dc, np.where(each.dc < 0, each.plant, -1), each.client

    is_new_feed = ~_is_among((plan.plant, plan.dc), (other.plant, other.dc))
    return is_new_feed & (plan.dc >= 0), ~_is_among(last_lane(plan), last_lane(other))


def _is_among(rows: tuple[Ints, ...], others: tuple[Ints, ...]) -> Bools:
    return np.asarray(pd.MultiIndex.from_arrays(rows).isin(pd.MultiIndex.from_arrays(others)))


def _same_sites(first: Solution, *others: Solution) -> Network:
    for other in others:
        for table in ("plants", "dcs", "clients"):
            if getattr(first.network, table).ids != getattr(other.network, table).ids:
                raise InputError(f"These plans cannot be compared: their {table} differ.")
    return first.network
