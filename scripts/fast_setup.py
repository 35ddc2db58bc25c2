"""A shortcut to a new .venv for the tests. Standard library only.

Nothing depends on it: `environment.prepare` does with pip whatever is left undone here.
"""

import os
import shutil
import sys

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
IS_OPTIMISED = """
import sys, sysconfig
sys.exit("--enable-optimizations" not in (sysconfig.get_config_var("CONFIG_ARGS") or ""))
"""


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
    """This Python, unless it was built without optimisation and PATH has its version with it.

    pyenv builds without, by default, and the tests then take about a quarter longer.
    """
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    on_path = [shutil.which(name, path=folder) for folder in os.get_exec_path()]
    for python in (sys.executable, *on_path):
        if python and succeeds(python, "-c", IS_OPTIMISED, quietly=True):
            return python
    return sys.executable
