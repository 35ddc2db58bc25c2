"""A project in the server's memory, which saves itself. All tabs that show it share this."""

import threading
import time
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from tuflp_core.analysis import Project
from tuflp_core.io import TABLES
from tuflp_core.model import Network
from tuflp_ui import wording
from tuflp_ui.state.background.errors import explain
from tuflp_ui.state.saved import store
from tuflp_ui.state.saved.contents import change_between, contents_of, origin_of, summary_of
from tuflp_ui.state.saved.layout import Place
from tuflp_ui.state.saved.store import Details
from tuflp_ui.state.saved.versions import Change
from tuflp_ui.state.work.loaded_network import LoadedNetwork

BYTES_A_ROW = 200  # with its plans, figures and saved form
RETRY_AFTER = 2.0  # seconds
RETRY_FACTOR = 3  # the pause after a failed save is at least so many times as long as that took


class OpenProject:
    """`start` is what a new project began with. One that has none is saved only once it changes.

    `previous` is the id of the project that was open before it. `sessions` are the tabs that show
    it. `conflict` says that it has had to part from its file.

    The tending thread and pages both save. `_lock` keeps a save apart from another, and from a
    reload, a rename or a deletion. It does not hold up edits: a save takes one snapshot and notes
    that as `_saved`, so whatever changes meanwhile still `needs_saving`.
    """

    def __init__(
        self, loaded: LoadedNetwork, place: Place, details: Details, start: Project | None = None
    ) -> None:
        self.place = place
        self.previous = self.save_error = self.conflict = ""
        self.sessions: set[str] = set()
        self.is_deleted = False
        self._next_try = 0.0
        self._lock = threading.RLock()  # `catch_up` calls `reload`, which calls `begin`
        self.begin(loaded, details, start)

    def begin(self, loaded: LoadedNetwork, details: Details, start: Project | None = None) -> None:
        """Go on from this network, which is the one on disk unless there is a `start`."""
        with self._lock:
            self.loaded = loaded
            self.details = details
            self._start = start
            if start is None and details.warnings:
                loaded.warnings = tuple(details.warnings.splitlines())
            self._saved = loaded.project()
            self._must_save = start is not None
            self._first_network = loaded.network
            self._first_work = _work(loaded)
            self._origin = details.origin
            if start is not None:
                self.details = replace(
                    details, size=wording.size(loaded.network), is_untouched=True
                )

    @property
    def name(self) -> str:
        return self.details.name

    @property
    def origin(self) -> str:
        """See `Details`."""
        start = self._start
        if start is not None:  # hashed only now, since that is slow on a large network
            self._origin = origin_of(start)
            self._start = None
        return self._origin if self.loaded.network is self._first_network else ""

    @property
    def is_untouched(self) -> bool:
        return self.details.is_untouched and _work(self.loaded) == self._first_work

    @property
    def is_saved(self) -> bool:
        """Whether it has a file."""
        return bool(self.details.digest)

    @property
    def needs_saving(self) -> bool:
        if self._must_save:
            return True
        if not self.is_saved and _work(self.loaded) == self._first_work:
            return False  # an example that is only looked at, though its solve may have ended
        return contents_of(self.loaded.project()) != contents_of(self._saved)

    @property
    def size(self) -> int:
        """Roughly, in bytes."""
        loaded = self.loaded
        history = list(loaded.history)  # a copy, since a page may add to it meanwhile
        networks = {loaded.network, *(step.network for step in history)}
        size = BYTES_A_ROW * sum(_row_count(network) for network in networks)
        if loaded.import_setup is not None:
            size += loaded.import_setup.size
        return size

    def save(self, at_once: bool = False) -> None:
        """If anything has changed. A failure is kept in `save_error`, and tried again later."""
        with self._lock:
            if self.is_deleted or not self.needs_saving:
                self.save_error = ""
                return
            began = time.monotonic()
            if began < self._next_try and not at_once:
                return
            try:
                self._write()
                self.save_error = ""
                self._next_try = 0.0
            except Exception as error:
                # A large project must not spend all the server's time on failing.
                pause = max(RETRY_AFTER, RETRY_FACTOR * (time.monotonic() - began))
                self.save_error = explain(error)
                self._next_try = time.monotonic() + pause

    def catch_up(self) -> None:
        """Read the file again if it has changed, and nothing here has."""
        with self._lock:
            if not self.is_saved or self.needs_saving or self.loaded.has_unapplied_edits:
                return
            if store.is_replaced(self.place, self.details.digest):
                self.reload()

    def reload(self) -> None:
        with self._lock:
            project, details = store.read(self.place)
            self.loaded.stop()
            self.begin(LoadedNetwork.of(project, self.loaded.owner), details)

    def rename(self, name: str) -> None:
        """This makes an example that was only looked at a project of the list."""
        with self._lock:
            if self.is_saved:
                store.rename(self.place, name)
            else:
                self._must_save = True
            self.details = replace(self.details, name=name, is_untouched=False)

    def close_for_good(self) -> None:
        with self._lock:  # a save that is under way ends first
            self.is_deleted = True
        self.loaded.stop()

    def _write(self) -> None:
        if not self.is_saved:
            store.check_room(self.place.mark)
        project = self.loaded.project()
        data = project.to_bytes()
        details = replace(
            self.details,
            size=wording.size(project.network),
            summary=summary_of(project),
            origin=self.origin,
            warnings="\n".join(self.loaded.warnings),
            is_untouched=self.is_untouched,
        )
        # A project that is begun again is solved again, and its last plan may have been better.
        change = Change.RESULTS if self._must_save else change_between(self._saved, project)
        try:
            self.details = store.write(self.place, data, details, change)
        except store.ChangedElsewhere:
            self._write_apart(data, details)
        self._saved = project
        self._must_save = False

    def _write_apart(self, data: bytes, details: Details) -> None:
        """Go on in a new file, and leave the old one to the server that has changed it."""
        taken = {entry.details.name for entry in store.entries([self.place.mark])}
        name = unused_name(f"{details.name}, conflicting copy", taken)
        place = Place.new(self.place.mark)
        self.details = store.write(place, data, replace(details, name=name, digest=""), None)
        self.place = place
        self.conflict = (
            f'"{details.name}" was changed in another dashboard meanwhile. '
            f'Yours goes on as "{name}", and both are on Projects.'
        )


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or else "name (2)", "name (3)" and so on."""
    candidate = name
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def _row_count(network: Network) -> int:
    tables = [getattr(network, name) for name in TABLES if name != "settings"]
    return sum(len(table) for table in tables if table)


def _work(loaded: LoadedNetwork) -> tuple[Any, ...]:
    """Changes with whatever the user does, but not when a solve ends. It is only compared."""
    return (
        loaded.network,
        loaded.scenario_set.scenarios,
        loaded.today_dcs,
        loaded.job,
        list(loaded.findings.values()),
        loaded.has_unapplied_edits,
    )
