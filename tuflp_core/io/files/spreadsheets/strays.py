"""Lone cells far from a sheet's table, such as a key pressed at the very end of the sheet."""

from collections.abc import Sequence

from tuflp_core.io.files.spreadsheets.content import Cell, Content

FAR_ROWS = 1000
FAR_COLUMNS = 20


def take_strays(content: Content) -> dict[Cell, object]:
    """Remove the stray cells, and return them.

    One is alone in its row and far below the table, or alone in its column and far to its right.
    So it cannot be a row with an id and a figure, nor a column with a heading and a figure.
    """
    strays: dict[Cell, object] = {}
    # Strays that share a row are alone in their columns, and the other way round.
    for find in (_far_right, _far_below, _far_right):
        for cell in find(content):
            strays[cell] = content.get(cell)
            content.remove(cell)
    return strays


def _far_right(content: Content) -> list[Cell]:
    columns = sorted(content.columns)
    counts = [len(content.columns[column]) for column in columns]
    far = _lone_tail(columns, counts, FAR_COLUMNS)
    return [(row, column) for column in far for row in content.columns[column]]


def _far_below(content: Content) -> list[Cell]:
    rows, counts = content.row_counts()
    far = set(_lone_tail(rows.tolist(), counts.tolist(), FAR_ROWS))
    if not far:
        return []
    return [(row, at) for at, column in content.columns.items() for row in far & column.keys()]


def _lone_tail(lines: Sequence[int], counts: Sequence[int], gap: int) -> Sequence[int]:
    """The last rows or columns, from a wide gap on, if each has only one cell."""
    start = len(lines)
    if max(counts, default=0) == 1:  # in a list of ids, every cell is alone in its row
        return []
    for at in range(len(lines) - 1, 0, -1):
        if counts[at] > 1:
            break
        if lines[at] - lines[at - 1] > gap:
            start = at
    return lines[start:]
