"""Errors that say where, what, and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from tuflp_core.text import Message

MOST_PROBLEMS_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input.

    The model knows a place as `table`, `position` (from 0) and `column`. A reader knows it as the
    user sees it, by file and spreadsheet row, and says so in `where`.

    `text` says what is wrong and what to do, with the command line's flag if one would mend it.
    `as_message` gives the same as data, with no flags, from `message` if the problem has one.
    """

    text: str
    table: str = ""
    position: int | None = None
    column: str = ""
    where: str = ""
    message: Message | None = field(default=None, compare=False, repr=False)

    @property
    def place(self) -> str:
        """`where`, or else the table, entry and column in words. It is blank if there is none."""
        if self.where:
            return self.where
        parts = [self.table] if self.table else []
        if self.position is not None:
            parts.append(f"entry {self.position + 1}")
        if self.column:
            parts.append(f'column "{self.column}"')
        return ", ".join(parts)

    def as_message(self) -> Message:
        """For a caller that offers the remedies in its own way."""
        return (self.message or Message(self.text)).at(self.place)

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class InputError(ValueError):
    """The network or an option is wrong in a way that the user can mend.

    It is made from one text or from several `Problem`s. `problems` has them all, and `str(error)`
    the first twenty, a line each.
    """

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
