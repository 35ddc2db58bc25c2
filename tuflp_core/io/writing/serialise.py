"""From DataFrames to the bytes of a CSV file, a zip or a workbook."""

import csv
import io
import math
import zipfile
from collections.abc import Mapping, Sequence
from numbers import Real

import numpy as np
import pandas as pd
import pyarrow as pa
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from tuflp_core.io.feedback.report import input_error

# Also behind quotes, as the reader takes one quote off any text that looks guarded.
FORMULA = r"^\s*'*[=+\-@]"
# The endings of headings whose numbers show as percentages.
SHARE_HEADINGS = ("utilisation", "share")
MOST_SHEET_ROWS = 1_048_576
MOST_CELL_CHARACTERS = 32_767
# Column widths are in characters, and go by the first cells.
CELLS_MEASURED = 199
NARROWEST = 10
WIDEST = 40
ROOM_FOR_FILTER = 4
MARGIN = 2


def csv_bytes(frame: pd.DataFrame, decimal_comma: bool = False) -> bytes:
    """A frame as a CSV file, without its index, in UTF-8 with the mark that Excel needs.

    Numbers keep all their digits. Text that would run as a formula gets a leading '.
    `decimal_comma` gives semicolons and 1234,5, as Excel expects in much of Europe and America.
    """
    stream = io.StringIO(newline="")
    writer = csv.writer(stream, delimiter=";" if decimal_comma else ",")
    writer.writerow(_guarded(pd.Series(frame.columns, dtype=object)))
    columns = [_guarded(column, decimal_comma) for _, column in frame.items()]
    writer.writerows(zip(*columns, strict=True))
    return stream.getvalue().encode("utf-8-sig")


def zip_bytes(tables: Mapping[str, pd.DataFrame], decimal_comma: bool = False) -> bytes:
    """A zip with NAME.csv for each of the `tables`, as `csv_bytes` writes it."""
    return zipped({f"{name}.csv": csv_bytes(rows, decimal_comma) for name, rows in tables.items()})


def zipped(files: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)  # with no date: equal files, equal bytes
            member.external_attr = 0o644 << 16  # its permissions on Unix
            archive.writestr(member, data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return stream.getvalue()


def workbook_bytes(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """An .xlsx workbook with a sheet for each of the `tables`, under its name.

    Text is never a formula or a link. Raises `InputError` for a table with more rows than a sheet
    holds, or a text that is longer than a cell holds.
    """
    for name, frame in tables.items():
        if len(frame) >= MOST_SHEET_ROWS:
            text = f"{len(frame):,} rows do not fit a sheet, which holds {MOST_SHEET_ROWS - 1:,}."
            raise input_error(name, f"{text} Save as a zip or a folder of CSV files.")
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bg_color": "#e4edf5", "bottom": 1})
        for name, frame in tables.items():
            sheet = book.add_worksheet(name)
            sheet.set_row(0, None, bold)
            sheet.freeze_panes(1, 0)
            if len(frame):
                sheet.autofilter(0, 0, len(frame), len(frame.columns) - 1)
            for at, (heading, column) in enumerate(frame.items()):
                shown = _number_format(str(heading), column)
                cells = column.tolist()
                width = _width(str(heading), cells[:CELLS_MEASURED], are_numbers=bool(shown))
                sheet.set_column(at, at, width, book.add_format({"num_format": shown}))
                for row, cell in enumerate([str(heading), *cells]):
                    _write_cell(sheet, row, at, cell)
    return stream.getvalue()


def _width(heading: str, cells: Sequence[object], are_numbers: bool) -> int:
    texts = [f"{cell:,.2f}" if are_numbers else cell_text(cell) for cell in cells]
    longest = max(map(len, texts), default=0)
    return min(max(len(heading) + ROOM_FOR_FILTER, longest + MARGIN, NARROWEST), WIDEST)


def decimals_for(column: pd.Series) -> int | None:
    """As many as the column's numbers need to be told apart. None if they are too small for any."""
    values = np.abs(column.to_numpy(float))
    values = values[np.isfinite(values) & (values > 0)]
    if np.allclose(values, np.round(values), rtol=1e-12, atol=0):
        return 0
    if values.min() >= 0.1 or np.median(values) >= 10:
        return 2
    return 4 if values.min() >= 0.001 else None


def _number_format(heading: str, column: pd.Series) -> str:
    """In Excel's notation. Blank leaves it to Excel."""
    if column.dtype.kind not in "fi" or heading in ("lat", "lon"):
        return ""
    if heading.endswith(SHARE_HEADINGS):
        return "0.0%"
    places = decimals_for(column)
    if places is None:
        return ""
    return f"#,##0.{'0' * places}" if places else "#,##0"


def cell_text(value: object) -> str:
    """Blank for a missing value. A whole number has no ".0", as it may be an id."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


def as_text(column: pd.Series) -> pd.Series:
    """Blank for a missing value, and the shortest text that gives a number back exactly."""
    if column.dtype == np.float64:
        text = pa.array(column, from_pandas=True).cast(pa.string())
        return pd.Series(text, dtype="str").fillna("")
    if isinstance(column.dtype, pd.StringDtype):
        return column.astype("str").fillna("")
    return pd.Series([cell_text(value) for value in column.tolist()], dtype="str")


def _guarded(column: pd.Series, decimal_comma: bool = False) -> list[str]:
    """The cells as a CSV file has them. A negative number is no formula."""
    text = as_text(column)
    is_number = np.full(len(column), pd.api.types.is_numeric_dtype(column))
    if column.dtype == object:
        is_number = np.array([isinstance(cell, Real) for cell in column.tolist()], bool)
    if decimal_comma:  # 1,2340: with three decimals it could be read as thousands
        padded = text.str.replace(r"^(-?[1-9]\d{0,2}\.\d{3})$", r"\g<1>0", regex=True)
        text = text.mask(is_number, padded.str.replace(".", ","))
    cells = list(text.tolist())
    for position in np.flatnonzero(text.str.contains(FORMULA) & ~is_number):
        cells[position] = "'" + cells[position].lstrip()
    return cells


class _Exact(float):
    """xlsxwriter prints 16 digits, one fewer than a float can need."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def _write_cell(sheet: Worksheet, row: int, at: int, value: object) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, at, value)
    elif isinstance(value, Real) and math.isfinite(value):
        sheet.write_number(row, at, _Exact(value))
    elif len(text := cell_text(value)) > MOST_CELL_CHARACTERS:
        where = f"{sheet.name}, row {row + 1}"
        raise input_error(where, "a text is too long for a cell. Save as a zip of CSV files.")
    elif text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter would take it for XML
        sheet.write_rich_string(row, at, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, at, text)
