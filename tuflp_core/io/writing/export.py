"""A network as DataFrames."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.language.added_columns import name_heading
from tuflp_core.io.language.notes import marked
from tuflp_core.io.language.versions import is_added
from tuflp_core.model import Network, Supply
from tuflp_core.model.schema import (
    LEGS,
    SETTINGS,
    TABLE_OF_END,
    TABLES,
    KeyedTable,
    Kind,
    Sites,
    Spec,
    Table,
    in_order,
)

# The order is part of a network's fingerprint, by which saved runs are found again.
FIRST_TABLES = ("plants", "dcs", "clients", "demand", "supply", *LEGS, "routes")

HeadingOf = Callable[[str, str], str]


def to_tables(network: Network) -> dict[str, pd.DataFrame]:
    """The tables that the network has, by name, as `from_tables` reads them.

    A blank number, such as no limit, is NaN. The last table is `settings`, of keys and values.

    A column or setting that the first release lacked, such as `mode`, is left out if it is blank
    throughout. A column of the user's that would be read as one of those is headed "… (note)".
    """
    return tables_of(network, marked)


def tables_of(network: Network, heading_of: HeadingOf) -> dict[str, pd.DataFrame]:
    """`heading_of` gives the heading for one of the user's columns, from its own and its table."""
    tables = {}
    for name in in_order(TABLES, FIRST_TABLES):
        rows = getattr(network, name)
        if isinstance(rows, KeyedTable):
            tables[name] = _keyed_table(network, name, rows, heading_of)
        elif rows:  # not None, nor a network's absent plants
            tables[name] = _site_table(network, name, rows, heading_of)
    tables["settings"] = _settings(network)
    return tables


def as_cells(spec: Spec, values: Any) -> Any:
    """A declared column as a DataFrame holds it."""
    if spec.is_limit:
        return np.where(np.isinf(values), np.nan, values)
    if spec.kind is Kind.NUMBER:
        return values
    if spec.kind is Kind.SWITCH:
        return _texts(np.where(values, "true", "false").tolist())
    return _texts(values)


def _site_table(network: Network, name: str, sites: Sites, heading_of: HeadingOf) -> pd.DataFrame:
    columns = {"id": _texts(sites.ids), **_declared(name, sites)}
    if name == "clients" and network.demand is not None:
        del columns["demand"]  # it is only the sum of the demand table
    east, north = sites.location.T
    columns |= {"lat": north, "lon": east} if network.geographic else {"x": east, "y": north}
    return _with_extra(name, columns, _extra_with_names(name, sites), heading_of)


def _extra_with_names(table: str, sites: Sites) -> Mapping[str, Sequence[str]]:
    """Names stand once, under the heading that they were read from."""
    if not sites.has("name"):
        return sites.extra
    if (heading := name_heading([table], sites.extra)) is not None:
        return {**sites.extra, heading: sites.name}
    return {"name": sites.name, **sites.extra}


def _keyed_table(
    network: Network, name: str, rows: KeyedTable, heading_of: HeadingOf
) -> pd.DataFrame:
    if name == "supply" and not rows and network.products:
        # A table with no rows would be read as absent, so a row of zero says "nothing is made".
        first = np.zeros(1, np.int64)
        rows = Supply(plant=first, product=first, capacity=np.zeros(1))
    columns = {}
    for end, positions in zip(TABLES[name].ends, rows.sites, strict=True):
        columns[end] = _texts(getattr(network, TABLE_OF_END[end]).ids)[positions]
    if network.demand is not None and TABLES[name].takes_product:
        columns["product"] = _texts([*network.products, ""])[rows.product]  # ANY_PRODUCT is -1
    declared = _declared(name, rows)
    if name == "rates":
        columns = {"leg": declared["leg"], **columns}
    table = _with_extra(name, columns | declared, rows.extra, heading_of)
    if name == "rates":  # beside an empty table they would open every lane
        table = table[~table["leg"].isin(_legs_with_no_lane(network))].reset_index(drop=True)
    if name == "demand":
        table = pd.concat([table, _unasked_products(network, rows)], ignore_index=True)
    return table


def _unasked_products(network: Network, demand: KeyedTable) -> pd.DataFrame:
    """A row of zero for each product that nobody needs, so that it is not lost."""
    unasked = np.setdiff1d(np.arange(len(network.products)), demand.product)
    products = _texts(network.products)[unasked]
    return pd.DataFrame({"client": network.clients.ids[0], "product": products, "demand": 0.0})


def _declared(name: str, rows: Table) -> dict[str, Any]:
    """A network that uses nothing added is written as it always was, and keeps its fingerprint."""
    return {
        column: as_cells(spec, getattr(rows, spec.field))
        for column, spec in TABLES[name].columns.items()
        if column != "name" and (not is_added(name, column) or rows.has(column))
    }


def _with_extra(
    table: str, columns: dict[str, Any], extra: Mapping[str, Sequence[str]], heading_of: HeadingOf
) -> pd.DataFrame:
    for heading, cells in extra.items():
        columns.setdefault(heading_of(heading, table), _texts(cells))
    return pd.DataFrame(columns)


def _settings(network: Network) -> pd.DataFrame:
    values = {}
    for key, spec in SETTINGS.items():
        value = getattr(network.settings, key)
        if is_added("settings", key) and value == spec.default:
            continue
        if spec.kind is Kind.SWITCH:
            value = "true" if value else None
        values[key] = "" if value is None else value
    for leg in _legs_with_no_lane(network):
        values[f"{leg}_rate"] = ""  # beside an empty table it would open every lane
    cells = pd.Series(list(values.values()), dtype=object)
    return pd.DataFrame({"key": _texts(list(values)), "value": cells})


def _legs_with_no_lane(network: Network) -> list[str]:
    """Those that have a table with no rows, and no lanes but those in it."""
    listed = [leg for leg in network.legs if leg.lanes is not None and not leg.has_every_lane]
    return [leg.name for leg in listed if not leg.lanes]


def _texts(cells: Sequence[str]) -> Any:
    return pd.array(list(cells), dtype="str")
