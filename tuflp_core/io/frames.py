"""A network from DataFrames, which are read as files are."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tuflp_core.io.decode import composed
from tuflp_core.io.grid import Grid, trimmed
from tuflp_core.io.mapping import FileChoices, ImportMapping
from tuflp_core.io.report import Report
from tuflp_core.io.schema import TABLES
from tuflp_core.io.serialise import as_text
from tuflp_core.io.stages import read_tables
from tuflp_core.model import InputError, Network


def from_tables(tables: Mapping[str, pd.DataFrame], name: str = "") -> Network:
    """Read DataFrames as files are read: the header is row 1, and NaN or None is blank."""
    grids = [_grid(table, frame) for table, frame in tables.items()]
    report = Report()
    files = {table: FileChoices(header_row=1, totals="keep") for table in tables if table in TABLES}
    network = read_tables(grids, ImportMapping(files=files), name, report).network
    if network is None:
        raise InputError(report.obstacles)
    return network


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
