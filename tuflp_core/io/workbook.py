"""From a workbook to a grid for each sheet."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from tuflp_core.io.archives import unpacked
from tuflp_core.io.decode import composed
from tuflp_core.io.grid import Grid, trimmed
from tuflp_core.io.inputs import Upload
from tuflp_core.io.report import input_error

XLSX_INDEX = "xl/workbook.xml"
UNSAVED_FORMULA = "(a formula with no saved value)"

Cell = tuple[int, int]


def read_workbook(upload: Upload) -> list[Grid]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(upload.data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        hidden = {
            each.name for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible
        }
        faults = _faulty_cells(upload.data)
        sheets = [book.get_sheet_by_name(name) for name in names]
        grids = [_grid(upload.name, sheet, sheet.name in hidden, faults) for sheet in sheets]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # on a damaged file calamine can panic, which is no Exception
        text = f"the workbook cannot be opened ({error}). Save it again, with no password."
        if sizes := re.search(
            r"Cell limit exceeded \((\d+) cells requested, max (\d+)", str(error)
        ):
            text = f"a sheet spans {int(sizes[1]):,} cells, and the limit is {int(sizes[2]):,}."
            text += " Delete the rows and columns beyond the table."
        raise input_error(upload.name, text) from None
    return [grid for grid in grids if len(grid.cells)]


def sheet_names(path: Path) -> list[str]:
    """Empty where the file is no workbook."""
    try:
        with CalamineWorkbook.from_path(path) as book:
            return book.sheet_names
    except CalamineError:
        return []


def _grid(
    file: str, sheet: CalamineSheet, is_hidden: bool, faults: dict[str, dict[Cell, str]] | None
) -> Grid:
    rows = sheet.to_python(skip_empty_area=False) if sheet.start else []
    columns = [list(column) for column in zip(*rows, strict=True)]
    warnings = ["the sheet is hidden, but is read."] * is_hidden
    if faults is None:
        warnings.append("in this format a cell such as #N/A reads as blank. Prefer .xlsx.")
    for (row, at), fault in (faults or {}).get(sheet.name, {}).items():
        if row < len(rows) and at < len(columns):
            columns[at][row] = fault
    for (top, at), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < bottom and top < len(rows) and at < len(columns) and columns[at][top] != "":
            for row in range(top + 1, min(bottom + 1, len(rows))):
                columns[at][row] = columns[at][top]
            cell = xl_rowcol_to_cell(top, at)
            warnings.append(f"the merged cell {cell} counts in full for each of its rows.")
    cells = trimmed([pd.Series(list(map(_text, column)), dtype="str") for column in columns])
    typed = np.array([[type(cell) in (int, float) for cell in column] for column in columns], bool)
    return Grid(
        key=f"{file}/{sheet.name}",
        source=f'{file}, sheet "{sheet.name}"',
        name=sheet.name,
        cells=cells,
        typed=typed.T,
        warnings=warnings,
    )


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return composed(str(value))


def _faulty_cells(data: bytes) -> dict[str, dict[Cell, str]] | None:
    """By sheet, the cells that calamine would read as blank though they are not.

    A blank cost is 0 and a blank capacity unlimited, so #REF! must not pass for one.
    None for a format other than .xlsx.
    """
    if not data.startswith(b"PK"):
        return None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if XLSX_INDEX not in archive.namelist():
            return None
        links = ElementTree.fromstring(unpacked(archive, "xl/_rels/workbook.xml.rels"))
        targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
        faults = {}
        for sheet in ElementTree.fromstring(unpacked(archive, XLSX_INDEX)).iterfind(".//{*}sheet"):
            target = next(targets[link] for key, link in sheet.items() if key.endswith("}id"))
            xml = unpacked(archive, target[1:] if target.startswith("/") else f"xl/{target}")
            faults[sheet.attrib["name"]] = dict(_faults_in(xml))
        return faults


def _faults_in(xml: bytes) -> Iterator[tuple[Cell, str]]:
    if not re.search(rb"""t=["']e["']|[<:]f[ />]""", xml):
        return
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "row":
            element.clear()
        elif tag == "c" and "r" in element.attrib:
            kind, value = element.get("t"), element.findtext("{*}v")
            is_unsaved = not value and kind != "str" and element.find("{*}f") is not None
            if kind == "e" or is_unsaved:
                yield xl_cell_to_rowcol(element.attrib["r"]), value or UNSAVED_FORMULA
