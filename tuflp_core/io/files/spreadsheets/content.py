"""What a sheet holds, whatever the format. Rows and columns count from 0."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Ints

Cell = tuple[int, int]
"""A row and a column."""


class Area(NamedTuple):
    """A block of cells, with its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int


class TooLargeError(ValueError):
    """A workbook is sound, but would take too much memory. The text says why, and what to do."""


@dataclass(eq=False)
class Content:
    """`columns` has the value in each row of each column. A blank cell takes no room.

    An error, such as #REF!, is a text. `uncalculated` are the cells of formulas with no real value.
    """

    name: str
    is_hidden: bool = False
    columns: dict[int, dict[int, object]] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    uncalculated: set[Cell] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)

    def get(self, cell: Cell) -> object:
        row, column = cell
        return self.columns.get(column, {}).get(row, "")

    def put(self, cell: Cell, value: object) -> None:
        row, column = cell
        self.columns.setdefault(column, {})[row] = value

    def remove(self, cell: Cell) -> None:
        row, column = cell
        del self.columns[column][row]
        if not self.columns[column]:
            del self.columns[column]

    def row_counts(self) -> tuple[Ints, Ints]:
        """The rows that have anything in them, in order, and how many cells each has."""
        rows = [np.fromiter(column, np.int64, len(column)) for column in self.columns.values()]
        return np.unique(np.concatenate([np.empty(0, np.int64), *rows]), return_counts=True)

    def cells_in(self, area: Area, rows: Ints) -> Iterator[Cell]:
        """The cells of `area` that lie in a used column and in one of `rows`, which are sorted."""
        first, last = np.searchsorted(rows, [area.top, area.bottom + 1])
        for column in range(area.left, area.right + 1):
            if column in self.columns:
                yield from ((row, column) for row in rows[first:last].tolist())
