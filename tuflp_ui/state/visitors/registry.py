"""The visitors and tabs of a server: what each tab opens on, and the thread that tends them."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from tuflp_core.model import InputError
from tuflp_ui.state.background.job_queue import JOB_QUEUE
from tuflp_ui.state.projects.open_project import OpenProject
from tuflp_ui.state.projects.project_cache import MOST_PROJECTS, ProjectCache
from tuflp_ui.state.projects.project_list import ProjectList
from tuflp_ui.state.saved import layout, pruning
from tuflp_ui.state.visitors.start_network import StartNetwork
from tuflp_ui.state.visitors.visitor import Visitor
from tuflp_ui.state.visitors.workspace import Workspace

MOST_VISITORS = 100
MOST_UPLOADED_BYTES = 1_000_000_000  # in imports that are under way
ABANDONED_AFTER = 60.0  # seconds with no tab open
MAY_RECONNECT_FOR = 180.0  # seconds for which a tab that has lost its connection is remembered
ROUND = 0.5  # seconds between two rounds of tending, unless there is news
PRUNE_EVERY = 600.0  # seconds

log = logging.getLogger(__name__)


class Registry:
    """`is_connected` and `redraw` take the id of a tab's session.

    Pages call `open` and `keep`, and set `has_news` to have their changes saved at once. The
    tending thread runs `tend_for_ever`. `_lock` guards `_visitors` and `_tabs`, and is never held
    while anything is opened, saved or stopped.
    """

    def __init__(
        self,
        capacity: int = MOST_PROJECTS,
        is_connected: Callable[[str], bool] = bool,
        redraw: Callable[[str], None] = lambda session: None,
    ) -> None:
        self._is_connected = is_connected
        self._redraw = redraw
        self._cache = ProjectCache(capacity)
        self._visitors: OrderedDict[str, Visitor] = OrderedDict()  # the latest last
        self._tabs: dict[str, Workspace] = {}
        self._lock = threading.Lock()
        self.has_news = threading.Event()

    def open(self, project_id: str, owner: str, start_network: StartNetwork) -> Workspace:
        """For a new tab. A link alone opens nobody's work: it has to be in this browser's list."""
        with self._lock:
            visitor = self._visitors.get(owner) or Visitor(owner)
        projects = ProjectList(owner, self._cache)
        try:
            first = _first_project(project_id, visitor, projects, start_network)
        except InputError as error:
            workspace = Workspace(start_network.load(owner), visitor, self._cache)
            workspace.failed_opening = str(error)
            return workspace
        workspace = Workspace(first, visitor, self._cache)
        workspace.work_elsewhere = _work_elsewhere(project_id, projects)
        return workspace

    def keep(self, workspace: Workspace, session: str, start_network: StartNetwork) -> None:
        """Before each drawing of a tab."""
        workspace.projects.cache = self._cache
        workspace.session = session
        if workspace.project.is_deleted:
            workspace.switch_to(_any_project(workspace.projects, start_network))
        workspace.project = self._cache.keep(workspace.project)
        workspace.project.sessions.add(session)
        workspace.loaded.base.owner = workspace.owner
        workspace.visitor.latest_project = workspace.id
        dropped = []
        with self._lock:
            self._tabs[session] = workspace
            self._visitors[workspace.owner] = workspace.visitor
            self._visitors.move_to_end(workspace.owner)
            while len(self._visitors) > 1 and self._has_too_many_visitors():
                _, least_recent = self._visitors.popitem(last=False)
                dropped.append(least_recent)
        for visitor in dropped:
            visitor.classroom.stop()

    def save_all(self) -> None:
        """As the server ends."""
        for project in self._cache.all():
            project.save(at_once=True)

    def tend(self, patience: float = ABANDONED_AFTER) -> None:
        """Save what has changed, tell the tabs of a failure, and end the jobs of those who left."""
        with self._lock:
            tabs = dict(self._tabs)
            visitors = list(self._visitors.values())
        busy = [tab.project for tab in tabs.values() if tab.is_drawing]
        for project in self._cache.all():
            if project not in busy:  # saving would take half of that page's time
                project.save()
        now = time.monotonic()
        for session, tab in tabs.items():
            if self._is_connected(session):
                tab.last_seen = tab.visitor.last_seen = now
                self._show_new_alerts(session, tab)
                continue
            tab.project.sessions.discard(session)
            if now - tab.last_seen > MAY_RECONNECT_FOR:
                with self._lock:
                    self._tabs.pop(session, None)
        for visitor in visitors:
            if now - visitor.last_seen > patience:
                JOB_QUEUE.stop_all(visitor.key)

    def tend_for_ever(self) -> None:
        next_pruning = 0.0
        while True:
            self.has_news.wait(ROUND)
            self.has_news.clear()  # before the round, so that news during it brings another
            try:
                self.tend()
                if time.monotonic() >= next_pruning:
                    next_pruning = time.monotonic() + PRUNE_EVERY
                    pruning.prune()
            except Exception:  # one bad round must not end all saving
                log.exception("The projects could not be tended")

    def _show_new_alerts(self, session: str, tab: Workspace) -> None:
        if tab.is_drawing:
            return
        alerts = tab.alerts()
        if alerts != tab.alerts_shown:
            tab.alerts_shown = alerts  # so that the next round does not ask again
            self._redraw(session)

    def _has_too_many_visitors(self) -> bool:
        uploaded = sum(visitor.importer.setup.size for visitor in self._visitors.values())
        return len(self._visitors) > MOST_VISITORS or uploaded > MOST_UPLOADED_BYTES


def _first_project(
    project_id: str, visitor: Visitor, projects: ProjectList, start_network: StartNetwork
) -> OpenProject:
    """The one in the address; else, once, that of the command line; else the visitor's latest."""
    if place := projects.find(project_id):
        return projects.open(place)
    if start_network.is_users_own and not visitor.has_seen_start:
        visitor.has_seen_start = True
        if (start := start_network.users_own) is None:  # the example says why it could not be read
            return projects.add(start_network.load(visitor.key))
        return projects.begun_with(start) or projects.add(start_network.load(visitor.key), start)
    listed = [entry.place for entry in projects.entries()]
    last_shown = projects.find(visitor.latest_project)
    # An example that was only looked at is not listed, and gives way to any project that is.
    if last_shown and (last_shown in listed or not listed):
        return projects.open(last_shown)
    if listed:
        return projects.open(listed[0])
    return projects.add(start_network.load(visitor.key))


def _work_elsewhere(project_id: str, projects: ProjectList) -> str:
    """Why a tab does not show the work that was expected in it, if there is such work."""
    if not projects.entries() and projects.of_others():
        return "Other work is saved on this computer. Add yours to this browser's list on Projects."
    is_saved = any(place.id == project_id for place in layout.live_places())
    if is_saved and not projects.find(project_id):
        return "That project is in another browser's list. If it is yours, get it back on Projects."
    return ""


def _any_project(projects: ProjectList, start_network: StartNetwork) -> OpenProject:
    """For a tab whose project has been deleted."""
    for entry in projects.entries():
        try:
            return projects.open(entry.place)
        except InputError:  # it says so when it is opened from the list
            continue
    return projects.add(start_network.load(projects.owner))
