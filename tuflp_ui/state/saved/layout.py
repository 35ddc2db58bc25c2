"""The names of our files. Anything else in the folder is somebody else's, and is left alone.

    work/MARK-ID.tuflp                       a project, as an ordinary project file
    work/MARK-NAME.jsonl                     the runs of an unfinished batch
    work/history/MARK-ID/details.json        the project's name, and what its list shows of it
    work/history/MARK-ID/TIME-CHANGE.tuflp   an earlier version, with a summary in a .txt
    work/history/MARK-ID/TIME-deleted.tuflp  the project itself, once it is deleted
    work/links/MARK-MARK.link                the first list includes the second

A mark stands for a visitor's key. The first line alone is enough for a project to be listed.
"""

import hashlib
import os
import re
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tuflp_core.hosting import home_folder
from tuflp_core.io import PROJECT_SUFFIX
from tuflp_core.model import InputError

MARK = "[0-9a-f]{24}"
PLACE = re.compile(f"({MARK})-([A-Za-z0-9_-]{{1,20}})")
PROJECT = re.compile(PLACE.pattern + re.escape(PROJECT_SUFFIX))
JOURNAL = re.compile(rf"{MARK}-\w+\.jsonl")
DRAFT = re.compile(r"\.[0-9a-f]{8}\.(tuflp|json)")  # as `staged` names a file that it is writing
LOCK_PATIENCE = 10.0  # seconds


@dataclass(frozen=True)
class Place:
    """Where one project lies. Its `id` is the one in the page's address."""

    mark: str
    id: str

    @classmethod
    def new(cls, mark: str) -> "Place":
        return cls(mark, secrets.token_hex(6))

    @property
    def file(self) -> Path:
        return folder() / f"{self.mark}-{self.id}{PROJECT_SUFFIX}"

    @property
    def history(self) -> Path:
        return folder() / "history" / f"{self.mark}-{self.id}"

    @property
    def details(self) -> Path:
        return self.history / "details.json"


def folder() -> Path:
    return home_folder() / "work"


def make_folder(inner: Path | None = None) -> None:
    """Only the user who runs the server can enter the outer one, which shields all within it."""
    folder().mkdir(0o700, parents=True, exist_ok=True)
    if inner is not None:
        inner.mkdir(parents=True, exist_ok=True)


def mark_of(key: str) -> str:
    """A key is a secret, so it stays out of file names."""
    return hashlib.sha256(key.encode()).hexdigest()[:24]


def journal(owner: str, name: str) -> Path | None:
    """Where a batch keeps its runs until it ends. None if nothing can be written."""
    with suppress(OSError):
        make_folder()
    if not os.access(folder(), os.W_OK):
        return None
    return folder() / f"{mark_of(owner)}-{name}.jsonl"


def named(directory: Path, pattern: re.Pattern[str]) -> list[re.Match[str]]:
    """The names in a directory that fit. A link leads to somebody else's file, so it is not one."""
    try:
        with os.scandir(directory) as items:
            names = [item.name for item in items if not item.is_symlink()]
    except OSError:
        return []
    return [found for name in names if (found := pattern.fullmatch(name))]


def live_places() -> list[Place]:
    return [Place(*found.groups()) for found in named(folder(), PROJECT)]


def places_with_history() -> list[Place]:
    return [Place(*found.groups()) for found in named(folder() / "history", PLACE)]


@contextmanager
def changing() -> Iterator[None]:
    """Around any change: one thread of one server at a time. A failure is an `InputError`.

    It cannot be nested. Readers need no lock, since a project's file and its details are each
    replaced whole, by a rename.
    """
    try:
        make_folder()
        with _lock():
            yield
    except OSError as error:
        raise write_error(error) from None


def write_error(error: OSError) -> InputError:
    reason = error.strerror or "the system gave no reason"
    return InputError(f"The folder for saved work cannot be written: {reason}.")


@contextmanager
def _lock() -> Iterator[None]:
    """SQLite's lock on an empty file works on every system, and ends with a killed process."""
    with ExitStack() as stack:
        try:
            database = sqlite3.connect(folder() / "saving.lock", LOCK_PATIENCE)
            stack.enter_context(closing(database))
            database.execute("PRAGMA journal_mode = OFF")  # so that it needs no free space
            database.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InputError("The folder for saved work is busy with another save.") from None
            # A folder that has no locks must still take saves.
        yield
