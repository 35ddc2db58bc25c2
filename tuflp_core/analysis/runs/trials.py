"""A network solved once for each of many lists of edits."""

import dataclasses
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from tuflp_core.analysis.results.service import KPIS, kpis
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.scenarios.edits import Change, Edit, apply_edits
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import where
from tuflp_core.solvers import Options, solve_with

KPIS_BUT_COST = [name for name in KPIS if name != "cost"]
FIGURES = ["cost", "lower_bound", *KPIS_BUT_COST, "seconds"]
COLUMNS = ["status", "cost", "lower_bound", "open_dcs", *KPIS_BUT_COST, "seconds", "message"]


@dataclass(frozen=True)
class Trial:
    """One solve. Users' journals depend on the names of this class, its fields and `_run_trial`."""

    edits: tuple[Change, ...]
    options: Options
    start: tuple[str, ...] | None


def run_trials(
    network: Network,
    changes: Sequence[Sequence[Change]],
    options: Options | None = None,
    batch: Batch | None = None,
    start: Sequence[str] | None = None,
) -> pd.DataFrame:
    """A row of `COLUMNS` for each list of edits. Each search begins with the DCs of `start` open.

    A status is a result's, or "failed" or "stopped".
    """
    options = options or Options()
    batch = batch or Batch()
    if start is not None:
        start = tuple(start)
    trials = [Trial(tuple(edits), options, start) for edits in changes]
    return table_of(batch.run(_run_trial, network, trials))


def table_of(rows: Sequence[Row], *more_figures: str) -> pd.DataFrame:
    """Each column has one type, also where a run has no plan or was stopped, and so lacks it."""
    table = pd.DataFrame(list(rows), columns=[*COLUMNS, *more_figures])
    table["open_dcs"] = pd.Series([row.get("open_dcs", []) for row in rows], dtype=object)
    table["message"] = table["message"].fillna("")
    return table.astype(dict.fromkeys([*FIGURES, *more_figures], float) | {"message": "str"})


def solved_row(
    network: Network, options: Options, start: Sequence[str] | None, stop: threading.Event | None
) -> Row:
    """A solve as a row. On one thread, unless the options say more: a batch has a run a core."""
    options = dataclasses.replace(options, threads=options.threads or 1)
    result = solve_with(network, options, start=start, stop=stop)
    row: Row = {"status": result.status, "lower_bound": result.lower_bound}
    if result.solution is not None:
        row |= kpis(result.solution)
        row["open_dcs"] = result.solution.open_dcs
    return row | {"seconds": result.seconds, "message": result.message}


def same_sites(plan: Solution) -> list[Edit]:
    """Edits that keep the plan's DCs, and the plants that it pays for, and allow no others."""
    dcs, plants = plan.network.dcs, plan.network.plants
    # A plant with no fixed cost is no choice of the plan's, and stays free to be used.
    has_fixed_cost = plants.fixed_cost > 0
    forced = [
        ("dcs.status", "open", dcs.ids, plan.is_open),
        ("dcs.status", "closed", dcs.ids, ~plan.is_open),
        ("plants.status", "open", plants.ids, has_fixed_cost & plan.plant_is_open),
        ("plants.status", "closed", plants.ids, has_fixed_cost & ~plan.plant_is_open),
    ]
    return [
        Edit(target, to=status, among=[ids[site] for site in where(is_picked)])
        for target, status, ids, is_picked in forced
        if is_picked.any()
    ]


def _run_trial(network: Network, trial: Trial, stop: threading.Event | None) -> Row:
    return solved_row(apply_edits(network, trial.edits), trial.options, trial.start, stop)
