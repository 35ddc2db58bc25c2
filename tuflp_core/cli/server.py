"""Run Streamlit as a child process, with defaults that keep everything on this machine."""

import errno
import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from collections.abc import Mapping
from pathlib import Path

from tuflp_core.cli.terminal import Exit, answer, tell
from tuflp_core.model import InputError

START_NETWORK, PASSWORD, SCHEDULER = "TUFLP_START_NETWORK", "TUFLP_PASSWORD", "TUFLP_SCHEDULER"
EXPOSED = """Anyone who can reach this machine{who} can open the dashboard, upload files, and use
its processors, memory and disk. Visitors cannot read its files or each other's work.{start}
The connection is not encrypted.{advice}"""
DEFAULT_PORTS = range(8501, 8551)
LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}
PACKAGES = Path(__file__).parents[2]

# Streamlit asks a web service for this machine's address when a page from another origin
# connects, and has no option against that.
STREAMLIT = """
from streamlit import net_util
from streamlit.web.cli import main
net_util.get_external_ip = lambda: None
main(prog_name="streamlit")
"""


def app_script() -> Path:
    """app.py, beside its pages and theme: inside a wheel, or at the top of a checkout."""
    packaged = PACKAGES / "tuflp_ui" / "_app" / "app.py"
    return packaged if packaged.exists() else PACKAGES / "app.py"


def free_port(address: str, wanted: int | None) -> int:
    if not address.strip():
        raise InputError("--address is blank. Enter an address of this machine, such as 127.0.0.1.")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    for port in [wanted] if wanted else DEFAULT_PORTS:
        try:
            socket.create_server((address, port), family=family).close()
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                text = f"Cannot listen on {address}, port {port}: {error}."
                raise InputError(f"{text} Check --address and --port.") from None
        else:
            return port
    raise InputError(f"Port {port} is in use. Stop what uses it, or choose another with --port.")


def serve(address: str, port: int, variables: Mapping[str, str], opens_browser: bool) -> int:
    """Serve until Ctrl-C, and return the exit code. `variables` are for the dashboard."""
    options = {
        "server.address": address,
        "server.port": port,
        "server.headless": "true",  # no e-mail prompt
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [sys.executable, "-P", "-c", STREAMLIT, "run", str(app_script()), *flags]
    environment = {**os.environ, **variables}
    is_stopping = False
    with subprocess.Popen(command, env=environment) as child:

        def stop(*_: object) -> None:
            nonlocal is_stopping
            child.kill() if is_stopping else child.terminate()
            is_stopping = True

        signal.signal(signal.SIGINT, stop)
        signal.signal(signal.SIGTERM, stop)
        host = LOOPBACK_OF.get(address, address)
        while child.poll() is None and not _is_listening(host, port):
            time.sleep(0.1)
        if child.poll() is None:
            _announce(host, port, opens_browser)
            if address not in ("localhost", "::1") and not address.startswith("127."):
                tell(f"Warning: {exposure(environment)}")
    return int(Exit.DONE if is_stopping or not child.returncode else Exit.FAILED)


def exposure(environment: Mapping[str, str]) -> str:
    """What a dashboard that listens beyond this machine lets others do."""
    has_password = bool(environment.get(PASSWORD))
    return EXPOSED.format(
        who=" and has the password" * has_password,
        start=" All of them get the network that you named." * (START_NETWORK in environment),
        advice="" if has_password else " Add --password to let in only those who know it.",
    )


def _is_listening(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True


def _announce(host: str, port: int, opens_browser: bool) -> None:
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    answer(f"The dashboard is at {url} (Ctrl-C stops it).")
    has_screen = sys.platform in ("win32", "darwin") or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")
    )
    if opens_browser and has_screen:
        webbrowser.open(url)
