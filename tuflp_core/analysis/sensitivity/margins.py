"""What each site is worth to a plan. Every figure comes from solving the changed network.

A change in cost includes the penalty on unmet demand. Beside each stand its two sides:
`extra_spend` in money, and `extra_unmet` in units.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tuflp_core.analysis.comparisons.differences import within_gap
from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.spend import Totals, extra
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.trials import run_trials, same_sites
from tuflp_core.analysis.scenarios import plant_limits
from tuflp_core.analysis.scenarios.edits import NOUNS, Change, Edit, priced_legs
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.model.arrays import where
from tuflp_core.solvers import Options

TORNADO = (
    *("demand", "transport.inbound", "transport.outbound", "transport.direct", "dcs.fixed_cost"),
    *("dcs.unit_cost", "dcs.capacity", "plants.fixed_cost", "plants.unit_cost", "plants.capacity"),
)


def plan_of(result: Result) -> Solution:
    if result.solution is None:
        raise InputError("This needs a plan, and the solve gave none.")
    return result.solution


def dc_values(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """For each DC, the `extra_cost` of the best plan that closes it if it is open, or opens it.

    `break_even` is the fixed cost at which the choice would turn: NaN for an open DC that no plan
    can do without, and for a closed one that would not open even if it were free.
    """
    plan = plan_of(result)
    dcs = plan.network.dcs
    flips = [
        [Edit("dcs.status", to="closed" if is_open else "open", among=[dc])]
        for dc, is_open in zip(dcs.ids, plan.is_open, strict=True)
    ]
    runs = _against(result, flips, options, batch)
    break_even = dcs.fixed_cost + np.where(plan.is_open, 1, -1) * runs["extra_cost"]
    sites = {"dc": dcs.ids, "open": plan.is_open, "fixed_cost": dcs.fixed_cost}
    return pd.DataFrame(sites | {"break_even": break_even.where(break_even >= 0)}).join(runs)


def capacity_values(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """The `saving` from one more unit at each plant or open DC with a limit. Sites stay.

    Where a plant has limits by product, the unit goes to the `product` that saves most. That is
    blank if none saves more than a unit in the plant's total.
    """
    plan = plan_of(result)
    network, kept = plan.network, same_sites(plan)
    additions = list(_additions(plan))
    rows = [row for row, _ in additions]
    changes: list[Sequence[Change]] = [kept]
    changes += [[*kept, change] for _, change in additions]
    runs = run_trials(network, changes, options, batch, plan.open_dcs)
    slack = (runs["cost"] - runs["lower_bound"].fillna(0)).to_numpy()
    # A unit is so small a part of the whole that the usual tolerance would take it for rounding.
    extras = extra(Totals.of_kpis(runs.iloc[1:]), Totals.of_kpis(runs.iloc[0]), rounding=1e-13)
    saving = 0 - extras.cost
    is_exact = (runs["status"] == "optimal").to_numpy() | (not network.settings.single_source)
    table = pd.DataFrame(rows, columns=["kind", "site", "capacity", "load", "product"]).assign(
        saving=saving,
        within_gap=~(is_exact[0] & is_exact[1:]) & (abs(saving) < np.maximum(slack[0], slack[1:])),
        status=runs["status"].to_numpy()[1:],
        extra_spend=extras.spend,
        extra_unmet=extras.unmet,
    )
    table["product"] = table.pop("product").where(table["saving"] > 0, "")
    # A run with no result could have been the best, so it makes its site's saving unknown.
    best = table["saving"].fillna(np.inf).groupby([table["kind"], table["site"]]).idxmax()
    table = table.loc[sorted(best)].reset_index(drop=True)
    return table if plant_limits.has_product_limits(network) else table.drop(columns="product")


def _additions(plan: Solution) -> Iterator[tuple[tuple[str, str, float, float, str], Change]]:
    """Each way to add a unit, after its kind of site, id, capacity, load and product."""
    network = plan.network
    stated, made = plant_limits.stated_capacity(network), loads.production(plan)
    for plant in where(~loads.closed_plants(network, plan)):
        name = network.plants.ids[plant]
        capacity = stated[plant] if np.isfinite(stated[plant]) else np.nan
        for way in plant_limits.ways_to_add_a_unit(network, plant):
            yield (NOUNS["plants"], name, capacity, made[plant], way.product(network)), way
    handled = loads.throughput(plan)
    for dc in where(plan.is_open & np.isfinite(network.dcs.capacity)):
        name, capacity = network.dcs.ids[dc], network.dcs.capacity[dc]
        edit = Edit("dcs.capacity", to=capacity + 1, among=[name])
        yield (NOUNS["dcs"], name, capacity, handled[dc], ""), edit


def losses(
    result: Result, *, options: Options | None = None, batch: Batch | None = None
) -> pd.DataFrame:
    """The cost of losing each open DC, and each plant in use, in turn.

    `extra_cost` is after choosing the sites anew, and `extra_cost_at_once` with only those that are
    left. The lost site's fixed cost is no longer paid. NaN where no plan is left.
    """
    plan = plan_of(result)
    network = plan.network
    lost = [("plants", network.plants.ids[site]) for site in where(loads.production(plan) > 0)]
    lost += [("dcs", dc) for dc in plan.open_dcs]
    closures = [Edit(f"{table}.status", to="closed", among=[site]) for table, site in lost]
    as_it_stands = [*same_sites(plan), Edit("min_dcs", to=None)]
    changes = [[edit] for edit in closures] + [[*as_it_stands, edit] for edit in closures]
    runs = _against(result, changes, options, batch)
    at_once = runs.iloc[len(lost) :].reset_index(drop=True)
    sites = pd.DataFrame([(NOUNS[table], site) for table, site in lost], columns=["kind", "site"])
    return sites.join(runs).assign(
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
    """Two rows for each `target` that the network has: times 1 − spread, and times 1 + spread."""
    if not 0 < spread <= 1:
        raise InputError(f"The spread is {spread!r}. Enter a share above 0 and up to 1.")
    network = plan_of(result).network
    targets = [target for target in TORNADO if _varies(network, target)]
    targets += ["transport"] * (network.routes is not None)
    edits = [Edit(target, times=1 + side) for target in targets for side in (-spread, spread)]
    runs = _against(result, [[edit] for edit in edits], options, batch)
    rows = [(edit.target, edit.times) for edit in edits]
    return pd.DataFrame(rows, columns=["target", "times"]).join(runs)


def _varies(network: Network, target: str) -> bool:
    table, _, column = target.partition(".")
    if table == "transport":
        return column in priced_legs(network)
    if target == "plants.unit_cost" and network.supply and network.supply.unit_cost.any():
        return True
    if target == "plants.capacity" and plant_limits.has_product_limits(network):
        return True
    values = getattr(getattr(network, table), column) if column else network.clients.demand
    return bool(((values > 0) & np.isfinite(values)).any())


def _against(
    result: Result, changes: Sequence[Sequence[Edit]], options: Options | None, batch: Batch | None
) -> pd.DataFrame:
    plan = plan_of(result)
    runs = run_trials(plan.network, changes, options, batch, plan.open_dcs)
    totals = Totals.of_kpis(runs)
    extras = extra(totals, Totals.of(plan))
    return pd.DataFrame(
        {
            "extra_cost": extras.cost,
            "within_gap": within_gap(runs, result),
            **{name: runs[name] for name in ("status", "cost", "open_dcs", "message")},
            "spend": totals.spend,
            "unmet": totals.unmet,
            "extra_spend": extras.spend,
            "extra_unmet": extras.unmet,
        }
    )
