"""From the settings table, and the settings given beside it, to `Settings`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tuflp_core.io.cells import NUMBER, not_a_number, refuse_doubtful
from tuflp_core.io.grid import TextTable
from tuflp_core.io.report import Report, quoted
from tuflp_core.io.schema import SETTINGS, UNSUPPORTED, refusal, squash
from tuflp_core.model import InputError, Settings
from tuflp_core.model.settings import CHOICES
from tuflp_core.model.wording import suggestion

LABELS = ("currency", "unit")
KEYS = (*SETTINGS, *(name.split(".")[1] for name in UNSUPPORTED if name.startswith("settings.")))


class Entry(NamedTuple):
    key: str
    value: str
    where: str


def read_settings(
    table: TextTable | None, overrides: Mapping[str, object], report: Report
) -> Settings:
    """An override wins over the table. A blank value is the default."""
    given = [
        Entry(key, "" if value is None else str(value).strip(), f"setting {key}")
        for key, value in overrides.items()
    ]
    entries = _by_key(_rows(table, report), report) | _by_key(given, report)
    settings = Settings()
    for key, entry in entries.items():
        if not entry.value or (entry.value.lower() == "none" and key not in (*CHOICES, *LABELS)):
            continue
        try:
            settings = replace(settings, **{key: _value(key, entry.value)})
        except InputError as error:
            report.refuse(entry.where, error.problems[0].text)
    return settings


def _rows(table: TextTable | None, report: Report) -> list[Entry]:
    if table is None:
        return []
    keys, values = table.text("key"), table.text("value")
    refuse_doubtful(table, "value", np.asarray(values.str.fullmatch(NUMBER), bool), report)
    return [
        Entry(key, value, table.where(position))
        for position, (key, value) in enumerate(zip(keys, values, strict=True))
        if key or value
    ]


def _by_key(entries: list[Entry], report: Report) -> dict[str, Entry]:
    ours = {squash(key): key for key in KEYS}
    found: dict[str, Entry] = {}
    for entry in entries:
        key = ours.get(squash(entry.key))
        if key is None:
            hint = suggestion(entry.key, KEYS) or f" Choose from {', '.join(SETTINGS)}."
            report.refuse(entry.where, f"there is no setting {quoted(entry.key)}.{hint}")
        elif key in found:
            report.refuse(entry.where, f"{key} appears twice. Keep one of the two.")
        else:
            found[key] = entry
    return found


def _value(key: str, text: str) -> Any:
    if f"settings.{key}" in UNSUPPORTED:
        raise InputError(refusal(f"settings.{key}", "Remove the setting"))
    if key in LABELS:
        return text
    if key in CHOICES:
        return next((choice for choice in CHOICES[key] if squash(choice) == squash(text)), text)
    if not re.fullmatch(NUMBER, text):
        raise InputError(f"{key} {not_a_number(text, 'Enter a number, or leave it blank.')}")
    return float(text)
