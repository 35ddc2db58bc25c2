"""A shortcut to a new .venv for the tests. Standard library only.

Nothing depends on it: `environment.prepare` does with pip whatever is left undone here.
"""

import os
import shutil
import sys
import sysconfig

from environment import (
    OLDEST_PYTHON,
    PIP_OPTIONS,
    PROGRAMS,
    PYTHON,
    VENV,
    mark_installed,
    succeeds,
)

UV = "uv==0.13.15"


def create_with_uv() -> None:
    """Where there is no .venv yet, make one and fill it with uv, which is far faster than pip."""
    if VENV.exists() or sys.version_info < OLDEST_PYTHON:
        return
    python = _fastest_python()
    print(f"Creating .venv with {python}, and installing the requirements.", flush=True)
    if not succeeds(python, "-m", "venv", "--without-pip", str(VENV), quietly=True):
        return
    outer_pip = [sys.executable, "-m", "pip", "--python", PYTHON]
    if not succeeds(*outer_pip, "install", *PIP_OPTIONS, UV, quietly=True):
        return
    install = [str(PROGRAMS / "uv"), "pip", "install", "--python", PYTHON]
    if succeeds(*install, "-r", "requirements-dev.txt", "--editable", ".", "pip", quietly=True):
        for name in ("requirements.txt", "requirements-dev.txt", "pyproject.toml"):
            mark_installed(name)


def _fastest_python() -> str:
    """This Python, unless it was built without optimisation and Linux has its own of that version.

    pyenv builds without, by default, and the tests then take about 30% longer than with Debian's.
    """
    is_optimised = "--enable-optimizations" in (sysconfig.get_config_var("CONFIG_ARGS") or "")
    if is_optimised or sys.platform != "linux":
        return sys.executable
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    system_python = shutil.which(name, path=os.defpath)
    return os.path.realpath(system_python) if system_python else sys.executable
