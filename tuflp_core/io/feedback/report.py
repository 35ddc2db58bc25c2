"""What the stages of reading have to tell the user."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from tuflp_core.io.feedback.survey import CityMatch, Missing, Option, Question, obstacles
from tuflp_core.model import InputError, InputWarning, Problem
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN


@dataclass
class Report:
    """Problems are gathered, so that the user sees many at once."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    cities: list[CityMatch] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)

    @property
    def obstacles(self) -> list[Problem]:
        return obstacles(self.problems, self.questions, self.missing)

    def ask(self, where: str, text: str, options: Iterable[Option], source: str = "") -> None:
        question = Question(where, text, tuple(options), source)
        if question not in self.questions:
            self.questions.append(question)

    def note(self, where: str, text: str) -> None:
        self.notes.append(f"{where}: {text}")

    def refuse(self, where: str, text: str) -> None:
        self.problems.append(Problem(text, where=where))

    def warn(self, where: str, text: str) -> None:
        self.warnings.append(f"{where}: {text}")

    def skip(self, where: str, reason: str) -> None:
        self.warn(where, f"not read, as {reason}")
        self.skipped.append(Problem(f"not read, as {reason}", where=where))


def input_error(where: str, text: str) -> InputError:
    return InputError([Problem(text, where=where)])


def issue_warnings(texts: Iterable[str]) -> None:
    """For a function that returns only a network. They point at the line that called it."""
    for text in dict.fromkeys(texts):
        warnings.warn(text, InputWarning, stacklevel=3)


def first_few(mask: object) -> list[int]:
    """The positions of as many faults as are worth listing."""
    return list(np.flatnonzero(np.asarray(mask, bool))[: MOST_PROBLEMS_SHOWN + 1].tolist())


def quoted(text: str, most: int = 60) -> str:
    return f'"{text}"' if len(text) <= most else f'"{text[:most]}…"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
