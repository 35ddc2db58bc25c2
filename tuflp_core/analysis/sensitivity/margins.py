"""What each site is worth to a plan. Every figure comes from solving the changed network.

A change in cost includes the penalty on unmet demand. Beside each stand its two sides:
`extra_spend` in money, and `extra_unmet` in units.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from tuflp_core.analysis.comparisons.differences import within_gap
from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.spend import Totals, extra
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.trials import run_trials, same_sites
from tuflp_core.analysis.scenarios import plant_limits
from tuflp_core.analysis.scenarios.edits import Change, Edit, priced_legs
from tuflp_core.analysis.scenarios.targets import DEMAND, SITE_COLUMNS, TRANSPORT
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.schema import LEGS, NOUNS
from tuflp_core.solvers import Options

TORNADO_TARGETS = (
    DEMAND,
    *(f"{TRANSPORT}.{leg}" for leg in LEGS),
    *(target for target, spec in SITE_COLUMNS.items() if spec.is_scalable),
)
# A unit is so small a part of the whole that the usual tolerance would take it for rounding.
ONE_UNIT_ROUNDING = 1e-13


class _LimitedSite(NamedTuple):
    """The first columns of `capacity_values`."""

    kind: str
    site: str
    capacity: float
    load: float
    product: str = ""


def plan_of(result: Result) -> Solution:
    """The result's plan. Raises `InputError` if it has none."""
    if result.solution is None:
        raise InputError("This needs a plan, and the solve gave none.")
    return result.solution


