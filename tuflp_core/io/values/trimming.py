"""Rows that are no data: repeated headings, footnotes and totals."""

import re
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from tuflp_core.io.feedback.report import Report, quoted
from tuflp_core.io.language.kinds import AMOUNTS
from tuflp_core.io.language.numerals import STYLES, Figures
from tuflp_core.io.language.vocabulary import CELLS
from tuflp_core.io.recognition.records import ROW, Records
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.model.arrays import Bools, Floats, where

TOTAL = "(?:{})".format("|".join(CELLS["total"]))
PLAIN_TOTAL = rf"(?i)^{TOTAL}(?: general| geral)?\W*$"
NAMED_TOTAL = rf"(?i)^{TOTAL}\b|\b{TOTAL}\W*$"
FOOTNOTE = r"(?i)(?:[*#]+ ?[^\W\d]\S* |(?:{})(?::| \S+[ :]| of | \d)).*".format(
    "|".join(CELLS["footnote"])
)
RULED_LINE = r"[-=_*~`]{3,}"  # as under a printed table, or around one that is pasted from a chat
KEYS = ("id", "from", "to", "plant", "dc", "client")
MOST_FOOTNOTES = 20
MOST_TOTALS = 5000


def drop_remarks(sheet: Sheet, report: Report) -> None:
    """Leave out the headings where each page repeats them, and notes under the table."""
    body, columns = sheet.body, [at for at, text in sheet.written.items() if text][:3]
    if len(sheet.written) < 2 or not columns:
        return
    is_remark = np.all([np.asarray(body[at] == sheet.written[at], bool) for at in columns], axis=0)
    is_remark &= len(columns) > 1
    if is_remark.any():
        report.note(sheet.where(body.index[is_remark.argmax()]), "repeated headings are skipped.")
    for position in range(len(body) - 1, max(len(body) - MOST_FOOTNOTES, 0), -1):
        cells = [cell for cell in body.iloc[position].tolist() if cell]
        if len(cells) > 1 or not re.fullmatch(f"{FOOTNOTE}|{RULED_LINE}", cells[0]):
            break
        is_remark[position] = True
        report.warn(sheet.where(body.index[position]), f"{quoted(cells[0])} is skipped as a note.")
    if is_remark.any():
        sheet.body = body[~is_remark]


def total_rows(
    records: Records, columns: Mapping[str, Figures], sites: Collection[str], report: Report
) -> Bools:
    """Which records only add up others. `sites` are names that other tables use as ids."""
    sheet, is_total = records.sheet, np.zeros(len(records), bool)
    if sheet.choices.totals == "keep" or not len(records):
        return is_total
    if sheet.is_matrix:
        for end in ("from", "to"):
            ids = records.text(end)
            is_margin = _has(ids, PLAIN_TOTAL) & ~np.asarray(ids.isin(sites), bool)
            if is_margin.any():
                report.note(records.where(int(is_margin.argmax()), end), "totals are skipped.")
            is_total |= is_margin
        return is_total
    keys = [records.text(role) for role in KEYS if role in records]
    is_keyless = np.all([np.asarray(key == "", bool) for key in keys], axis=0)
    first = sheet.body[next(iter(sheet.written))].reset_index(drop=True)
    label = keys[0].mask(is_keyless, first)
    is_suspect = _has(label, NAMED_TOTAL) & ~np.asarray(label.isin(sites), bool)
    is_suspect[-1] |= is_keyless[-1]
    is_whole_lane = np.all([np.asarray(key != "", bool) for key in keys], axis=0) & (len(keys) > 1)
    sums = [each.values(s) for role, each in columns.items() if role in AMOUNTS for s in STYLES]
    rows_without_sums = {row for row, _ in sheet.grid.uncalculated}
    start = 0
    for position in where(is_suspect & ~is_whole_lane)[:MOST_TOTALS]:
        text, place = label.iloc[position], sheet.where(records.frame[ROW].iloc[position])
        spans = [np.flatnonzero(~is_total[begin:position]) + begin for begin in (start, 0)]
        added = [rows for rows in spans if any(_adds_up(each, rows, position) for each in sums)]
        is_plain = re.search(PLAIN_TOTAL, text) is not None
        is_sure = any(len(rows) > 1 or is_plain for rows in added)
        is_sure |= is_plain and records.frame[ROW].iloc[position] in rows_without_sums
        is_sure |= bool(text) and (is_keyless[position] or len(keys) > 1)
        if is_sure or ((is_plain or added) and sheet.choices.totals == "skip"):
            report.note(place, f"{quoted(text) if text else 'it'} is skipped as a row of totals.")
        elif is_plain or (added and text):
            fault = "is not the sum of the rows above" if not added else "repeats the row above"
            options = [sheet.option("Skip it", totals="skip")]
            options.append(sheet.option("It is a site", totals="keep"))
            question = f"{quoted(text)} looks like a total, but {fault}. What is it?"
            report.ask(place, question, options, sheet.grid.key)
        else:
            continue
        is_total[position], start = True, position + 1
    return is_total


def _has(cells: pd.Series, pattern: str) -> Bools:
    return np.array(cells.str.contains(pattern), bool)


def _adds_up(values: Floats, rows: np.ndarray, position: int) -> bool:
    """Shown figures are rounded, so their sum may be a little off."""
    total = values[position]
    return bool(0 < total < np.inf and abs(np.nansum(values[rows]) - total) <= 1e-3 * total)
