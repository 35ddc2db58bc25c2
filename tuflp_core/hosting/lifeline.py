"""A pipe by which a process learns that its parent has ended, or wants it to.

The parent holds the other end of the child's standard input. The system closes that end however
the parent ends, on every platform.
"""

import os
import signal
import threading
from collections.abc import Callable
from typing import BinaryIO

IS_HELD = "TUFLP_ENDS_WITH_STDIN"  # scripts/start.py sets it, where it cannot replace itself


def take_lifeline() -> BinaryIO:
    """The pipe, moved off standard input: on Windows, a read that waits there can stall imports."""
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    return pipe


def stop_when_closed(pipe: BinaryIO, then: Callable[[], object] = lambda: None) -> None:
    """Give this process's own SIGTERM handler a turn when the pipe closes."""

    def watch() -> None:
        while os.read(pipe.fileno(), 1024):
            pass
        signal.raise_signal(signal.SIGTERM)
        then()

    threading.Thread(target=watch, name="tuflp-lifeline", daemon=True).start()
