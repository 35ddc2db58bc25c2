"""Earlier states of a project, thinned so that a burst of changes cannot push out the rest."""

import os
import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from tuflp_core.io import PROJECT_SUFFIX
from tuflp_ui.state.saved import layout
from tuflp_ui.state.saved.layout import Place

MOST_VERSIONS = 15
LATEST_KEPT = 3
A_MOMENT = 60.0  # seconds: versions younger than this count as equally young


class Change(StrEnum):
    """What ended a version. The values are in file names."""

    NETWORK = "network"
    SCENARIO_LOST = "scenario_lost"
    SCENARIOS = "scenarios"
    RESULTS = "results"
    RESTORED = "restored"
    DELETED = "deleted"


NAME = re.compile(rf"(\d{{1,20}})-({'|'.join(Change)}){re.escape(PROJECT_SUFFIX)}")


@dataclass(frozen=True)
class Version:
    """A project's file as it was until `change`, which came at `nanoseconds` since 1970."""

    place: Place
    nanoseconds: int
    change: Change

    @classmethod
    def ending_now(cls, place: Place, change: Change) -> "Version":
        # Later than every other, even on a coarse clock or one that was put back.
        latest = max((each.nanoseconds for each in _all(place)), default=0)
        return cls(place, max(time.time_ns(), latest + 1), change)

    @property
    def ended(self) -> float:
        return self.nanoseconds / 1e9

    @property
    def file(self) -> Path:
        return self.place.history / f"{self.nanoseconds}-{self.change}{PROJECT_SUFFIX}"

    @property
    def summary(self) -> str:
        with suppress(OSError, ValueError):
            return self.file.with_suffix(".txt").read_text("utf-8")
        return ""

    def remove(self) -> None:
        self.file.unlink(missing_ok=True)
        self.file.with_suffix(".txt").unlink(missing_ok=True)


def earlier(place: Place) -> list[Version]:
    """The oldest first."""
    return [each for each in _all(place) if each.change != Change.DELETED]


def deleted(place: Place) -> Version | None:
    """The project as it was when it was deleted, if it is deleted."""
    if os.path.exists(place.file):  # noqa: PTH110 (Path.exists may raise)
        return None
    deletions = [each for each in _all(place) if each.change == Change.DELETED]
    return deletions[-1] if deletions else None


def keep(place: Place, change: Change, summary: str) -> None:
    """Make a version of the project's file, which is about to be replaced."""
    version = Version.ending_now(place, change)
    try:
        try:
            # A link is enough: a save puts a new file in this one's place, and never writes in it.
            version.file.hardlink_to(place.file)
        except OSError:  # some disks have no links
            shutil.copyfile(place.file, version.file)
        version.file.with_suffix(".txt").write_text(summary, "utf-8")
    except OSError:
        version.remove()
        raise


def thin(place: Place) -> None:
    with suppress(OSError):
        for version in surplus(earlier(place), time.time()):
            version.remove()


def surplus(oldest_first: Sequence[Version], now: float) -> list[Version]:
    """Those to drop: each time the one that follows its like most closely, for its age.

    So a burst keeps its first, which is the state before it began, and old versions lie further
    apart than young ones. Changes of one kind never push out the only version of another.
    """
    kept = list(oldest_first)
    while len(kept) > MOST_VERSIONS:
        # There is always a gap: the candidates outnumber the kinds of change, so two are alike.
        gaps: dict[Version, float] = {}
        last_like: dict[Change, Version] = {}
        for version in kept[:-LATEST_KEPT]:
            if before := last_like.get(version.change):
                age = max(now - version.ended, A_MOMENT)
                gaps[version] = (version.ended - before.ended) / age
            last_like[version.change] = version
        kept.remove(min(gaps, key=gaps.__getitem__))
    return [version for version in oldest_first if version not in kept]


def erase_all(place: Place) -> None:
    for version in _all(place):
        version.remove()


def _all(place: Place) -> list[Version]:
    found = []
    for name in layout.named(place.history, NAME):
        nanoseconds, change = name.groups()
        found.append(Version(place, int(nanoseconds), Change(change)))
    return sorted(found, key=lambda version: version.nanoseconds)
