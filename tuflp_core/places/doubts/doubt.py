"""The suspect sites in groups, each with its sentence and its fix.

A site is doubted only when one simple change puts it somewhere likelier: where people live, and
among the other sites. Being far away or at sea is not enough.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.schema import NOUNS, SITE_TABLES, Sites
from tuflp_core.places.doubts import suspects
from tuflp_core.places.doubts.fixes import Fix
from tuflp_core.text import listing, names, plural

MOST_NAMED = 5  # sites of one table in a sentence
MISTAKES = {
    "swap": "Latitude and longitude look swapped",
    "negate_lon": "The longitude seems to have the wrong sign (west is negative)",
    "negate_lat": "The latitude seems to have the wrong sign (south is negative)",
    "negate_both": "Both coordinates seem to have the wrong sign (south and west are negative)",
    "swap_negate_lon": "Latitude and longitude look swapped, with the longitude's sign wrong,",
}


@dataclass(frozen=True)
class Doubt:
    """Sites whose coordinates are probably wrong, all in the same way.

    - `text`: a sentence that says which sites, and what seems wrong.
    - `sites`: their positions, under "plants", "dcs" and "clients", for each table that has any.
    - `fix`: the `Fix` that would mend them.
    """

    text: str
    sites: Mapping[str, tuple[int, ...]]
    fix: Fix


def coordinate_doubts(plants: Sites, dcs: Sites, clients: Sites) -> list[Doubt]:
    """A `Doubt` for each likely mistake in the sites' (lon, lat) locations. It is not for (x, y).

    It finds swapped axes, lost signs, and (0, 0) in place of a blank. No site is in two doubts, and
    those without coordinates are passed over.

    The tables need not make a valid network: any may be empty, and a latitude of -116 gets the swap
    that mends it.
    """
    tables = (plants, dcs, clients)
    location = np.concatenate([sites.location for sites in tables])
    table = np.repeat(SITE_TABLES, [len(sites) for sites in tables])
    changes = suspects.likely_changes(location, table)
    return list(_doubts(dict(zip(SITE_TABLES, tables, strict=True)), location, table, changes))


def _doubts(
    tables: Mapping[str, Sites], location: Floats, table: np.ndarray, changes: np.ndarray
) -> Iterator[Doubt]:
    """For each change, a doubt about the tables that need it whole, and one about single sites.

    `location`, `table` (its name) and `changes` have a row for each site of all three tables.
    """

    def doubt(is_doubted: Bools, fix: Fix) -> Doubt:
        sites = {name: tuple(where(is_doubted[table == name])) for name in fix.tables}
        return Doubt(_text(fix, sites, tables), sites, fix)

    is_placed = np.isfinite(location).all(axis=1) & (changes != "clear")
    for change in [*MISTAKES, "clear"]:
        is_doubted = changes == change
        whole_tables = [
            name
            for name in _tables_with(is_doubted & is_placed, table)
            if is_doubted[is_placed & (table == name)].all()
        ]
        in_whole_table = is_doubted & np.isin(table, whole_tables)
        # A fix for a whole table also moves the rows that are added later. One site is too little
        # to go on for that.
        if in_whole_table.sum() > 1:
            yield doubt(in_whole_table, Fix(change, tuple(whole_tables)))
            is_doubted &= ~in_whole_table
        if is_doubted.any():
            spots = np.unique(location[is_doubted], axis=0).tolist()
            at = tuple((lon, lat) for lon, lat in spots)
            yield doubt(is_doubted, Fix(change, _tables_with(is_doubted, table), at))


def _tables_with(is_picked: Bools, table: np.ndarray) -> tuple[str, ...]:
    return tuple(name for name in SITE_TABLES if is_picked[table == name].any())


def _text(fix: Fix, sites: Mapping[str, tuple[int, ...]], tables: Mapping[str, Sites]) -> str:
    groups = []
    for name, positions in sites.items():
        noun = plural(NOUNS[name], len(positions))
        if not fix.at and len(positions) > 2:
            groups.append(f"all {len(positions):,} {noun}")
        else:
            ids = [tables[name].ids[position] for position in positions]
            groups.append(f"{noun} {names(ids, MOST_NAMED)}")
    who = listing(groups)
    if fix.change == "clear":
        return f"(0, 0) is in the Atlantic, and probably stands for no coordinates, for {who}."
    return f"{MISTAKES[fix.change]} for {who}."