def dc_values(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """A row for each DC: what it would cost to close it if it is open, or else to open it.

    - `dc`, whether it is `open` in the result's plan, and its `fixed_cost`.
    - `break_even`: the fixed cost at which the choice would turn. NaN for an open DC that no plan
      can do without, and for a closed one that would not open even if it were free.
    - `extra_cost`: what the other plan costs more. Its two sides are `extra_spend`, in money, and
      `extra_unmet`, in units. NaN where there is no such plan.
    - `within_gap`: whether that difference may be the solver's, not the network's.
    - `status`, `cost`, `spend`, `unmet`, `open_dcs` and `message`: those of the other plan.

    `options` are for each solve, and `batch` says how the solves are run. Raises `InputError` if
    the result has no plan.
    """
    plan = plan_of(result)
    dcs = plan.network.dcs
    flips = [
        [Edit("dcs.status", to="closed" if is_open else "open", among=[dc])]
        for dc, is_open in zip(dcs.ids, plan.is_open, strict=True)
    ]
    runs = _against(result, flips, options, batch)
    # An open DC could cost that much more and stay. A closed one has to cost that much less.
    extra_cost = runs["extra_cost"].to_numpy()
    break_even = dcs.fixed_cost + np.where(plan.is_open, extra_cost, -extra_cost)
    sites = {
        "dc": dcs.ids,
        "open": plan.is_open,
        "fixed_cost": dcs.fixed_cost,
        "break_even": np.where(break_even >= 0, break_even, np.nan),
    }
    return pd.DataFrame(sites).join(runs)


def capacity_values(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """What one more unit of capacity saves, with the same sites: a row for each that has a limit.

    - `kind` ("plant" or "DC"), the `site`, its `capacity`, and its `load` in the plan. Closed sites
      are left out.
    - `saving`: the fall in cost. Its two sides are `extra_spend` and `extra_unmet`, which are
      negative where they fall.
    - `within_gap`: whether the saving may be the solver's, not the network's. `status` is the
      solve's.
    - `product`, only where plants have limits by product: the one whose unit saves most. It is
      blank if none saves more than a unit in the plant's total.

    `options` and `batch` are as for `dc_values`. Raises `InputError` if the result has no plan.
    """
    plan = plan_of(result)
    network = plan.network
    kept = same_sites(plan)
    additions = list(_additions(plan))
    # The first run adds nothing. The result's own flows may not be the best for its sites, and
    # what a new solve gains on them is no saving of the unit's.
    changes: list[Sequence[Change]] = [kept]
    changes += [[*kept, change] for _, change in additions]
    runs = run_trials(network, changes, options, batch, start=plan.open_dcs)
    baseline, enlarged = runs.iloc[0], runs.iloc[1:]

    extras = extra(Totals.of_kpis(enlarged), Totals.of_kpis(baseline), ONE_UNIT_ROUNDING)
    saving = 0 - extras.cost  # a plain minus would make -0.0 of 0
    sites = pd.DataFrame([site for site, _ in additions], columns=_LimitedSite._fields)
    table = sites.drop(columns="product").assign(
        saving=saving,
        within_gap=_is_saving_within_gap(saving, runs, network),
        status=enlarged["status"].to_numpy(),
        extra_spend=extras.spend,
        extra_unmet=extras.unmet,
    )
    if plant_limits.has_product_limits(network):
        table["product"] = sites["product"].where(table["saving"] > 0, "")
    # A run with no result could have been the best, so it makes its site's saving unknown.
    best_rows = table["saving"].fillna(np.inf).groupby([table["kind"], table["site"]]).idxmax()
    return table.loc[sorted(best_rows)].reset_index(drop=True)


def _is_saving_within_gap(saving: Floats, runs: pd.DataFrame, network: Network) -> Bools:
    """For each run after the first, whether it or the first may be that far above its optimum."""
    # With the sites given, only single sourcing leaves the solver more than a linear programme.
    if not network.settings.single_source:
        return np.zeros(len(saving), bool)
    is_proven = (runs["status"] == "optimal").to_numpy()
    gap = (runs["cost"] - runs["lower_bound"].fillna(0)).to_numpy()
    are_both_proven = is_proven[0] & is_proven[1:]
    return np.asarray(~are_both_proven & (abs(saving) < np.maximum(gap[0], gap[1:])))


def _additions(plan: Solution) -> Iterator[tuple[_LimitedSite, Change]]:
    """Each way to add a unit, with the site that gets it. A plant may have several."""
    network = plan.network
    stated = plant_limits.stated_capacity(network)
    production = loads.production(plan)
    for plant in where(~loads.closed_plants(network, plan)):
        name = network.plants.ids[plant]
        capacity = stated[plant] if np.isfinite(stated[plant]) else np.nan
        for way in plant_limits.ways_to_add_a_unit(network, plant):
            product = way.product(network)
            yield _LimitedSite(NOUNS["plants"], name, capacity, production[plant], product), way
    throughput = loads.throughput(plan)
    for dc in where(plan.is_open & np.isfinite(network.dcs.capacity)):
        name = network.dcs.ids[dc]
        capacity = network.dcs.capacity[dc]
        edit = Edit("dcs.capacity", to=capacity + 1, among=[name])
        yield _LimitedSite(NOUNS["dcs"], name, capacity, throughput[dc]), edit


def losses(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """What it costs to lose a site: a row for each plant in use, and then for each open DC.

    - `kind` ("plant" or "DC") and the `site`.
    - `extra_cost`, after choosing the sites anew, with the columns that go with it in `dc_values`:
      `extra_spend`, `extra_unmet`, `within_gap`, `status`, `cost`, `spend`, `unmet`, `open_dcs` and
      `message`.
    - `extra_cost_at_once`, with only the sites that are left; and its `extra_spend_at_once`,
      `extra_unmet_at_once` and `status_at_once`.

    The lost site's fixed cost is no longer paid. A figure is NaN where no plan is left. `options`
    and `batch` are as for `dc_values`. Raises `InputError` if the result has no plan.
    """
    plan = plan_of(result)
    network = plan.network
    lost = [("plants", network.plants.ids[site]) for site in where(loads.production(plan) > 0)]
    lost += [("dcs", dc) for dc in plan.open_dcs]
    closures = [Edit(f"{table}.status", to="closed", among=[site]) for table, site in lost]
    # Losing a DC may leave fewer than `min_dcs`, and none can take its place at once.
    as_it_stands = [*same_sites(plan), Edit("min_dcs", to=None)]
    with_new_sites = [[closure] for closure in closures]
    with_sites_left = [[*as_it_stands, closure] for closure in closures]
    runs = _against(result, with_new_sites + with_sites_left, options, batch)
    anew = runs.iloc[: len(lost)]
    at_once = runs.iloc[len(lost) :].reset_index(drop=True)
    sites = pd.DataFrame([(NOUNS[table], site) for table, site in lost], columns=["kind", "site"])
    return sites.join(anew).assign(
        extra_cost_at_once=at_once["extra_cost"],
        status_at_once=at_once["status"],
        extra_spend_at_once=at_once["extra_spend"],
        extra_unmet_at_once=at_once["extra_unmet"],
    )


def tornado(
    result: Result,
    spread: float = 0.1,
    *,
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """Which figures matter most: the best plan with each one lower, and higher, by `spread`.

    There are two rows for each `target` of an `Edit` that the network has: demand, each leg's
    transport, and the fixed costs, unit costs and capacities of DCs and plants. `times` is 1 −
    `spread` in one and 1 + `spread` in the other. The other columns are as in `dc_values`:
    `extra_cost`, `extra_spend`, `extra_unmet`, `within_gap`, `status`, `cost`, `spend`, `unmet`,
    `open_dcs` and `message`.

    `options` and `batch` are as there too. Raises `InputError` if the result has no plan, or unless
    `spread` is above 0 and at most 1.
    """
    if not 0 < spread <= 1:
        raise InputError(f"The spread is {spread!r}. Enter a share above 0 and up to 1.")
    network = plan_of(result).network
    targets = [target for target in TORNADO_TARGETS if _varies(network, target)]
    if network.routes is not None:  # a route has one cost for both legs
        targets.append(TRANSPORT)
    edits = [Edit(target, times=1 + side) for target in targets for side in (-spread, spread)]
    runs = _against(result, [[edit] for edit in edits], options, batch)
    rows = [(edit.target, edit.times) for edit in edits]
    return pd.DataFrame(rows, columns=["target", "times"]).join(runs)


def _varies(network: Network, target: str) -> bool:
    """Whether multiplying the target changes the network: 0 and no limit stay as they are."""
    table, _, column = target.partition(".")
    if table == TRANSPORT:
        return column in priced_legs(network)
    if target == "plants.unit_cost" and network.supply and network.supply.unit_cost.any():
        return True
    if target == "plants.capacity" and plant_limits.has_product_limits(network):
        return True
    if target == DEMAND:
        values = network.clients.demand
    else:
        values = getattr(getattr(network, table), column)
    return bool(((values > 0) & np.isfinite(values)).any())


def _against(
    result: Result, changes: Sequence[Sequence[Edit]], options: Options | None, batch: Batch | None
) -> pd.DataFrame:
    """A row for each list of edits: its best plan, and what that has more than the result's."""
    plan = plan_of(result)
    runs = run_trials(plan.network, changes, options, batch, start=plan.open_dcs)
    totals = Totals.of_kpis(runs)
    extras = extra(totals, Totals.of(plan))
    return pd.DataFrame(
        {
            "extra_cost": extras.cost,
            "within_gap": within_gap(runs, result),
            "status": runs["status"],
            "cost": runs["cost"],
            "open_dcs": runs["open_dcs"],
            "message": runs["message"],
            "spend": totals.spend,
            "unmet": totals.unmet,
            "extra_spend": extras.spend,
            "extra_unmet": extras.unmet,
        }
    )
