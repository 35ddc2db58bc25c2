"""From CSV text to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from tuflp_core.io.feedback.report import input_error
from tuflp_core.io.files.aligned import GAP, aligned_rows
from tuflp_core.io.files.decode import decode, guessed_encoding
from tuflp_core.io.files.grid import Grid, trimmed
from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.language.vocabulary import meaning, patterns
from tuflp_core.model.arrays import Ints

# A tie goes to the earlier: commas also stand inside numbers and names.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
GUARDED = r"^'('*[=+\-@])"  # the quote that keeps a spreadsheet from running text as a formula
AS_TEXT = r'^="([^"]*)"$'  # how exports keep Excel from dropping the zeros of 007
MOST_COLUMNS, MOST_ROWS, MOST_CELLS = 16_384, 12_000_000, 100_000_000
SAMPLE_LINES = 40


def read_delimited(upload: Upload, code_page: str = "", separator: str = "") -> Grid:
    text, encoding, is_doubtful = decode(upload, code_page)
    if declared := re.match(r'"?sep=([,;\t|])"?[,;\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]  # a spreadsheet does not show this line, nor count it
        separator = separator or next(
            name for name in SEPARATORS if SEPARATORS[name] == declared[1]
        )
    separator = separator or _separator(text)
    lines = max(text.count("\n"), text.count("\r"))
    _refuse_over(upload.name, "rows", lines, MOST_ROWS)
    _refuse_over(
        upload.name, "cells", lines + text.count(SEPARATORS.get(separator, "  ")), MOST_CELLS
    )
    rows = aligned_rows(text) if separator == "spaces" else _rows(text, separator, upload.name)
    flat, widths = _flattened(rows, upload.name)
    if "'" in text:
        flat = flat.str.strip().str.replace(GUARDED, r"\1", regex=True)
    if '="' in text and separator != "spaces" and "'=" not in text:
        flat = flat.str.replace(AS_TEXT, r"\1", regex=True)
    starts = np.cumsum(widths) - widths
    columns = [
        pd.Series(flat.array.take(np.where(at < widths, starts + at, len(flat) - 1)))
        for at in range(widths.max(initial=0))
    ]
    notes = [f"separated by {separator.removesuffix('s')}s"] * (separator != "comma")
    return Grid(
        key=upload.name,
        source=upload.name,
        name=upload.stem,
        cells=trimmed(columns),
        widths=widths,
        encoding=encoding,
        separator=separator,
        notes=notes + [f"encoded as {encoding}"] * (encoding != "utf-8"),
        warnings=[guessed_encoding(encoding)] if is_doubtful else [],
    )


def _separator(text: str) -> str:
    """The one that gives a row of known headings, or else the most rows of one length."""
    lines = [line for line in re.split(r"[\r\n]+", text[:1_000_000]) if line.strip()][:SAMPLE_LINES]
    bare = [re.sub(r'"([^"]*)"', lambda cell: re.sub(r"[,;\t|]", " ", cell[1]), x) for x in lines]
    splits = {name: [line.split(sign) for line in bare] for name, sign in SEPARATORS.items()}
    fits = {name: _fit(rows) for name, rows in splits.items()}
    best = max(fits, key=fits.__getitem__)
    if fits[best][0] or not lines:
        return best if fits[best][0] else "comma"
    if fits[best][1] == len(lines) > 1:
        return best
    has_gaps = any(GAP.search(line.strip()) for line in lines)
    is_one_heading = meaning(lines[0]).concepts - {"plant", "dc", "client"} in (
        *patterns("id"),
        frozenset(),
    )
    spaces = _fit(aligned_rows("\n".join(lines)))
    if (has_gaps or (spaces[0] and not is_one_heading)) and spaces > fits[best]:
        return "spaces"
    return best if fits[best][1] else "comma"


def _fit(rows: Sequence[Sequence[str]]) -> tuple[int, int]:
    """The most known headings in a row, if two or more, and how many rows are equally long."""
    words = [{cell for cell in row[:30] if re.search(r"[^\W\d]{2}|[xyXY]", cell)} for row in rows]
    known = max((sum(meaning(cell).is_known for cell in row) for row in words), default=0)
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    return known if known > 1 else 0, max(lengths.values(), default=0)


def _rows(text: str, separator: str, source: str) -> Iterator[list[str]]:
    if '"' in text:  # a space after a closing quote is harmless, but not to a strict reader
        sign = re.escape(SEPARATORS[separator])
        padded = rf'((?:^|(?<=[{sign}\r\n])) *"(?:[^"]|"")*+")( *)'
        text = re.sub(padded, r"\1", text) if '" ' in text else text
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=SEPARATORS[separator], skipinitialspace=True, strict=True)
    count = 0
    try:
        for row in reader:
            count += 1
            yield row
    except csv.Error:
        raise input_error(
            f"{source}, row {count + 1}",
            'a quote (") is not closed, or has text after it, or a cell is far too long. '
            'Put quotes around a whole cell, and write a quote inside it as "".',
        ) from None


def _flattened(rows: Iterable[list[str]], source: str) -> tuple[pd.Series, Ints]:
    """Every cell in one column, which ends in a blank, and the number of cells in each row."""
    cells: list[str] = []
    lengths: list[int] = []
    for row in rows:
        cells += row
        lengths.append(len(row))
    widths = np.array(lengths, np.int64)
    if len(widths):
        where = f"{source}, row {widths.argmax() + 1}"
        _refuse_over(where, "columns", widths.max(), MOST_COLUMNS)
        _refuse_over(where, "cells, were all rows so long", widths.max() * len(widths), MOST_CELLS)
    return pd.Series([*cells, ""], dtype="str"), widths


def _refuse_over(where: str, what: str, count: int, limit: int) -> None:
    if count > limit:
        text = f"the table has {count:,} {what}, and the limit is {limit:,}."
        raise input_error(where, f"{text} Leave out what no plan would use, or give a rate.")
