"""What the stages of reading have to tell the user."""

from dataclasses import dataclass, field

from tuflp_core.model import InputError, Problem


@dataclass
class Report:
    """Problems are gathered, so that the user sees many at once."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)

    def refuse(self, where: str, text: str) -> None:
        self.problems.append(Problem(text, where=where))

    def warn(self, where: str, text: str) -> None:
        self.warnings.append(f"{where}: {text}")

    def skip(self, where: str, reason: str) -> None:
        self.warn(where, f"not read, as {reason}")
        self.skipped.append(Problem(f"not read, as {reason}", where=where))

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)


def input_error(where: str, text: str) -> InputError:
    return InputError([Problem(text, where=where)])


def quoted(text: str, most: int = 60) -> str:
    return f'"{text}"' if len(text) <= most else f'"{text[:most]}…"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
