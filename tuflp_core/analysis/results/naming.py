"""Sites by their names, for what people read. Files and programs keep the ids."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from tuflp_core.model import InputError, Network, Solution
from tuflp_core.model.schema import NOUNS, SITE_TABLES, TABLE_OF_END, Sites

LISTS_OF_DCS = ("open_dcs", "opens", "closes")
"""The columns whose cells are lists of DCs' ids."""
SIZES = "sizes"
"""The column whose cells give a size by DC's id."""


def has_names(network: Network) -> bool:
    return any(getattr(network, table).has("name") for table in SITE_TABLES)


def name_column(column: str, sites: Sites, rows: Any = slice(None)) -> dict[str, Any]:
    """The names of those rows, to stand beside their ids. Nothing if the sites have no names."""
    return {column: pd.array(list(sites.labels), dtype="str")[rows]} if sites.has("name") else {}


def named_plan(plan: Solution) -> Solution:
    """The same plan with each site's name as its id, so that all that is made of it has names."""
    network = plan.network
    if not has_names(network):
        return plan
    tables = {
        table: dataclasses.replace(sites, ids=sites.labels, name="")
        for table in SITE_TABLES
        for sites in [getattr(network, table)]
    }
    current = site_names(network, "dcs", network.clients.current_dc)
    tables["clients"] = dataclasses.replace(tables["clients"], current_dc=current)
    try:
        return dataclasses.replace(plan, network=network.replace(**tables))
    except InputError:  # a name can be what an id cannot
        return plan


def named_table(table: pd.DataFrame, network: Network) -> pd.DataFrame:
    """A table of runs or of margins, with names in place of the ids."""
    if not has_names(network):
        return table
    named = table.copy()
    for column in table.columns.intersection(list(TABLE_OF_END)):
        named[column] = site_names(network, TABLE_OF_END[column], table[column].tolist())
    if {"kind", "site"} <= set(table):
        for sites, noun in NOUNS.items():
            is_of_kind = table["kind"] == noun
            ids = table["site"][is_of_kind].tolist()
            named.loc[is_of_kind, "site"] = site_names(network, sites, ids)
    for column in table.columns.intersection(LISTS_OF_DCS):
        named[column] = table[column].map(lambda ids: site_names(network, "dcs", ids))
    if SIZES in table:
        named[SIZES] = table[SIZES].map(lambda sizes: _by_name(network, sizes))
    return named


def site_names(network: Network, table: str, ids: Sequence[str]) -> list[str]:
    """What those sites are called on screen. A blank, or an id that is not known, stays."""
    sites = getattr(network, table)
    return [sites.labels[sites.positions[id_]] if id_ in sites.positions else id_ for id_ in ids]


def _by_name(network: Network, by_id: Mapping[str, Any]) -> dict[str, Any]:
    return dict(zip(site_names(network, "dcs", list(by_id)), by_id.values(), strict=True))
