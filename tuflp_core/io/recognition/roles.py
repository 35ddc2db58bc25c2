"""Which roles a heading can play in a table of some kind."""

from collections.abc import Iterable, Sequence

from tuflp_core.io.language.kinds import LANE_KINDS, LEGS, ROLES, SITE_TABLES, TIERS
from tuflp_core.io.language.vocabulary import Concepts, cell_meaning, meaning, patterns
from tuflp_core.io.recognition.sheet import Sheet
from tuflp_core.model.sites import STATUSES

ENDS = (*TIERS, "from", "to")
NOT_USED = " (not used)"  # marks a carried column, so that it stays unused after an export
LAST_RANK = 9


def roles_of(tables: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(role for kind in tables for role in ROLES[kind].all))


def rank(sheet: Sheet, at: int, role: str, tables: Sequence[str]) -> int | None:
    """How well the heading names the role: 0 is best, and None is not at all."""
    name = sheet.names[at]
    if not name.is_known:
        return None
    if name.concepts == {"state"} and role in ("state", "status"):  # "estado" is both
        return 0 if has_statuses(sheet, at) == (role == "status") else None
    concepts = _translated(sheet, name.concepts, role, tables)
    found = _patterns(role, tables).get(concepts)
    if found is None and role == "id" and name.concepts - {"id", "name"} in _LONE_TIERS:
        return LAST_RANK  # "Plant", in a sheet that is taken for DCs
    if found is None and role == "unit_cost" and concepts - {"site"} == {"cost"}:
        return 1 if set(tables) <= {"plants", "supply"} else None
    return found


def resembles(sheet: Sheet, at: int, role: str, tables: Sequence[str]) -> bool:
    """Whether the heading holds the role's name, perhaps misspelt, among other words."""
    concepts = _translated(sheet, sheet.names[at].near, role, tables)
    if role == "unit_cost" and "cost" in concepts and set(tables) <= {"plants", "supply"}:
        return True
    return any(each <= concepts and each != {"unit"} for each in _patterns(role, tables))


def columns_for(sheet: Sheet, role: str, tables: Sequence[str]) -> list[int]:
    """The columns that name the role best: several if it is a tie."""
    ranks = {at: rank(sheet, at, role, tables) for at in sheet.written}
    return best_of((at, each) for at, each in ranks.items() if each is not None)


def best_of(ranked: Iterable[tuple[int, int]]) -> list[int]:
    ranks = dict(ranked)
    return [at for at, each in ranks.items() if each == min(ranks.values())]


def has_statuses(sheet: Sheet, at: int) -> bool:
    return any(cell_meaning(cell, *STATUSES) for cell in set(sheet.sample(at)))


def tier_named(text: str) -> str:
    """The kind of site that a cell such as "Warehouse" names, or blank."""
    tiers = meaning(text).concepts & set(TIERS)
    return next(iter(tiers)) if len(tiers) == 1 else ""


_LONE_TIERS = [frozenset([tier]) for tier in TIERS]


def _patterns(role: str, tables: Sequence[str]) -> dict[Concepts, int]:
    if role == "unit_cost":
        return patterns("lane_cost" if tables[0] in (*LANE_KINDS, "routes") else "site_cost")
    return patterns("end" if role in ENDS else role)


def _translated(sheet: Sheet, concepts: Concepts, role: str, tables: Sequence[str]) -> Concepts:
    """With the concepts that point at this table's own site, or at this end, as "site"."""
    kind = tables[0]
    if role in ENDS:
        own = _words_for_end(sheet, role, kind)
        if kind in ("demand", "supply") and concepts and concepts <= {"id", "name", "site", "city"}:
            return concepts | {"site"}
        if not concepts & own:
            return frozenset()
        if kind == "lanes" and role in concepts:
            own = own | set(TIERS)
    elif kind in (*LANE_KINDS, "routes"):
        if concepts == {"value"}:
            is_distance = "distance" in meaning(sheet.grid.name).concepts
            return frozenset(["distance" if is_distance else "cost"])
        return concepts
    else:
        own = {table[:-1] for table in tables if table in SITE_TABLES}
        own |= {"demand": {"client"}, "supply": {"plant"}}.get(kind, set())
        if role == "current_dc":
            return concepts
        if kind == "demand" and concepts == {"value"}:
            return frozenset(["demand"])
    return frozenset("site" if concept in own else concept for concept in concepts)


def _words_for_end(sheet: Sheet, role: str, kind: str) -> set[str]:
    if kind in LEGS:
        return {role, "from" if role == LEGS[kind][0] else "to"}
    if kind != "lanes":
        return {role, {"plant": "from", "client": "to"}.get(role, role)}
    has_origin = any(name.concepts & {"from", "plant"} for name in sheet.names.values())
    dc = {"dc"} if has_origin == (role == "to") else set()
    return {role, "plant" if role == "from" else "client"} | dc
