"""The workspaces of a server: found again, saved, and bounded."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from tuflp_core.analysis import Project
from tuflp_core.model import InputError
from tuflp_ui.state.case import Case
from tuflp_ui.state.opening import Opening
from tuflp_ui.state.saved import store
from tuflp_ui.state.turns import TURNS
from tuflp_ui.state.workspace import Workspace

MOST_WORKSPACES = 100
MOST_BYTES = 2_000_000_000
ABANDONED_AFTER = 60.0  # seconds with no tab open
ROUND = 0.5

log = logging.getLogger(__name__)


class Registry:
    """The most recently used workspaces. One that drops out is saved, and has its jobs stopped."""

    def __init__(
        self, capacity: int = MOST_WORKSPACES, is_connected: Callable[[str], bool] = bool
    ) -> None:
        self._capacity, self._is_connected = capacity, is_connected
        self._workspaces: OrderedDict[str, Workspace] = OrderedDict()
        self._lock = threading.Lock()
        self.has_news = threading.Event()

    def open(self, workspace_id: str, owner: str, opening: Opening) -> Workspace:
        """The one with this id, else this browser's latest, else a new one.

        A link alone opens nobody's work: the browser has to be the one that made it.
        """
        own = [each for each in self._all() if each.owner == owner]
        if named := [each for each in own if each.id == workspace_id]:
            return named[0]
        path = store.find(owner, workspace_id)
        if own and not path:
            return own[-1]
        # Another server may be using the latest, so that is opened as a copy.
        kept_id = workspace_id if path else ""
        if path := path or (None if opening.is_users_own else store.latest(owner)):
            try:
                return Workspace(Case.of(Project.open(path), owner), owner, kept_id)
            except InputError as error:
                case = opening.case(owner)
                case.warnings = ("Your saved work could not be opened.", str(error))
                return Workspace(case, owner)
        return Workspace(opening.case(owner), owner)

    def keep(self, workspace: Workspace) -> None:
        dropped = []
        with self._lock:
            self._workspaces[workspace.id] = workspace
            self._workspaces.move_to_end(workspace.id)
            while len(self._workspaces) > 1 and self._is_over():
                dropped.append(self._workspaces.popitem(last=False)[1])
        for each in dropped:
            each.save()
            each.stop()

    def tend(self, patience: float = ABANDONED_AFTER) -> None:
        """Save what has changed, and end the jobs of browsers that have left."""
        now, seen = time.monotonic(), dict[str, float]()
        for workspace in self._all():
            if not workspace.is_drawing:  # saving would take half of that page's time
                workspace.save()
            for session in list(workspace.sessions):
                if self._is_connected(session):
                    workspace.last_seen = now
                elif now - workspace.last_seen > 10 * ABANDONED_AFTER:
                    workspace.sessions.discard(session)
            seen[workspace.owner] = max(workspace.last_seen, seen.get(workspace.owner, 0))
        for owner in (owner for owner, when in seen.items() if now - when > patience):
            TURNS.stop_all(owner)

    def tend_for_ever(self) -> None:
        while True:
            self.has_news.wait(ROUND)
            self.has_news.clear()
            try:
                self.tend()
            except Exception:  # one bad round must not end all saving
                log.exception("The workspaces could not be tended")

    def _all(self) -> list[Workspace]:
        with self._lock:
            return list(self._workspaces.values())

    def _is_over(self) -> bool:
        held = self._workspaces.values()
        return len(held) > self._capacity or sum(each.size for each in held) > MOST_BYTES
