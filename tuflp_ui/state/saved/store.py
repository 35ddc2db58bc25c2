"""Reading and writing saved projects. Every failure is an `InputError` that names no folder."""

import hashlib
import json
import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path

from tuflp_core.analysis import Project
from tuflp_core.io import Upload, project_outline, staged
from tuflp_core.model import InputError
from tuflp_ui import wording
from tuflp_ui.state.saved import layout, versions
from tuflp_ui.state.saved.layout import Place
from tuflp_ui.state.saved.versions import Change, Version

MOST_EACH = 200  # projects in one visitor's list
MOST_PROJECTS = 5_000  # on the server
MOST_BYTES = 2_000_000_000  # in their files, without the earlier versions


class ChangedElsewhere(Exception):
    """Another server has saved or deleted the project since this one read it."""


@dataclass(frozen=True)
class Details:
    """`digest` is of the file that these describe.

    `origin` is a hash of all that the project began with. It is kept for as long as the base
    network stays as it began, and `is_untouched` for as long as everything does. `warnings`
    are those of its import, one a line.
    """

    name: str
    size: str = ""
    summary: str = ""
    digest: str = ""
    origin: str = ""
    is_untouched: bool = False
    warnings: str = ""


@dataclass(frozen=True)
class Entry:
    """A row of a list of projects. `time` is when it was saved or deleted, and 0 if never."""

    place: Place
    details: Details
    time: float = 0.0


def entries(marks: Collection[str]) -> list[Entry]:
    """The latest first."""
    found = []
    for place in layout.live_places():
        if place.mark in marks:
            with suppress(OSError):  # deleted this moment
                found.append(Entry(place, details_of(place), place.file.stat().st_mtime))
    return sorted(found, key=lambda entry: -entry.time)


def deleted_entries(marks: Collection[str]) -> list[Entry]:
    found = []
    for place in layout.places_with_history():
        if place.mark in marks and (last := versions.deleted(place)):
            found.append(Entry(place, details_of(place, last.file), last.ended))
    return sorted(found, key=lambda entry: -entry.time)


def details_of(place: Place, file: Path | None = None) -> Details:
    """A project that has none is described from its file."""
    with suppress(OSError, LookupError, ValueError, TypeError):
        saved = json.loads(place.details.read_bytes())
        values = {each.name: saved[each.name] for each in fields(Details)}
        if all(type(values[each.name]) is each.type for each in fields(Details)):
            return Details(**values)
    if (outline := project_outline(file or place.file)) is not None:
        name, scenarios = outline
        return Details(wording.named(name), summary=wording.count(scenarios, "scenario"))
    return Details("A project that cannot be read")


def read(place: Place) -> tuple[Project, Details]:
    details = details_of(place)
    data = _bytes_of(place.file, details.name)
    if (digest := _digest(data)) != details.digest:  # they describe an older file
        details = replace(details, size="", digest=digest, origin="", is_untouched=False)
    return Project.open(Upload(details.name, data)), details


def is_replaced(place: Place, digest: str) -> bool:
    """Whether there is a file there that can be read, and is not the one with this digest."""
    try:
        return _digest(place.file.read_bytes()) != digest
    except OSError:
        return False


def write(place: Place, data: bytes, details: Details, change: Change | None) -> Details:
    """Replace the file that has `details.digest`, which becomes a version if there is a `change`.

    If that fails, the earlier save stays as it was. Returns the details as they are now.
    """
    with layout.changing():
        if versions.deleted(place):
            raise ChangedElsewhere
        if not place.file.exists():
            return _replace(place, data, details, None)
        # A file that already has these very bytes is no conflict, whoever wrote it.
        if _digest(place.file.read_bytes()) not in (details.digest, _digest(data)):
            raise ChangedElsewhere
        name = details_of(place).name  # another server may have renamed it
        return _replace(place, data, replace(details, name=name), change)


def check_room(mark: str) -> None:
    """For one more project. None is ever deleted to make room."""
    places = layout.live_places()
    if sum(place.mark == mark for place in places) >= MOST_EACH:
        raise InputError(f"Your list is full, at {MOST_EACH:,} projects. Delete one on Projects.")
    size = 0
    for place in places:
        with suppress(OSError):
            size += place.file.stat().st_size
    if len(places) >= MOST_PROJECTS or size >= MOST_BYTES:
        raise InputError(
            f"This server is full: it keeps {MOST_PROJECTS:,} projects or {MOST_BYTES / 1e9:g} GB. "
            "Delete one on Projects, or tell whoever runs it."
        )


def rename(place: Place, name: str) -> None:
    with layout.changing():
        details = replace(details_of(place), name=name, is_untouched=False)
        _write_together({place.details: _json(details)}, place)


def duplicate(place: Place, copy: Place, name: str) -> None:
    check_room(copy.mark)
    old = details_of(place)
    write(copy, _bytes_of(place.file, old.name), Details(name, old.size, old.summary), None)


def restore(version: Version) -> None:
    """The state that this replaces becomes a version in its turn."""
    place = version.place
    name = details_of(place).name
    data = _bytes_of(version.file, name)
    network = Project.open(Upload(name, data)).network  # a damaged version replaces nothing
    details = Details(name, wording.size(network), version.summary)
    with layout.changing():
        _replace(place, data, details, Change.RESTORED)


def delete(place: Place) -> None:
    with layout.changing():
        layout.make_folder(place.history)
        if place.file.exists():
            place.file.rename(Version.ending_now(place, Change.DELETED).file)


def undelete(place: Place) -> None:
    with layout.changing():
        if last := versions.deleted(place):
            last.file.rename(place.file)


def erase(place: Place) -> None:
    """With its versions, and with no way back."""
    with layout.changing():
        erase_files(place)


def erase_files(place: Place) -> None:
    """For a caller that is within `layout.changing` already."""
    place.file.unlink(missing_ok=True)
    versions.erase_all(place)
    place.details.unlink(missing_ok=True)
    with suppress(OSError):  # it stays if somebody has put a file in it
        place.history.rmdir()


def _replace(place: Place, data: bytes, details: Details, change: Change | None) -> Details:
    details = replace(details, digest=_digest(data))
    _write_together({place.file: data, place.details: _json(details)}, place, change)
    versions.thin(place)
    return details


def _write_together(files: dict[Path, bytes], place: Place, change: Change | None = None) -> None:
    """The version is made last, so that attempts on a full disk do not each leave one."""
    layout.make_folder(place.history)
    with staged(files) as drafts:
        try:
            for draft, data in zip(drafts, files.values(), strict=True):
                with draft.open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())  # on the disk before it takes the old file's place
            if change is not None:
                versions.keep(place, change, details_of(place).summary)
        except OSError as error:
            raise layout.write_error(error) from None


def _bytes_of(file: Path, name: str) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(f'"{name}" cannot be read: {error.strerror}.') from None


def _json(details: Details) -> bytes:
    return json.dumps(asdict(details), indent=1).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
