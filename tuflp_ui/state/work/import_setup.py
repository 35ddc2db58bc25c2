"""The user's files on their way to becoming a network, with every choice about how to read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from tuflp_core.io import IGNORE, ImportMapping, Option, Source, Survey, Upload, survey
from tuflp_core.model import Problem
from tuflp_core.text import Message
from tuflp_ui.state.background.errors import explain
from tuflp_ui.state.work.network_cautions import NO_WRITE_OFF

Change = Mapping[str, Any]


@dataclass(frozen=True)
class Answer:
    """The option that the user chose, and what it was `about`."""

    about: str
    option: Option


@dataclass(frozen=True)
class ImportSetup:
    """It is immutable, so that any step can be undone. `saved_as` names a loaded mapping."""

    files: tuple[Upload, ...] = ()
    mapping: ImportMapping = field(default_factory=ImportMapping)
    format: str | None = None
    answers: tuple[Answer, ...] = ()
    saved_as: str = ""

    @cached_property
    def survey(self) -> Survey:
        if not self.files:
            return Survey()
        try:
            return survey(*self.files, format=self.format, mapping=self.mapping)
        except Exception as error:
            return Survey(problems=(Problem(explain(error)),))

    @property
    def size(self) -> int:
        """Of the files, in bytes."""
        return sum(len(file.data) for file in self.files)

    @property
    def warnings(self) -> list[Message]:
        """Those to look at before the plan is."""
        return [each for each in self.survey.warning_messages if each.kind != NO_WRITE_OFF]

    @property
    def needs_a_look(self) -> bool:
        """Whether anything is open or doubtful that could change the plan."""
        found = self.survey
        is_lacking = any(missing.value is None for missing in found.missing)
        return found.network is None or bool(found.doubts or self.warnings) or is_lacking

    def mapping_json(self) -> str:
        """The choices, with what each file was taken for written out."""
        return self.mapping.changed(self.survey.choices).to_json()

    def with_files(self, uploads: Sequence[Upload]) -> "ImportSetup":
        """A file replaces an earlier one of its name."""
        names = {each.name for each in uploads}
        kept = [each for each in self.files if each.name not in names]
        return replace(self, files=(*kept, *uploads))

    def with_mapping(self, upload: Upload) -> "ImportSetup":
        """Raises `InputError` if the file is no saved mapping."""
        mapping = ImportMapping.from_json(upload.data, upload.name)
        return replace(self, mapping=mapping, answers=(), saved_as=upload.name)

    def without_file(self, upload: Upload) -> "ImportSetup":
        return replace(self, files=tuple(each for each in self.files if each is not upload))

    def without_choices(self) -> "ImportSetup":
        return ImportSetup(self.files)

    def changed(self, change: Change) -> "ImportSetup":
        return replace(self, mapping=self.mapping.changed(change))

    def answered(self, answer: Answer) -> "ImportSetup":
        return replace(self.changed(answer.option.change), answers=(*self.answers, answer))

    def without_answer(self, answer: Answer) -> "ImportSetup":
        others = tuple(each for each in self.answers if each is not answer)
        return replace(self.changed(_taken_back(answer.option.change)), answers=others)

    def with_choice(self, source: Source, **choices: Any) -> "ImportSetup":
        return self.changed({"files": {source.key: choices}})

    def with_tables(self, source: Source, tables: Sequence[str]) -> "ImportSetup":
        """Take the source for other tables. Roles chosen for its columns stay where they fit."""
        setup = self.with_choice(source, tables=list(tables))
        if IGNORE in tables:
            return setup
        roles = next((each.roles for each in setup.survey.sources if each.key == source.key), ())
        chosen = setup.mapping.files[source.key].columns
        unfit = [heading for heading, role in chosen.items() if role not in roles]
        return setup.with_choice(source, columns=dict.fromkeys(unfit)) if unfit else setup

    def with_role(self, source: Source, heading: str, role: str) -> "ImportSetup":
        """Give a column a role, which the column that had it gives up."""
        roles = {}
        if role != IGNORE:  # the one role that any number of columns may have
            roles = {column.heading: IGNORE for column in source.columns if column.role == role}
        roles[heading] = role
        return self.with_choice(source, columns=roles)


def _taken_back(change: Change) -> Change:
    """The same change with None for each value, which removes that choice from a mapping."""
    return {
        key: _taken_back(value) if isinstance(value, Mapping) else None
        for key, value in change.items()
    }
