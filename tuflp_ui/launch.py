"""The server's process under `tuflp app`: it ends with that command, and saves work first."""

import atexit
import os
import pickle
import signal
import sys
import threading
import time
from typing import NoReturn

from tuflp_core.hosting import stop_when_closed, take_lifeline

GRACE = 10.0  # seconds for open connections to end
STOPS = (signal.SIGINT, signal.SIGTERM)

start_project = b""
"""The project file of `tuflp app INPUT`. It comes by the pipe, so that no kill leaves a copy."""

# The main thread and the one that watches the parent may both leave. Only the first may save.
_leaving = threading.Lock()


def main(script: str) -> None:
    """Run `streamlit run` on that script, with this process's arguments."""
    global start_project
    if sys.stdin.isatty():
        sys.exit("Start the dashboard with: tuflp app")
    for stop in STOPS:
        signal.signal(stop, _unwind)
    if hasattr(signal, "SIGHUP"):  # a closed terminal ends the parent, and so this, but in order
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    pipe = take_lifeline()
    try:
        start_project = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):  # the parent has ended already
        return
    stop_when_closed(pipe, then=_leave_after_grace)
    try:
        _run_streamlit(script)
    except SystemExit as ending:
        _ignore_stops()
        _leave(1 if ending.code else 0)


def _run_streamlit(script: str) -> None:
    """Through its command line, which alone reads the STREAMLIT_* variables. Ends by SystemExit."""
    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit asks a web service for this machine's address when a page from another origin
    # connects, and has no option against that.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    cli.main(["run", script, *sys.argv[1:]], prog_name="streamlit")


def _unwind(*_: object) -> NoReturn:
    """While the server runs it takes the signals itself, and passes them on once it has closed."""
    _ignore_stops()
    sys.exit(0)


def _ignore_stops() -> None:
    """A second Ctrl-C must not cut the saving short."""
    for stop in STOPS:
        signal.signal(stop, lambda *_: None)


def _leave_after_grace() -> NoReturn:
    time.sleep(GRACE)
    _leave(0)


def _leave(code: int) -> NoReturn:
    """Save, and exit. An ordinary exit would first wait for every run of a sweep."""
    with _leaving:
        atexit._run_exitfuncs()
        os._exit(code)
