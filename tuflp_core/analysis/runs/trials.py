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
from tuflp_core.model.arrays import Bools, where
from tuflp_core.solvers import Options, solve_with

FIGURES = ["cost", "lower_bound", *KPIS[1:], "seconds"]
COLUMNS = ["status", "cost", "lower_bound", "open_dcs", *FIGURES[2:], "message"]


@dataclass(frozen=True)
class Trial:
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
    """A row for each list of edits. A status is a result's, or "failed" or "stopped"."""
    first = None if start is None else tuple(start)
    trials = [Trial(tuple(edits), options or Options(), first) for edits in changes]
    return table_of((batch or Batch()).run(_run_trial, network, trials))


def table_of(rows: Sequence[Row], *more_figures: str) -> pd.DataFrame:
    table = pd.DataFrame(list(rows), columns=[*COLUMNS, *more_figures])
    table["open_dcs"] = pd.Series([row.get("open_dcs", []) for row in rows], dtype=object)
    table["message"] = table["message"].fillna("")
    return table.astype(dict.fromkeys([*FIGURES, *more_figures], float) | {"message": "str"})


def solved_row(
    network: Network, options: Options, start: Sequence[str] | None, stop: threading.Event | None
) -> Row:
    """On one thread, as a batch has a run for each core."""
    options = dataclasses.replace(options, threads=options.threads or 1)
    result = solve_with(network, options, start=start, stop=stop)
    row: Row = {"status": result.status, "lower_bound": result.lower_bound}
    if (solution := result.solution) is not None:
        row |= kpis(solution) | {"open_dcs": solution.open_dcs}
    return row | {"seconds": result.seconds, "message": result.message}


def same_sites(plan: Solution) -> list[Edit]:
    """Edits that keep the plan's DCs, and the plants that it pays for, and allow no others."""
    plants = plan.network.plants
    is_chosen = plants.fixed_cost > 0
    return [
        *_statuses("dcs", plan.network.dcs.ids, plan.is_open, ~plan.is_open),
        *_statuses(
            "plants", plants.ids, is_chosen & plan.plant_is_open, is_chosen & ~plan.plant_is_open
        ),
    ]


def _statuses(table: str, ids: Sequence[str], is_open: Bools, is_closed: Bools) -> list[Edit]:
    return [
        Edit(f"{table}.status", to=status, among=[ids[site] for site in where(has_it)])
        for status, has_it in (("open", is_open), ("closed", is_closed))
        if has_it.any()
    ]


def _run_trial(network: Network, trial: Trial, stop: threading.Event | None) -> Row:
    return solved_row(apply_edits(network, trial.edits), trial.options, trial.start, stop)
