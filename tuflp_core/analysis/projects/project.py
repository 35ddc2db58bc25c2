"""A network with its scenarios and results, which one file holds."""

import dataclasses
import hashlib
import json
import os
import threading
from collections.abc import Container, Mapping, Sequence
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
from tuflp_core.io.writing.exact_csv import exact_files
from tuflp_core.io.writing.project_file import ProjectFile, damage_explained
from tuflp_core.io.writing.writer import write_file
from tuflp_core.model import InputError, Network, Result
from tuflp_core.model.arrays import assign
from tuflp_core.model.ids import id_texts, matching_id
from tuflp_core.solvers import Options, solve_with
from tuflp_core.text import names


@dataclass(frozen=True, eq=False)
class Project:
    """A base `network` with its `scenarios` and their results, as a `.tuflp` file holds them.

    - `results`: by scenario name, and under "Base" for the network itself.
    - `today_dcs`: the ids of the DCs marked as today's, where the clients have no `current_dc`.
    - `findings`: tables about the base plan, such as a sweep, by name.

    A project never changes: `solved` gives a new one. Raises `InputError` if two scenarios have one
    name.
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
        """The name "Base", and then each scenario's, in order."""
        return [BASE, *(scenario.name for scenario in self.scenarios)]

    def network_of(self, name: str) -> Network:
        """The network of one of `names`: the base, or the base with that scenario's edits.

        Raises `InputError` for an unknown name, or if the scenario no longer fits the base.
        """
        if name == BASE:
            return self.network
        for scenario in self.scenarios:
            if scenario.name == name:
                return scenario.apply(self.network)
        raise InputError(f'There is no scenario "{name}". There are {names(self.names)}.')

    def solved(
        self, options: Options | None = None, stop: threading.Event | None = None
    ) -> "Project":
        """This project with the results that it lacks, for the base and each scenario that fits.

        `options` are for each solve. Setting `stop` ends the one that runs, and skips the rest.
        """
        options = options or Options()
        results = dict(self.results)
        for name in self._unsolved():
            if stop is not None and stop.is_set():
                break
            # A scenario's best plan is usually near the base's, so its search starts there.
            base_plan = results[BASE].solution if BASE in results else None
            start = None if base_plan is None else base_plan.open_dcs
            results[name] = solve_with(self.network_of(name), options, start=start, stop=stop)
        return dataclasses.replace(self, results=results)

    def to_bytes(self) -> bytes:
        """The bytes of the project's file: a zip of its tables, results and findings."""
        tables = exact_files(self.network)
        members = {f"network/{table}.csv": data for table, data in tables.items()}
        # Folders go by number, since a name may have letters that a path cannot.
        for number, name in enumerate(self.names):
            if name in self.results:
                files = stored.result_files(self.results[name])
                members |= {f"results/{number}/{path}": data for path, data in files.items()}
        for number, table in enumerate(self.findings.values()):
            members[f"findings/{number}.json"] = stored.table_json(table)
        scenarios = [
            {"name": scenario.name, "edits": [vars(edit) for edit in scenario.edits]}
            for scenario in self.scenarios
        ]
        index = {
            "name": self.network.name,
            "today_dcs": self.today_dcs,
            "scenarios": scenarios,
            "findings": list(self.findings),
            "inputs_sha256": _inputs_hash(tables, scenarios),
            redo_plant_edits.MARK: True,
        }
        return ProjectFile(index, members).pack()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the project's file at `path`, which usually ends in `.tuflp`.

        If that fails it raises `InputError`, and an earlier file there stays as it was.
        """
        write_file(Path(path), self.to_bytes())

    @classmethod
    def open(cls, source: str | os.PathLike[str] | Upload) -> "Project":
        """Read a project's file, from a path or an `Upload`.

        Results and findings are left out if the tables or edits in the file were changed after
        them. Opening a file of an earlier release may take some seconds, to solve again what that
        release could have got wrong. Raises `InputError` if it is no project, or is damaged.
        """
        _, uploads = fetch(source, Report())
        if len(uploads) != 1:
            raise input_error(str(source), "this is a folder, not a project file.")
        (upload,) = uploads
        file = ProjectFile.unpack(upload)
        with damage_explained(upload.name):
            index = file.index
            scenarios = [_scenario_from(saved) for saved in index["scenarios"]]
            project = cls(file.network(), scenarios, today_dcs=list(map(str, index["today_dcs"])))
            inputs_hash = _inputs_hash(file.tables_in("network"), index["scenarios"])
            if inputs_hash != index["inputs_sha256"]:
                return project
            has_old_edits = not index.get(redo_plant_edits.MARK)
            saved = _result_files(file, project.names)
            outdated = _outdated(project, saved) if has_old_edits else []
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
        if has_old_edits:
            redo_plant_edits.mark_outdated(findings, project.network)
            results |= redo_plant_edits.solved_again(outdated, project.network)
        in_order = {name: results[name] for name in project.names if name in results}
        return dataclasses.replace(project, results=in_order, findings=findings)

    def _unsolved(self) -> list[str]:
        """The names that have no result and can have one, with the base first."""
        solvable = [BASE]
        for scenario in self.scenarios:
            _, misfits = scenario.fit(self.network)
            if not misfits:
                solvable.append(scenario.name)
        return [name for name in solvable if name not in self.results]


def _scenario_from(saved: Mapping[str, Any]) -> Scenario:
    return Scenario(saved["name"], [Edit(**edit) for edit in saved["edits"]])


def _result_files(file: ProjectFile, all_names: Sequence[str]) -> dict[str, Mapping[str, bytes]]:
    """The files of each name that has a result."""
    saved: dict[str, Mapping[str, bytes]] = {}
    for number, name in enumerate(all_names):
        if files := file.files_in(f"results/{number}"):
            saved[name] = files
    return saved


def _outdated(project: Project, solved_names: Container[str]) -> list[Scenario]:
    return [
        scenario
        for scenario in project.scenarios
        if scenario.name in solved_names and redo_plant_edits.is_outdated(scenario, project.network)
    ]


def _inputs_hash(tables: Mapping[str, bytes], scenarios: Sequence[Mapping[str, Any]]) -> str:
    """A hash of all that the results depend on. A scenario's name is no part of that."""
    parts = [tables[name] for name in sorted(tables)]
    edits = [scenario["edits"] for scenario in scenarios]
    parts.append(json.dumps(edits, sort_keys=True).encode())
    return hashlib.sha256(b"\0".join(parts)).hexdigest()
