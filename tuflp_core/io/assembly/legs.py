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
    """By the sheet's kind, else by a column "leg", else by the kinds of site that a lane links."""
    legs: dict[str, list[Records]] = {leg: [] for leg in LEGS}
    mixed = []
    for part in parts:
        if part.sheet.kind in LEGS:
            legs[part.sheet.kind].append(part)
            continue
        named = _legs_named(part)
        for leg in LEGS:
            if (named == leg).any():
                legs[leg].append(part[named == leg])
        is_unnamed = ~np.isin(named, list(LEGS))
        if is_unnamed.any():
            mixed.append(part[is_unnamed])
    known = _with_implied(listed, legs, mixed) if mixed else listed
    for part in mixed:
        for leg, lanes in _split(part, known, report).items():
            legs[leg].append(lanes)
            count = int(lanes.is_present.sum())
            report.note(part.where(), f"{counted(count, f'{leg} lane')}.")
    return legs


def _legs_named(part: Records) -> np.ndarray:
    """For each row, the kind that its cell in the column "leg" names, or blank."""
    if "leg" not in part:
        return np.full(len(part), "")
    kinds = {cell: named_kind(cell) for cell in part.text("leg").unique()}
    return np.asarray(part.text("leg").map(kinds).fillna(""), object)


def _with_implied(
    listed: Known, legs: dict[str, list[Records]], mixed: Sequence[Records]
) -> dict[str, set[str]]:
    """With no list of its own, a DC is what both receives and ships, and a plant supplies DCs."""
    known = {tier: set(ids) for tier, ids in listed.items()}
    for leg, parts in legs.items():
        for tier, end in zip(LEGS[leg], ("from", "to"), strict=True):
            if not listed[tier]:
                known[tier] |= _ids(parts, end)
    lanes = [part[part.is_present] for part in mixed]
    starts = _ids(lanes, "from")
    ends = _ids(lanes, "to")
    if not listed["dc"]:
        shippers = starts - known["plant"]
        in_the_middle = shippers & ends
        is_one_leg = ends <= known["client"] and not known["dc"] and len(lanes) == 1
        all_are_dcs = listed["plant"] or is_one_leg or not in_the_middle
        known["dc"] |= shippers if all_are_dcs else in_the_middle
    if not listed["plant"]:
        to_dcs = [part[is_among(part.text("to"), known["dc"])] for part in lanes]
        known["plant"] |= _ids(to_dcs, "from") - known["dc"]
        if listed["dc"] and ends <= known["client"] and ends - known["dc"]:
            # Where clients and DCs share ids, a misspelt DC must not become a plant.
            inbound = [part for part in lanes if is_among(part.text("to"), known["dc"]).all()]
            known["plant"] -= starts - _ids(inbound, "from")
    if not listed["client"]:
        known["client"] |= ends - known["dc"]
    return known


def _ids(parts: Sequence[Records], end: str) -> set[str]:
    return {folded(site) for part in parts for site in part.text(end).unique()}


def _split(part: Records, known: Known, report: Report) -> dict[str, Records]:
    """The lanes of each leg, by the tiers of their ends. One id may be of several tiers."""
    starts_at = {tier: is_among(part.text("from"), ids) for tier, ids in known.items()}
    ends_at = {tier: is_among(part.text("to"), ids) for tier, ids in known.items()}
    fits = {leg: starts_at[start] & ends_at[end] for leg, (start, end) in LEGS.items()}
    fitting_all = [leg for leg in LEGS if fits[leg].all()]
    if len(fitting_all) > 1:
        options = [part.sheet.option(KINDS[leg], tables=[leg]) for leg in fitting_all]
        text = "its ids are those of several kinds of site. Which lanes are these?"
        report.ask(part.where(), text, options, part.sheet.grid.key)
    if fitting_all:
        return {fitting_all[0]: part}
    legs_per_lane = np.sum(list(fits.values()), axis=0)
    if not legs_per_lane.any() and starts_at["dc"].all():
        return {"outbound": part}  # its clients may yet be matched in another way
    is_present = part.is_present
    for position in first_few(is_present & (legs_per_lane > 1)):
        legs = " or ".join(leg for leg in LEGS if fits[leg][position])
        remedy = 'Add a column "leg" that says which, or give the sites different ids.'
        report.refuse(part.where(position), f"{_lane(part, position)} may be {legs}. {remedy}")
    has_known_start = np.any(list(starts_at.values()), axis=0)
    has_known_end = np.any(list(ends_at.values()), axis=0)
    links_sites = has_known_start & has_known_end
    _report_strays(part, is_present & links_sites & (legs_per_lane == 0), report)
    # A lane with an unknown end goes to its likeliest leg, which then reports that id.
    seems_inbound = ~ends_at["client"] & ~starts_at["dc"] & (ends_at["dc"] | starts_at["plant"])
    fits["inbound"] |= ~links_sites & seems_inbound
    fits["outbound"] |= ~links_sites & ~seems_inbound
    kept = {leg: fit & is_present & (legs_per_lane <= 1) for leg, fit in fits.items()}
    return {leg: part[rows] for leg, rows in kept.items() if rows.any()}


def _report_strays(part: Records, is_stray: Bools, report: Report) -> None:
    """Lanes between sites that the model does not link, such as two DCs.

    A priced row says that such a lane is meant. A matrix or a list of distances just has all pairs.
    """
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
