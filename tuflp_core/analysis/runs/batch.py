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
    """How the many runs of a sweep, a robustness test or a study are done. Pass it as `batch`.

    - `executor`: `LocalExecutor()`, the default, or `ClusterExecutor(address)`.
    - `journal`: the path of a file that gets each run as it ends. Runs that are in it already, for
      the same network, are not done again. A run that failed is not kept.
    - `stop`: set it to end early. The runs that are left get the status "stopped".
    - `on_progress`: called with how many runs are done, and how many there are.
    """

    executor: Executor = field(default_factory=LocalExecutor)
    journal: str | os.PathLike[str] | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    on_progress: Callable[[int, int], None] = lambda done, total: None

    def run(self, work: Work, network: Network | None, tasks: Sequence[Any]) -> list[Row]:
        """Call `work(network, task, stop)` for each task, and give the rows in the tasks' order.

        `work` is a module-level function that returns a dict of JSON values, with a "status". If
        it raises, the row has the status "failed" and a "message". The journal knows a run by the
        name of `work`, the network and the task's `repr`, which has to tell it from any other.
        Raises `InputError` for more than 10,000 tasks.
        """
        refuse_too_many(len(tasks))
        journal = _Journal(Path(self.journal), work, network) if self.journal else None
        rows: dict[int, Row] = {}
        left = {}
        for position, task in enumerate(tasks):
            if journal is not None and (row := journal.recall(task)):
                rows[position] = row
            else:
                left[position] = task
        self.on_progress(len(rows), len(tasks))
        if left:  # otherwise a cluster need not even be there
            for position, row in self.executor.map(work, network, left, self.stop):
                rows[position] = row
                if journal is not None and row["status"] != "failed":
                    journal.add(tasks[position], row)
                self.on_progress(len(rows), len(tasks))
        return [rows.get(position, {"status": "stopped"}) for position in range(len(tasks))]


def refuse_too_many(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"That is {runs:,} runs, and the limit is {MOST_RUNS:,}. Take fewer.")


class _Journal:
    """A line of JSON for each run, under a hash of all that the run depends on.

    That takes in the name of the work function and the `repr` of the task. So renaming such a
    function, a task's class or one of its fields makes users' journals start over.
    """

    def __init__(self, path: Path, work: Work, network: Network | None) -> None:
        self._path = path
        network_hash = None if network is None else fingerprint(network)
        self._context = (JOURNAL_VERSION, work.__name__, network_hash)
        self._rows: dict[str, Row] = {}
        if path.is_file():
            self._read()

    def recall(self, task: Any) -> Row | None:
        return self._rows.get(self._key(task))

    def add(self, task: Any, row: Row) -> None:
        with explained(self._path):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="utf-8") as file:
                # The line break comes first, to part this line from one that a crash cut off.
                file.write("\n" + json.dumps([self._key(task), row]))

    def _read(self) -> None:
        with explained(self._path):
            lines = self._path.read_bytes().splitlines()
        for line in lines:
            try:
                key, row = json.loads(line)
                self._rows[key] = dict(row)
            except (ValueError, TypeError):  # blank, or cut off by a crash
                continue

    def _key(self, task: Any) -> str:
        return hashlib.sha256(ascii((self._context, task)).encode()).hexdigest()[:32]
