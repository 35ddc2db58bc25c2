"""Cells as text, each of which remembers where the user sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Bools, Ints

GROUPED = r"[+-]?[1-9]\d{0,2}\.\d{3}"  # 1.250: one and a quarter, or over a thousand


@dataclass(frozen=True, eq=False)
class Grid:
    """A file or sheet before its table is known.

    `cells` has trimmed text and no blank row. Its index is the spreadsheet row, from 1, and its
    columns count from 0. `name` is what the user called it. `widths` is the number of cells
    typed in each row of a text file. `doubtful` gives, by column, the rows whose cell has a
    point that may be a thousands separator.
    """

    source: str
    name: str
    cells: pd.DataFrame
    widths: Ints | None = None
    doubtful: Mapping[int, Sequence[int]] = field(default_factory=dict)
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def header(self) -> list[str]:
        return self.cells.iloc[0].tolist() if len(self.cells) else []


@dataclass(frozen=True, eq=False)
class TextTable:
    """A recognised table. `columns` maps our names, and `extra` the user's own, to the grid's."""

    name: str
    grid: Grid
    columns: Mapping[str, int]
    extra: Mapping[str, int]

    def __len__(self) -> int:
        return len(self.grid.cells) - 1

    def text(self, column: str) -> pd.Series:
        """The cells of one of our columns: all blank if the table lacks it."""
        if column not in self.columns:
            return pd.Series("", self.grid.cells.index[1:], dtype="str")
        return self.grid.cells[self.columns[column]].iloc[1:]

    def has_values(self, *columns: str) -> bool:
        return any(is_filled(self.text(column)).any() for column in columns)

    def carried(self) -> dict[str, list[str]]:
        return {name: self.grid.cells[at].iloc[1:].tolist() for name, at in self.extra.items()}

    def where(self, position: int | None = None, column: str = "") -> str:
        """A place as the user sees it. `position` counts the rows under the header from 0."""
        place = [self.grid.source]
        if position is not None:
            place.append(f"row {self.grid.cells.index[position + 1]}")
        if column:
            heading = self.grid.header[self.columns[column]] if column in self.columns else column
            place.append(f'column "{heading}"')
        return ", ".join(place)


def is_filled(cells: pd.Series) -> Bools:
    return np.asarray(cells != "", bool)


def trimmed(columns: Sequence[pd.Series], first_row: int = 1) -> pd.DataFrame:
    """Text columns of equal length as the cells of a `Grid`."""
    cells = pd.DataFrame({at: column.str.strip().array for at, column in enumerate(columns)})
    cells.index += first_row
    return cells[(cells != "").any(axis=1)]
