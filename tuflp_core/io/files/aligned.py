"""From text whose columns are lined up with spaces to rows of cells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools

GAP = re.compile(r"\s{2,}")  # one space may stand inside a name, and two part columns
RULE = re.compile(r"[-=+ ]*[-=]{3}[-=+ ]*")  # a ruled line, as under headings
WIDEST_LINE = 100_000


class Span(NamedTuple):
    """The characters of each line that make one column."""

    start: int
    end: int


def aligned_rows(text: str) -> list[list[str]]:
    """A row for each line. Lines above the first with a wide gap are titles, of one cell."""
    lines = [line.expandtabs().rstrip() for line in re.split(r"\r\n|\r|\n", text)]
    lines = ["" if RULE.fullmatch(line) else line for line in lines]
    start = next((at for at, line in enumerate(lines) if GAP.search(line)), None)
    if start is None:
        return [line.split() for line in lines]
    if start > 0 and _is_flush_header(lines[start - 1], lines[start]):
        start -= 1
    titles = [[line] for line in lines[:start]]
    return titles + _table_rows(lines[start:])


def _is_flush_header(line: str, below: str) -> bool:
    """Headings that fill their columns leave no wide gap, but end where the row below ends."""
    columns = len(GAP.split(below.strip()))
    return columns > 1 and len(line.split()) >= columns and abs(len(line) - len(below)) <= 1


def _table_rows(lines: Sequence[str]) -> list[list[str]]:
    """By wide gaps if those give every row as many cells, else by position, else by any space."""
    filled = [line for line in lines if line]
    cell_counts = {len(GAP.split(line.strip())) for line in filled}
    if len(cell_counts) == 1:
        return [GAP.split(line.strip()) for line in lines]
    spans = _spans(filled) if max(map(len, filled)) < WIDEST_LINE else []
    if len(spans) < 2:
        return [line.split() for line in lines]
    return [[line[start:end] for start, end in spans] for line in lines]


def _spans(lines: Sequence[str]) -> list[Span]:
    """Columns part where every line has a space, but not between the words of one heading."""
    width = max(map(len, lines))
    header = _ink(lines[:1], width)
    body = _ink(lines[1:], width)
    # Ink starts and stops in turn, so the edges pair up.
    edges = np.flatnonzero(np.diff(np.r_[False, header | body, False])).tolist()
    spans: list[Span] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if spans and start - spans[-1].end == 1:  # one space may part words, or columns
            left, right = slice(*spans[-1]), slice(start, end)
            both_are_columns = body[left].any() and body[right].any() and header[right].any()
            cells_touch_the_space = body[start - 2] and body[start]
            has_words = any(re.search(r"[^\W\d]", line[right]) for line in lines[1:])
            if not both_are_columns or (cells_touch_the_space and has_words):
                start = spans.pop().start
        spans.append(Span(start, end))
    return spans


def _ink(lines: Sequence[str], width: int) -> Bools:
    """The positions at which any of the lines has something other than a space."""
    ink = np.zeros(width, bool)
    for line in lines:
        ink[: len(line)] |= np.frombuffer(line.encode("utf-32-le"), np.uint32) != ord(" ")
    return ink
