"""Rows of roles, each of which remembers its sheet and row however the tables are joined."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.files.grid import is_filled
from tuflp_core.io.language.kinds import COORDINATES, LEGS, NUMBERS, TABLES
from tuflp_core.io.language.vocabulary import CELLS, folded
from tuflp_core.io.recognition.roles import NOT_USED
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.model.arrays import Bools, Floats

SHEET, ROW, COLUMN, ABSENT = "@sheet", "@row", "@column", "@absent"
CARRIED = "+"
SHOWN = ("city", "state", "country")  # roles whose columns are carried along as well
# Every table calls its own site "id", and every lane its ends "from" and "to".
COMMON = {leg: {start: "from", end: "to"} for leg, (start, end) in LEGS.items()} | {
    "demand": {"client": "id"},
    "supply": {"plant": "id"},
}


@dataclass(frozen=True, eq=False)
class Records:
    """`frame` has a column for each role, for each carried heading after a +, and for the place.

    A role that was joined in from another sheet has its own place, in "@sheet role" and so on.
    In a matrix, `COLUMN` is the cell's column, and `ABSENT` marks the cells that are no lane.
    """

    frame: pd.DataFrame
    sheet: Sheet
    sheets: Sequence[Sheet]

    def __len__(self) -> int:
        return len(self.frame)

    def __contains__(self, role: str) -> bool:
        return role in self.frame

    def __getitem__(self, kept: Any) -> "Records":
        return self.having(self.frame.iloc[kept])

    def having(self, frame: pd.DataFrame) -> "Records":
        return Records(frame.reset_index(drop=True), self.sheet, self.sheets)

    def assign(self, **columns: Any) -> "Records":
        return self.having(self.frame.assign(**columns))

    def drop(self, *roles: str) -> "Records":
        return self.having(self.frame.drop(columns=list(roles), errors="ignore"))

    def text(self, role: str) -> pd.Series:
        if role not in self:
            return pd.Series("", self.frame.index, dtype="str")
        return self.frame[role].fillna("")

    def numbers(self, role: str, blank: float = np.nan) -> Floats:
        values = self.frame[role].to_numpy(float) if role in self else np.full(len(self), np.nan)
        return np.where(np.isnan(values), blank, values)

    def is_given(self, role: str) -> Bools:
        if role in self and self.frame[role].dtype == float:
            return ~np.isnan(self.numbers(role))
        return is_filled(self.text(role))

    def has(self, *roles: str) -> bool:
        """Whether any of these has a value in any row."""
        return any(self.is_given(role).any() for role in roles if role in self)

    @property
    def is_present(self) -> Bools:
        return np.asarray(self.numbers(ABSENT, 0) == 0)

    @property
    def roles(self) -> list[str]:
        return [name for name in self.frame if name[0] not in "@+"]

    def carried(self) -> dict[str, list[str]]:
        return {name[1:]: self.text(name).tolist() for name in self.frame if name[0] == CARRIED}

    def sheet_of(self, position: int, role: str = "") -> Sheet:
        return self.sheets[self._place(SHEET, position, role)]

    def where(self, position: int | None = None, role: str = "") -> str:
        if position is None:
            return self.sheet.where(at=column_of(self.sheet, role))
        sheet, row = self.sheet_of(position, role), self._place(ROW, position, role)
        if not sheet.is_matrix:
            return sheet.where(row, column_of(sheet, role))
        at = self._place(COLUMN, position, role)
        if role not in ("from", "to"):
            return sheet.where(row, at)
        is_across = (role == "to") == (sheet.layout == "matrix")
        return sheet.where(*((sheet.header_row, at) if is_across else (row, sheet.label_column)))

    def _place(self, name: str, position: int, role: str) -> int:
        own = self.frame[f"{name} {role}"].iloc[position] if f"{name} {role}" in self else np.nan
        return int(self.frame[name].iloc[position] if np.isnan(own) else own)


def column_of(sheet: Sheet, role: str) -> int | None:
    own = {common: name for name, common in COMMON.get(sheet.kind, {}).items()}
    at = sheet.roles.get(own.get(role, role))
    return sheet.roles.get("coordinates") if at is None and role in COORDINATES else at


def stacked(parts: Sequence[Records]) -> Records:
    if len(parts) == 1:
        return parts[0]
    return parts[0].having(pd.concat([part.frame for part in parts]))


def records_of(sheet: Sheet, sheets: Sequence[Sheet]) -> Records:
    """All as text. A matrix gives a row for each cell, from its side to its top."""
    columns = _cells(sheet) if sheet.is_matrix else _columns(sheet)
    return Records(pd.DataFrame(columns).assign(**{SHEET: sheet.number}), sheet, sheets)


def carried_columns(sheet: Sheet) -> dict[int, str]:
    """Each under a heading that cannot be taken for a role when it is exported and read again."""
    used = {at for role, at in sheet.roles.items() if role not in SHOWN}
    used -= {at for role, at in sheet.roles.items() if role in SHOWN}
    ours = {*NUMBERS, *(name for table in TABLES.values() for name in table.all)}
    rivals = sheet.rivals - set(sheet.roles.values())
    return {
        at: heading + NOT_USED * (at in rivals or folded(heading) in ours)
        for at, heading in sheet.headings.items()
        if at not in used and not sheet.is_index(at)
    }


def _columns(sheet: Sheet) -> dict[str, Any]:
    common, body = COMMON.get(sheet.kind, {}), sheet.body
    columns = {common.get(role, role): body[at].array for role, at in sheet.roles.items()}
    columns |= {CARRIED + heading: body[at].array for at, heading in carried_columns(sheet).items()}
    return columns | {ROW: body.index.to_numpy()}


def _cells(sheet: Sheet) -> dict[str, Any]:
    body, across = sheet.body, [at for at in sheet.written if at > sheet.label_column]
    nothing = pd.Series([], dtype="str")
    cells = pd.concat([nothing, *(body[at] for at in across)], ignore_index=True)
    is_absent = np.asarray(cells.str.lower().isin(("", *CELLS["no_lane"])), bool)
    top = pd.array([sheet.written[at] for at in across], dtype="str")
    rows, columns = np.tile(np.arange(len(body)), len(across)), np.arange(len(across))
    return {
        "from": body[sheet.label_column].array.take(rows),
        "to": top.take(columns.repeat(len(body))),
        sheet.values: cells.mask(is_absent, "").array,
        ROW: body.index.to_numpy()[rows],
        COLUMN: np.array(across, np.int64).repeat(len(body)),
        ABSENT: is_absent.astype(float),
    }
