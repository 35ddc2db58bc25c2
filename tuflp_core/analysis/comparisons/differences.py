"""Plans for the same sites, side by side. The first is the one that the others are measured by."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.costs import COST_LABELS, cost_parts
from tuflp_core.analysis.results.naming import name_column
from tuflp_core.analysis.results.service import FURTHER_KPI_LABELS, KPIS, kpis
from tuflp_core.analysis.results.site_tables import client_table
from tuflp_core.analysis.results.spend import Totals, change, extra
from tuflp_core.model import NO_DC, NO_PLANT, InputError, Result, Solution
from tuflp_core.model.arrays import Bools, Ints, where
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.model.schema import SITE_TABLES


def compare_plans(results: Mapping[str, Result]) -> pd.DataFrame:
    """A row for each of the named results, with how far its figures are from the first one's.

    - `plan` (the name), `status` and `lower_bound`.
    - Each figure of `kpis`, NaN where there is no plan.
    - For each figure, a column such as `cost_change`: this plan's less the first's. A difference
      that is only rounding is 0.
    - `within_gap`: whether the difference in cost or spend may be the solver's, not the network's.
    """
    plans = [result.solution for result in results.values() if result.solution is not None]
    has_one_off_costs = any(plan.network.has_one_off_costs for plan in plans)
    rows = []
    for name, result in results.items():
        row = {"plan": name, "status": result.status, "lower_bound": result.lower_bound}
        if result.solution is not None:
            plan = result.solution
            row |= kpis(plan)
            if has_one_off_costs:  # a scenario may have added the first, or removed the last
                row |= {"running_cost": plan.running_cost, "one_off_cost": plan.one_off_cost}
        rows.append(row)
    compared = [*KPIS, *(name for name in FURTHER_KPI_LABELS if any(name in row for row in rows))]
    figures = [*compared, "lower_bound"]
    table = pd.DataFrame(rows, columns=["plan", "status", *figures])
    table = table.astype(dict.fromkeys(figures, float))
    if not rows:
        return table.assign(within_gap=[])

    for figure in compared:
        table[f"{figure}_change"] = change(table[figure], table[figure].iloc[0])
    # A large penalty spoils a plain subtraction for these two, so they are worked out again.
    first = next(iter(results.values()))
    extras = extra(Totals.of_kpis(table), Totals.of(first.solution))
    table["cost_change"] = extras.cost
    if table["unmet"].notna().any():
        table["unmet_change"] = extras.unmet
    table["within_gap"] = within_gap(table, first)
    table.loc[0, "within_gap"] = False  # the first plan against itself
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
    # A proven plan may still have a gap of up to `OPTIMALITY_GAP`. A tie of two such is a true tie.
    is_unproven = gap > 2 * OPTIMALITY_GAP * spend
    extras = extra(Totals.of_kpis(plans), Totals.of(first.solution))
    is_marked = np.zeros(len(plans), bool)
    for difference in (np.abs(extras.cost), np.abs(extras.spend)):
        is_marked |= np.asarray((difference < gap) & (is_unproven | (difference > 0)))
    return is_marked


def cost_changes(before: Solution, after: Solution) -> dict[str, float]:
    """For each of the `cost_parts` that either plan has, its cost `after` less that `before`.

    They add up to the change in the total. A difference that is only rounding is 0.
    """
    old, new = cost_parts(before), cost_parts(after)
    parts = [part for part in COST_LABELS if part in old or part in new]
    return {part: float(change(new.get(part, 0), old.get(part, 0))) for part in parts}


def dc_changes(before: Solution, after: Solution) -> tuple[list[str], list[str]]:
    """Two lists of ids: the DCs that open on going from `before` to `after`, and those that close.

    Raises `InputError` unless the two plans' networks have the same sites, in the same order.
    """
    _require_same_sites(before, after)
    ids = before.network.dcs.ids
    opens = [ids[dc] for dc in where(after.is_open & ~before.is_open)]
    closes = [ids[dc] for dc in where(before.is_open & ~after.is_open)]
    return opens, closes


def size_changes(before: Solution, after: Solution) -> dict[str, str]:
    """By id, the size in `after` of each DC that is open in both plans, and at another size.

    Sizes are told apart by name, as the two networks may differ.
    """
    _require_same_sites(before, after)
    ids, old, new = after.network.dcs.ids, before.size_names, after.size_names
    in_both = where(before.is_open & after.is_open)
    return {ids[dc]: new[dc] for dc in in_both if new[dc] and new[dc] != old[dc]}


def dc_grid(plans: Mapping[str, Solution]) -> pd.DataFrame:
    """Each DC's throughput in each of the named plans: a row for a DC, and a column for a plan.

    The index, `dc`, has the ids. A cell is NaN where the DC is closed, and a DC that no plan opens
    is left out. Raises `InputError` unless the plans' networks have the same sites.
    """
    first, *others = plans.values()
    _require_same_sites(first, *others)
    columns = {
        name: np.where(plan.is_open, loads.throughput(plan), np.nan) for name, plan in plans.items()
    }
    return pd.DataFrame(columns, pd.Index(first.network.dcs.ids, name="dc")).dropna(how="all")


def moved_clients(before: Solution, after: Solution) -> pd.DataFrame:
    """A row for each client whose DCs differ between the two plans, the largest first.

    - `client`, with any `client_name`, and its `demand` in the network of `after`.
    - `dc_before`, `dc_after`: its DCs, the largest first, as in "Cali; Bogotá". It is "direct" for
      a client that only plants serve, and blank for one that gets nothing.
    - `distance_before`, `distance_after`: the mean length of the lanes into it, by quantity.

    Raises `InputError` unless the two plans' networks have the same sites.
    """
    _require_same_sites(before, after)
    clients = after.network.clients
    is_moved = np.zeros(len(clients), bool)
    for plan, other in ((before, after), (after, before)):
        is_in_both = _is_among((plan.dc, plan.client), (other.dc, other.client))
        is_moved[plan.client[~is_in_both]] = True
    columns: dict[str, Any] = {"client": clients.ids, **name_column("client_name", clients)}
    columns["demand"] = clients.demand
    for when, plan in (("before", before), ("after", after)):
        service = client_table(plan)
        served_by = service["served_by"]
        if plan.network.direct_leg.exists:
            served_by = served_by.mask((service["direct"] > 0) & (served_by == ""), "direct")
        columns[f"dc_{when}"] = served_by
        columns[f"distance_{when}"] = service["distance"]
    table = pd.DataFrame(columns)[is_moved]
    return table.sort_values("demand", ascending=False, kind="stable", ignore_index=True)


def own_lanes(plan: Solution, other: Solution) -> tuple[Bools, Bools]:
    """By flow: whether `other` lacks its lane into the DC, and its lane into the client."""
    _require_same_sites(plan, other)
    is_own_inbound = ~_is_among((plan.plant, plan.dc), (other.plant, other.dc))
    is_own_delivery = ~_is_among(_last_lanes(plan), _last_lanes(other))
    return is_own_inbound & (plan.dc != NO_DC), is_own_delivery


def _last_lanes(plan: Solution) -> tuple[Ints, ...]:
    """What tells each flow's lane into its client from others. The plant does only if direct."""
    return plan.dc, np.where(plan.dc == NO_DC, plan.plant, NO_PLANT), plan.client


def _is_among(rows: tuple[Ints, ...], others: tuple[Ints, ...]) -> Bools:
    """Whether each row is one of the others. Both are given column by column."""
    return np.asarray(pd.MultiIndex.from_arrays(rows).isin(pd.MultiIndex.from_arrays(others)))


def _require_same_sites(first: Solution, *others: Solution) -> None:
    for other in others:
        for table in SITE_TABLES:
            if getattr(first.network, table).ids != getattr(other.network, table).ids:
                raise InputError(f"These plans cannot be compared: their {table} differ.")
