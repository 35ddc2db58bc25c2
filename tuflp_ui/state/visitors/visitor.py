"""One browser, with all its tabs."""

import time
from typing import Any

from tuflp_ui.state.work.classroom_session import ClassroomSession
from tuflp_ui.state.work.importer import Importer


class Visitor:
    """What a browser's tabs share, and a refresh keeps. None of it is saved to disk."""

    def __init__(self, key: str) -> None:
        self.key = key
        self.importer = Importer()
        self.classroom = ClassroomSession(key)
        self.choices: dict[str, Any] = {}  # the values of widgets, by their keys
        self.latest_project = ""  # its id
        self.has_seen_start = False  # the network of the command line opens only once
        self.last_seen = time.monotonic()
