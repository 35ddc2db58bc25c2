"""From CSV text to a grid."""

import csv
import io
import re

import numpy as np
import pandas as pd

from tuflp_core.io.decode import decode
from tuflp_core.io.grid import GROUPED, Grid, trimmed
from tuflp_core.io.inputs import Upload
from tuflp_core.io.report import input_error
from tuflp_core.model.arrays import Ints

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
GUARDED = r"^'('*[=+\-@])"  # the quote that keeps a spreadsheet from running text as a formula
MOST_COLUMNS = 16_384


def read_delimited(upload: Upload) -> Grid:
    text, warnings = decode(upload)
    if declared := re.match(r'"?sep=([,;\t|])"?(?:\r\n|\r|\n)', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    flat, widths = _split(text, separator, upload.name)
    starts = np.cumsum(widths) - widths
    columns = [
        pd.Series(flat.take(np.where(at < widths, starts + at, len(flat) - 1)))
        for at in range(widths.max(initial=0))
    ]
    cells = trimmed(columns)
    if "'" in text:
        cells = cells.apply(lambda column: column.str.replace(GUARDED, r"\1", regex=True))
    doubtful, notes = {}, []
    if separator != ",":  # the usual sign of a decimal comma
        doubtful = {at: cells.index[cells[at].str.fullmatch(GROUPED)] for at in cells}
        notes = [f"separated by {SEPARATORS[separator]}"]
    widths = widths[cells.index.to_numpy(int) - 1]
    return Grid(upload.name, upload.stem, cells, widths, doubtful, notes, warnings)


def _separator(text: str) -> str:
    header = re.search(r"[^\r\n]*\S[^\r\n]*", text)
    unquoted = re.sub(r'"[^"]*"', "", header[0]) if header else ""
    return max(SEPARATORS, key=unquoted.count)


def _split(text: str, separator: str, source: str) -> tuple[pd.api.extensions.ExtensionArray, Ints]:
    """Every cell in one array, which ends in a blank, and the number of cells in each row."""
    cells: list[str] = []
    widths: list[int] = []
    lines = io.StringIO(text, newline="")
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            cells += row
            widths.append(len(row))
            if len(row) > MOST_COLUMNS:
                raise input_error(f"{source}, row {len(widths)}", "the row has too many cells.")
    except csv.Error:
        raise input_error(
            f"{source}, row {len(widths) + 1}",
            'a quote (") is not closed, or has text after it, or a cell is far too long. '
            'Put quotes around a whole cell, and write a quote inside it as "".',
        ) from None
    return pd.array([*cells, ""], dtype="str"), np.array(widths, np.int64)
