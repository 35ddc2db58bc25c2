"""Errors that say where, what, and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass

MOST_PROBLEMS_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input.

    The model knows a place as `table`, `position` (from 0) and `column`. A reader knows it as the
    user sees it, by file and spreadsheet row, and says so in `where`.
    """

    text: str
    table: str = ""
    position: int | None = None
    column: str = ""
    where: str = ""

    def __str__(self) -> str:
        entry = "" if self.position is None else f"entry {self.position + 1}"
        column = f'column "{self.column}"' if self.column else ""
        where = self.where or ", ".join(filter(None, [self.table, entry, column]))
        return f"{where}: {self.text}" if where else self.text


class InputError(ValueError):
    """The network or an option is wrong in a way that the user can mend."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > len(lines):
            lines.append("There are more problems. Mend these first.")
        return "\n".join(lines)


class InputWarning(UserWarning):
    """The input was read, but something in it deserves a second look."""


class SolverError(RuntimeError):
    """A solver failed, or its plan did not pass the check. The input is not to blame."""
