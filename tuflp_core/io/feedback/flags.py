"""A change to a mapping as command-line flags, and back."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from tuflp_core.model import InputError

OWN_FLAGS = ("decimal", "encoding")
FORMS = {
    "set": ("KEY=VALUE", "circuity=1.2"),
    "table": ("FILE=TABLE", "sites.csv=dcs"),
    "column": ("FILE:HEADING=ROLE", "sites.csv:Rent=fixed_cost"),
    "choose": ("KEY=VALUE or FILE:KEY=VALUE", "fill.dcs.fixed_cost=5000"),
}
FILE_CHOICE = re.compile(r"([^:]+):(\w+(?:\..*)?)", re.DOTALL)
NAMED_BY_USERS = ("cities.", "coordinates.")  # what follows may hold a colon


def flags_for(change: Mapping[str, Any], file: str = "") -> Iterator[str]:
    prefix = f"{file}:" if file else ""
    for key, value in change.items():
        if value is None:
            continue
        if key == "files":
            for name, choices in value.items():
                yield from flags_for(choices or {}, name)
        elif key == "tables":
            yield _flag("table", f"{file}={','.join(value)}")
        elif key in OWN_FLAGS and not file:
            yield _flag(key, value)
        elif isinstance(value, Mapping):
            flag = {"columns": "column", "settings": "set"}.get(key, "choose")
            start = f"{prefix}{key}." if flag == "choose" else prefix
            given = {name: each for name, each in value.items() if each is not None}
            yield from (_flag(flag, f"{start}{name}={each}") for name, each in given.items())
        else:
            yield _flag("choose", f"{prefix}{key}={value}")


def change_for(flag: str, text: str) -> Mapping[str, Any]:
    """What `--flag text` stands for."""
    if flag in OWN_FLAGS:
        return {flag: text}
    name, equals, value = text.partition("=") if flag == "set" else text.rpartition("=")
    name, value = name.strip(), value.strip()
    if not (name and equals) or (flag == "column" and ":" not in name):
        form, example = FORMS[flag]
        raise InputError(f'--{flag} {text}: write {form}, such as "{example}".')
    if flag == "set":
        return {"settings": {name: value}}
    if flag == "table":
        return {"files": {name: {"tables": [each.strip() for each in value.split(",")]}}}
    if flag == "column":
        file, _, heading = name.partition(":")
        return {"files": {file: {"columns": {heading.strip(): value}}}}
    is_file = not name.startswith(NAMED_BY_USERS) or re.match(r"\w+\.\w{3,4}[:/]", name)
    if is_file and (found := FILE_CHOICE.fullmatch(name)):
        return {"files": {found[1]: _nested(found[2], value)}}
    return _nested(name, value)


def _nested(name: str, value: str) -> Mapping[str, Any]:
    key, dot, entry = name.partition(".")
    return {key: {entry: value} if dot else value}


def _flag(name: str, value: str) -> str:
    """Quoted so that it can be pasted: double quotes suit every shell, but for a few signs."""
    if re.fullmatch(r"[\w.,:=/+-]+", value):
        return f"--{name} {value}"
    if re.search(r'[$`"!\\]', value):
        return "--{} '{}'".format(name, value.replace("'", "'\\''"))
    return f'--{name} "{value}"'
