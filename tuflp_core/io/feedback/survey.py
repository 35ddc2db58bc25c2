"""What a survey of the user's files found: all that an import page shows.

Every text here is plain text, and may hold the user's own. Every `change` is for
`ImportMapping.changed`; survey again with the result.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from tuflp_core.io.feedback.flags import advice, typed
from tuflp_core.model import Network, Problem
from tuflp_core.text import USERS_VALUE, Message, Remedy

MOST_OPTIONS_SHOWN = 6


@dataclass(frozen=True)
class Option:
    """One answer to a question. `label` says it, and `ImportMapping.changed(change)` gives it."""

    label: str
    change: Mapping[str, Any]

    @property
    def flag(self) -> str:
        """The same change on the command line, such as `--decimal comma`."""
        return typed(self.change)


@dataclass(frozen=True)
class Question:
    """An ambiguity that could change the cost. There is no network until it is answered.

    `where` is its place as the user sees it, and `options` are the answers. `source` is the key of
    the file or sheet that it is about, if it is about one. `text` may speak of flags; `as_message`
    gives the question as data, from `message` if it has one.
    """

    where: str
    text: str
    options: tuple[Option, ...]
    source: str = ""
    message: Message | None = field(default=None, compare=False, repr=False)

    def as_message(self) -> Message:
        """With no flags. Its remedies are the answers that need a value, beside the `options`."""
        return (self.message or Message(self.text)).at(self.where)

    def as_problem(self) -> Problem:
        """For the command line: the question, with the flag for each answer."""
        lines = [self.text]
        for option in self.options[:MOST_OPTIONS_SHOWN]:
            # An option that only takes a choice back has no flag.
            lines.append(f"  {option.label}: {option.flag or 'remove that choice'}")
        return Problem("\n".join(lines), where=self.where, message=self.message)


@dataclass(frozen=True)
class Missing:
    """A number that the files lack, and that the user can type in.

    `key` is a setting ("outbound_rate") or a column ("dcs.fixed_cost"). If it `is_required`, there
    is no network without it. One that the mapping has filled in stays listed, with its `value`.
    `label` names it beside a field, and `text` says why it is wanted.
    """

    key: str
    label: str
    text: str
    is_required: bool
    value: float | None = None

    def change(self, value: float | None) -> Mapping[str, Any]:
        """The change to a mapping that gives the number. None takes it back."""
        return self._change(value)

    def _change(self, value: object) -> Mapping[str, Any]:
        is_column = "." in self.key
        return {"fill" if is_column else "settings": {self.key: value}}

    def as_remedy(self) -> Remedy:
        """To give the number, for a message that it would settle."""
        return Remedy("give_number", "Give the number.", self._change(USERS_VALUE), "number")

    @property
    def remedy(self) -> str:
        """A sentence with the flag that gives the number."""
        return advice(self.as_remedy())

    def as_problem(self) -> Problem:
        """For the command line: what is missing, with the flag that gives it."""
        message = Message(self.text, "missing_number", remedies=(self.as_remedy(),))
        return Problem(f"{self.text} {self.remedy}", message=message)


@dataclass(frozen=True)
class Column:
    """A column of a `Source`, and what it was taken for.

    `heading` is unique in its source, and names it in `FileChoices.columns`. `letter` is as in a
    spreadsheet. `role` is one of `Source.roles`: "ignore" if it is unused.
    """

    heading: str
    letter: str
    role: str


@dataclass(frozen=True, eq=False)
class Source:
    """A file or sheet, and what it was taken for.

    `key` names it in `ImportMapping.files`, and `label` to the user. `tables` are from `KINDS`, and
    empty if it is left out. `reason` says why, as in "by its name". `roles` are those that its
    columns can play. A matrix has no `columns`, and says in `values` what its cells are. `preview`
    has the first rows as text, under their headings, indexed by spreadsheet row. `decimal` is blank
    where no number depends on it; `encoding` and `separator` are blank for a sheet. `rows` counts
    those under the headings, which stand in `header_row`. `layout` is as in `FileChoices`.
    """

    key: str
    label: str
    tables: tuple[str, ...]
    reason: str
    columns: tuple[Column, ...]
    roles: tuple[str, ...]
    preview: pd.DataFrame
    rows: int
    header_row: int
    layout: str = "list"
    values: str = ""
    decimal: str = ""
    encoding: str = ""
    separator: str = ""


@dataclass(frozen=True)
class CityMatch:
    """A place that was looked up for the sites `ids` of `table`, which had no coordinates.

    `query` is the place as written. `label`, `lat` and `lon` are those of the city taken: blank and
    NaN if none was. `options` are the cities that it could be. Where that matters to the cost,
    there is a `Question` too.
    """

    table: str
    ids: tuple[str, ...]
    query: str
    label: str
    lat: float
    lon: float
    options: tuple[Option, ...]


@dataclass(frozen=True, eq=False)
class Doubt:
    """Coordinates that are probably wrong. It is a warning: the network is built as written.

    `ids` are the sites in doubt, `table` the first of their tables, and `text` says why. `options`
    has the fix first, then the choice to keep them. `found` is the doubt as `tuflp_core.places`
    gave it, which `tuflp_core.plots` can mark on a map.
    """

    table: str
    ids: tuple[str, ...]
    text: str
    options: tuple[Option, ...]
    found: Any

    def as_problem(self) -> Problem:
        """For the command line: the doubt, with the flag for each answer."""
        return Question(self.table, self.text, self.options).as_problem()


@dataclass(frozen=True, eq=False)
class Survey:
    """What `survey` found: each of the `sources`, what is still open, and the `network`.

    `network` is None while there are `problems` to mend in the files, `questions` to answer, or a
    required value among the `missing`. `sites` then still has the sites, if they could be read, as
    a network with free lanes: it is for a map only.

    `notes` say how the files were read, and `cities` which places were looked up. `warnings` say
    what deserves a second look, apart from the `doubts` about coordinates. They name the command
    line's flags; `warning_messages` are the same as data, with none.

    `choices` is a change that writes out what each source was taken for:
    `mapping.changed(survey.choices)` is the mapping to save. `unmatched` are the keys in the
    mapping's `files` that no file or sheet has.
    """

    sources: tuple[Source, ...] = ()
    questions: tuple[Question, ...] = ()
    missing: tuple[Missing, ...] = ()
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    cities: tuple[CityMatch, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    network: Network | None = None
    sites: Network | None = None
    choices: Mapping[str, Any] = field(default_factory=dict)
    unmatched: tuple[str, ...] = ()
    warning_messages: tuple[Message, ...] = field(default=(), repr=False)


def obstacles(
    problems: Iterable[Problem], questions: Iterable[Question], missing: Iterable[Missing]
) -> list[Problem]:
    """All that stands in the way of a network, as the command line says it."""
    lacking = [each for each in missing if each.is_required and each.value is None]
    asked: list[Question | Missing] = [*questions, *lacking]
    return [*dict.fromkeys(problems), *(each.as_problem() for each in asked)]
