"""The projects that a server has in memory."""

import threading

from tuflp_ui.state.projects.open_project import OpenProject
from tuflp_ui.state.saved.layout import Place

MOST_PROJECTS = 100
MOST_BYTES = 2_000_000_000


class ProjectCache:
    """The most recently used. One that drops out is saved, and has its jobs stopped.

    `_lock` guards only the list. Saves are slow, so they are made outside it.
    """

    def __init__(self, capacity: int = MOST_PROJECTS) -> None:
        self._capacity = capacity
        self._oldest_first: list[OpenProject] = []
        self._lock = threading.Lock()

    def all(self) -> list[OpenProject]:
        with self._lock:
            return [each for each in self._oldest_first if not each.is_deleted]

    def at(self, place: Place) -> OpenProject | None:
        return next((each for each in self.all() if each.place == place), None)

    def keep(self, project: OpenProject) -> OpenProject:
        """Returns the one to go on with: another tab may have opened the same file meanwhile."""
        # This one dropped out while its tab was idle, and its file has been opened again since. Its
        # changes are saved before it gives way. If they cannot be, both stay in memory.
        if self.at(project.place) not in (None, project):
            project.save(at_once=True)
        with self._lock:
            held = [each for each in self._oldest_first if not each.is_deleted]
            if project not in held and not project.save_error:
                project = next((each for each in held if each.place == project.place), project)
            self._oldest_first = [each for each in held if each is not project] + [project]
        self._make_room()
        return project

    def _make_room(self) -> None:
        """Those that no tab shows go first. Unsaved work stays until twice the room is taken."""
        all_but_latest = self.all()[:-1]
        for project in sorted(all_but_latest, key=lambda each: bool(each.sessions)):
            if not self._is_over(times=1):
                return
            project.loaded.stop()
            project.save()
            if not project.save_error or self._is_over(times=2):
                with self._lock:
                    self._oldest_first = [p for p in self._oldest_first if p is not project]

    def _is_over(self, times: int) -> bool:
        held = self.all()
        size = sum(project.size for project in held)
        return len(held) > times * self._capacity or size > times * MOST_BYTES
