"""A network solved once for each of many lists of edits."""

import dataclasses
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.changes import chosen_sizes
from tuflp_core.analysis.results.naming import SIZES
from tuflp_core.analysis.results.service import FURTHER_KPI_LABELS, KPIS, kpis
from tuflp_core.analysis.results.today import today
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.scenarios.dc_options import KeepSizes
from tuflp_core.analysis.scenarios.edits import Change, Edit, apply_edits
from tuflp_core.model import NO_SIZE, Network, Result, Solution
from tuflp_core.model.arrays import where
from tuflp_core.solvers import Options, solve_with

KPIS_BUT_COST = [name for name in KPIS if name != "cost"]
FIGURES = ["cost", "lower_bound", *KPIS_BUT_COST, "seconds"]
COLUMNS = ["status", "cost", "lower_bound", "open_dcs", *KPIS_BUT_COST, "seconds", "message"]
# Only some runs have these. Each of the others has what stands for it in a run with no plan.
FURTHER_FIGURES = (*FURTHER_KPI_LABELS, "saving", "payback_periods")
FURTHER_LISTS = {"opens": list, "closes": list, SIZES: dict}


@dataclass(frozen=True)
class Trial:
    """One solve. Users' journals depend on the names of this class, its fields and what runs it."""

    edits: tuple[Change, ...]
    options: Options
    start: tuple[str, ...] | None


def run_trials(
    network: Network,
    changes: Sequence[Sequence[Change]],
    options: Options | None = None,
    batch: Batch | None = None,
    start: Sequence[str] | None = None,
    against_today: bool = False,
) -> pd.DataFrame:
    """A row of `COLUMNS` for each list of edits. Each search begins with the DCs of `start` open.

    A status is a result's, or "failed" or "stopped". `against_today` adds what each plan `opens`
    and `closes`, its `saving` and its `payback_periods`, against today in the same changed network.
    """
    options = options or Options()
    batch = batch or Batch()
    if start is not None:
        start = tuple(start)
    trials = [Trial(tuple(edits), options, start) for edits in changes]
    work = _run_against_today if against_today else _run_trial
    return table_of(batch.run(work, network, trials))


def table_of(rows: Sequence[Row], *more_figures: str) -> pd.DataFrame:
    """Each column has one type, also where a run has no plan or was stopped, and so lacks it."""
    present = set().union(*rows)
    figures = [*(name for name in FURTHER_FIGURES if name in present), *more_figures]
    table = pd.DataFrame(list(rows), columns=[*COLUMNS, *figures])
    lists = {name: empty for name, empty in FURTHER_LISTS.items() if name in present}
    for name, empty in ({"open_dcs": list} | lists).items():
        table[name] = pd.Series([row.get(name, empty()) for row in rows], dtype=object)
    table["message"] = table["message"].fillna("")
    return table.astype(dict.fromkeys([*FIGURES, *figures], float) | {"message": "str"})


def solved_row(
    network: Network, options: Options, start: Sequence[str] | None, stop: threading.Event | None
) -> Row:
    """A solve as a row."""
    return _row(_solved(network, options, start, stop))


def same_sites(plan: Solution) -> list[Change]:
    """Changes that keep the plan's DCs at their sizes, and its plants, and allow no others."""
    network = plan.network
    dcs, plants = network.dcs, network.plants
    # A plant that costs nothing to have or to lack is no choice of the plan's, and stays free.
    one_off = np.where(network.existing_plants, plants.closing_cost, plants.opening_cost)
    is_choice = (plants.fixed_cost > 0) | (one_off > 0)
    forced = [
        ("dcs.status", "open", dcs.ids, plan.is_open),
        ("dcs.status", "closed", dcs.ids, ~plan.is_open),
        ("plants.status", "open", plants.ids, is_choice & plan.plant_is_open),
        ("plants.status", "closed", plants.ids, is_choice & ~plan.plant_is_open),
    ]
    changes: list[Change] = [
        Edit(target, to=status, among=[ids[site] for site in where(is_picked)])
        for target, status, ids, is_picked in forced
        if is_picked.any()
    ]
    if rows := plan.size[plan.size != NO_SIZE].tolist():
        changes.append(KeepSizes(tuple(rows)))
    return changes


def _run_trial(network: Network, trial: Trial, stop: threading.Event | None) -> Row:
    return solved_row(apply_edits(network, trial.edits), trial.options, trial.start, stop)


def _run_against_today(base: Network, trial: Trial, stop: threading.Event | None) -> Row:
    network = apply_edits(base, trial.edits)
    result = _solved(network, trial.options, trial.start, stop)
    row, plan = _row(result), result.solution
    if plan is None:
        return row
    ids, changes = network.dcs.ids, plan.dc_changes
    row["opens"] = [ids[dc] for dc in where(changes.opens)]
    row["closes"] = [ids[dc] for dc in where(changes.closes)]
    found = today(network, stop=stop)
    # Flows that are not proven the cheapest would swell the saving.
    if found is not None and found.result is not None and found.result.status == "optimal":
        row["saving"] = found.saving(plan)
        if network.has_one_off_costs:
            row["payback_periods"] = found.payback(plan)
    return row


def _solved(
    network: Network, options: Options, start: Sequence[str] | None, stop: threading.Event | None
) -> Result:
    """On one thread, unless the options say more: a batch has a run a core."""
    options = dataclasses.replace(options, threads=options.threads or 1)
    return solve_with(network, options, start=start, stop=stop)


def _row(result: Result) -> Row:
    row: Row = {"status": result.status, "lower_bound": result.lower_bound}
    if (plan := result.solution) is not None:
        row |= kpis(plan)
        row["open_dcs"] = plan.open_dcs
        if plan.network.sizes:
            row[SIZES] = chosen_sizes(plan)
    return row | {"seconds": result.seconds, "message": result.message}
