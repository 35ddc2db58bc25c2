"""What better service costs, and what each further change of DCs saves."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.service import kpis
from tuflp_core.analysis.results.spend import change
from tuflp_core.analysis.results.today import today
from tuflp_core.analysis.runs.batch import Batch, refuse_too_many
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.sensitivity.curve_points import Points, curve_table, has_plan
from tuflp_core.analysis.sensitivity.sweeps import parse_sweep_values
from tuflp_core.model import OPTIMALITY_GAP, InputError, Network, Settings, Solution
from tuflp_core.model.arrays import where
from tuflp_core.model.rules.base import TOLERANCE
from tuflp_core.solvers import Options

QUALITY = ("lower_bound", "gap", "spend_gap", "seconds", "message")
PLAN = ("unmet", "step", "moves", "opens", "closes", "open_dc_count", "open_dcs")
SERVICE_COLUMNS = (
    "service_share", "service_distance", "status", "reached_share", "cost", "spend", "extra_spend",
    *PLAN, *QUALITY,
)  # fmt: skip
CHANGE_COLUMNS = (
    "max_changes", "status", "changes", "saving", "one_off_cost", "payback_periods", "cost",
    "spend", "running_cost", "today_spend", "extra_unmet", *PLAN, *QUALITY,
)  # fmt: skip

# The usual shares are counted in tenths of a percent.
WHOLE = 1000
ROUND_STEPS = (1, 2, 5, 10, 20, 50, 100, 200)
USUAL_SHARES = 8
CLOSER_ROUNDS = 3
CLOSER_SHARES = 4  # in each of those

# With more changes than these two together, only the first few counts are all solved.
FIRST_COUNTS = 12
FURTHER_COUNTS = 8


def service_curve(
    network: Network,
    shares: Sequence[float] | None = None,
    *,
    distance: float | None = None,
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """What it costs to deliver each share of demand from near: a row for each, the lowest first.

    `shares` are from 0 to 1, and take the place of the network's `service_share`. The first row is
    always that of 0: the best plan with no such rule. With no `shares`, the others are round ones
    from what that plan reaches up to the most that any was found to reach. If other rules or
    capacities end the curve, its last row is the lowest share that was found to have no plan.

    `distance` takes the place of `service_distance`. `options` are those of each solve, and
    `batch` runs them. Raises `InputError` if there is no distance, or a lane has no length.

    - `service_share` and `service_distance` are what is asked, and `reached_share` what the plan
      delivers from near.
    - `cost`, `spend`, `unmet`, and `extra_spend` over the first row.
    - `open_dcs`, `open_dc_count`, and the ids of the DCs that it `opens` and `closes` against
      today. `moves` has all its changes in words, and `step` those since the plan before.
    - `status`, `lower_bound`, `gap`, `spend_gap`, `seconds` and `message`, as in a `Result`. A
      status may also be "failed" or "stopped". A row with no plan has no figures.
    """
    distance = network.settings.service_distance if distance is None else distance
    if distance is None:
        raise InputError("The network has no service distance. Give the distance that is near.")
    network = network.with_settings(service_distance=distance)
    network.with_settings(service_share=1)  # raises if a lane has no length
    for share in [] if shares is None else shares:
        Settings(service_share=share)  # raises if it is no share
    points = Points(network, "service_share", options, batch or Batch())
    if shares is None:
        rows = _at_usual_shares(points, network, distance)
    else:
        points.solve([0.0, *map(float, shares)])
        rows = points.rows
    asked = [rows[share] | {"service_share": share} for share in sorted(rows)]
    table = curve_table(asked, SERVICE_COLUMNS)
    spend = table["spend"].to_numpy()
    table.loc[0, "step"] = ""  # no plan comes before it
    return table.assign(service_distance=float(distance), extra_spend=change(spend, spend[0]))


def change_curve(
    network: Network,
    counts: Sequence[int] | None = None,
    *,
    dcs: Sequence[str] = (),
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """What the best plan saves against today with at most 0, 1, 2, … changes: a row for each.

    A change is a DC that opens or closes. `counts` take the place of the network's `max_changes`,
    while its `max_openings`, `max_closures` and other rules hold in every row. With no `counts`,
    they run from 0 up to where more gains nothing; beyond 20, some are passed over.

    At 0, today's DCs stay and only the flows are chosen anew. Sizes and plants are no changes, so
    any row may alter those, and then says so. Each plan is the best by cost, which has one-off
    costs only if `write_off_periods` is set.

    `dcs` are the ids of DCs that run today, besides those that the network names. `options` are
    those of each solve, and `batch` runs them. Raises `InputError` if no DC runs today.

    - `max_changes` is what is allowed, and `changes` what the plan uses.
    - `saving` is `today_spend` less the plan's `running_cost`, `one_off_cost` what the changes
      cost, and `payback_periods` the one over the other. `extra_unmet` is against today too. They
      are NaN where they have no meaning, such as if today's network has no cost.
    - The other columns are as in `service_curve`.
    """
    network = _with_existing(network, dcs)
    if counts is not None:
        if not len(counts):
            raise InputError("There is no number of changes to try. Give at least one.")
        refuse_too_many(len(counts))
        for count in counts:
            Settings(max_changes=count)  # raises if it is no count
    batch = batch or Batch()
    existing = [network.dcs.ids[dc] for dc in where(network.existing_dcs)]
    found = today(network, existing, stop=batch.stop)
    # A stop may have cut today's flows short, and dearer flows would swell every saving.
    before = None if found is None or batch.stop.is_set() else found.solution
    points = Points(network, "max_changes", options, batch)
    if counts is None:
        rows = _at_usual_counts(points, network, existing)
    else:
        points.solve(map(int, counts), existing)
        rows = points.rows
    allowed = [rows[count] | {"max_changes": count} for count in sorted(rows)]
    table = curve_table(allowed, CHANGE_COLUMNS).astype({"max_changes": int})
    if before is not None:
        table["today_spend"] = before.running_cost
        table["saving"] = change(before.running_cost, table["running_cost"].to_numpy())
        table["extra_unmet"] = change(table["unmet"].to_numpy(), before.unmet.sum())
    if network.has_one_off_costs:
        saving = table["saving"]
        table["payback_periods"] = table["one_off_cost"] / saving.where(saving > 0)
    else:
        table["one_off_cost"] = math.nan
    return table


def usual_distance(plan: Solution) -> float:
    """The network's service distance, or else a round one a little over the plan's mean delivery.

    NaN if the plan's lanes have no lengths.
    """
    if (distance := plan.network.settings.service_distance) is not None:
        return float(distance)
    return float(f"{1.5 * kpis(plan)['mean_distance']:.1g}")


def parse_shares(text: str) -> list[float]:
    """From percentages such as "90, 95%" or "90..98:2"."""
    hint = f'"{text}" cannot be used. Give percentages up to 100, such as 90, 95, 98 or 90..98:2.'
    try:
        # A factor is any plain number, so this reads lists and ranges as a sweep does.
        percentages = parse_sweep_values("demand_factor", text.replace("%", ""))
    except InputError:
        raise InputError(hint) from None
    if max(percentages) > 100:
        raise InputError(hint)
    return [round(percentage / 100, 12) for percentage in percentages]


def _at_usual_shares(points: Points, network: Network, distance: float) -> dict[float, Row]:
    """Round shares first. If some have no plan, further rounds close in on the highest that has."""
    points.solve([0.0])
    rows = points.rows
    if not has_plan(rows[0]):
        return rows
    start = rows[0]["open_dcs"]
    low, high = _tenths(rows[0]["reached_share"]), _tenths(_share_in_range(network, distance))
    shares = [*_round_shares(low, high, USUAL_SHARES), high / WHOLE]
    shares.append(network.settings.service_share or 0.0)
    points.solve((share for share in shares if share > low / WHOLE), start)
    for _ in range(CLOSER_ROUNDS):
        low = max(_tenths(row["reached_share"]) for row in rows.values() if has_plan(row))
        above = [share for share in rows if share > low / WHOLE and not has_plan(rows[share])]
        # Where a solve found no answer, those beside it would only take as long.
        if not above or rows[min(above)]["status"] != "infeasible":
            break
        points.solve(_round_shares(low, _tenths(min(above)), CLOSER_SHARES), start)
    impossible = [share for share, row in rows.items() if row["status"] == "infeasible"]
    return {share: row for share, row in rows.items() if share <= min(impossible, default=1)}


def _tenths(share: float) -> int:
    """In whole tenths of a percent, rounded down."""
    return math.floor((share + TOLERANCE) * WHOLE)


def _round_shares(low: int, high: int, most: int) -> list[float]:
    """At most so many, evenly spaced and strictly between two shares that are given in tenths."""
    for step in ROUND_STEPS:
        between = range((low // step + 1) * step, high, step)
        if len(between) <= most:
            break
    return [tenths / WHOLE for tenths in between]


def _share_in_range(network: Network, distance: float) -> float:
    """The share of demand that has a near lane from any site. No plan can reach more."""
    orders = network.orders
    is_near = np.zeros(len(orders), bool)
    origins = [(network.outbound_leg, network.largest_dcs.can_ship)]
    if network.direct_leg.exists:
        origins.append((network.direct_leg, network.plants.can_ship))
    for leg, can_ship in origins:
        for site in where(can_ship):
            far = np.flatnonzero(~is_near)
            lanes = leg.freight(np.full(len(far), site), orders.client[far], orders.product[far])
            is_lane = np.isfinite(lanes.unit_cost) | (network.routes is not None)
            is_near[far] = is_lane & (lanes.distance <= distance * (1 + TOLERANCE))
    return float(orders.quantity[is_near].sum() / (orders.quantity.sum() or 1))


def _with_existing(network: Network, dcs: Sequence[str]) -> Network:
    existing = network.existing_dcs.copy()
    existing[network.dc_positions(dcs)] = True
    if not existing.any():
        raise InputError(
            "No DC is known to run today, so there are no changes to count. Mark those that exist, "
            "or give the clients their current DC."
        )
    if (existing == network.existing_dcs).all():
        return network
    return network.replace(dcs=dataclasses.replace(network.dcs, existing=existing))


def _at_usual_counts(points: Points, network: Network, existing: list[str]) -> dict[int, Row]:
    """The plan with no limit tells where the curve ends.

    A count that gains nothing does not tell that: two moves may pay only together.
    """
    points.solve([None])
    free = points.rows.pop(None)
    if not has_plan(free):
        return {len(network.dcs): free}  # so many changes are no limit
    most = free["changes"]
    counts = list(range(most))
    if most > FIRST_COUNTS + FURTHER_COUNTS:
        further = np.geomspace(FIRST_COUNTS, most, FURTHER_COUNTS, endpoint=False)
        counts = counts[:FIRST_COUNTS] + further.round().astype(int).tolist()
    points.solve(counts, existing)
    # That plan keeps to a limit of `most`, and its bound holds under any limit.
    rows = points.rows | {most: free}
    if free["status"] != "optimal":
        return rows
    as_good = free["cost"] + OPTIMALITY_GAP * free["spend"]
    proven = {count: row["cost"] for count, row in rows.items() if row["status"] == "optimal"}
    last = min(count for count, cost in proven.items() if cost <= as_good)
    return {count: row for count, row in rows.items() if count <= last}
