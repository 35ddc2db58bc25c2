"""What the cells of a matrix hold, and which way round it stands."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tuflp_core.io.assembly.ids import Known, is_among
from tuflp_core.io.feedback.report import Report
from tuflp_core.io.language.kinds import LEGS
from tuflp_core.io.language.vocabulary import MONEY, Name, folded
from tuflp_core.io.recognition.records import Records
from tuflp_core.io.recognition.sheet import Sheet

BOTH_ENDS = 2


def describing_caption(sheet: Sheet) -> Name:
    """The first of the corner, the name and the titles that says what a matrix holds."""
    telling = [name for name in sheet.captions if name.concepts & {*MONEY, "distance"}]
    return next((name for name in telling if name.units), telling[0] if telling else Name())


def take_values(sheet: Sheet) -> None:
    caption = describing_caption(sheet)
    role = "distance" if "distance" in caption.concepts and not caption.concepts & MONEY else ""
    sheet.values = sheet.choices.values or role or "rate" * ("haul" in caption.order) or "unit_cost"
    sheet.units[sheet.values] = dict(caption.units)


def oriented(parts: Sequence[Records], listed: Known, report: Report) -> list[Records]:
    """Lanes that run from origin to destination. Each table that is settled helps the next."""
    known, settled = {tier: set(ids) for tier, ids in listed.items()}, {}
    for is_last_round in (False, True):
        for part in sorted(parts, key=lambda each: each.sheet.is_matrix):
            sheet = part.sheet
            if sheet.number in settled:
                continue
            layout = sheet.choices.layout or (_layout(part, known) if sheet.is_matrix else "list")
            if not layout and not is_last_round:
                continue
            sheet.layout = layout or _ask(sheet, report)
            if sheet.layout == "transposed":
                part = part.assign(**{"from": part.text("to"), "to": part.text("from")})
            settled[sheet.number] = part
            to_clients = is_among(part.text("to"), known["client"]).all()
            ends = LEGS.get(sheet.kind, LEGS["outbound"] if to_clients else ())
            for tier, end in zip(ends, ("from", "to"), strict=False):
                if not listed[tier]:
                    known[tier].update(map(folded, part.text(end).unique()))
    return [settled[part.sheet.number] for part in parts]


def _layout(part: Records, known: Known) -> str:
    present = part[part.is_present]
    if not len(present):
        return "matrix"
    side, top = present.text("from"), present.text("to")
    legs = [LEGS[part.sheet.kind]] if part.sheet.kind in LEGS else list(LEGS.values())
    fits = {"matrix": _fit(side, top, legs, known), "transposed": _fit(top, side, legs, known)}
    best, worst = sorted(fits, key=fits.__getitem__, reverse=True)
    if fits[best] == BOTH_ENDS > fits[worst]:
        return best
    if by_corner := _by_corner(part.sheet):
        return by_corner
    if fits[best] > fits[worst]:
        return best
    values = present.numbers(part.sheet.values).tolist()
    cells = set(zip(side.tolist(), top.tolist(), values, strict=True))
    return "matrix" if all((end, start, value) in cells for start, end, value in cells) else ""


def _fit(start: pd.Series, end: pd.Series, legs: Sequence[Sequence[str]], known: Known) -> float:
    """How many of a lane's two ends are known sites of the right kind, on average."""
    ends = [is_among(start, known[a]) * 1 + is_among(end, known[b]) for a, b in legs]
    return float(np.max(ends, axis=0).mean())


def _by_corner(sheet: Sheet) -> str:
    """The corner names the side first, as in "DC \\ client"."""
    start, end = LEGS.get(sheet.kind, ("plant", "client"))
    layouts = dict.fromkeys(("from", start), "matrix") | dict.fromkeys(("to", end), "transposed")
    words = [each for each in sheet.names[sheet.label_column].order if each in (*layouts, "dc")]
    if words[:1] == ["dc"] and "dc" not in layouts:
        return {"client": "matrix", "plant": "transposed"}.get("".join(words[1:2]), "")
    return layouts[words[0]] if words else ""


def _ask(sheet: Sheet, report: Report) -> str:
    options = [
        sheet.option("Goods go from the side to the top", layout="matrix"),
        sheet.option("Goods go from the top to the side", layout="transposed"),
    ]
    text = "the ids do not show which way round this matrix stands."
    report.ask(sheet.where(), text, options, sheet.grid.key)
    return "matrix"
