"""Tables to disk. A write that fails leaves the old files as they were."""

import errno
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from tuflp_core.io.feedback.report import Report, input_error
from tuflp_core.io.files.inputs import TABLE_SUFFIXES, Upload, files_in, is_wanted
from tuflp_core.io.language.kinds import TABLES
from tuflp_core.io.language.table_names import is_table_name
from tuflp_core.io.writing.export import to_tables
from tuflp_core.io.writing.serialise import csv_bytes, workbook_bytes, zip_bytes
from tuflp_core.model import Network

PACKED = (".zip", ".xlsx")
NETWORK_FILES = tuple(f"{table}.csv" for table in TABLES)
# A path with one of these is surely meant as a file, and never made a folder.
FILE_SUFFIXES = (
    *TABLE_SUFFIXES,
    ".json",
    ".mps",
    ".lp",
    ".gz",
    ".html",
    ".tuflp",
    ".pdf",
    ".parquet",
)


def write(network: Network, path: str | os.PathLike[str], decimal_comma: bool = False) -> None:
    """Write a network's tables to a folder, a .zip or an .xlsx.

    In a folder, the tables of an earlier network go, so that this one is what reads back.
    `decimal_comma` gives CSV files semicolons and 1234,5.

    Raises `InputError` if `path` cannot be written, or is a folder with another file that would be
    read as part of the network.
    """
    path = Path(path)
    tables = to_tables(network)
    with explained(path):
        old = _old_tables(path) if path.is_dir() else []
        write_tables(tables, path, decimal_comma)
        for file in old:
            if file.stem not in tables:
                file.unlink()


def write_tables(
    tables: Mapping[str, pd.DataFrame], path: str | os.PathLike[str], decimal_comma: bool = False
) -> None:
    """Write any tables to a folder of CSV files, a .zip or an .xlsx.

    Each key of `tables` names a file or a sheet. `decimal_comma` gives CSV files semicolons and
    1234,5. Raises `InputError` if `path` cannot be written; old files then stay as they were.
    """
    path = Path(path)
    if is_folder(path):
        files = {
            path / f"{name}.csv": csv_bytes(frame, decimal_comma) for name, frame in tables.items()
        }
    elif path.suffix.lower() == ".zip":
        files = {path: zip_bytes(tables, decimal_comma)}
    else:
        files = {path: workbook_bytes(tables)}
    with staged(files) as drafts:
        for draft, data in zip(drafts, files.values(), strict=True):
            draft.write_bytes(data)


def write_file(path: Path, data: bytes) -> None:
    """On the disk before it replaces an old file, so that a crash leaves one of the two whole."""
    with staged([path]) as (draft,), draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def is_folder(path: Path) -> bool:
    """Whether tables written to `path` make a folder, rather than one file."""
    suffix = path.suffix.lower()
    if suffix in PACKED:
        return False
    with explained(path):
        if not path.is_dir() and (path.exists() or suffix in FILE_SUFFIXES):
            text = "several tables do not fit this file. Name a folder, a .zip or an .xlsx."
            raise input_error(str(path), text)
    return True


@contextmanager
def staged(targets: Iterable[Path]) -> Iterator[list[Path]]:
    """Hidden files to write, which replace their targets only when all are complete."""
    # Beside its target, as only within one file system is a file replaced in one step.
    drafts = {each: each.with_name(f".{secrets.token_hex(4)}{each.suffix}") for each in targets}
    if not drafts:
        yield []
        return
    first = next(iter(drafts))
    with explained(first if len(drafts) == 1 else first.parent):
        for target in drafts:
            if target.is_dir():
                raise input_error(str(target), "this is a folder. Choose another name.")
            target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield list(drafts.values())
            for target, draft in drafts.items():
                draft.replace(target)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write `path` into an `InputError` that says what to do."""
    try:
        yield
    except OSError as error:
        remedy = "Check its folder and permissions"
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            remedy = "Free some space"
        elif error.errno == errno.EFBIG:
            remedy = "Raise the limit on a file's size"
        elif os.name == "nt" and error.errno == errno.EACCES:  # Excel locks what it has open
            remedy = "Close it if it is open"
        text = f"cannot be written: {error.strerror}. {remedy}, or write elsewhere."
        raise input_error(str(path), text) from None


def _old_tables(folder: Path) -> list[Path]:
    """The files in `folder` that read as tables. We replace only those named as we name ours."""
    files = [
        file
        for file in files_in(folder)
        if is_wanted(file.name, Report()) and is_table_name(Upload(file.name, b"").stem)
    ]
    for file in files:
        if file.name not in NETWORK_FILES:
            text = "this file would be read as part of the network. Move it, or write elsewhere."
            raise input_error(str(file), text)
    return files
