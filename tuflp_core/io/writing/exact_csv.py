"""A network as CSV files in exactly our form. Saved work is read back with no guessing."""

import csv
import hashlib
import io
from collections.abc import Mapping, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from tuflp_core.io.files.delimited import GUARDED
from tuflp_core.io.language.kinds import LEGS, TABLES, TIERS
from tuflp_core.io.writing.export import to_tables
from tuflp_core.io.writing.serialise import csv_bytes
from tuflp_core.model import Clients, Dcs, Demand, Lanes, Network, Plants, Routes, Settings, Supply
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.settings import AMOUNTS, COUNTS

_written: WeakKeyDictionary[Network, dict[str, bytes]] = WeakKeyDictionary()


def plain_files(network: Network) -> Mapping[str, bytes]:
    """By table. A network cannot change, so it is written only once."""
    if network not in _written:
        _written[network] = {name: csv_bytes(table) for name, table in to_tables(network).items()}
    return _written[network]


def fingerprint(network: Network) -> str:
    return hashlib.sha256(b"\0".join(plain_files(network).values())).hexdigest()


def plain_table(data: bytes) -> pd.DataFrame:
    """All as text."""
    rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), strict=True)
    headings = pd.Series(next(rows, []), dtype="str").str.replace(GUARDED, r"\1", regex=True)
    cells = list(rows)
    if any(len(row) != len(headings) for row in cells):
        raise ValueError("a row has more or fewer cells than its table has columns")
    table = pd.DataFrame(cells, columns=headings.tolist(), dtype="str")
    return table.replace(GUARDED, r"\1", regex=True)


def numbers(cells: pd.Series, blank: float = np.nan) -> Floats:
    return np.array([float(cell) if cell else blank for cell in cells.tolist()], float)


def positions(cells: pd.Series, ids: Sequence[str]) -> Ints:
    """A blank is -1. Raises `KeyError` for an unknown id."""
    known = {site: at for at, site in enumerate(ids)} | {"": -1}
    return np.array([known[cell] for cell in cells.tolist()], np.int64)


def plain_network(files: Mapping[str, bytes], name: str) -> Network:
    """The inverse of `plain_files`. Damaged files raise `KeyError` or `ValueError`."""
    tables = {table: plain_table(data) for table, data in files.items()}
    geographic = "lat" in tables["dcs"]
    fields: dict[str, Any] = {"plants": Plants()}
    for table, kind in (("plants", Plants), ("dcs", Dcs), ("clients", Clients)):
        if table in tables:
            fields[table] = kind(**_site_fields(table, tables[table], geographic))
    products = list(tables["demand"]["product"].unique()) if "demand" in tables else []
    ids = {tier: fields[f"{tier}s"].ids for tier in TIERS} | {"product": products}
    for table, maker in _KEYED.items():
        if table in tables:
            fields[table] = maker(**_keyed_fields(table, tables[table], ids))
    settings = _settings(tables["settings"])
    return Network(**fields, products=products, settings=settings, geographic=geographic, name=name)


_KEYED: dict[str, Any] = dict.fromkeys(LEGS, Lanes) | {
    "routes": Routes,
    "demand": Demand,
    "supply": Supply,
}


def _site_fields(table: str, rows: pd.DataFrame, geographic: bool) -> dict[str, Any]:
    axes = ("lon", "lat") if geographic else ("x", "y")
    ours = {*TABLES[table].all} - {"lon", "lat", "x", "y"} | {*axes}
    fields: dict[str, Any] = {"ids": rows["id"].tolist(), "extra": _extra(rows, ours)}
    fields["location"] = np.column_stack([numbers(rows[axis]) for axis in axes])
    for column in ours.intersection(rows) - {"id", *axes}:
        is_text = column in ("status", "current_dc")
        fields[column] = rows[column].tolist() if is_text else _amounts(rows, column)
    return fields


def _keyed_fields(table: str, rows: pd.DataFrame, ids: Mapping[str, Any]) -> dict[str, Any]:
    renamed = dict(zip(LEGS.get(table, ()), ("origin", "destination"), strict=False))
    renamed["demand"] = "quantity"
    return {"extra": _extra(rows, set(TABLES[table].all))} | {
        renamed.get(column, column): (
            positions(rows[column], ids[column]) if column in ids else _amounts(rows, column)
        )
        for column in TABLES[table].all
        if column in rows
    }


def _amounts(rows: pd.DataFrame, column: str) -> Floats:
    return numbers(rows[column], np.inf if column == "capacity" else np.nan)


def _extra(rows: pd.DataFrame, ours: set[str]) -> dict[str, list[str]]:
    return {column: rows[column].tolist() for column in rows if column not in ours}


def _settings(rows: pd.DataFrame) -> Settings:
    given: dict[str, Any] = {}
    for key, text in zip(rows["key"], rows["value"], strict=True):
        if text:
            is_number = key in (*AMOUNTS, *COUNTS, "circuity")
            given[key] = float(text) if is_number else text
    given["single_source"] = given.get("single_source") == "true"
    return Settings(**given)
