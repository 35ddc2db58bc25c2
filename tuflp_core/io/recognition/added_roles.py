"""Which columns play the roles that came after the first version.

In an older table such a column may be a note that was there before the role was. It stays one if
the sheet is read as an earlier version, or if its cells are not of the role's type.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from rapidfuzz.distance import DamerauLevenshtein

from tuflp_core.io.feedback.report import Report, quoted
from tuflp_core.io.files.grid import is_filled
from tuflp_core.io.language.added_columns import (
    added_rank,
    added_roles,
    answer_meant,
    name_heading,
)
from tuflp_core.io.language.kinds import COLUMNS, IGNORE, NUMBERS
from tuflp_core.io.language.numerals import figures
from tuflp_core.io.language.versions import is_added
from tuflp_core.io.language.vocabulary import folded
from tuflp_core.io.recognition.added_tables import leg_columns
from tuflp_core.io.recognition.roles import rank, resembles, roles_of
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.model.schema import Kind
from tuflp_core.model.schema.rates import CHARGES
from tuflp_core.text import Message, Remedy

Ranks = Mapping[int, int]
"""By column, how well its heading names a role. The lowest is best."""
AS_FIXED_COST = 1  # the rank that vocabulary.toml gives an opening cost as the fixed cost
# The older role that a column headed as an added one had, and keeps if nothing else can play it.
STANDS_IN = {"opening_cost": "fixed_cost", "load": "demand"}


@dataclass(frozen=True)
class Candidates:
    """The columns that may play each added role. Those `as_fixed` are headed as opening costs."""

    ranks: Mapping[str, Ranks]
    as_fixed: Collection[int]


def candidates(
    sheet: Sheet, free: Sequence[int], settled: Collection[str], report: Report
) -> Candidates:
    """`settled` are the older roles that need no stand-in, by other sheets or a setting."""
    roles = [role for role in added_roles(sheet.tables) if role != "name"]
    ranks = {role: _ranks(sheet, role, free, report) for role in roles}
    as_fixed: list[int] = []
    for role, older in STANDS_IN.items():
        columns = ranks.get(role, {})
        if not columns or is_added(sheet.kind) or older in settled or older in sheet.roles:
            continue
        fitting = [at for at in free if rank(sheet, at, older, sheet.tables) is not None]
        if any(sheet.sample(at) for at in fitting if at not in columns):
            continue
        if role == "opening_cost":
            as_fixed = fitting = list(columns)
        ranks[role] = {at: each for at, each in columns.items() if at not in fitting}
    return Candidates(ranks, as_fixed)


def roles_sought(sheet: Sheet) -> list[str]:
    """The older roles come first, and keep their columns. The name is found last, by `finish`."""
    added = added_roles(sheet.tables)
    roles = [role for role in roles_of(sheet.tables) if role != "name"]
    return sorted(roles, key=lambda role: role in added)


def ranks_for(sheet: Sheet, role: str, free: Sequence[int], added: Candidates) -> dict[int, int]:
    """The `free` columns that may play any role, old or added."""
    if role in added.ranks:
        return {at: each for at, each in added.ranks[role].items() if at in free}
    ranks = {at: rank(sheet, at, role, sheet.tables) for at in free}
    for stand_in, older in STANDS_IN.items():
        if role == older:
            ranks |= dict.fromkeys(added.ranks.get(stand_in, ()))
    if role == "fixed_cost":
        ranks |= {at: AS_FIXED_COST for at in added.as_fixed if at in free}
    return {at: each for at, each in ranks.items() if each is not None}


def finish(
    sheet: Sheet, free: Sequence[int], asked: set[int], added: Candidates, report: Report
) -> None:
    """Once the other roles are settled. `asked` gains the columns that are spoken of here."""
    if "name" in added_roles(sheet.tables) and "name" not in sheet.roles:
        columns = {sheet.headings[at]: at for at in free}
        samples = {heading: sheet.sample(at) for heading, at in columns.items()}
        if (heading := name_heading(sheet.tables, samples)) is not None:
            sheet.roles["name"] = columns[heading]
    at = sheet.roles.get("fixed_cost")
    if at is not None and at in added.as_fixed and sheet.sample(at):
        report.warn(sheet.where(at=at), _opening_cost_as_fixed())
    unexplained = [at for at in free if at not in asked and sheet.has_amounts(at)]
    if is_added(sheet.kind):
        _ask_about_figures(sheet, unexplained, asked, report)
    else:
        _point_at_near_misses(sheet, unexplained, asked, report)


def _opening_cost_as_fixed() -> Message:
    text = (
        "it is read as the fixed cost, paid in every period, as the table has no other. "
        "If it is paid once, set write_off_periods or add a fixed_cost column."
    )
    return Message(text, "opening_cost_as_fixed")


def _ranks(sheet: Sheet, role: str, free: Sequence[int], report: Report) -> Ranks:
    if role == "leg":
        return {at: 0 for at in leg_columns(sheet) if at in free}
    ranks = {}
    for at in free:
        if (found := added_rank(sheet.written[at], role, sheet.tables)) is None:
            continue
        if is_added(sheet.kind):
            ranks[at] = found
        elif added_roles(sheet.tables)[role] > sheet.version:
            text = f"it stays a note, as the mapping was saved before there was a {role} column."
            report.note(sheet.where(at=at), text)
        elif _suits(sheet.body[at], role, needs_all=found > 0):
            ranks[at] = found
        else:
            kind = COLUMNS[role].kind.value
            report.note(sheet.where(at=at), f"it stays a note, as {role} takes {_a(kind)}.")
    return ranks


def _a(kind: str) -> str:
    return "a number" if kind == Kind.NUMBER.value else kind


def _suits(cells: pd.Series, role: str, needs_all: bool) -> bool:
    """Whether any filled cell is of the role's type, or all are. An empty column suits any."""
    kind = COLUMNS[role].kind
    if kind is Kind.TEXT:
        return True
    distinct = pd.Series(cells[is_filled(cells)].unique(), dtype="str")
    if distinct.empty:
        return True
    if kind is Kind.NUMBER:
        fits = ~np.isnan(figures(distinct).values("point"))
    else:
        fits = np.array([bool(answer_meant(cell, role)) for cell in distinct.tolist()])
    return bool(fits.all() if needs_all else fits.any())


