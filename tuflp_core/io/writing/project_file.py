"""The container of a project: a zip of plain tables and JSON, with a format version."""

import contextlib
import csv
import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tuflp_core.io.feedback.report import input_error
from tuflp_core.io.files.archives import refuse_oversize, unpacked
from tuflp_core.io.files.containers import ZIP_MARKS
from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.language.versions import VERSION as VERSION
from tuflp_core.io.writing.exact_csv import exact_network
from tuflp_core.io.writing.serialise import zipped
from tuflp_core.model import InputError, Network

PROJECT_SUFFIX = ".tuflp"
INDEX = "project.json"
FORMAT = "tuflp-project"
# What reading raises if the zip is damaged, and if what it holds is not as we write it.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
MISFIT = (LookupError, ValueError, TypeError, AttributeError, csv.Error)


@dataclass(frozen=True)
class ProjectFile:
    """`members` has the bytes of every file but the index, by its path in the zip."""

    index: Mapping[str, Any]
    members: Mapping[str, bytes]

    @classmethod
    def unpack(cls, upload: Upload) -> "ProjectFile":
        """Raises `InputError` if it is damaged, or from a newer release."""
        with damage_explained(upload.name), zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
            refuse_oversize(archive, upload.name)
            index = json.loads(unpacked(archive, INDEX))
            if index["format"] != FORMAT:
                raise ValueError("another format")
            if index["version"] > VERSION:
                text = f"it has format version {index['version']}, and this TUFLP reads {VERSION}."
                raise input_error(upload.name, f"{text} Update TUFLP to open it.")
            paths = set(archive.namelist()) - {INDEX}
            return cls(index, {path: unpacked(archive, path) for path in paths})

    def pack(self) -> bytes:
        index = {"format": FORMAT, "version": VERSION, **self.index}
        text = json.dumps(index, ensure_ascii=False, indent=1, allow_nan=False)
        return zipped({INDEX: text.encode(), **self.members})

    def files_in(self, folder: str) -> dict[str, bytes]:
        """By their paths within that folder."""
        inside = [path for path in self.members if path.startswith(f"{folder}/")]
        return {path.removeprefix(f"{folder}/"): self.members[path] for path in inside}

    def tables_in(self, folder: str) -> dict[str, bytes]:
        files = self.files_in(folder)
        tables = [name for name in files if name.endswith(".csv")]
        return {name.removesuffix(".csv"): files[name] for name in tables}

    def network(self) -> Network:
        name, version = str(self.index["name"]), self.index["version"]
        return exact_network(self.tables_in("network"), name, version)


def is_project(upload: Upload) -> bool:
    """By content. A file that is too damaged to tell goes by its name."""
    with contextlib.suppress(*DAMAGE, ValueError):
        if upload.data.startswith(ZIP_MARKS):
            return INDEX in zipfile.ZipFile(io.BytesIO(upload.data)).namelist()
    return upload.name.lower().endswith(PROJECT_SUFFIX)


def project_outline(path: Path) -> tuple[str, int] | None:
    """A project's name and its number of scenarios, without reading its tables. None if damaged."""
    with contextlib.suppress(*DAMAGE, *MISFIT), zipfile.ZipFile(path) as archive:
        index = json.loads(archive.read(INDEX))
        return str(index["name"]), len(index["scenarios"])
    return None


@contextlib.contextmanager
def damage_explained(name: str) -> Iterator[None]:
    """Turn whatever goes wrong in reading the project file `name` into an `InputError`."""
    try:
        yield
    except (*DAMAGE, *MISFIT) as error:
        if isinstance(error, InputError) and error.problems[0].where == name:
            raise  # it is explained already
        text = f"this project file is damaged ({str(error)[:200]}). Open an earlier copy of it."
        raise input_error(name, text) from None
