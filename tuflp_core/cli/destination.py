"""Checks on --out, made before any work is done.

Each `for_` function gives the path to write, and raises `InputError` if that cannot be written or
would replace one of the `inputs`.
"""

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from tuflp_core.io import write_tables
from tuflp_core.io.feedback.report import input_error
from tuflp_core.io.files.inputs import files_in, locate
from tuflp_core.io.files.workbook import sheet_names
from tuflp_core.io.language.kinds import TABLES
from tuflp_core.io.writing.writer import NETWORK_FILES, explained, is_folder
from tuflp_core.model import InputError

MODEL_SUFFIXES = (".mps", ".lp")
RESULT_FILES = ("flows.csv", "dcs.csv", "plants.csv", "clients.csv", "summary.csv", "trace.csv")


def for_network(out: str, inputs: Sequence[str] = ()) -> Path:
    return for_tables(out, list(TABLES), inputs)


def for_tables(out: str, tables: Sequence[str], inputs: Sequence[str] = ()) -> Path:
    path = _path(out)
    files = [path / f"{name}.csv" for name in tables] if is_folder(path) else []
    _check(path, files, inputs)
    return path


def for_file(out: str, inputs: Sequence[str]) -> Path:
    path = _path(out)
    _check(path, [], inputs)
    return path


def for_result(out: str, inputs: Sequence[str]) -> Path:
    path = _path(out)
    files = [path / name for name in RESULT_FILES] if is_folder(path) else []
    _check(path, files, inputs)
    has_sites = any((path / name).exists() for name in set(RESULT_FILES) & set(NETWORK_FILES))
    has_plan = any((path / name).exists() for name in ("flows.csv", "summary.csv"))
    if has_sites and not has_plan:  # a plan and a network both have dcs.csv, among others
        text = "this folder holds a network, whose tables the plan would replace."
        raise input_error(f"--out {out}", f"{text} Name another folder.")
    return path


def save_result(tables: Mapping[str, pd.DataFrame], path: Path, decimal_comma: bool) -> None:
    """If `path` has become unwritable during the solve, the plan is still kept."""
    try:
        write_tables(tables, path, decimal_comma)
    except InputError as error:
        try:
            spare = Path(tempfile.mkdtemp(prefix="tuflp-"), "plan.zip")
            write_tables(tables, spare, decimal_comma)
        except (OSError, InputError):
            raise error from None
        raise InputError(f"{error}\nThe plan was saved as {spare} instead.") from None


def _path(out: str) -> Path:
    if not out.strip():
        raise InputError("--out is blank. Name a folder or a file.")
    return Path(os.path.expanduser(out))  # noqa: PTH111  (Path's raises on an unknown user)


def _check(path: Path, files: Sequence[Path], inputs: Sequence[str]) -> None:
    """`files` are those that would be written in the folder `path`: none if it is a file."""
    where = f"--out {path}"
    with explained(path):
        sources = [locate(given) for given in inputs]
        folders = [source for source in sources if source.is_dir()]
        sources += [file for folder in folders for file in _tables_in(folder)]
        # resolve() sees through a folder that does not exist yet, as in new/../input
        for target in (each.resolve() for each in (path, *files)):
            if target.exists() and any(each.exists() and each.samefile(target) for each in sources):
                raise input_error(where, "that would write over the input. Name another place.")
        if not files and path.is_dir():
            raise input_error(where, "this is a folder. Choose another name.")
        folder = (path if files else path.parent).resolve()
        # Folders are made as needed, so try a write in the nearest that exists.
        nearest = next(each for each in (folder, *folder.parents) if each.exists())
        tempfile.TemporaryFile(dir=nearest).close()


def _tables_in(folder: Path) -> list[Path]:
    """What an earlier run left beside the tables, such as a zip or a model, may be replaced."""
    files = files_in(folder)
    if {"dcs.csv", "clients.csv"} <= {file.name for file in files}:
        return [file for file in files if not _is_own_output(file)]
    return files


def _is_own_output(file: Path) -> bool:
    if file.suffix.lower() == ".xlsx":
        return {"dcs", "clients"} <= set(sheet_names(file))
    return file.suffix.lower() in (".zip", ".json", *MODEL_SUFFIXES)
