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
from tuflp_core.io.language.added_columns import name_heading
from tuflp_core.io.language.notes import MARK, marked
from tuflp_core.io.language.versions import FIRST_VERSION, VERSION, needs_later_version, since
from tuflp_core.io.writing.export import tables_of, to_tables
from tuflp_core.io.writing.serialise import csv_bytes
from tuflp_core.model import Network, Plants, Settings
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.schema import (
    KEYED_TABLES,
    SETTINGS,
    SITE_TABLES,
    TABLE_OF_END,
    TABLES,
    Kind,
    Spec,
    Table,
    TableSpec,
)

_written: WeakKeyDictionary[Network, dict[str, bytes]] = WeakKeyDictionary()


def exact_files(network: Network) -> Mapping[str, bytes]:
    """By table. A network cannot change, so it is written only once."""
    if network not in _written:
        _written[network] = {name: csv_bytes(table) for name, table in to_tables(network).items()}
    return _written[network]


def fingerprint(network: Network) -> str:
    """The same for any two networks with the same tables, whatever their names.

    Saved work is found again by it. So a network that the first version could hold has the one that
    it had then, when no note was marked.
    """
    if needs_later_version(network):  # the first part tells a real `mode` from a note of that name
        parts = [b"added", *exact_files(network).values()]
    elif _has_marked_notes(network):
        parts = list(map(csv_bytes, tables_of(network, lambda heading, _: heading).values()))
    else:
        parts = list(exact_files(network).values())
    return hashlib.sha256(b"\0".join(parts)).hexdigest()


def _has_marked_notes(network: Network) -> bool:
    tables = {name: rows for name in TABLES if (rows := getattr(network, name)) is not None}
    return any(marked(each, name) != each for name, rows in tables.items() for each in rows.extra)


def text_table(data: bytes) -> pd.DataFrame:
    """All as text, without the mark that keeps a spreadsheet from running a cell."""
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


def exact_network(files: Mapping[str, bytes], name: str, version: int = VERSION) -> Network:
    """The inverse of `exact_files`, as `version` wrote them: a column added since then is a note.

    Damaged files raise `KeyError` or `ValueError`.
    """
    tables = {table: text_table(data) for table, data in files.items()}
    geographic = "lat" in tables["dcs"]
    fields: dict[str, Any] = {"plants": Plants()}
    for table in SITE_TABLES:
        if table in tables:
            fields[table] = _sites(TABLES[table], tables[table], geographic, version)
    products = list(tables["demand"]["product"].unique()) if "demand" in tables else []
    ids = {end: fields[table].ids for end, table in TABLE_OF_END.items()}
    for table in KEYED_TABLES:
        if table in tables:
            fields[table] = _keyed(TABLES[table], tables[table], ids, products, version)
    settings = _settings(tables["settings"])
    return Network(**fields, products=products, settings=settings, geographic=geographic, name=name)


def _sites(table: TableSpec, rows: pd.DataFrame, geographic: bool, version: int) -> Table:
    """Beside lat and lon, a column called x is the user's own."""
    axes = ("lon", "lat") if geographic else ("x", "y")
    fields = _declared(table, rows, version)
    extra = _extra(rows, ("id", *_columns(table, version), *axes), version)
    if (heading := name_heading([table.name], extra)) is not None:
        fields["name"] = extra[heading]
    fields["ids"] = rows["id"].tolist()
    fields["location"] = np.column_stack([numbers(rows[axis]) for axis in axes])
    return table.holder(**fields, extra=extra)


def _keyed(
    table: TableSpec,
    rows: pd.DataFrame,
    ids: Mapping[str, Sequence[str]],
    products: Sequence[str],
    version: int,
) -> Table:
    holder: Any = table.holder
    fields = _declared(table, rows, version)
    for field, end in zip(holder.site_fields, table.ends, strict=True):
        fields[field] = positions(rows[end], ids[end])
    keys = list(table.ends)
    if table.takes_product and "product" in rows:
        keys.append("product")
        fields["product"] = positions(rows["product"], products)
    return table.holder(**fields, extra=_extra(rows, (*keys, *_columns(table, version)), version))


def _columns(table: TableSpec, version: int) -> list[str]:
    """The declared ones that a file of this version can have. Names stand among the user's own."""
    known = [name for name in table.columns if since(table.name, name) <= version]
    return [name for name in known if name != "name"]


def _declared(table: TableSpec, rows: pd.DataFrame, version: int) -> dict[str, Any]:
    """A column that the file lacks is left to its default."""
    specs = [table.columns[name] for name in _columns(table, version)]
    return {spec.field: _values(spec, rows[spec.name]) for spec in specs if spec.name in rows}


def _values(spec: Spec, cells: pd.Series) -> Any:
    if spec.kind is Kind.NUMBER:
        return numbers(cells, np.inf if spec.is_limit else np.nan)
    if spec.kind is Kind.SWITCH:
        return (cells == "true").tolist()
    return cells.tolist()


def _extra(rows: pd.DataFrame, ours: Sequence[str], version: int) -> dict[str, list[str]]:
    mark = "" if version == FIRST_VERSION else MARK
    others = [str(column) for column in rows if column not in ours]
    return {column.removesuffix(mark): rows[column].tolist() for column in others}


def _settings(rows: pd.DataFrame) -> Settings:
    given: dict[str, Any] = {}
    for key, text in zip(rows["key"], rows["value"], strict=True):
        if not text:
            continue
        if SETTINGS[key].kind is Kind.NUMBER:
            given[key] = float(text)
        elif SETTINGS[key].kind is Kind.SWITCH:
            given[key] = text == "true"
        else:
            given[key] = text
    return Settings(**given)
