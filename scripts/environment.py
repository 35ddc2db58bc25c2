"""The virtual environment that start.py and test.py run in. Standard library only."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))
OLDEST_PYTHON = (3, 11)
# Most modules are never imported, so compiling them all would only slow the install.
PIP_OPTIONS = ("-q", "--disable-pip-version-check", "--no-compile")


def succeeds(*command: str, quietly: bool = False) -> bool:
    output = subprocess.DEVNULL if quietly else None
    try:
        return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def prepare(*requirements: str) -> None:
    """Make .venv, and install whichever of the requirement files have changed, and the project."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"TUFLP needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    # pip compiles nothing here, so each module has to be cached when it is first imported.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if not succeeds(PYTHON, "-c", "import pip", quietly=True):
        _create()
    for name in requirements:
        _install(name, "-r", name)
    _install("pyproject.toml", "--no-deps", "--editable", ".")


def _create() -> None:
    print("Creating .venv", flush=True)
    # A working environment that only lacks pip, as uv makes them, keeps its packages.
    if succeeds(PYTHON, "-m", "ensurepip", quietly=True):
        return
    if not succeeds(sys.executable, "-m", "venv", "--clear", str(VENV)):
        sys.exit("Could not create .venv. On Debian or Ubuntu: sudo apt install python3-venv")


def _install(name: str, *arguments: str) -> None:
    if _stamp(name).exists() and _stamp(name).read_text() == _digest(name):
        return
    print(f"Installing from {name}. This is needed only when it changes.", flush=True)
    if not succeeds(PYTHON, "-m", "pip", "install", *PIP_OPTIONS, *arguments):
        sys.exit(f"Could not install from {name}. Check the connection, and run this again.")
    mark_installed(name)


def mark_installed(name: str) -> None:
    """`prepare` passes over this file until it changes, or the clone moves."""
    _stamp(name).write_text(_digest(name))


def _stamp(name: str) -> Path:
    return VENV / f"installed-{name}.sha256"


def _digest(name: str) -> str:
    return hashlib.sha256(os.fsencode(ROOT) + (ROOT / name).read_bytes()).hexdigest()
