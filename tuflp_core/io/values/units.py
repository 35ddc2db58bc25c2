"""Units in headings and cells. All tables have to agree, and what does not is scaled or asked."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tuflp_core.io.feedback.report import Report
from tuflp_core.io.language.kinds import AMOUNTS, DIMENSIONS
from tuflp_core.io.language.vocabulary import full_meaning
from tuflp_core.io.recognition.records import Records, column_of
from tuflp_core.io.recognition.settings import Entry
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.io.values.amounts import same_unit
from tuflp_core.text import USERS_VALUE, Message, Remedy

# Each unit in terms of one of its measure. Rates of exchange are the user's to give.
SIZES: dict[str, dict[str, float]] = {
    "distance": {"km": 1, "mi": 1.609344, "m": 0.001},
    "quantity": {"t": 1000, "ton": 1000, "kg": 1, "lb": 0.45359237, "cwt": 45.359237},
    "period": {"year": 1, "quarter": 1 / 4, "month": 1 / 12, "week": 1 / 52, "day": 1 / 365},
    "currency": {},
}
SCALES = {"thousand": 1e3, "million": 1e6}
MATRIX_HEADING = "values"


class Measured(NamedTuple):
    """A column of amounts."""

    sheet: Sheet
    role: str

    def power(self, measure: str) -> int:
        """1 if it is counted in the measure, -1 if per that measure, and else 0."""
        return int(getattr(DIMENSIONS[self.role], measure))

    def relation_to(self, measure: str) -> str:
        return "per" if self.power(measure) < 0 else "in"

    @property
    def is_cost_per_unit(self) -> bool:
        return DIMENSIONS[self.role].is_cost_per_unit

    @property
    def units(self) -> dict[str, str]:
        return self.sheet.units.get(self.role, {})

    @property
    def heading(self) -> str:
        at = column_of(self.sheet, self.role)
        return MATRIX_HEADING if at is None else self.sheet.headings[at]

    @property
    def where(self) -> str:
        return self.sheet.where(at=column_of(self.sheet, self.role))


def distance_unit_shown(parts: Sequence[Records]) -> str:
    """The one that all headings with a unit of distance have, or blank."""
    units = {column.units.get("distance") for column in _columns(parts)} - {None, "m"}
    return str(units.pop()) if len(units) == 1 else ""


def in_periods_of_tables(
    entries: Mapping[str, Entry], parts: Sequence[Records], report: Report
) -> dict[str, Entry]:
    """A write-off in years is in months, if that is the period that the headings show."""
    columns = sorted(_columns(parts), key=lambda column: AMOUNTS.index(column.role))
    shown = [column.units["period"] for column in columns if _shows_its_unit(column, "period")]
    entry = entries.get("write_off_periods")
    if entry is None or not shown or not entry.amount > 0:
        return dict(entries)
    unit = full_meaning(f"{entry.key} {entry.affix}").units.get("period", shown[0])
    if unit != shown[0]:
        periods = round(entry.amount * SIZES["period"][unit] / SIZES["period"][shown[0]], 9)
        report.note(entry.where, f"it is {periods:g} {shown[0]}s, the period of the tables.")
        entry = entry._replace(amount=periods)
    return {**entries, "write_off_periods": entry}


def scaled(parts: Sequence[Records], distance_unit: str, report: Report) -> list[Records]:
    """With each amount multiplied by what its heading implies, or by the user's own factor."""
    columns = sorted(_columns(parts), key=lambda column: AMOUNTS.index(column.role))
    factors = {column: _factor(column, columns, distance_unit, report) for column in columns}
    converted = []
    for part in parts:
        changed = {}
        for column, factor in factors.items():
            if column.sheet is part.sheet and factor != 1:
                changed[column.role] = part.numbers(column.role) * factor
        converted.append(part.assign(**changed))
    return converted


def _columns(parts: Sequence[Records]) -> Iterator[Measured]:
    return (Measured(part.sheet, role) for part in parts for role in AMOUNTS if part.has(role))


