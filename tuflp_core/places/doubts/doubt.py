"""Coordinates that are probably swapped, of the wrong sign, or a stand-in for none.

A site is doubted only when one simple change puts it somewhere likelier: where people live, and
among the other sites. Being far away or at sea is not enough.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.sites import Sites
from tuflp_core.places.doubts import suspects
from tuflp_core.places.doubts.fixes import TABLES, Fix
from tuflp_core.text import names

NOUNS = {"plants": "plant", "dcs": "DC", "clients": "client"}
MISTAKES = {
    "swap": "Latitude and longitude look swapped",
    "negate_lon": "The longitude seems to have the wrong sign (west is negative)",
    "negate_lat": "The latitude seems to have the wrong sign (south is negative)",
    "negate_both": "Both coordinates seem to have the wrong sign (south and west are negative)",
    "swap_negate_lon": "Latitude and longitude look swapped, with the longitude's sign wrong,",
}


@dataclass(frozen=True)
class Doubt:
    """`sites` has the positions of the doubted sites in each table that has any."""

    text: str
    sites: Mapping[str, tuple[int, ...]]
    fix: Fix


def coordinate_doubts(plants: Sites, dcs: Sites, clients: Sites) -> list[Doubt]:
    """Likely mistakes in (lon, lat) locations; not for (x, y). No site is in two doubts.

    The tables need not make a valid network: any may be an empty `Sites()`, and a latitude of
    -116 gets the swap that mends it. Sites without coordinates are passed over.
    """
    tables = (plants, dcs, clients)
    location = np.concatenate([sites.location for sites in tables])
    table = np.repeat(TABLES, [len(sites) for sites in tables])
    changes = suspects.likely_changes(location, table)
    return list(_doubts(dict(zip(TABLES, tables, strict=True)), location, table, changes))


def _doubts(
    tables: Mapping[str, Sites], location: Floats, table: np.ndarray, changes: np.ndarray
) -> Iterator[Doubt]:
    def doubt(is_doubted: Bools, fix: Fix) -> Doubt:
        sites = {name: tuple(where(is_doubted[table == name])) for name in fix.tables}
        return Doubt(_text(fix, sites, tables), sites, fix)

    is_placed = np.isfinite(location).all(axis=1) & (changes != "clear")
    for change in [*MISTAKES, "clear"]:
        is_doubted = changes == change
        whole = [
            name
            for name in _having(is_doubted & is_placed, table)
            if is_doubted[is_placed & (table == name)].all()
        ]
        in_whole = is_doubted & np.isin(table, whole)
        if in_whole.sum() > 1:
            yield doubt(in_whole, Fix(change, tuple(whole)))
            is_doubted &= ~in_whole
        if is_doubted.any():
            at = tuple(map(tuple, np.unique(location[is_doubted], axis=0).tolist()))
            yield doubt(is_doubted, Fix(change, _having(is_doubted, table), at))


def _having(mask: Bools, table: np.ndarray) -> tuple[str, ...]:
    return tuple(name for name in TABLES if mask[table == name].any())


def _text(fix: Fix, sites: Mapping[str, tuple[int, ...]], tables: Mapping[str, Sites]) -> str:
    groups = []
    for name, positions in sites.items():
        ids = names([tables[name].ids[position] for position in positions], most=5)
        noun = NOUNS[name] + "s" * (len(positions) > 1)
        is_whole = not fix.at and len(positions) > 2
        groups.append(f"all {len(positions):,} {noun}" if is_whole else f"{noun} {ids}")
    who = " and ".join(filter(None, [", ".join(groups[:-1]), groups[-1]]))
    if fix.change == "clear":
        return f"(0, 0) is in the Atlantic, and probably stands for no coordinates, for {who}."
    return f"{MISTAKES[fix.change]} for {who}."
