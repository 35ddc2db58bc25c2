"""Numbers and lists as they appear in messages."""

import math
from collections.abc import Iterable, Sequence

from rapidfuzz import fuzz, process

LEAST_LIKENESS = 70  # out of 100, for one word to be suggested in place of another


def number(value: float, digits: int = 6) -> str:
    """With separators, to two decimals or `digits` significant ones, whichever shows more."""
    if not math.isfinite(value) or value == 0:
        return f"{value + 0:g}"  # adding 0 turns -0.0 into 0.0
    if not 1e-4 <= abs(value) < 1e18:
        return f"{value:.{digits}g}"
    decimals = max(2, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def plural(noun: str, count: float, several: str = "") -> str:
    """The noun as it stands beside `count`. `several` is for a noun that does not just add an s."""
    if count == 1:
        return noun
    return several or f"{noun}s"


def counted(count: int, noun: str, several: str = "") -> str:
    """Such as "1 DC" or "1,200 clients"."""
    return f"{count:,} {plural(noun, count, several)}"


def listing(items: Sequence[str], most: int = 12) -> str:
    """A list in prose, cut short after `most`."""
    shown = list(items[:most])
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def names(ids: Sequence[str], most: int = 12) -> str:
    """A list of the user's own names, each in quotes."""
    return listing([f'"{site}"' for site in ids], most)


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean "x"?' when something known is close to `word`, else nothing."""
    match = process.extractOne(
        word, list(known), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=LEAST_LIKENESS
    )
    return f' Did you mean "{match[0]}"?' if match else ""
