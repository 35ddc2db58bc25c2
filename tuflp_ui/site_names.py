"""Sites by the names that the user gave them. Ids stay in downloads and in all that is stored."""

from collections.abc import Iterable
from functools import partial

import pandas as pd

from tuflp_core.model import NOUNS, TABLE_OF_END, Network, Sites, Solution

# The columns of the core's tables that hold ids, and the table that has those sites.
COLUMNS_OF_IDS = {
    **TABLE_OF_END,
    "current_dc": "dcs",
    "served_by": "dcs",
    "supplied_by": "plants",
}
BETWEEN_IDS = "; "  # in a cell that names several


def label(sites: Sites, site: str) -> str:
    """An id that is none of the sites' stays as it is."""
    position = sites.positions.get(site)
    return site if position is None else sites.labels[position]


def labels(sites: Sites, ids: Iterable[str]) -> list[str]:
    return [label(sites, site) for site in ids]


def open_dcs(plan: Solution) -> list[str]:
    return labels(plan.network.dcs, plan.open_dcs)


def in_table(table: pd.DataFrame, network: Network, of: str = "", **more: str) -> pd.DataFrame:
    """A table of results with names for ids, row for row.

    If it is one `of` the tables of sites, the name comes first and the id last. `more` has the
    table of sites for any further column of ids.
    """
    own: Sites | None = getattr(network, of) if of in NOUNS else None
    notes = () if own is None else own.extra  # the user's own columns, which may have any heading
    if of == "lanes" and "from_name" in table:
        named = {end: table[f"{end}_name"] for end in ("from", "to")}
        return table.assign(**named).drop(columns=["from_name", "to_name"])
    for column, name in (COLUMNS_OF_IDS | more).items():
        sites = getattr(network, name)
        is_note = column in notes and column in TABLE_OF_END
        if column in table and not is_note and sites.has("name"):
            table = table.assign(**{column: _named(sites, table[column])})
            if f"{column}_name" not in notes:  # a download has the names beside the ids
                table = table.drop(columns=f"{column}_name", errors="ignore")
    if own is None or not own.has("name"):
        return table
    others = [column for column in table if column not in ("id", "name")]
    return table.assign(name=_named(own, table["id"]))[["name", *others, "id"]]


def _named(sites: Sites, cells: pd.Series) -> pd.Series:
    named = partial(_in_cell, sites)
    return cells.map({cell: named(cell) for cell in cells.dropna().unique()}).astype("str")


def _in_cell(sites: Sites, cell: str) -> str:
    ids = [cell] if cell in sites.positions else cell.split(BETWEEN_IDS)
    return BETWEEN_IDS.join(labels(sites, ids))
