"""One pass over the XML of an .xlsx sheet, for what calamine does not tell."""

import re
from functools import lru_cache
from xml.parsers import expat

from tuflp_core.io.files.spreadsheets.content import Area, Cell
from tuflp_core.io.files.spreadsheets.formulas import Formula

PACKED_WIDTH = 256
SMALL_AREA = 100_000  # cells, which calamine lays out in about 3 MB
MOST_AREA_PER_CELL = 4
DIGITS = "0123456789"
COLUMN_REFERENCE = re.compile(rb""" r=["']([A-Za-z]+)""")
UNUSUAL_CELL = re.compile(rb"<c[^ a-zA-Z]")


def is_compact(xml: bytes) -> bool:
    """Whether the rectangle from A1 to the last cell is surely small, or mostly cells.

    It goes by the cells' own addresses, as the dimension that a sheet states is often wrong.
    """
    letters = COLUMN_REFERENCE.findall(xml)
    if len(letters) != xml.count(b"<c ") or UNUSUAL_CELL.search(xml) or b":sheetData" in xml:
        return False  # the addresses may be left out, or be written in a way that we did not see
    width = 1 + max((_column(each.decode()) for each in set(letters)), default=0)
    most_rows = max(SMALL_AREA, MOST_AREA_PER_CELL * len(letters)) // width
    # A row number with fewer digits cannot be too large, and most have fewer.
    long_rows = re.findall(rb""" r=["'][A-Za-z]+(\d{%d,})""" % len(str(most_rows)), xml)
    return max(map(int, long_rows), default=0) <= most_rows


class Scan:
    """A sheet's `errors`, its `formulas` with no result or with 0, and its formulas' `arrays`.

    If it `is_packing`, `places` has the address of each cell in `packed()`, row by row.
    """

    def __init__(self, xml: bytes, is_packing: bool) -> None:
        self.is_packing = is_packing
        self.errors: dict[Cell, str] = {}
        self.formulas: list[Formula] = []
        self.arrays: list[Area] = []
        self.places: list[Cell] = []

        self._xml = xml
        self._packed = bytearray()
        self._prefix = ""  # of the tags, as in <x:row>
        self._first_row_at = self._data_end_at = 0  # in bytes, as is `_inside_at`
        self._row = self._column = -1
        # The cell that is open: its attributes, where its inside starts, and its "f" and "v".
        self._attributes: dict[str, str] | None = None
        self._inside_at = 0
        self._texts: dict[str, str] = {}
        self._text = ""

        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._add_text
        self._parser.Parse(xml, True)
        del self._parser  # it holds our methods, a cycle that would keep the XML in memory

    def packed(self) -> bytes:
        """The sheet with its filled cells side by side from A1 on, and all else as it was."""
        if not self._first_row_at:
            return self._xml
        closing = f"</{self._prefix}row>".encode() if self.places else b""
        head, tail = self._xml[: self._first_row_at], self._xml[self._data_end_at :]
        return b"".join([head, self._packed, closing, tail])

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = _local(tag)
        if self._attributes is not None:  # inside a cell
            self._inside_at = self._inside_at or self._parser.CurrentByteIndex
            self._text = ""
            if name == "f" and attributes.get("t") == "array" and "ref" in attributes:
                corners = attributes["ref"].replace("$", "").split(":")
                self.arrays.append(Area(*_cell(corners[0]), *_cell(corners[-1])))
        elif self._data_end_at:
            return
        elif name == "c":
            if "r" in attributes:
                self._row, self._column = _cell(attributes["r"])
            else:
                self._column += 1
            self._attributes = attributes
            self._inside_at = 0
            self._texts = {}
        elif name == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1
            if not self._first_row_at:
                self._first_row_at = self._parser.CurrentByteIndex
                self._prefix = tag.removesuffix("row")

    def _add_text(self, text: str) -> None:
        if self._attributes is not None:
            self._text += text

    def _end(self, tag: str) -> None:
        name = _local(tag)
        if self._attributes is None:
            if name == "sheetData":
                self._data_end_at = self._parser.CurrentByteIndex
        elif name != "c":
            self._texts[name] = self._text
        else:
            if self._inside_at:  # otherwise it is blank, and only has a style
                self._note(self._attributes.get("t", "n"))
                if self.is_packing:
                    self._pack(self._attributes)
            self._attributes = None

    def _note(self, kind: str) -> None:
        """`kind` is the cell's type: "e" for an error, "n" a number, "str" a formula's text."""
        cell = self._row, self._column
        value = self._texts.get("v")
        if kind == "e":
            self.errors[cell] = value or "#N/A"
        elif "f" in self._texts and "is" not in self._texts:  # "is" holds a text in the cell
            # An empty text is a result, as of =IF(A2>0, A2, "").
            if value is None or (not value and kind != "str"):
                self.formulas.append(Formula(cell, self._texts["f"], has_result=False))
            elif kind == "n" and not value.strip("-0. "):
                self.formulas.append(Formula(cell, self._texts["f"], has_result=True))

    def _pack(self, attributes: dict[str, str]) -> None:
        """A cell with no address follows the one before. Its style says whether it is a date."""
        prefix = self._prefix
        opening = ""
        if len(self.places) % PACKED_WIDTH == 0:
            opening = f"</{prefix}row><{prefix}row>" if self.places else f"<{prefix}row>"
        type_and_style = [key for key in ("t", "s") if attributes.get(key, "").isalnum()]
        kept = [f' {key}="{attributes[key]}"' for key in type_and_style]
        self._packed += f"{opening}<{prefix}c{''.join(kept)}>".encode()
        self._packed += self._xml[self._inside_at : self._parser.CurrentByteIndex]
        self._packed += f"</{prefix}c>".encode()
        self.places.append((self._row, self._column))


def _local(tag: str) -> str:
    """Without its prefix."""
    return tag.rpartition(":")[2] if ":" in tag else tag


def _cell(address: str) -> Cell:
    """Several times faster than XlsxWriter's function, and this is called for every cell."""
    letters = address.rstrip(DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
