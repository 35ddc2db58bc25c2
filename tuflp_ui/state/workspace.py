"""Everything that one browser tab is working on, and the registry that outlives a refresh."""

import secrets
import threading
from collections import OrderedDict
from typing import Any

from tuflp_core.model import Network
from tuflp_ui.state.case import Case
from tuflp_ui.state.importer import Importer

MOST_WORKSPACES = 32


class Workspace:
    """`owner` names the browser. `choices` holds the values of widgets, by key."""

    def __init__(self, case: Case, owner: str) -> None:
        self.id = secrets.token_urlsafe(6)
        self.owner = owner
        self.case = case
        self.previous: Case | None = None
        self.importer = Importer()
        self.choices: dict[str, Any] = {}

    def load(self, network: Network) -> None:
        """Make the network the current one, and solve it with the default method."""
        self._switch_to(Case(network))
        self.case.solve()

    def finish_import(self) -> bool:
        """Load and solve the files that are being imported, if they give a network."""
        intake = self.importer.intake
        if (network := intake.survey.network) is None:
            return False
        doubts = [doubt.text for doubt in intake.survey.doubts]
        self._switch_to(Case(network, [*intake.survey.warnings, *doubts], intake))
        self.importer.start_over()
        self.case.solve()
        return True

    def go_back(self) -> None:
        """Swap with the network that the last load replaced, with its edits and its plan."""
        if self.previous is not None:
            self._switch_to(self.previous)

    def _switch_to(self, case: Case) -> None:
        self.case.stop()
        self.case, self.previous = case, self.case


class Registry:
    """The most recently used workspaces. One that drops out has its jobs stopped."""

    def __init__(self, capacity: int = MOST_WORKSPACES) -> None:
        self._capacity = capacity
        self._workspaces: OrderedDict[str, Workspace] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, workspace_id: str, owner: str) -> Workspace | None:
        """A link alone opens nobody's work: the browser has to be the one that made it."""
        with self._lock:
            workspace = self._workspaces.get(workspace_id)
        return workspace if workspace and workspace.owner == owner else None

    def keep(self, workspace: Workspace) -> None:
        with self._lock:
            self._workspaces[workspace.id] = workspace
            self._workspaces.move_to_end(workspace.id)
            while len(self._workspaces) > self._capacity:
                self._workspaces.popitem(last=False)[1].case.stop()
