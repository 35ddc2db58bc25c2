"""A network from DataFrames, which are read as files are."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tuflp_core.io.assembly.locating import find_doubts
from tuflp_core.io.feedback.flags import with_flags
from tuflp_core.io.feedback.report import Report, issue_warnings
from tuflp_core.io.files.decode import composed
from tuflp_core.io.files.grid import Grid, trimmed
from tuflp_core.io.frame_ids import may_hide_ids, with_indexes
from tuflp_core.io.language.kinds import SITE_TABLES, TABLES
from tuflp_core.io.mapping import FileChoices, ImportMapping
from tuflp_core.io.pipeline import read_tables
from tuflp_core.io.writing.serialise import as_text
from tuflp_core.model import InputError, Network, Problem

UNNAMED_INDEX = "if the ids are in its index, name that: frame.rename_axis('id')."


def from_tables(tables: Mapping[str, pd.DataFrame], name: str = "") -> Network:
    """Read DataFrames as files are read: the header is row 1, and NaN or None is blank.

    `tables` has each frame under the name of its table, such as "dcs", "clients" or "outbound", as
    `to_tables` gives them. `name` is the network's. An index that holds ids counts as columns.

    Bad input raises `InputError`. What deserves a second look is issued as an `InputWarning`.
    """
    report = Report()
    network = _read(tables, name, report)
    warnings = [with_flags(message) for message in report.warnings]
    if network.geographic:
        sites = {table: getattr(network, table) for table in SITE_TABLES}
        warnings += [str(each.as_problem()) for each in find_doubts(sites, ImportMapping())]
    issue_warnings(warnings)
    return network


def from_tables_quietly(tables: Mapping[str, pd.DataFrame], name: str) -> Network:
    """As `from_tables`, without the warnings."""
    return _read(tables, name, Report())


def _read(tables: Mapping[str, pd.DataFrame], name: str, report: Report) -> Network:
    frames = with_indexes(tables)
    grids = [_grid(table, frame) for table, frame in frames.items()]
    # A frame's headings are its columns, and a program's tables have no rows of totals.
    files = {table: FileChoices(header_row=1, totals="keep") for table in tables if table in TABLES}
    outcome = read_tables(grids, ImportMapping(files=files), name, report)
    if outcome.network is None:
        broken = [sheet.grid.name for sheet in outcome.sheets if sheet.is_broken]
        hiding = [table for table in broken if may_hide_ids(table, frames[table])]
        hints = [Problem(UNNAMED_INDEX, where=table) for table in hiding]
        raise InputError(report.obstacles + hints)
    return outcome.network


def _grid(name: str, frame: pd.DataFrame) -> Grid:
    columns = []
    for heading, column in frame.items():
        text = pd.concat([pd.Series([str(heading)], dtype="str"), as_text(column)])
        if not text.str.isascii().all():
            text = text.map({cell: composed(cell) for cell in text.unique()}).astype("str")
        columns.append(text)
    is_number = [pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]
    cells = trimmed(columns)
    typed = np.broadcast_to(np.array(is_number, bool), cells.shape)
    return Grid(key=name, source=name, name=name, cells=cells, typed=typed, separator="comma")
