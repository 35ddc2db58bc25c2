"""A grid with its headings found, and all that has been settled about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from tuflp_core.io.feedback.survey import Option
from tuflp_core.io.files.grid import Grid, is_filled
from tuflp_core.io.language.vocabulary import Name, meaning
from tuflp_core.io.mapping import Change, FileChoices

AMOUNT = r"\W{0,3}(?:[A-Za-z]{1,2}\$|[A-Z]{3} )?[\s-]?\d[\d.,\s'’]*(?:[eE][+-]?\d+)?\D{0,6}"
INDEX_HEADING = r"|unnamed: ?\d+|index|idx|row|fila|linha|#"
NO_UNIT = ("-", "–", "—")
MOST_TITLE_ROWS = 40
SAMPLE_ROWS = 200


@dataclass(eq=False, kw_only=True)
class Sheet:
    """Columns go by their position in the grid. Recognition fills in the fields after `titles`.

    `written` has the headings as typed, and `body` the rows under them. `roles` gives the column
    that plays each role, `rivals` those that could have played one, and `units` those of each role.
    A sheet that `is_broken` has been reported, and gives no rows.
    """

    number: int
    grid: Grid
    choices: FileChoices
    header_row: int
    written: dict[int, str]
    body: pd.DataFrame
    titles: Sequence[str]
    tables: tuple[str, ...] = ()
    reason: str = ""
    layout: str = "list"
    values: str = ""
    decimal: str = ""
    roles: dict[str, int] = field(default_factory=dict)
    rivals: set[int] = field(default_factory=set)
    units: dict[str, dict[str, str]] = field(default_factory=dict)
    is_broken: bool = False

    @property
    def kind(self) -> str:
        return self.tables[0] if self.tables else ""

    @property
    def is_matrix(self) -> bool:
        return self.layout != "list"

    @cached_property
    def headings(self) -> dict[int, str]:
        """As written, but never blank or repeated."""
        headings: dict[str, int] = {}
        for at, text in self.written.items():
            text = " ".join(text.split()) or f"column {xl_col_to_name(at)}"
            while text in headings:
                text += f" ({xl_col_to_name(at)})"
            headings[text] = at
        return {at: text for text, at in headings.items()}

    @cached_property
    def names(self) -> dict[int, Name]:
        return {at: meaning(text) for at, text in self.written.items()}

    @cached_property
    def label_column(self) -> int:
        """The first column that does more than count the rows: in a matrix, that of the ids."""
        first, *others = self.written
        if len(others) > 1 and self.is_index(first):
            second = others[0]
            if not self.written[second] or self.names[second].is_known:
                return second
            return first if self.has_amounts(second) else second
        return first

    @cached_property
    def captions(self) -> list[Name]:
        """What describes the whole sheet: a matrix's corner, the name, and the titles."""
        corner = [self.written[self.label_column]] * self.is_matrix
        return [meaning(text) for text in (*corner, self.grid.name, *self.titles)]

    def sample(self, at: int) -> list[str]:
        """The first cells of a column that are not blank."""
        cells = self.body[at]
        start = [cell for cell in cells.iloc[:SAMPLE_ROWS].tolist() if cell]
        return start or list(cells[is_filled(cells)].iloc[:SAMPLE_ROWS].tolist())

    def has_amounts(self, at: int) -> bool:
        cells = self.sample(at)
        return 2 * sum(map(is_amount, cells)) >= len(cells) > 0

    def is_index(self, at: int) -> bool:
        """Whether it is the first column, and only numbers the rows."""
        has_no_name = re.fullmatch(INDEX_HEADING, self.written[at], re.IGNORECASE)
        is_first = at == next(iter(self.written))
        return bool(is_first and has_no_name) and all(map(str.isdigit, self.sample(at)[:-1] or "0"))

    def where(self, row: int | None = None, at: int | None = None) -> str:
        place = [self.grid.source] + [f"row {row}"] * (row is not None)
        if at is not None:
            place.append(f'column "{self.headings[at]}"' if self.written[at] else self.headings[at])
        return ", ".join(place)

    def option(self, label: str, **choices: Any) -> Option:
        return Option(label, self.change(**choices))

    def change(self, **choices: Any) -> Change:
        """The change to a mapping that makes these `FileChoices` for this sheet."""
        return {"files": {self.grid.key: choices}}


def is_amount(cell: str) -> bool:
    return len(cell) < 60 and re.fullmatch(AMOUNT, cell) is not None


def frame(number: int, grid: Grid, choices: FileChoices) -> Sheet:
    """Part a grid into titles, headings and body. Columns with nothing in them are left out."""
    cells = grid.cells
    top = cells.iloc[:MOST_TITLE_ROWS].to_numpy(object).tolist()
    at = int(cells.index.searchsorted(choices.header_row)) if choices.header_row else _header(top)
    header = cells.iloc[at].tolist() if at < len(cells) else []
    body = cells.iloc[at + 1 :]
    below = ["" if cell in NO_UNIT else cell for cell in body.iloc[0].tolist()] if len(body) else []
    if any(below) and _is_row_of_units(below, header):
        header = [f"{a} ({b})" if b else a for a, b in zip(header, below, strict=True)]
        body = body.iloc[1:]
    return Sheet(
        number=number,
        grid=grid,
        choices=choices,
        header_row=int(cells.index[at]) if header else 0,
        written={
            column: text
            for column, text in zip(cells.columns.tolist(), header, strict=False)
            if text or is_filled(body[column]).any()
        },
        body=body,
        titles=[" ".join(filter(None, row)) for row in top[:at]],
    )


def _header(rows: Sequence[Sequence[str]]) -> int:
    """The row with the most known headings, or else the first that spans the table."""
    if not rows:
        return 0
    counts = [sum(map(bool, row)) for row in rows]
    known = [
        0 if any(map(str.isdigit, row[:3])) else sum(meaning(cell).is_known for cell in row[:30])
        for row in rows
    ]
    widest = max(counts)
    last = max(at for at, cell in enumerate(rows[counts.index(widest)]) if cell)
    wide = [at for at, row in enumerate(rows) if row[last] and counts[at] >= widest - 2]
    wordy = [at for at, row in enumerate(rows) if at <= wide[0] or not any(map(is_amount, row))]
    best = max(wordy, key=known.__getitem__)
    if known[best] > 1:
        return best
    named = [at for at in wordy if known[at] and counts[at] >= max(widest - 1, min(widest, 2))]
    return (named if widest < 3 and named else wide)[0]


def _is_row_of_units(row: Sequence[str], header: Sequence[str]) -> bool:
    first = next((at for at, text in enumerate(header) if text), 0)
    names = [meaning(cell) for cell in row[:100] if cell]
    is_units = all(name.units and not name.unknown for name in names)
    return not row[first] and is_units and not any(map(is_amount, row[:100]))
