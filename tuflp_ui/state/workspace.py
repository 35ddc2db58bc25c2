"""Everything that one browser is working on."""

import secrets
import threading
import time
from typing import Any

from tuflp_core.analysis import Project
from tuflp_core.io import Upload
from tuflp_core.io.project_file import is_project
from tuflp_core.io.schema import TABLES
from tuflp_core.model import InputError, Network
from tuflp_ui.state.case import Case
from tuflp_ui.state.importer import Importer
from tuflp_ui.state.jobs import explain
from tuflp_ui.state.room import Room
from tuflp_ui.state.saved import store
from tuflp_ui.wording import without_flags

BYTES_A_ROW = 200  # with its plans, figures and saved form
RETRY_AFTER = 5.0  # seconds


class Workspace:
    """`owner` names the browser. `choices` holds the values of widgets, by key."""

    def __init__(self, case: Case, owner: str, workspace_id: str = "") -> None:
        self.id = workspace_id or secrets.token_hex(6)
        self.owner = case.owner = owner
        self.case = case
        self.previous: Case | None = None
        self.importer = Importer()
        self.room = Room(owner)
        self.choices: dict[str, Any] = {}
        self.sessions: set[str] = set()
        self.last_seen = time.monotonic()
        self.is_drawing = False
        self.save_error = ""
        self._saved, self._next_try = _contents(case.project()), 0.0
        self._saving = threading.Lock()

    @property
    def size(self) -> int:
        """Roughly, in bytes."""
        cases = [case for case in (self.case, self.previous) if case]
        networks = {case.network for case in cases}
        networks |= {step.network for case in cases for step in list(case.history)}
        tables = [getattr(each, name) for each in networks for name in TABLES if name != "settings"]
        intakes = [self.importer.intake, *(case.intake for case in cases)]
        files = sum(len(file.data) for intake in intakes if intake for file in intake.files)
        return files + BYTES_A_ROW * sum(len(table) for table in tables if table)

    def load(self, network: Network) -> None:
        """Make the network the current one, and solve it. The scenarios carry over."""
        self._switch_to(self.case.successor(network))
        self.case.solve()

    def drop(self, uploads: list[Upload]) -> None:
        """A project file opens whole. Other files go to the import."""
        if not (projects := list(filter(is_project, uploads))) or len(uploads) > 1:
            self.importer.drop(uploads)
            return
        try:
            self._switch_to(Case.of(Project.open(projects[0]), self.owner))
            self.importer.has_opened_project = True
        except InputError as error:
            self.importer.refusal = str(error)

    def finish_import(self) -> bool:
        """Load and solve the files that are being imported, if they give a network."""
        intake = self.importer.intake
        if (network := intake.survey.network) is None:
            return False
        self.load(network)
        warnings = map(without_flags, intake.survey.warnings)
        doubts = [doubt.text for doubt in intake.survey.doubts]
        self.case.warnings, self.case.intake = (*warnings, *doubts), intake
        self.importer.start_over()
        return True

    def go_back(self) -> None:
        """Swap with the network that the last load replaced, with its edits and its plan."""
        if self.previous is not None:
            self._switch_to(self.previous)

    def save(self) -> None:
        """If anything has changed. A failure is kept in `save_error`, and tried again later."""
        with self._saving:
            project = self.case.project()
            if (contents := _contents(project)) == self._saved or time.monotonic() < self._next_try:
                return
            try:
                store.save(project, self.owner, self.id)
                self._saved, self.save_error = contents, ""
            except Exception as error:
                self.save_error, self._next_try = explain(error), time.monotonic() + RETRY_AFTER

    def stop(self) -> None:
        self.case.stop()
        self.room.stop()

    def _switch_to(self, case: Case) -> None:
        self.case.stop()
        self.case, self.previous = case, self.case


def _contents(project: Project) -> tuple[Any, ...]:
    """Equal for projects that would be saved alike. Networks and results go by identity."""
    findings = {name: table.attrs.get("id") for name, table in project.findings.items()}
    return project.network, project.scenarios, project.today_dcs, project.results, findings
