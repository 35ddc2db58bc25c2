"""One table of sites from the sheets that describe them, and from rows that repeat a site."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tuflp_core.io.assembly.ids import NOUNS, UNKNOWN, Directory
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.language.kinds import AMOUNTS, IGNORE, PLACE
from tuflp_core.io.recognition.records import ROW, SHEET, SHOWN, Records, stacked
from tuflp_core.io.recognition.sheet import Sheet


def ask_which(table: str, first: Sheet, second: Sheet, report: Report) -> None:
    pairs = ((first, second), (second, first))
    options = [out.option(f"Use {kept.where()}", tables=[IGNORE]) for kept, out in pairs]
    text = f"{first.where()} is the {table} table too. Which one counts?"
    report.ask(second.where(), text, options, second.grid.key)


def united(table: str, parts: Sequence[Records], match: str, report: Report) -> Records:
    """Sheets add columns to the same sites, or further sites in the same columns."""
    sites, *others = sorted(parts, key=lambda part: (part.sheet.kind == "supply", -len(part)))
    for other in others:
        shared = [role for role in other.roles if other.has(role) and sites.has(role)]
        rivals = [role for role in shared if role not in ("id", *SHOWN)]
        is_apart = not other.text("id").isin(sites.text("id")).any()
        if is_apart and set(rivals) - set(PLACE):
            report.warn(other.where(), f"its {table} are added to those of {sites.where()}.")
            sites = stacked([sites, other])
        elif rivals or not other.has(*set(other.roles) - {"id"}):
            ask_which(table, sites.sheet, other.sheet, report)
        else:
            sites = joined(Directory(table, sites, match), other, report)
    return sites


def joined(directory: Directory, other: Records, report: Report) -> Records:
    """The sites, with the columns that `other` has for them."""
    sites, positions = directory.sites, directory.positions(other, "id", report)
    is_again = pd.Index(positions).duplicated() & (positions != UNKNOWN)
    for position in first_few(is_again):
        text = f"{quoted(other.text('id').iloc[position])} appears twice. Keep one of the rows."
        report.refuse(other.where(position, "id"), text)
    is_kept = (positions != UNKNOWN) & ~is_again
    rows = other.frame[is_kept].set_axis(positions[is_kept]).reindex(range(len(sites)))
    added = [name for name in rows if name[0] != "@" and name != "id" and not sites.has(name)]
    columns = {name: rows[name] for name in added}
    columns |= {f"{place} {name}": rows[place] for name in added for place in (SHEET, ROW)}
    if len(lacking := np.flatnonzero(rows[ROW].isna())) and set(added) & set(AMOUNTS) - {"demand"}:
        site = f"{NOUNS[directory.table]} {quoted(directory.ids[lacking[0]])}"
        more = f" and {len(lacking) - 1:,} more" * (len(lacking) > 1)
        report.warn(other.where(), f"it has no row for {site}{more}, whose values count as blank.")
    return sites.assign(**columns)


def collapsed(rows: Records, keys: Sequence[str], summed: str, report: Report) -> Records:
    """A row for each key, with `summed` added up. The rows' other roles have to agree."""
    groups = rows.frame.groupby([rows.text(key) for key in keys], sort=False).ngroup().to_numpy()
    first = np.unique(groups, return_index=True)[1]
    merged, columns = rows[first], {}
    for role in (role for role in rows.roles if role not in (*keys, "product")):
        is_given = rows.is_given(role)
        values = rows.frame[role].where(is_given)
        if role == summed:
            columns[role] = np.bincount(groups, rows.numbers(role), len(first))
            continue
        columns[role] = values.groupby(groups).first().array
        differs = is_given & np.asarray(values.array != columns[role].take(groups), bool)
        for position in first_few(differs):
            site = quoted(rows.text("id").iloc[position])
            text = f"{site} has another {role} in an earlier row. Give it one, or a new id."
            report.refuse(rows.where(position, role), text)
    return merged.assign(**columns)


def without_repeats(rows: Records, keys: Sequence[str], report: Report) -> Records:
    """Rows that repeat a client may be its orders, to be added up, or a mistake."""
    sheet = rows.sheet
    is_again = pd.DataFrame({key: rows.text(key) for key in keys}).duplicated().to_numpy()
    is_again = is_again & rows.is_given("id")
    if not is_again.any() or sheet.choices.repeats == "refuse" or not rows.has("demand"):
        return rows
    position = int(is_again.argmax())
    site = " for ".join(quoted(rows.text(key).iloc[position]) for key in keys)
    if sheet.choices.repeats == "sum":
        report.note(rows.where(), f"the demand of repeated rows is added up, as of {site}.")
    else:
        options = [sheet.option("Add up the demand of such rows", repeats="sum")]
        options.append(sheet.option("It is a mistake: list them", repeats="refuse"))
        text = f"the id {site} appears twice or more."
        report.ask(rows.where(position, "id"), text, options, sheet.grid.key)
    return collapsed(rows, keys, "demand", report)
