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
from tuflp_core.analysis.results.changes import describes_changes
from tuflp_core.analysis.results.naming import SIZES
from tuflp_core.analysis.results.spend import Totals, extra
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.trials import run_trials, same_sites
from tuflp_core.analysis.scenarios import dc_options, plant_limits
from tuflp_core.analysis.scenarios.edits import Change, Edit
from tuflp_core.model import NO_SIZE, InputError, Network, Result, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints, where
from tuflp_core.model.schema import NOUNS
from tuflp_core.solvers import Options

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
    - `size`, only where DCs have sizes: the one that the fixed cost is of. It is the plan's, or for
      a closed DC the one at which it would open.
    - `break_even`: the fixed cost at which the choice would turn, if all the DC's sizes moved by as
      much. NaN for an open DC that no plan can do without, and for a closed one that would not
      open even if it were free.
    - `extra_cost`: what the other plan costs more. Its two sides are `extra_spend`, in money, and
      `extra_unmet`, in units. NaN where there is no such plan.
    - `within_gap`: whether that difference may be the solver's, not the network's.
    - `status`, `cost`, `spend`, `unmet`, `open_dcs` and `message`: those of the other plan. So are
      its `sizes` and `one_off_cost`, where the network has such.

    To open or close a DC costs what it does in any plan, and counts against the limits on changes.

    `options` are for each solve, and `batch` says how the solves are run. Raises `InputError` if
    the result has no plan.
    """
    plan = plan_of(result)
    dcs = plan.network.dcs
    flips = [
        [Edit("dcs.status", to="closed" if is_open else "open", among=[dc])]
        for dc, is_open in zip(dcs.ids, plan.is_open, strict=True)
    ]
    runs = against(result, flips, options, batch)
    # An open DC could cost that much more and stay. A closed one has to cost that much less.
    extra_cost = runs["extra_cost"].to_numpy()
    size = _sizes_when_open(plan, runs)
    fixed_cost = plan.network.dcs_at(size).fixed_cost
    fixed_cost = np.where(plan.network.has_sizes & (size == NO_SIZE), np.nan, fixed_cost)
    break_even = fixed_cost + np.where(plan.is_open, extra_cost, -extra_cost)
    sizes = plan.network.sizes
    sites = {
        "dc": dcs.ids,
        "open": plan.is_open,
        **({"size": np.array([*sizes.size, ""], object)[size]} if sizes else {}),
        "fixed_cost": fixed_cost,
        "break_even": np.where(break_even >= 0, break_even, np.nan),
    }
    return pd.DataFrame(sites).join(runs)


def _sizes_when_open(plan: Solution, flipped: pd.DataFrame) -> Ints:
    """By DC, its row of `sizes`: in the plan, or else in the run that forces it open."""
    size, sizes = plan.size.copy(), plan.network.sizes
    if sizes is not None and SIZES in flipped:
        for row, dc in enumerate(sizes.dc.tolist()):
            if flipped[SIZES][dc].get(plan.network.dcs.ids[dc]) == sizes.size[row]:
                size[dc] = row
    return size


def capacity_values(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """What one more unit of capacity saves, at the same sites and sizes: a row for each site.

    - `kind` ("plant" or "DC"), the `site`, its `capacity`, and its `load` in the plan. Closed sites
      are left out, as are those with no limit.
    - `saving`: the fall in cost. Its two sides are `extra_spend` and `extra_unmet`, which are
      negative where they fall.
    - `within_gap`: whether the saving may be the solver's, not the network's. `status` is the
      solve's.
    - `product`, only where sites have limits by product: the one whose unit saves most. It is
      blank if none saves more than a unit in the site's total.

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
    if plant_limits.has_product_limits(network) or any(sites["product"]):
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
    """Each way to add a unit, with the site that gets it. A site may have several."""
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
    for dc in where(plan.is_open):
        name, capacity = network.dcs.ids[dc], plan.dcs.capacity[dc]
        site = _LimitedSite(NOUNS["dcs"], name, capacity, throughput[dc])
        if np.isinf(capacity):
            site = site._replace(capacity=np.nan)
        elif network.sizes or network.dc_products:  # where an edit would raise those limits too
            yield site, dc_options.OneMoreAtDc(dc)
        else:
            yield site, Edit("dcs.capacity", to=capacity + 1, among=[name])
        for row in dc_options.product_rows(network, dc):
            unit = dc_options.OneMoreAtDc(dc, row)
            yield site._replace(product=unit.product(network)), unit


def losses(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """What it costs to lose a site: a row for each plant in use, and then for each open DC.

    - `kind` ("plant" or "DC") and the `site`.
    - `extra_cost`, after choosing the sites anew, with the columns that go with it in `dc_values`:
      `extra_spend`, `extra_unmet`, `within_gap`, `status`, `cost`, `spend`, `unmet`, `open_dcs` and
      `message`.
    - `extra_cost_at_once`, with only the sites that are left, at their sizes; and its
      `extra_spend_at_once`, `extra_unmet_at_once` and `status_at_once`.

    The lost site's fixed cost is no longer paid. A loss is nobody's choice, so the site has no
    one-off cost and counts against no limit on changes. A figure is NaN where no plan is left that
    keeps the other rules. `options` and `batch` are as for `dc_values`. Raises `InputError` if the
    result has no plan.
    """
    plan = plan_of(result)
    network = plan.network
    lost = [("plants", network.plants.ids[site]) for site in where(loads.production(plan) > 0)]
    lost += [("dcs", dc) for dc in plan.open_dcs]
    closures = [_loss(network, table, site) for table, site in lost]
    # Losing a DC may leave fewer than `min_dcs`, and none can take its place at once.
    as_it_stands = [*same_sites(plan), Edit("min_dcs", to=None)]
    with_sites_left = [[*as_it_stands, *closure] for closure in closures]
    runs = against(result, [*closures, *with_sites_left], options, batch)
    anew = runs.iloc[: len(lost)]
    at_once = runs.iloc[len(lost) :].reset_index(drop=True)
    sites = pd.DataFrame([(NOUNS[table], site) for table, site in lost], columns=["kind", "site"])
    return sites.join(anew).assign(
        extra_cost_at_once=at_once["extra_cost"],
        status_at_once=at_once["status"],
        extra_spend_at_once=at_once["extra_spend"],
        extra_unmet_at_once=at_once["extra_unmet"],
    )


def _loss(network: Network, table: str, site: str) -> list[Edit]:
    edits = [Edit(f"{table}.status", to="closed", among=[site])]
    if describes_changes(network):
        edits.append(Edit(f"{table}.existing", to=False, among=[site]))
    return edits


def against(
    result: Result,
    changes: Sequence[Sequence[Change]],
    options: Options | None,
    batch: Batch | None,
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
            **{name: runs[name] for name in (SIZES, "one_off_cost") if name in runs},
        }
    )
