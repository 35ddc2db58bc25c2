"""A report in the form that its file's ending names."""

import json
import os
from pathlib import Path

from tuflp_core.analysis import Project, to_geojson, to_graphml
from tuflp_core.io import workbook_bytes
from tuflp_core.io.writing.project_file import PROJECT_SUFFIX
from tuflp_core.io.writing.writer import write_file
from tuflp_core.model import InputError

SUFFIXES = (".html", ".xlsx", ".geojson", ".graphml", PROJECT_SUFFIX)


def report_bytes(project: Project, suffix: str = ".html") -> bytes:
    """The page and the workbook cover all that is solved. GeoJSON and GraphML are the base plan."""
    from tuflp_core.reports.contents import Contents  # Plotly is slow to import
    from tuflp_core.reports.page import page

    refuse_suffix(suffix)
    if suffix == PROJECT_SUFFIX:
        return project.to_bytes()
    contents = Contents(project)
    if suffix == ".geojson":
        return json.dumps(to_geojson(contents.plan), ensure_ascii=False).encode()
    if suffix == ".graphml":
        return to_graphml(contents.plan)
    return page(contents).encode() if suffix == ".html" else workbook_bytes(contents.sheets())


def write_report(project: Project, path: str | os.PathLike[str]) -> None:
    write_file(Path(path), report_bytes(project, Path(path).suffix.lower()))


def refuse_suffix(suffix: str) -> None:
    if suffix not in SUFFIXES:
        raise InputError(f'A report ends in one of {", ".join(SUFFIXES)}, not in "{suffix}".')
