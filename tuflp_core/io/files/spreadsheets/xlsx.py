"""An .xlsx or .xlsm workbook.

calamine reads the values. It lays a sheet out as a full rectangle, at 32 bytes a cell, and ends the
process if it cannot have that memory. So a sheet that is mostly blank is packed before calamine
sees it. It also reads an error, or a formula with no result, as blank: the XML tells those apart.
"""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tuflp_core.io.files.archives import unpacked
from tuflp_core.io.files.spreadsheets.content import Area, Cell, Content
from tuflp_core.io.files.spreadsheets.formulas import mark_uncalculated
from tuflp_core.io.files.spreadsheets.xlsx_scan import PACKED_WIDTH, Scan, is_compact

INDEX = "xl/workbook.xml"
# Two patterns, as one that starts with fixed text is found many times faster.
ERROR_CELL = re.compile(rb"""t=["']e["']""")
FORMULA_TAG = re.compile(rb"f(?<=[<:]f)[\s/>]")
XLSXWRITER_CALC_ID = "124519"

Rows = Sequence[Sequence[object]]


def read_xlsx(data: bytes) -> list[Content]:
    scans = {}  # by name, of the sheets that need one
    packed = {}  # by path, the XML that calamine gets in place of a sheet's own
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        index = ElementTree.fromstring(unpacked(archive, INDEX))
        for name, path in _sheet_paths(archive, index).items():
            xml = unpacked(archive, path)
            needs_packing = not is_compact(xml)
            if needs_packing or ERROR_CELL.search(xml) or FORMULA_TAG.search(xml):
                scans[name] = Scan(xml, needs_packing)
            if needs_packing:
                packed[path] = scans[name].packed()
        if packed:
            data = _with_members(archive, packed)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    contents = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        content = Content(about.name, about.visible != SheetVisibleEnum.Visible)
        scan = scans.get(about.name)
        _fill(content, book.get_sheet_by_name(about.name), scan)
        if scan:
            mark_uncalculated(content, scan.formulas, scan.arrays, _is_from_script(index))
        contents.append(content)
    return contents


def _sheet_paths(archive: zipfile.ZipFile, index: ElementTree.Element) -> dict[str, str]:
    """Where in the zip each sheet lies, by its name."""
    links = ElementTree.fromstring(unpacked(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    paths = {}
    for sheet in index.iterfind(".//{*}sheet"):
        target = next(targets[link] for key, link in sheet.items() if key.endswith("}id"))
        paths[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return paths


def _is_from_script(index: ElementTree.Element) -> bool:
    """A script asks for every formula to be calculated on opening. Excel drops that on saving.

    XlsxWriter leaves the request out in its manual mode, and says that it did not calculate.
    """
    found = index.find("{*}calcPr")
    settings = {} if found is None else found.attrib
    if settings.get("calcOnSave") == "0" and settings.get("calcId") == XLSXWRITER_CALC_ID:
        return True
    return settings.get("fullCalcOnLoad") in ("1", "true")


def _with_members(archive: zipfile.ZipFile, changed: Mapping[str, bytes]) -> bytes:
    """A copy of the zip, in which some files are changed."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for path in dict.fromkeys(archive.namelist()):
            copy.writestr(path, changed[path] if path in changed else unpacked(archive, path))
    return stream.getvalue()


def _fill(content: Content, sheet: CalamineSheet, scan: Scan | None) -> None:
    rows = sheet.to_python(skip_empty_area=False) if sheet.start else []
    if scan and scan.is_packing:
        _unpack(content, rows, scan.places)
    else:
        content.columns = _columns(rows)
    if scan:
        for cell, error in scan.errors.items():
            content.put(cell, error)
    content.merged = [Area(*first, *last) for first, last in sheet.merged_cell_ranges or ()]


def _unpack(content: Content, rows: Rows, places: Sequence[Cell]) -> None:
    """Put each value of a packed sheet back in its own place."""
    for number, row in enumerate(rows):
        places_in_row = places[number * PACKED_WIDTH : (number + 1) * PACKED_WIDTH]
        for cell, value in zip(places_in_row, row, strict=False):
            if value != "":
                content.put(cell, value)


def _columns(rows: Rows) -> dict[int, dict[int, object]]:
    columns = {}
    numbers = list(range(len(rows)))  # so that all columns share one object for each number
    for at, values in enumerate(zip(*rows, strict=True)):
        column: dict[int, object] = dict(zip(numbers, values, strict=True))
        if "" in values:
            column = {row: value for row, value in column.items() if value != ""}
        if column:
            columns[at] = column
    return columns
