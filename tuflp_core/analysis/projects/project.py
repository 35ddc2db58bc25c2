"""A network with its scenarios and results, which one file holds."""

import dataclasses
import hashlib
import json
import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from tuflp_core.analysis.projects import redo_plant_edits, stored
from tuflp_core.analysis.scenarios.edits import Edit
from tuflp_core.analysis.scenarios.scenario import BASE, Scenario
from tuflp_core.io import Upload
from tuflp_core.io.feedback.report import Report, input_error
from tuflp_core.io.files.inputs import fetch
from tuflp_core.io.writing.exact_csv import plain_files
from tuflp_core.io.writing.project_file import ProjectFile, damage_explained
from tuflp_core.io.writing.writer import write_file
from tuflp_core.model import InputError, Network, Result
from tuflp_core.model.arrays import assign
from tuflp_core.model.ids import id_texts, matching_id
from tuflp_core.solvers import Options, solve_with
from tuflp_core.text import names


@dataclass(frozen=True, eq=False)
class Project:
    """`results` are by scenario name, and under "Base" for the network itself.

    `today_dcs` are the DCs marked as today's, where the clients have no `current_dc`. `findings`
    are tables about the base plan, such as a sweep, by name.
    """

    network: Network
    scenarios: Sequence[Scenario] = ()
    results: Mapping[str, Result] = field(default_factory=dict)
    today_dcs: Sequence[str] = ()
    findings: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    def __post_init__(self) -> None:
        known = self.network.dcs.positions
        today_dcs = tuple(matching_id(dc, known) or dc for dc in id_texts(self.today_dcs))
        assign(self, scenarios=tuple(self.scenarios), today_dcs=today_dcs)
        if len(set(self.names)) < len(self.names):
            raise InputError("Two scenarios have one name. Rename one of them.")

    @property
    def names(self) -> list[str]:
        return [BASE, *(scenario.name for scenario in self.scenarios)]

    def network_of(self, name: str) -> Network:
        """Raises `InputError` if the scenario no longer fits the base."""
        if name not in self.names:
            raise InputError(f'There is no scenario "{name}". There are {names(self.names)}.')
        at = self.names.index(name)
        return self.scenarios[at - 1].apply(self.network) if at else self.network

    def solved(
        self, options: Options | None = None, stop: threading.Event | None = None
    ) -> "Project":
        """With a result for the base, and for each scenario that has none and fits."""
        results, options = dict(self.results), options or Options()
        fitting = [each.name for each in self.scenarios if not each.fit(self.network)[1]]
        for name in (name for name in (BASE, *fitting) if name not in results):
            if stop is not None and stop.is_set():
                break
            base = results[BASE].solution if BASE in results else None
            start = base.open_dcs if base else None
            results[name] = solve_with(self.network_of(name), options, start=start, stop=stop)
        return dataclasses.replace(self, results=results)

    def to_bytes(self) -> bytes:
        tables = plain_files(self.network)
        members = {f"network/{table}.csv": data for table, data in tables.items()}
        scenarios = [
            {"name": each.name, "edits": [vars(edit) for edit in each.edits]}
            for each in self.scenarios
        ]
        for number, name in enumerate(self.names):
            if name in self.results:
                files = stored.result_files(self.results[name])
                members |= {f"results/{number}/{path}": data for path, data in files.items()}
        for number, table in enumerate(self.findings.values()):
            members[f"findings/{number}.json"] = stored.table_json(table)
        index: dict[str, Any] = {"name": self.network.name, "today_dcs": self.today_dcs}
        index["scenarios"] = scenarios
        index |= {"findings": list(self.findings), "inputs_sha256": _seal(tables, scenarios)}
        index[redo_plant_edits.MARK] = True
        return ProjectFile(index, members).pack()

    def save(self, path: str | os.PathLike[str]) -> None:
        """If that fails, an earlier file there stays as it was."""
        write_file(Path(path), self.to_bytes())

    @classmethod
    def open(cls, source: str | os.PathLike[str] | Upload) -> "Project":
        """Results are left out if the tables or edits in the file were changed after them."""
        _, uploads = fetch(source, Report())
        if len(uploads) != 1:
            raise input_error(str(source), "this is a folder, not a project file.")
        file = ProjectFile.unpack(uploads[0])
        with damage_explained(uploads[0].name):
            index = file.index
            scenarios = [
                Scenario(each["name"], [Edit(**edit) for edit in each["edits"]])
                for each in index["scenarios"]
            ]
            project = cls(file.network(), scenarios, today_dcs=list(map(str, index["today_dcs"])))
            if index["inputs_sha256"] != _seal(file.tables_in("network"), index["scenarios"]):
                return project
            saved = {
                name: files
                for number, name in enumerate(project.names)
                if (files := file.files_in(f"results/{number}"))
            }
            is_old, base = not index.get(redo_plant_edits.MARK), project.network
            outdated = [
                each
                for each in scenarios
                if is_old and each.name in saved and redo_plant_edits.is_outdated(each, base)
            ]
            for scenario in outdated:
                del saved[scenario.name]
            results = {
                name: stored.result_from(files, project.network_of(name))
                for name, files in saved.items()
            }
            findings = {
                name: stored.table_from(file.members[f"findings/{number}.json"])
                for number, name in enumerate(index["findings"])
            }
        if is_old:
            redo_plant_edits.mark_outdated(findings, base)
            results |= redo_plant_edits.solved_again(outdated, base)
        in_order = {name: results[name] for name in project.names if name in results}
        return dataclasses.replace(project, results=in_order, findings=findings)


def _seal(tables: Mapping[str, bytes], scenarios: Sequence[Mapping[str, Any]]) -> str:
    edits = json.dumps([each["edits"] for each in scenarios], sort_keys=True).encode()
    return hashlib.sha256(b"\0".join([*map(tables.__getitem__, sorted(tables)), edits])).hexdigest()
