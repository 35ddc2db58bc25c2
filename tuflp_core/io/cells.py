"""From columns of text to numbers and references."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from tuflp_core.io.grid import GROUPED, TextTable, is_filled
from tuflp_core.io.report import Report, quoted
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN
from tuflp_core.model.sites import Sites
from tuflp_core.model.wording import suggestion

NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
UNLIMITED = ("inf", "+inf", "infinity", "unlimited", "∞")
REMEDIES = {
    "demand": "Enter a demand, or 0.",
    "capacity": "Enter a capacity, or leave it blank for no limit.",
}


def numbers(table: TextTable, column: str, report: Report, blank: float = np.nan) -> Floats:
    """Correctly rounded, so that what we write reads back bit for bit."""
    values = np.full(len(table), blank)
    if column not in table.columns:
        return values
    text = table.text(column)
    is_number = np.asarray(text.str.fullmatch(NUMBER), bool)
    values[is_number] = pa.array(text[is_number]).cast(pa.float64()).to_numpy()
    is_wrong = is_filled(text) & ~is_number
    if column == "capacity":
        is_unlimited = np.asarray(text.str.lower().isin(UNLIMITED), bool)
        values[is_unlimited] = np.inf
        is_wrong &= ~is_unlimited
    remedy = REMEDIES.get(column, "Enter a number.")
    if table.name in ("inbound", "outbound", "routes"):
        remedy = "Enter a number, or delete the row if there is no such lane."
    for position in _first(is_wrong):
        report.refuse(table.where(position, column), not_a_number(text.iloc[position], remedy))
    refuse_doubtful(table, column, is_number, report)
    return values


def not_a_number(text: str, remedy: str) -> str:
    if re.search(r"\d", text) and not text.startswith("#"):
        remedy = "Write it like 1234.5: a decimal point, and no thousands separator or unit."
    return f"{quoted(text)} is not a number. {remedy}"


def refuse_doubtful(table: TextTable, column: str, is_number: Bools, report: Report) -> None:
    """Refuse 1.250 where it may be 1250, unless another cell shows the point to be decimal."""
    rows = table.grid.doubtful.get(table.columns[column], ())
    if not len(rows):
        return
    text = table.text(column)
    has_point = np.asarray(text.str.contains(".", regex=False) & ~text.str.fullmatch(GROUPED))
    if table.grid.widths is not None and (has_point & is_number).any():
        return
    for position in _first(text.index.isin(rows) & is_number):
        cell = text.iloc[position]
        choice = f"Write {cell.replace('.', '')} for thousands, or {cell}0 for decimals."
        report.refuse(table.where(position, column), f'"{cell}" can be read two ways. {choice}')


def references(table: TextTable, column: str, sites: Sites, report: Report) -> Ints:
    """The position in `sites` of each id that the column names."""
    text = table.text(column)
    codes, ids = pd.factorize(text)
    known = [sites.positions.get(site, -1) for site in ids.tolist()]
    positions = np.array(known, np.int64)[codes]
    noun, listed_in = "DC" if column == "dc" else column, f"{column}s"
    for code in _first(np.array(known) < 0):
        site, rows = ids[code], np.flatnonzero(codes == code)
        if site:
            hint = suggestion(site, sites.ids) or " Add it there, or correct the id."
            fault = f"there is no {noun} {quoted(site)} in {listed_in}.{hint}"
        else:
            fault = f"the {noun} is blank. Enter its id, or delete the row."
        others = f" It is in {len(rows):,} rows." if len(rows) > 1 else ""
        report.refuse(table.where(int(rows[0]), column), fault + others)
    return positions


def _first(mask: Bools) -> list[int]:
    return list(np.flatnonzero(mask)[: MOST_PROBLEMS_SHOWN + 1].tolist())
