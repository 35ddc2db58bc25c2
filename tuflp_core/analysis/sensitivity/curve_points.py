"""The solves behind a curve, and what changes from each of its plans to the next."""

import dataclasses
import threading
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pandas as pd

from tuflp_core.analysis.results.changes import CLOSES, OPENS, RESIZES, STAYS, site_changes
from tuflp_core.analysis.results.service import share_within
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.runs.trials import Trial
from tuflp_core.analysis.scenarios.edits import Edit, apply_edits
from tuflp_core.model import Network, Solution
from tuflp_core.model.rules.base import TOLERANCE
from tuflp_core.solvers import Options, solve_with

TEXTS = ("status", "moves", "step", "message")
LISTS = ("open_dcs", "opens", "closes")
BETWEEN_MOVES = "; "
DOING = {OPENS: "open {}", CLOSES: "close {}", RESIZES: "resize {}"}
UNDOING = {OPENS: "drop {}", CLOSES: "keep {}", RESIZES: "leave {} as it is"}


class Move(NamedTuple):
    """What a plan does to a site. `site` is its name on screen, which no other has."""

    site: str
    change: str
    size: str

    def __str__(self) -> str:
        words = DOING[self.change].format(self.site)
        return f"{words} ({self.size})" if self.size else words


class Points:
    """Solves a network at values of one setting, in rounds that a batch counts as one.

    `rows` has each value's row so far.
    """

    def __init__(
        self, network: Network, setting: str, options: Options | None, batch: Batch
    ) -> None:
        self.rows: dict[Any, Row] = {}
        self._network = network
        self._setting = setting
        self._options = options or Options()
        self._batch = batch
        self._runs = 0

    def solve(self, values: Iterable[float | None], start: Sequence[str] | None = None) -> None:
        """At those that have no row yet. Each search begins with the DCs of `start` open."""
        new = [value for value in dict.fromkeys(values) if value not in self.rows]
        first_dcs = None if start is None else tuple(start)
        trials = [Trial((Edit(self._setting, to=at),), self._options, first_dcs) for at in new]
        earlier = self._runs

        def count(done: int, total: int) -> None:
            self._batch.on_progress(earlier + done, earlier + total)

        if trials:
            batch = dataclasses.replace(self._batch, on_progress=count)
            rows = batch.run(_solve_point, self._network, trials)
            self.rows.update(zip(new, rows, strict=True))
            self._runs += len(new)


def has_plan(row: Row) -> bool:
    return "cost" in row


def curve_table(rows: Sequence[Row], columns: Sequence[str]) -> pd.DataFrame:
    """With `moves` and `step` in words. A column has one type, also where a row has no plan."""
    worded = []
    before: list[Move] = []
    for row in rows:
        if has_plan(row):
            moves = [Move(*move) for move in row["site_moves"]]
            in_all = BETWEEN_MOVES.join(map(str, moves))
            row = row | {"moves": in_all, "step": _step(before, moves)}
            before = moves
        worded.append(row)

    def cells(name: str) -> pd.Series:
        if name in LISTS:
            return pd.Series([row.get(name, []) for row in worded], dtype=object)
        if name in TEXTS:
            return pd.Series([row.get(name, "") for row in worded], dtype="str")
        return pd.Series([row.get(name) for row in worded], dtype=float)

    return pd.DataFrame({name: cells(name) for name in columns})


def _step(before: list[Move], after: list[Move]) -> str:
    """A later plan need not build on an earlier one: it may take some of its moves back."""
    earlier = {move.site for move in before}
    later = {move.site for move in after}
    words = [
        str(move._replace(change=RESIZES) if move.site in earlier and move.size else move)
        for move in after
        if move not in before
    ]
    words += [UNDOING[move.change].format(move.site) for move in before if move.site not in later]
    return BETWEEN_MOVES.join(words)


def _solve_point(network: Network, trial: Trial, stop: threading.Event | None) -> Row:
    """On one thread, unless the options say more. Users' journals depend on this name."""
    options = dataclasses.replace(trial.options, threads=trial.options.threads or 1)
    result = solve_with(apply_edits(network, trial.edits), options, start=trial.start, stop=stop)
    row: Row = {
        "status": result.status,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "spend_gap": result.spend_gap,
        "seconds": result.seconds,
        "message": result.message,
    }
    return row if result.solution is None else row | _figures(result.solution)


def _figures(plan: Solution) -> Row:
    changes = site_changes(plan)
    changes = changes[changes["change"] != STAYS]
    is_dc = changes["kind"] == "dc"
    opens = changes["id"][is_dc & (changes["change"] == OPENS)].tolist()
    closes = changes["id"][is_dc & (changes["change"] == CLOSES)].tolist()
    sites = changes["name"].where(is_dc, "plant " + changes["name"])
    figures: Row = {
        "cost": plan.cost,
        "spend": plan.spend,
        "running_cost": plan.running_cost,
        "one_off_cost": plan.one_off_cost,
        "unmet": float(plan.unmet.sum()),
        "open_dc_count": len(plan.open_dcs),
        "open_dcs": plan.open_dcs,
        "changes": len(opens) + len(closes),
        "opens": opens,
        "closes": closes,
        "site_moves": list(zip(sites, changes["change"], changes["size"], strict=True)),
    }
    if (distance := plan.network.settings.service_distance) is not None:
        # As in the rule, a lane of just that length is near whatever the rounding.
        near = share_within(plan, distance * (1 + TOLERANCE))
        figures["reached_share"] = near if len(plan.quantity) else 0.0
    return figures
