"""What may go unasked: old versions, old deleted projects, and what a crash or a batch left."""

import os
import re
import time
from contextlib import suppress
from pathlib import Path

from tuflp_core.model import InputError
from tuflp_ui.state.saved import layout, store, versions
from tuflp_ui.state.saved.versions import Change, Version

HOUR = 3600  # seconds
DAY = 24 * HOUR
DELETED_DAYS = 30
VERSION_DAYS = 90
JOURNAL_DAYS = 30
MOST_HISTORY_BYTES = 2_000_000_000


def prune() -> None:
    """A project that is not deleted is never touched, nor is a file that we did not name."""
    if not os.path.isdir(layout.folder()):  # noqa: PTH112 (Path.is_dir may raise)
        return
    with suppress(InputError), layout.changing():
        _remove_old(layout.folder(), layout.DRAFT, HOUR)
        _remove_old(layout.folder(), layout.JOURNAL, JOURNAL_DAYS * DAY)
        history = []
        for place in layout.places_with_history():
            _remove_old(place.history, layout.DRAFT, HOUR)
            history += versions.earlier(place)
            if last := versions.deleted(place):
                history.append(last)
        _trim(history)


def _remove_old(directory: Path, pattern: re.Pattern[str], seconds: float) -> None:
    for name in layout.named(directory, pattern):
        with suppress(OSError):
            file = directory / name[0]
            if time.time() - file.stat().st_mtime > seconds:
                file.unlink()


def _trim(history: list[Version]) -> None:
    """Short of room, versions go before deleted projects do, and the oldest first."""
    latest_first = sorted(history, key=lambda each: -each.ended)
    projects = [each for each in latest_first if each.change == Change.DELETED]
    earlier = [each for each in latest_first if each.change != Change.DELETED]
    room = MOST_HISTORY_BYTES
    for version in (*projects, *earlier):  # in the order of their claim to the room
        is_project = version.change == Change.DELETED
        days = DELETED_DAYS if is_project else VERSION_DAYS
        with suppress(OSError):
            size = version.file.stat().st_size
            if time.time() - version.ended <= days * DAY and size <= room:
                room -= size
            elif is_project:
                store.erase_files(version.place)
            else:
                version.remove()