def _ask_about_figures(
    sheet: Sheet, columns: Sequence[int], asked: set[int], report: Report
) -> None:
    """A figure beside rates may be a charge. What a bare "Rate" is per, only the user knows."""
    if sheet.kind != "rates":
        return
    vacant = [role for role in roles_of(sheet.tables) if role in NUMBERS]
    vacant = [role for role in vacant if role not in sheet.roles]
    for at in columns:
        asked.add(at)
        heading = sheet.headings[at]
        options = [
            sheet.option(f"Use {quoted(heading)} as {role}", columns={heading: role})
            for role in sorted(vacant, key=lambda role: role not in CHARGES)
        ]
        options.append(sheet.option("Do not use it", columns={heading: IGNORE}))
        text = "its heading does not say what this is, or what it is charged for."
        report.ask(sheet.where(at=at), text, options, sheet.grid.key)


def _point_at_near_misses(
    sheet: Sheet, columns: Sequence[int], asked: set[int], report: Report
) -> None:
    """With a warning, as a question would stop files that have always loaded."""
    known = [role for role, since in added_roles(sheet.tables).items() if since <= sheet.version]
    vacant = [role for role in known if role in NUMBERS and role not in sheet.roles]
    for at in columns:
        heading = sheet.headings[at]
        for role in vacant:
            if resembles(sheet, at, role, sheet.tables) or _is_slip_for(heading, role):
                asked.add(at)
                change = sheet.change(columns={heading: role})
                remedy = Remedy("name_column", f"Use it as {role}.", change)
                text = "looks like a cost or a limit, but is only carried along, not used."
                report.warn(sheet.where(at=at), Message(text, "near_miss", remedies=(remedy,)))
                break


def _is_slip_for(heading: str, role: str) -> bool:
    return DamerauLevenshtein.distance(folded(heading).replace(" ", "_"), role) <= len(role) // 5
