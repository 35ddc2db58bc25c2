"""From a workbook to a grid for each sheet."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook
from xlsxwriter.utility import xl_rowcol_to_cell

from tuflp_core.io.feedback.report import input_error, quoted
from tuflp_core.io.files.decode import composed
from tuflp_core.io.files.grid import Grid, is_filled
from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.files.spreadsheets import apart, ods, xlsx
from tuflp_core.io.files.spreadsheets.content import Content, TooLargeError
from tuflp_core.io.files.spreadsheets.strays import take_strays
from tuflp_core.model.arrays import Bools, Ints

# A grid has a cell for each used row and used column, blank or not, at about 10 bytes a blank.
LARGE_GRID = 20_000_000
MOST_GRID_PER_CELL = 20
MOST_STRAYS_NAMED = 5
LONGEST_WHOLE = 1e15  # larger numbers are written with an exponent


def read_workbook(upload: Upload) -> list[Grid]:
    """A grid for each sheet that has anything in it."""
    try:
        grids = [_grid(upload.name, content) for content in _contents(upload.data)]
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except TooLargeError as error:
        raise input_error(upload.name, str(error)) from None
    except BaseException as error:  # on a damaged file calamine can panic, which is no Exception
        text = f"the workbook cannot be opened ({error}). Save it again, with no password."
        raise input_error(upload.name, text) from None
    return [grid for grid in grids if len(grid.cells)]


def sheet_names(path: Path) -> list[str]:
    """Empty where the file is no workbook."""
    try:
        with CalamineWorkbook.from_path(path) as book:
            return book.sheet_names
    except CalamineError:
        return []


def _contents(data: bytes) -> list[Content]:
    members = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
    if xlsx.INDEX in members:
        return xlsx.read_xlsx(data)
    if ods.INDEX in members:
        return ods.read_ods(data)
    return apart.read_binary(data)


def _grid(file: str, content: Content) -> Grid:
    if content.is_hidden:
        content.warnings.insert(0, "the sheet is hidden, but is read.")
    for cell in content.uncalculated:
        content.put(cell, 0.0)  # so that its column or matrix is still known to hold numbers
    _drop_strays(content)
    rows, counts = content.row_counts()
    _refuse_scattered(content, len(rows), int(counts.sum()))
    _fill_merged(content, rows)

    texts = {}
    typed = np.zeros((len(rows), len(content.columns)), bool)
    for number, (at, column) in enumerate(sorted(content.columns.items())):
        texts[at], typed[:, number] = _column(column, rows)
    cells = pd.DataFrame(texts, index=rows + 1)
    is_used = np.zeros(len(rows), bool)  # a row of only spaces is blank once it is trimmed
    for _, text_column in cells.items():
        is_used |= is_filled(text_column)
    return Grid(
        key=f"{file}/{content.name}",
        source=f'{file}, sheet "{content.name}"',
        name=content.name,
        cells=cells if is_used.all() else cells[is_used],
        typed=typed[is_used],
        uncalculated=sorted((row + 1, at) for row, at in content.uncalculated),
        warnings=content.warnings,
    )


def _column(column: Mapping[int, object], rows: Ints) -> tuple[Any, Bools]:
    """The trimmed text in each of `rows`, and whether the sheet holds it as a number."""
    positions = rows.searchsorted(np.fromiter(column, np.int64, len(column)))
    values = np.fromiter(column.values(), object, len(column))
    kinds = np.fromiter(map(type, column.values()), object, len(column))
    is_text = kinds == np.array(str)
    is_float = kinds == np.array(float)
    text = np.full(len(rows), "", object)
    typed = np.zeros(len(rows), bool)
    typed[positions] = is_float | (kinds == np.array(int))
    text[positions] = values
    # Most cells are plain text or whole numbers, and need no call of `_text`.
    is_all_ascii = "".join(values[is_text]).isascii()
    is_done = is_text if is_all_ascii else np.zeros(len(values), bool)
    numbers = np.where(is_float, values, np.nan).astype(float)
    is_whole = (numbers == np.floor(numbers)) & (numbers > 0) & (numbers < LONGEST_WHOLE)
    text[positions[is_whole]] = list(map(str, numbers[is_whole].astype(np.int64).tolist()))
    is_left = ~(is_done | is_whole)
    text[positions[is_left]] = list(map(_text, values[is_left]))
    return pd.Series(text, dtype="str").str.strip().array, typed


def _drop_strays(content: Content) -> None:
    strays = {cell: _text(value).strip() for cell, value in sorted(take_strays(content).items())}
    content.uncalculated -= strays.keys()
    named = [f"{quoted(text)} in {xl_rowcol_to_cell(*at)}" for at, text in strays.items() if text]
    for stray in named[:MOST_STRAYS_NAMED]:
        content.warnings.append(f"{stray} stands alone, far from the table, and is skipped.")
    more = len(named) - MOST_STRAYS_NAMED
    if more > 0:
        content.warnings.append(f"so are {more:,} more such cells.")


def _refuse_scattered(content: Content, rows: int, filled: int) -> None:
    columns = len(content.columns)
    if rows * columns > max(LARGE_GRID, MOST_GRID_PER_CELL * filled):
        raise TooLargeError(
            f"the sheet {quoted(content.name)} has {filled:,} cells, scattered over {rows:,} rows "
            f"and {columns:,} columns. Delete those beyond the table, or give its lanes as a list."
        )


def _fill_merged(content: Content, rows: Ints) -> None:
    """A cell that is merged downwards gives its value to each of its rows that has anything."""
    for area in content.merged:
        first = area.top, area.left
        value = content.get(first)
        if area.top == area.bottom or value == "":
            continue
        for cell in content.cells_in(area._replace(right=area.left), rows):
            content.put(cell, value)
            if first in content.uncalculated:
                content.uncalculated.add(cell)
        address = xl_rowcol_to_cell(*first)
        content.warnings.append(f"the merged cell {address} counts in full for each of its rows.")


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return composed(str(value))
