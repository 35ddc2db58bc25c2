"""The process of `apart.py`: a workbook on stdin, and a pickle of (fault, sheets) on stdout.

Its argument is the most memory to use. It imports nothing of ours, so that it starts quickly.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def main() -> None:
    data = sys.stdin.buffer.read()
    _cap_memory(int(sys.argv[1]))
    try:
        answer = "", _sheets(data)
    except BaseException as error:  # on a damaged file calamine can panic, which is no Exception
        answer = str(error) or type(error).__name__, []
    pickle.dump(answer, sys.stdout.buffer)


def _cap_memory(size: int) -> None:
    """Windows has no such cap, and one that is already lower stays."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _sheets(data: bytes) -> list[Any]:
    """For each: its name, whether it is hidden, its columns, and its merged ranges."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            is_hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, is_hidden, _columns(sheet), sheet.merged_cell_ranges or []))
            del sheet  # before the next is laid out
    return sheets


def _columns(sheet: CalamineSheet) -> dict[int, dict[int, object]]:
    if sheet.end is None:
        return {}
    _, last_column = sheet.end
    columns: dict[int, dict[int, object]] = {}
    for number, row in enumerate(sheet.iter_rows()):  # from row 0, but from the first used column
        if row.count("") < len(row):
            for at, value in enumerate(row, last_column + 1 - len(row)):
                if value != "":
                    columns.setdefault(at, {})[number] = value
    return columns


if __name__ == "__main__":
    main()
