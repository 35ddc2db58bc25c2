"""Workspaces on disk, so that work comes back after a restart."""

import contextlib
import hashlib
import os
import re
import time
from collections import Counter
from pathlib import Path

from tuflp_core.analysis import Project
from tuflp_core.cli.home import home
from tuflp_core.io.project_file import SUFFIX
from tuflp_core.io.writer import explained

MOST_EACH, MOST_FILES, MOST_BYTES = 20, 5_000, 2_000_000_000
STALE_DRAFT = 3600  # seconds after which a hidden file is what a crash left


def folder() -> Path:
    return home() / "work"


def save(project: Project, owner: str, workspace_id: str) -> None:
    """Raises `InputError` if it cannot. An earlier save then stays as it was."""
    with explained(folder()):
        folder().mkdir(0o700, parents=True, exist_ok=True)
    project.save(_path(owner, workspace_id, SUFFIX))
    with contextlib.suppress(OSError):
        _prune()


def find(owner: str, workspace_id: str) -> Path | None:
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,20}", workspace_id):
        return None
    return path if os.path.isfile(path := _path(owner, workspace_id, SUFFIX)) else None  # noqa: PTH113


def latest(owner: str) -> Path | None:
    with contextlib.suppress(OSError):
        return max(folder().glob(f"{_mark(owner)}-*{SUFFIX}"), key=os.path.getmtime, default=None)
    return None


def journal(owner: str, name: str) -> Path | None:
    """Where a batch keeps its runs until it ends. None if nothing can be written."""
    with contextlib.suppress(OSError):
        folder().mkdir(0o700, parents=True, exist_ok=True)
    return _path(owner, name, ".jsonl") if os.access(folder(), os.W_OK) else None


def _path(owner: str, name: str, suffix: str) -> Path:
    return folder() / f"{_mark(owner)}-{name}{suffix}"


def _mark(owner: str) -> str:
    """The cookie is a secret, so it stays out of file names."""
    return hashlib.sha256(owner.encode()).hexdigest()[:24]


def _prune() -> None:
    """The oldest go first. The newest always stays."""
    files = {file: file.stat() for file in folder().iterdir()}
    newest_first = sorted(files, key=lambda file: -files[file].st_mtime)
    size, owned = 0, Counter[tuple[str, str]]()
    for count, file in enumerate(newest_first):
        size += files[file].st_size
        owned[key := (file.name[:24], file.suffix)] += 1
        is_stale = file.name.startswith(".") and time.time() - files[file].st_mtime > STALE_DRAFT
        is_over = count >= MOST_FILES or size > MOST_BYTES or owned[key] > MOST_EACH
        if is_stale or (count and is_over):
            file.unlink(missing_ok=True)
            size -= files[file].st_size
