"""Units in headings and cells. All tables have to agree, and what does not is scaled or asked."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tuflp_core.io.feedback.report import Report
from tuflp_core.io.language.kinds import AMOUNTS, UNIT_COSTS
from tuflp_core.io.recognition.records import Records, column_of
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.io.values.amounts import same_unit
from tuflp_core.text import USERS_VALUE, Message, Remedy

SIZES: dict[str, dict[str, float]] = {
    "distance": {"km": 1, "mi": 1.609344, "m": 0.001},
    "quantity": {"t": 1000, "ton": 1000, "kg": 1, "lb": 0.45359237, "cwt": 45.359237},
    "period": {"year": 1, "quarter": 1 / 4, "month": 1 / 12, "week": 1 / 52, "day": 1 / 365},
    "currency": {},
}
SCALES = {"thousand": 1e3, "million": 1e6}
# Whether a role is counted in a measure (1) or per that measure (-1).
POWERS = {
    "quantity": {"demand": 1, "capacity": 1} | dict.fromkeys(UNIT_COSTS, -1),
    "period": dict.fromkeys(("demand", "capacity", "fixed_cost"), -1),
    "currency": dict.fromkeys(("fixed_cost", *UNIT_COSTS), 1),
    "distance": {"distance": 1, "rate": -1},
}
MATRIX_HEADING = "values"


class Measured(NamedTuple):
    sheet: Sheet
    role: str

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


def scaled(parts: Sequence[Records], distance_unit: str, report: Report) -> list[Records]:
    columns = sorted(_columns(parts), key=lambda column: AMOUNTS.index(column.role))
    factors = {column: _factor(column, columns, distance_unit, report) for column in columns}
    return [
        part.assign(
            **{
                role: part.numbers(role) * factor
                for (sheet, role), factor in factors.items()
                if sheet is part.sheet and factor != 1
            }
        )
        for part in parts
    ]


def _columns(parts: Sequence[Records]) -> Iterator[Measured]:
    return (Measured(part.sheet, role) for part in parts for role in AMOUNTS if part.has(role))


def _factor(
    column: Measured, columns: Sequence[Measured], distance_unit: str, report: Report
) -> float:
    if (chosen := column.sheet.choices.scales.get(column.heading)) is not None:
        report.note(column.where, f"multiplied by {chosen:g}, by your choice.")
        return chosen
    factor, scale = 1.0, column.units.get("scale")
    if scale in SCALES and column.role not in UNIT_COSTS:
        factor = SCALES[scale]
        report.note(column.where, f"it is in {scale}s, so it is multiplied by {factor:,.0f}.")
    if (unit := column.units.get("distance", distance_unit)) != distance_unit:
        factor *= _ratio("distance", unit, distance_unit, column.role) or 1
        report.note(column.where, f"converted from {unit} to {distance_unit}.")
    doubts, proposed = [], factor
    for measure, unit, other in _disagreements(column, columns):
        word = "per" if POWERS[measure][column.role] < 0 else "in"
        other_word = "per" if POWERS[measure][other.role] < 0 else "in"
        theirs = other.units[measure]
        doubts.append(f"it is {word} {unit}, but {other.where} is {other_word} {theirs}.")
        proposed *= _ratio(measure, unit, theirs, column.role)
    choices = [proposed] if proposed else []
    if scale and (scale not in SCALES or column.role in UNIT_COSTS):
        doubts.append("its heading has a scale that can be read in several ways.")
        sizes = [SCALES[scale], 1 / SCALES[scale]] if scale in SCALES else [*SCALES.values()]
        choices = [each * size for each in choices for size in sizes]
    elif _is_per_unknown_load(column, columns) and not doubts:
        doubts.append("it is per load, and demand may not be counted in loads.")
    if doubts:
        _ask(column, " ".join(doubts), [each for each in choices if each != 1], report)
    return factor


def _is_per_unknown_load(column: Measured, columns: Sequence[Measured]) -> bool:
    is_per_load = column.units.get("quantity") == "load" and column.role in UNIT_COSTS
    return is_per_load and not any(x.role == "demand" and "quantity" in x.units for x in columns)


def _disagreements(
    column: Measured, columns: Sequence[Measured]
) -> Iterator[tuple[str, str, Measured]]:
    """With the first column that has each measure, which is the demand where that has it."""
    for measure in ("quantity", "period", "currency"):
        having = [
            each
            for each in columns
            if measure in each.units
            and each.role in POWERS[measure]
            and each.sheet.choices.scales.get(each.heading, 1) == 1
        ]
        if column in having and not same_unit(column.units[measure], having[0].units[measure]):
            yield measure, column.units[measure], having[0]


def _ratio(measure: str, unit: str, wanted: str, role: str) -> float:
    """0 where only the user can know it."""
    sizes = SIZES[measure]
    if unit not in sizes or wanted not in sizes:
        return 0
    return float((sizes[unit] / sizes[wanted]) ** POWERS[measure].get(role, 0))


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
