"""Ids as programs give them. They are text, but a table of 1, 2, 3 hands them over as numbers."""

import re
from collections.abc import Collection
from typing import Any

from tuflp_core.text import suggestion

WHOLE_NUMBER = re.compile(r"(-?)0*(\d+)(?:\.0+)?")


def id_texts(given: Any) -> tuple[str, ...]:
    """From any number of ids. A bare one stands for a list of one, not of its letters."""
    if given is None or isinstance(given, str):
        return (str(given),) if given else ()
    try:
        several = iter(given)
    except TypeError:
        return (str(given),)
    return tuple(map(str, several))


def matching_id(given: Any, known: Collection[str]) -> str | None:
    """7 is the id "7". So is 7.0, as a column with a blank has it. Neither is "007"."""
    text = str(given)
    if text in known:
        return text
    whole = text.removesuffix(".0")
    return whole if whole in known and WHOLE_NUMBER.fullmatch(whole) else None


def id_hint(given: Any, known: Collection[str]) -> str:
    """For an id that is not known: a question that names a likely one, or nothing."""
    if (number := _as_number(str(given))) is not None:
        for each in known:
            if _as_number(each) == number:
                return f' Did you mean "{each}"? Ids are text, so give it as it is written.'
    return suggestion(str(given), known)


def _as_number(text: str) -> tuple[str, ...] | None:
    found = WHOLE_NUMBER.fullmatch(text)
    return found.groups() if found else None
