"""From tables of from and to, whose lanes may be of any leg, to the lanes of each leg."""

from collections.abc import Sequence

import numpy as np

from tuflp_core.io.assembly.ids import Known, is_among
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.language.kinds import KINDS, LEGS, UNIT_COSTS
from tuflp_core.io.language.table_names import named_kind
from tuflp_core.io.language.vocabulary import folded
from tuflp_core.io.recognition.records import Records
from tuflp_core.model.arrays import Bools
from tuflp_core.text import counted


def by_leg(parts: Sequence[Records], listed: Known, report: Report) -> dict[str, list[Records]]:
    legs: dict[str, list[Records]] = {leg: [] for leg in LEGS}
    mixed = []
    for part in parts:
        if part.sheet.kind in LEGS:
            legs[part.sheet.kind].append(part)
            continue
        named = np.full(len(part), "")
        if "leg" in part:
            kinds = {cell: named_kind(cell) for cell in part.text("leg").unique()}
            named = part.text("leg").map(kinds).fillna("").to_numpy(object)
        for leg in LEGS:
            legs[leg] += [part[named == leg]] if (named == leg).any() else []
        if not (is_named := np.isin(named, list(LEGS))).all():
            mixed.append(part[~is_named])
    known = _with_implied(listed, legs, mixed) if mixed else listed
    for part in mixed:
        for leg, lanes in _split(part, known, report).items():
            legs[leg].append(lanes)
            report.note(part.where(), f"{counted(int(lanes.is_present.sum()), f'{leg} lane')}.")
    return legs


def _with_implied(
    listed: Known, legs: dict[str, list[Records]], mixed: Sequence[Records]
) -> dict[str, set[str]]:
    """With no list of its own, a DC is what both receives and ships, and a plant supplies DCs."""
    known = {tier: set(ids) for tier, ids in listed.items()}
    for leg, parts in legs.items():
        for tier, end in zip(LEGS[leg], ("from", "to"), strict=True):
            known[tier] |= set() if listed[tier] else _ids(parts, end)
    lanes = [part[part.is_present] for part in mixed]
    starts, ends = _ids(lanes, "from"), _ids(lanes, "to")
    if not listed["dc"]:
        others = starts - known["plant"]
        middle = others & ends
        is_one_leg = ends <= known["client"] and not known["dc"] and len(lanes) == 1
        known["dc"] |= others if listed["plant"] or is_one_leg or not middle else middle
    if not listed["plant"]:
        to_dcs = [part[is_among(part.text("to"), known["dc"])] for part in lanes]
        known["plant"] |= _ids(to_dcs, "from") - known["dc"]
        if listed["dc"] and ends <= known["client"] and _ids(lanes, "to") - known["dc"]:
            # Where clients and DCs share ids, a misspelt DC must not become a plant.
            inbound = [part for part in lanes if is_among(part.text("to"), known["dc"]).all()]
            known["plant"] -= starts - _ids(inbound, "from")
    if not listed["client"]:
        known["client"] |= ends - known["dc"]
    return known


def _ids(parts: Sequence[Records], end: str) -> set[str]:
    return {folded(site) for part in parts for site in part.text(end).unique()}


def _split(part: Records, known: Known, report: Report) -> dict[str, Records]:
    starts, ends = (
        {tier: is_among(part.text(end), ids) for tier, ids in known.items()}
        for end in ("from", "to")
    )
    fits = {leg: starts[start] & ends[end] for leg, (start, end) in LEGS.items()}
    if whole := [leg for leg in LEGS if fits[leg].all()]:
        if len(whole) > 1:
            options = [part.sheet.option(KINDS[leg], tables=[leg]) for leg in whole]
            text = "its ids are those of several kinds of site. Which lanes are these?"
            report.ask(part.where(), text, options, part.sheet.grid.key)
        return {whole[0]: part}
    count = np.sum(list(fits.values()), axis=0)
    if not count.any() and starts["dc"].all():
        return {"outbound": part}
    is_present = part.is_present
    for position in first_few(is_present & (count > 1)):
        legs = " or ".join(leg for leg in LEGS if fits[leg][position])
        remedy = 'Add a column "leg" that says which, or give the sites different ids.'
        report.refuse(part.where(position), f"{_lane(part, position)} may be {legs}. {remedy}")
    are_sites = np.any(list(starts.values()), axis=0) & np.any(list(ends.values()), axis=0)
    _report_strays(part, is_present & are_sites & (count == 0), report)
    # A lane with an unknown end goes to its likeliest leg, which then reports that id.
    is_lost = ~are_sites
    is_inbound = ~ends["client"] & ~starts["dc"] & (ends["dc"] | starts["plant"])
    fits["inbound"] |= is_lost & is_inbound
    fits["outbound"] |= is_lost & ~is_inbound
    kept = {leg: fit & is_present & (count < 2) for leg, fit in fits.items()}
    return {leg: part[rows] for leg, rows in kept.items() if rows.any()}


def _report_strays(part: Records, is_stray: Bools, report: Report) -> None:
    """Lanes between sites that the model does not link, such as two DCs."""
    ways = "from a plant to a DC or a client, or from a DC to a client"
    if not part.sheet.is_matrix and part.has(*UNIT_COSTS):
        for position in first_few(is_stray):
            text = f"{_lane(part, position)} is no lane: goods go {ways}. Delete the row."
            report.refuse(part.where(position), text)
    elif is_stray.any():
        skipped = f"{counted(int(is_stray.sum()), 'pair')} of sites, such as"
        example = _lane(part, int(is_stray.argmax()))
        report.warn(part.where(), f"not used: {skipped} {example}. Goods go only {ways}.")


def _lane(part: Records, position: int) -> str:
    return " → ".join(quoted(part.text(end).iloc[position]) for end in ("from", "to"))
