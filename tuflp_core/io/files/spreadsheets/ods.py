"""An OpenDocument workbook.

calamine would write out every repeat of a blank row, and read an error or a formula with no result
as blank. So we read the format ourselves. calamine is faster, and has the first try at a large
workbook with no formulas or merged cells, in as much memory as its size warrants.
"""

import contextlib
import io
import re
import zipfile
from xml.etree.ElementTree import Element, iterparse

from tuflp_core.io.files.archives import unpacked
from tuflp_core.io.files.spreadsheets.apart import read_apart
from tuflp_core.io.files.spreadsheets.content import Area, Content, TooLargeError
from tuflp_core.io.files.spreadsheets.formulas import Formula, mark_uncalculated

INDEX = "content.xml"
OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
ROW = f"{TABLE}table-row"
CELLS = (f"{TABLE}table-cell", f"{TABLE}covered-table-cell")  # the second lies under a merged one
COLUMN_REPEATS = f"{TABLE}number-columns-repeated"
ROW_SPAN = f"{TABLE}number-rows-spanned"
FORMULA = f"{TABLE}formula"
PARAGRAPH = f"{TEXT}p"
VALUE = f"{OFFICE}value"
VALUE_TYPE = f"{OFFICE}value-type"
EXTENDED_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
SPREADSHEET_PROGRAM = re.compile(rb"generator>[^<]*(?:office|gnumeric|calligra)", re.IGNORECASE)
MOST_REPEATED_CELLS = 2_000_000  # in all the sheets together
MOST_SPACES = 1000
LARGE_XML = 1_000_000  # bytes
LOST_ON_CALAMINE = (b"formula=", b"rows-spanned=")
BASE_MEMORY = 150_000_000
MEMORY_PER_XML_BYTE = 4


def read_ods(data: bytes) -> list[Content]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = unpacked(archive, INDEX)
        about = unpacked(archive, "meta.xml") if "meta.xml" in archive.namelist() else b""
    if len(xml) > LARGE_XML and not any(mark in xml for mark in LOST_ON_CALAMINE):
        with contextlib.suppress(TooLargeError):
            return read_apart(data, BASE_MEMORY + MEMORY_PER_XML_BYTE * len(xml))
    return _parsed(xml, is_from_script=not SPREADSHEET_PROGRAM.search(about))


def _parsed(xml: bytes, is_from_script: bool) -> list[Content]:
    contents = []
    hiding_styles = set()
    sheet = _Sheet(MOST_REPEATED_CELLS)
    # An element comes when it ends, so a sheet comes after all its rows.
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == ROW:
            sheet.add_row(element)
            element.clear()
        elif element.tag == f"{STYLE}style":
            if any(each.get(f"{TABLE}display") == "false" for each in element):
                hiding_styles.add(element.get(f"{STYLE}name"))
        elif element.tag == f"{TABLE}table":
            content = sheet.content
            content.name = element.get(f"{TABLE}name", "")
            content.is_hidden = element.get(f"{TABLE}style-name") in hiding_styles
            mark_uncalculated(content, sheet.formulas, sheet.arrays, is_from_script)
            contents.append(content)
            sheet = _Sheet(sheet.repeats_left)
    if not contents:
        raise ValueError("it has no sheets")
    return contents


class _Sheet:
    """A sheet while its rows come in. A few bytes can repeat a value over all of it."""

    def __init__(self, repeats_left: int) -> None:
        self.content = Content("")
        self.formulas: list[Formula] = []
        self.arrays: list[Area] = []
        self.repeats_left = repeats_left
        self._row = 0

    def add_row(self, row: Element) -> None:
        height = _count(row.get(f"{TABLE}number-rows-repeated"))
        column = 0
        for cell in row:
            if cell.tag in CELLS:
                width = _count(cell.get(COLUMN_REPEATS))
                self._add_cell(cell, column, height, width)
                column += width
        self._row += height

    def _add_cell(self, cell: Element, left: int, height: int, width: int) -> None:
        top = self._row
        value = _value(cell)
        formula = cell.get(FORMULA)
        if value in (None, "") and formula is None:
            return
        if height == width == 1:
            places = [(top, left)]
        else:
            self._count_repeats(height * width - 1)
            places = [(top + down, left + on) for down in range(height) for on in range(width)]
        if value not in (None, ""):
            for place in places:
                self.content.put(place, value)
        if span := cell.get(ROW_SPAN):
            self.content.merged.append(Area(top, left, top + _count(span) - 1, left))
        if formula is None:
            return
        is_zero = value == 0 and value is not False  # in Python, False equals 0
        if value is None or is_zero:
            text = re.sub(r"^\w+:|\[\.|\]", "", formula)  # of:=[.B2]*2 is =B2*2
            self.formulas += [Formula(place, text, value is not None) for place in places]
        if rows := cell.get(f"{TABLE}number-matrix-rows-spanned"):
            columns = _count(cell.get(f"{TABLE}number-matrix-columns-spanned"))
            self.arrays.append(Area(top, left, top + _count(rows) - 1, left + columns - 1))

    def _count_repeats(self, repeats: int) -> None:
        self.repeats_left -= repeats
        if self.repeats_left < 0:
            raise TooLargeError(
                f"from row {self._row + 1:,} on, a sheet repeats a value over millions of cells. "
                "Delete the rows and columns beyond the table."
            )


def _count(text: str | None) -> int:
    return 1 if text is None else max(int(text), 1)


def _value(cell: Element) -> object:
    """None where the cell has no value of any kind."""
    is_text = cell.get(VALUE_TYPE) == "string" or cell.get(EXTENDED_TYPE) == "error"
    if not is_text and (number := cell.get(VALUE)):
        return float(number)
    if (truth := cell.get(f"{OFFICE}boolean-value")) is not None:
        return truth.lower() == "true"
    if (moment := cell.get(f"{OFFICE}date-value")) is not None:
        return moment.replace("T", " ")
    if text := cell.get(f"{OFFICE}string-value"):
        return text
    paragraphs = [_text(each) for each in cell if each.tag == PARAGRAPH]  # a comment is not one
    return "\n".join(paragraphs) if paragraphs else text


def _text(element: Element) -> str:
    if element.tag == f"{TEXT}s":  # a run of spaces
        return " " * min(_count(element.get(f"{TEXT}c")), MOST_SPACES)
    parts = [element.text or ""]
    for child in element:
        parts += [_text(child), child.tail or ""]
    return "".join(parts)
