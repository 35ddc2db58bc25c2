"""Run Streamlit as a child process, with defaults that keep everything on this machine."""

import errno
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO

from tuflp_core.cli.terminal import Exit, answer, tell
from tuflp_core.hosting import home, lifeline
from tuflp_core.hosting.environment import PACKAGES, PASSWORD, START_NETWORK
from tuflp_core.model import InputError

EXPOSED = """Anyone who can reach this machine{who} can open the dashboard, upload files, and use
its processors, memory and disk. Visitors cannot read its files or each other's work.{start}
The connection is not encrypted.{advice}"""
POLL = 0.1  # seconds
DEFAULT_PORTS = range(8501, 8551)
# A server that listens on every address is reached from here at the loopback one.
LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def app_script() -> Path:
    """app.py, beside its pages and theme: inside a wheel, or at the top of a checkout."""
    packaged = PACKAGES / "tuflp_ui" / "_app" / "app.py"
    return packaged if packaged.exists() else PACKAGES / "app.py"


def free_port(address: str, wanted: int | None) -> int:
    """The `wanted` port, or else the first usual one that is free."""
    if not address.strip():
        raise InputError("--address is blank. Enter an address of this machine, such as 127.0.0.1.")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    ports = [wanted] if wanted else DEFAULT_PORTS
    for port in ports:
        try:
            socket.create_server((address, port), family=family).close()
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                text = f"Cannot listen on {address}, port {port}: {error}."
                raise InputError(f"{text} Check --address and --port.") from None
        else:
            return port
    raise InputError(f"Port {port} is in use. Stop what uses it, or choose another with --port.")


def serve(
    address: str,
    port: int,
    variables: Mapping[str, str],
    opens_browser: bool,
    start_project: bytes = b"",
) -> int:
    """Serve until Ctrl-C, and return the exit code.

    `variables` are for the dashboard, and `start_project` is a project file for it to open.
    """
    options = {
        "server.address": address,
        "server.port": port,
        "server.headless": "true",  # no e-mail prompt
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [sys.executable, str(app_script().with_name("serve.py")), *flags]
    environment = {**os.environ, **variables}
    is_stopping = False
    with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE) as child:
        pipe = child.stdin
        assert pipe is not None
        _send(start_project, pipe)

        def stop(*_: object) -> None:
            nonlocal is_stopping
            if is_stopping:  # a second Ctrl-C does not wait
                child.kill()
            pipe.close()  # on which the child saves and ends, as when this process is killed
            is_stopping = True

        signal.signal(signal.SIGINT, stop)
        signal.signal(signal.SIGTERM, stop)
        if os.environ.get(lifeline.IS_HELD):
            lifeline.stop_when_closed(lifeline.take_lifeline())
        host = LOOPBACK_OF.get(address, address)
        while child.poll() is None and not _is_listening(host, port):
            time.sleep(POLL)
        if child.poll() is None:
            _announce(host, port, opens_browser)
            if not _is_loopback(address):
                tell(f"Warning: {exposure(environment, bool(start_project))}")
        while child.poll() is None:  # on Windows, wait() would be deaf to signals
            time.sleep(POLL)
    return int(Exit.DONE if is_stopping or child.returncode == 0 else Exit.FAILED)


def _send(project: bytes, pipe: IO[bytes]) -> None:
    try:
        pickle.dump(project, pipe)
        pipe.flush()
    except OSError:  # the child could not start, and has said why
        with suppress(OSError):
            pipe.close()


def exposure(environment: Mapping[str, str], has_input: bool = False) -> str:
    """What a dashboard that listens beyond this machine lets others do."""
    has_password = bool(environment.get(PASSWORD))
    shares_network = has_input or START_NETWORK in environment
    return EXPOSED.format(
        who=" and has the password" if has_password else "",
        start=" All of them get the network that you named." if shares_network else "",
        advice="" if has_password else " Add --password to let in only those who know it.",
    )


def _is_loopback(address: str) -> bool:
    return address in ("localhost", "::1") or address.startswith("127.")


def _is_listening(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True


def _announce(host: str, port: int, opens_browser: bool) -> None:
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    answer(f"The dashboard is at {url} (Ctrl-C stops it).")
    if key := home.ensure_owner_key():
        url = f"{url}/?{home.OWNER_PARAMETER}={key}"
        answer(f"Your private link, to all the work that is saved on this computer: {url}")
    has_screen = sys.platform in ("win32", "darwin") or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")
    )
    if opens_browser and has_screen:
        webbrowser.open(url)
