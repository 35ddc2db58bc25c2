"""One visitor's projects, and all that can be done with them. A refusal is an `InputError`."""

from collections.abc import Callable

from tuflp_core.analysis import Project
from tuflp_core.model import InputError
from tuflp_ui import wording
from tuflp_ui.state.projects.open_project import OpenProject, unused_name
from tuflp_ui.state.projects.project_cache import ProjectCache
from tuflp_ui.state.saved import keys, layout, store
from tuflp_ui.state.saved.contents import origin_of
from tuflp_ui.state.saved.layout import Place, mark_of
from tuflp_ui.state.saved.store import Details, Entry
from tuflp_ui.state.saved.versions import Version
from tuflp_ui.state.work.loaded_network import LoadedNetwork

LONGEST_NAME = 80


class ProjectList:
    """`owner` is the visitor's key. A `Place` is trusted, so it has to come from this list."""

    def __init__(self, owner: str, cache: ProjectCache) -> None:
        self.owner = owner
        self.cache = cache

    def entries(self) -> list[Entry]:
        """Those that have no file yet, and then the latest first."""
        waiting = [each for each in self.in_memory() if not each.is_saved and each.needs_saving]
        saved = store.entries(keys.reach(self.owner))
        # One that was waiting may have been saved since, and must not be listed twice.
        places = {entry.place for entry in saved}
        unsaved = [Entry(each.place, each.details) for each in waiting if each.place not in places]
        return [*reversed(unsaved), *saved]

    def deleted(self) -> list[Entry]:
        return store.deleted_entries(keys.reach(self.owner))

    def of_others(self) -> dict[str, list[Entry]]:
        """The other lists in this folder, by mark. Only the user who runs the server gets any."""
        lists: dict[str, list[Entry]] = {}
        if keys.is_owner(self.owner):
            marks = {place.mark for place in layout.live_places()} - keys.reach(self.owner)
            for entry in store.entries(marks):
                lists.setdefault(entry.place.mark, []).append(entry)
        return lists

    def in_memory(self) -> list[OpenProject]:
        marks = keys.reach(self.owner)
        return [project for project in self.cache.all() if project.place.mark in marks]

    def save_all(self) -> None:
        for project in self.in_memory():
            project.save()

    def find(self, project_id: str) -> Place | None:
        """An id alone finds nothing: the project has to be in this list."""
        marks = keys.reach(self.owner)
        places = [*(project.place for project in self.cache.all()), *layout.live_places()]
        return next((each for each in places if each.id == project_id and each.mark in marks), None)

    def open(self, place: Place) -> OpenProject:
        if project := self.cache.at(place):
            project.catch_up()
            return project
        saved, details = store.read(place)
        return self.cache.keep(OpenProject(LoadedNetwork.of(saved, self.owner), place, details))

    def add(self, loaded: LoadedNetwork, start: Project | None = None) -> OpenProject:
        """A new project. Without the `start` that it came from, it is listed once it changes."""
        name = unused_name(wording.title(loaded.network), self._names())
        place = Place.new(mark_of(self.owner))
        return self.cache.keep(OpenProject(loaded, place, Details(name), start))

    def add_once(self, loaded: LoadedNetwork, start: Project) -> OpenProject:
        """In the place of an equal project that nobody has touched, if there is one."""
        project = self.begun_with(start, lambda each: each.is_untouched)
        if project is None:
            return self.add(loaded, start)
        project.loaded.stop()
        project.begin(loaded, project.details, start)
        return project

    def begun_with(
        self, start: Project, is_wanted: Callable[[OpenProject | Details], bool] = lambda _: True
    ) -> OpenProject | None:
        """The latest project that began so, and still has that base network."""
        size = wording.size(start.network)  # compared first, since a large network hashes slowly

        def fits(candidate: OpenProject | Details) -> bool:
            return is_wanted(candidate) and candidate.origin == origin_of(start)

        for entry in self.entries():
            known = self.cache.at(entry.place) or entry.details
            if entry.details.size != size or not fits(known):
                continue
            try:
                project = self.open(entry.place)
            except InputError:  # it says so when it is opened from the list
                continue
            if fits(project):  # asked again, since the file may be newer than its details
                return project
        return None

    def rename(self, place: Place, typed: str) -> None:
        name = " ".join(typed.split())
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A project's name takes from 1 to {LONGEST_NAME} letters.")
        if name in {entry.details.name for entry in self.entries() if entry.place != place}:
            raise InputError(f'There is a project "{name}" already. Choose another name.')
        if project := self.cache.at(place):
            project.rename(name)
        else:
            store.rename(place, name)

    def duplicate(self, place: Place) -> None:
        place = self._saved(place)
        name = unused_name(f"{store.details_of(place).name}, copy", self._names())
        store.duplicate(place, Place.new(mark_of(self.owner)), name)

    def restore(self, version: Version) -> None:
        self._saved(version.place)  # so that the latest changes become a version too
        store.restore(version)
        if project := self.cache.at(version.place):
            project.reload()

    def delete(self, place: Place) -> None:
        place = self._saved(place)
        store.delete(place)
        self._close(place)

    def undelete(self, place: Place) -> None:
        store.undelete(place)

    def erase(self, place: Place) -> None:
        self._close(place)
        store.erase(place)

    def _saved(self, place: Place) -> Place:
        """Where the project is once its latest changes are in its file. A conflict moves it."""
        if (project := self.cache.at(place)) is None:
            return place
        project.save(at_once=True)
        if project.save_error:
            raise InputError(f"Its latest changes have to be saved first. {project.save_error}")
        return project.place

    def _close(self, place: Place) -> None:
        if project := self.cache.at(place):
            project.close_for_good()

    def _names(self) -> set[str]:
        return {entry.details.name for entry in self.entries()}
