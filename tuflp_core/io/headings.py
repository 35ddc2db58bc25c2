"""Which column each heading is."""

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from tuflp_core.io.grid import Grid, TextTable, is_filled
from tuflp_core.io.report import Report, quoted
from tuflp_core.io.schema import (
    COORDINATES,
    TABLES,
    UNSUPPORTED,
    is_misspelling,
    refusal,
    resembles,
    squash,
    words,
)
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN
from tuflp_core.model.sites import STATUSES
from tuflp_core.model.wording import names, suggestion

SHORT_FORMS = {
    "fixed_cost": {"cost", "costs", "fixed"},
    "unit_cost": {"cost", "costs"},
    "capacity": {"cap"},
    "distance": {"dist", "km", "miles"},
    "lat": {"latitude"},
    "lon": {"longitude", "lng"},
}
RULE_WORDS = ("cost", "price", "rate", "rent", "capac", "limit", "max", "demand", "throughput")
AMOUNT = r"\D{0,4}\d[\d.,\s]*(?:[eE][+-]?\d+)?\D{0,6}"


def read_headings(name: str, grid: Grid, report: Report) -> TextTable:
    ours = {squash(column): column for column in TABLES[name].all}
    columns: dict[str, int] = {}
    extra: dict[str, int] = {}
    for at, heading in enumerate(grid.header):
        column = ours.get(squash(heading))
        if column in columns:
            where = f'{grid.source}, row {grid.cells.index[0]}, column "{heading}"'
            report.refuse(where, f"{column} appears twice. Keep one of the columns.")
        elif column:
            columns[column] = at
        elif heading:
            extra[f"{heading} ({xl_col_to_name(at)})" if heading in extra else heading] = at
    table = TextTable(name, grid, columns, extra)
    if _has_required(table, report):
        _check_rows(table, report)
        _refuse_unsupported(table, report)
        for heading, at in extra.items():
            _check_extra(table, heading, grid.cells[at].iloc[1:], report)
    return table


def _has_required(table: TextTable, report: Report) -> bool:
    missing = [column for column in TABLES[table.name].required if column not in table.columns]
    if missing:
        near = [
            f" Is {quoted(heading)} meant as {column}?"
            for column in missing
            for heading in table.extra
            if suggestion(heading, [column]) or resembles(heading, column)
        ]
        found = names([heading[:40] for heading in table.grid.header if heading])
        report.refuse(
            f"{table.grid.source}, row {table.grid.cells.index[0]}",
            f"there is no column {' or '.join(map(quoted, missing))}. The first row must hold the "
            f"headings, and has {found}.{''.join(near[:2]) or ' Add or rename a column.'}",
        )
    return not missing


def _check_rows(table: TextTable, report: Report) -> None:
    """A cell under no heading is most often the second half of a number such as 1,200."""
    grid = table.grid
    stray = np.zeros(len(table), bool)
    for at, heading in enumerate(grid.header):
        filled = is_filled(grid.cells[at].iloc[1:])
        if not heading and filled.any():
            stray |= filled
            position = int(filled.argmax())
            report.refuse(
                f"{table.where(position)}, column {xl_col_to_name(at)}",
                f"{quoted(grid.cells[at].iloc[position + 1])} is under no heading. Add one, or "
                "delete the column. Write numbers with no comma, and quote text that has one.",
            )
    if grid.widths is None or stray.any() or not len(table):
        return
    expected, widths = grid.widths[0], grid.widths[1:]
    if (widths != widths[0]).any():
        for position in np.flatnonzero(widths > expected)[:MOST_PROBLEMS_SHOWN].tolist():
            text = f"the row has {widths[position]} cells, but the header has {expected}."
            remedy = "Write numbers with no comma, and quote text that has one."
            report.refuse(table.where(position), f"{text} {remedy}")
    headed = max(*table.columns.values(), *table.extra.values(), 0) + 1
    if len(short := np.flatnonzero(widths < headed)):
        others = f" (as have {len(short) - 1:,} more)" if len(short) > 1 else ""
        text = f"the row has fewer cells than the header{others}. The last ones count as blank."
        report.warn(table.where(int(short[0])), text)


def _refuse_unsupported(table: TextTable, report: Report) -> None:
    for column in table.columns:
        name = f"{table.name}.{column}"
        if name in UNSUPPORTED and table.has_values(column):
            first = int(is_filled(table.text(column)).argmax())
            report.refuse(table.where(first, column), refusal(name, "Clear the column"))


def _check_extra(table: TextTable, heading: str, cells: pd.Series, report: Report) -> None:
    """No solver reads the user's own columns, so none may be one of ours in disguise."""
    cells = cells[is_filled(cells)]
    if cells.empty:
        return
    where = f'{table.grid.source}, column "{heading}"'
    has_amounts = cells.str.fullmatch(AMOUNT).mean() >= 0.5
    for column in TABLES[table.name].optional:
        fits = cells.str.lower().isin(STATUSES).any() if column == "status" else has_amounts
        is_short = squash(heading) in SHORT_FORMS.get(column, ())
        looks_like = is_short or resembles(heading, column)
        if table.has_values(column) or not (
            is_misspelling(heading, column) or (looks_like and fits)
        ):
            continue
        if column in COORDINATES:  # a cost that needs them is refused anyway
            if is_short:
                report.warn(where, f'not used. Rename it "{column}" to use it as a coordinate.')
            continue
        if column in table.columns and not is_misspelling(heading, column):
            continue
        text = f'there is no such column. Did you mean "{column}"? Rename it, or delete it.'
        report.refuse(where, text)
        return
    is_near = any(is_misspelling(heading, column) for column in table.columns if len(column) > 3)
    if has_amounts and (is_near or any(word.startswith(RULE_WORDS) for word in words(heading))):
        report.warn(where, "looks like a cost or a limit, but is only carried along, not used.")
