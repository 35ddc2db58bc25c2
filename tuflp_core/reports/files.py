"""A report in the form that its file's ending names."""

import json
import os
from pathlib import Path

from tuflp_core.analysis import Project, to_geojson, to_graphml
from tuflp_core.io import workbook_bytes
from tuflp_core.io.writing.project_file import PROJECT_SUFFIX
from tuflp_core.io.writing.writer import write_file
from tuflp_core.model import InputError
from tuflp_core.reports.contents import Contents
from tuflp_core.reports.page import page

SUFFIXES = (".html", ".xlsx", ".geojson", ".graphml", PROJECT_SUFFIX)


def report_bytes(project: Project, suffix: str = ".html") -> bytes:
    """The contents of a file about `project`, in the form that `suffix` names.

    ".html" is one page that opens offline, and ".xlsx" a workbook: both cover all that is solved.
    ".geojson" and ".graphml" hold the base plan, and ".tuflp" is the project itself.

    Raises `InputError` for any other suffix. All but ".tuflp" raise it too if the base has no plan.
    """
    refuse_suffix(suffix)
    if suffix == PROJECT_SUFFIX:
        return project.to_bytes()
    contents = Contents(project)
    if suffix == ".geojson":
        return json.dumps(to_geojson(contents.plan), ensure_ascii=False).encode()
    if suffix == ".graphml":
        return to_graphml(contents.plan)
    if suffix == ".xlsx":
        return workbook_bytes(contents.sheets())
    return page(contents).encode()


def write_report(project: Project, path: str | os.PathLike[str]) -> None:
    """Write `report_bytes` to `path`, whose ending names the form. It raises what that raises.

    A file that cannot be written whole raises `InputError` too, and an earlier one stays as it was.
    """
    file = Path(path)
    write_file(file, report_bytes(project, file.suffix.lower()))


def refuse_suffix(suffix: str) -> None:
    if suffix not in SUFFIXES:
        raise InputError(f'A report ends in one of {", ".join(SUFFIXES)}, not in "{suffix}".')
