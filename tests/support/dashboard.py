"""A real dashboard on a free loopback port, and real Chromium to use it."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from tuflp_core.solvers import compile_kernels

ROOT = Path(__file__).parents[2]
WHOLE_BROWSERS = ("chromium", "chromium-browser")
HEADLESS_SHELLS = ("chromium-headless-shell",)  # the same engine with no windows, which costs less
ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
TIMEOUT = 60  # seconds; generous, since only a failure waits for it


def free_port(preferred=0):
    with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", preferred)) as probe:
        return probe.getsockname()[1]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def serve(folder, port=None, script="app.py", **environment):
    """Start it as a user would, with its log and saved work in `folder`. It ends by being killed.

    Yields its address and its process.
    """
    compile_kernels()
    port, log = port or free_port(), folder / "log.txt"
    command = [sys.executable, "-m", "streamlit", "run", script, f"--server.port={port}"]
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, "--server.headless=true"],
            cwd=ROOT,
            env=os.environ | {"TUFLP_HOME": str(folder)} | environment,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + TIMEOUT
        while not is_listening(port):
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", server
    finally:
        server.kill()
        server.wait()
    assert "Traceback" not in log.read_text(), log.read_text()


@contextlib.contextmanager
def chromium(programs=WHOLE_BROWSERS + HEADLESS_SHELLS, flags=()):
    """The first of `programs` that is on PATH, or else Playwright's own."""
    path = next((found for name in programs if (found := shutil.which(name))), None)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=[ONLY_LOOPBACK, *flags]) as browser,
    ):
        yield browser
