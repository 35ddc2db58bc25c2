"""Many runs on one network: results stream in, are saved as they come, and a batch resumes."""

import hashlib
import json
import os
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tuflp_core.analysis.runs.executors import Executor, LocalExecutor, Row, Work
from tuflp_core.io.writing.exact_csv import fingerprint
from tuflp_core.io.writing.writer import explained
from tuflp_core.model import InputError, Network

MOST_RUNS = 10_000
JOURNAL_VERSION = 2


@dataclass(frozen=True, kw_only=True)
class Batch:
    """How the runs of a sweep, a robustness test or a study are done.

    `executor`: `LocalExecutor()`, or `ClusterExecutor(address)`.
    `journal`: a file that gets each run as it ends. Runs that are in it already are not done again.
    `stop`: set it to end early. The runs that are left get the status "stopped".
    `on_progress`: called with how many runs are done, and how many there are.
    """

    executor: Executor = field(default_factory=LocalExecutor)
    journal: str | os.PathLike[str] | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    on_progress: Callable[[int, int], None] = lambda done, total: None

    def run(self, work: Work, network: Network | None, tasks: Sequence[Any]) -> list[Row]:
        """A row for each task, in order. A task's `repr` has to tell it from any other."""
        refuse_too_many(len(tasks))
        journal = _Journal(self.journal, work, network)
        rows = {at: row for at, task in enumerate(tasks) if (row := journal.recall(task))}
        left = {at: task for at, task in enumerate(tasks) if at not in rows}
        self.on_progress(len(rows), len(tasks))
        for at, row in self.executor.map(work, network, left, self.stop) if left else ():
            rows[at] = row
            if row["status"] != "failed":
                journal.add(tasks[at], row)
            self.on_progress(len(rows), len(tasks))
        return [rows.get(at, {"status": "stopped"}) for at in range(len(tasks))]


def refuse_too_many(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"That is {runs:,} runs, and the limit is {MOST_RUNS:,}. Take fewer.")


class _Journal:
    """A line of JSON for each run, under a hash of all that the run depends on."""

    def __init__(
        self, path: str | os.PathLike[str] | None, work: Work, network: Network | None
    ) -> None:
        self._path, self._rows = Path(path) if path else None, dict[str, Row]()
        self._context = JOURNAL_VERSION, work.__name__, path and network and fingerprint(network)
        if self._path and self._path.is_file():
            with explained(self._path):
                lines = self._path.read_bytes().splitlines()
            for line in lines:
                try:
                    key, row = json.loads(line)
                    self._rows[key] = dict(row)
                except (ValueError, TypeError):  # blank, or cut off by a crash
                    continue

    def recall(self, task: Any) -> Row | None:
        return self._rows.get(self._key(task))

    def add(self, task: Any, row: Row) -> None:
        if self._path:
            with explained(self._path):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("a", encoding="utf-8") as file:
                    file.write("\n" + json.dumps([self._key(task), row]))

    def _key(self, task: Any) -> str:
        return hashlib.sha256(ascii((self._context, task)).encode()).hexdigest()[:32]
