"""From text whose columns are lined up with spaces to rows of cells."""

import re
from collections.abc import Sequence

import numpy as np

from tuflp_core.model.arrays import Bools

GAP = re.compile(r"\s{2,}")
RULE = re.compile(r"[-=+ ]*[-=]{3}[-=+ ]*")
WIDEST_LINE = 100_000


def aligned_rows(text: str) -> list[list[str]]:
    """A row for each line. Lines above the first with a wide gap are titles, of one cell."""
    lines = [line.expandtabs().rstrip() for line in re.split(r"\r\n|\r|\n", text)]
    lines = ["" if RULE.fullmatch(line) else line for line in lines]
    start = next((at for at, line in enumerate(lines) if GAP.search(line)), None)
    if start is None:
        return [line.split() for line in lines]
    if start and len(lines[start - 1].split()) >= len(GAP.split(lines[start].strip())) > 1:
        is_flush = abs(len(lines[start - 1]) - len(lines[start])) < 2
        start -= is_flush  # headings that fill their columns
    titles, table = [[line] for line in lines[:start]], lines[start:]
    filled = [line for line in table if line]
    if len({len(GAP.split(line.strip())) for line in filled}) == 1:
        return titles + [GAP.split(line.strip()) for line in table]
    spans = _spans(filled) if max(map(len, filled)) < WIDEST_LINE else []
    if len(spans) < 2:
        return titles + [line.split() for line in table]
    return titles + [[line[start:end] for start, end in spans] for line in table]


def _spans(lines: Sequence[str]) -> list[tuple[int, int]]:
    """Columns part where every line has a space, but not between the words of one heading."""
    width = max(map(len, lines))
    header, body = _ink(lines[:1], width), _ink(lines[1:], width)
    edges = np.flatnonzero(np.diff(np.r_[False, header | body, False])).tolist()
    spans: list[tuple[int, int]] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if spans and start - spans[-1][1] == 1:
            left, right = slice(*spans[-1]), slice(start, end)
            is_whole = body[right].any() and header[right].any() and body[left].any()
            has_numbers = not any(re.search(r"[^\W\d]", line[right]) for line in lines[1:])
            if not is_whole or (body[start - 2] and body[start] and not has_numbers):
                start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _ink(lines: Sequence[str], width: int) -> Bools:
    ink = np.zeros(width, bool)
    for line in lines:
        ink[: len(line)] |= np.frombuffer(line.encode("utf-32-le"), np.uint32) != ord(" ")
    return ink