def _factor(
    column: Measured, columns: Sequence[Measured], distance_unit: str, report: Report
) -> float:
    if (chosen := column.sheet.choices.scales.get(column.heading)) is not None:
        report.note(column.where, f"multiplied by {chosen:g}, by your choice.")
        return chosen
    factor = _certain_factor(column, distance_unit, report)
    _ask_about_doubts(column, columns, factor, report)
    return factor


def _certain_factor(column: Measured, distance_unit: str, report: Report) -> float:
    """Thousands and miles have one reading, so they are converted unasked."""
    factor, scale = 1.0, column.units.get("scale")
    if scale in SCALES and not column.is_cost_per_unit:
        factor = SCALES[scale]
        report.note(column.where, f"it is in {scale}s, so it is multiplied by {factor:,.0f}.")
    if (unit := column.units.get("distance", distance_unit)) != distance_unit:
        factor *= _ratio(column, "distance", unit, distance_unit) or 1
        report.note(column.where, f"converted from {unit} to {distance_unit}.")
    return factor


def _ask_about_doubts(
    column: Measured, columns: Sequence[Measured], factor: float, report: Report
) -> None:
    """The factors on offer include `factor`, as the one that is chosen takes its place."""
    doubts = []
    proposals = [factor]
    for measure, unit, other in _disagreements(column, columns):
        theirs = other.units[measure]
        doubts.append(
            f"it is {column.relation_to(measure)} {unit}, "
            f"but {other.where} is {other.relation_to(measure)} {theirs}."
        )
        ratio = _ratio(column, measure, unit, theirs)
        proposals = [] if ratio is None else [each * ratio for each in proposals]
    scale = column.units.get("scale")
    if scale and (scale not in SCALES or column.is_cost_per_unit):
        doubts.append("its heading has a scale that can be read in several ways.")
        # A unit cost in thousands may be thousands of money, or for a thousand units.
        sizes = [SCALES[scale], 1 / SCALES[scale]] if scale in SCALES else list(SCALES.values())
        proposals = [each * size for each in proposals for size in sizes]
    elif _is_per_unknown_load(column, columns) and not doubts:
        doubts.append("it is per load, and demand may not be counted in loads.")
    if doubts:
        _ask(column, " ".join(doubts), [each for each in proposals if each != 1], report)


def _is_per_unknown_load(column: Measured, columns: Sequence[Measured]) -> bool:
    is_per_load = column.units.get("quantity") == "load" and column.is_cost_per_unit
    demand_has_unit = any(each.role == "demand" and "quantity" in each.units for each in columns)
    return is_per_load and not demand_has_unit


def _disagreements(
    column: Measured, columns: Sequence[Measured]
) -> Iterator[tuple[str, str, Measured]]:
    """With the first column that has each measure, which is the demand where that has it."""
    for measure in ("quantity", "period", "currency"):
        having = [each for each in columns if _shows_its_unit(each, measure)]
        if column in having and not same_unit(column.units[measure], having[0].units[measure]):
            yield measure, column.units[measure], having[0]


def _shows_its_unit(column: Measured, measure: str) -> bool:
    """Once the user has scaled a column, its heading no longer tells its unit."""
    is_scaled = column.sheet.choices.scales.get(column.heading, 1) != 1
    return measure in column.units and column.power(measure) != 0 and not is_scaled


def _ratio(column: Measured, measure: str, unit: str, wanted: str) -> float | None:
    """What takes the column from `unit` to `wanted`. None where only the user can know it."""
    sizes = SIZES[measure]
    if unit not in sizes or wanted not in sizes:
        return None
    return float((sizes[unit] / sizes[wanted]) ** column.power(measure))


def _ask(column: Measured, doubt: str, factors: Sequence[float], report: Report) -> None:
    sheet, heading = column.sheet, column.heading
    options = [
        sheet.option(f"Multiply it by {each:.6g}", scales={heading: float(f"{each:.12g}")})
        for each in factors
    ]
    options.append(sheet.option("Use it as it is", scales={heading: 1}))
    change = sheet.change(scales={heading: USERS_VALUE})
    any_factor = Remedy("give_factor", "Multiply it by another factor.", change, needs="factor")
    text = f"{doubt} Choose a factor, or convert the column."
    message = Message(text, "unclear_unit", remedies=(any_factor,))
    report.ask(column.where, message, options, sheet.grid.key)
