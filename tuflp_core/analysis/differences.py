"""Plans for the same sites, side by side. The first is the one that the others are measured by."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tuflp_core.analysis import loads
from tuflp_core.analysis.costs import COST_LABELS, cost_parts
from tuflp_core.analysis.service import KPIS, kpis
from tuflp_core.analysis.site_tables import client_table
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints, where

ROUNDING = 1e-9


def compare_plans(results: Mapping[str, Result]) -> pd.DataFrame:
    """A row for each plan, with its key figures and how far each is from the first plan's.

    `within_gap` marks a cost difference that may be the solver's rather than the network's.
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
    first = next(iter(results.values()), None)
    table["within_gap"] = within_gap(table["cost"], table["lower_bound"], first) if first else []
    table.loc[table.index[:1], "within_gap"] = False
    return table


def change(value: Floats | float, before: float) -> Floats:
    """The difference, which is 0 where it is only rounding."""
    return np.where(np.isclose(value, before, ROUNDING, 0), 0.0, np.subtract(value, before))


def within_gap(cost: Floats | float, bound: Floats | float, first: Result) -> Bools:
    """Whether the difference from `first` is less than either plan may be above its optimum."""
    if first.cost is None:
        return np.zeros(np.shape(cost), bool)
    own = np.subtract(cost, np.nan_to_num(bound))
    gap = np.maximum(own, first.cost - (first.lower_bound or 0))
    is_open = gap > 2e-6 * np.maximum(cost, first.cost)  # beyond what counts as a proof
    difference = np.abs(change(cost, first.cost))
    return np.asarray((difference < gap) & (is_open | (difference > 0)))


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
