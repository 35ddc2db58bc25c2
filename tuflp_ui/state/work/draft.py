"""Edits to a network's tables, which need not be valid until they are applied."""

import dataclasses
import secrets
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io import from_tables_quietly, to_tables
from tuflp_core.model import (
    COORDINATES,
    KEYED_TABLES,
    TABLE_OF_END,
    TABLES,
    Bools,
    InputError,
    Ints,
    Network,
    Sites,
    in_order,
)
from tuflp_core.places import CREDIT_COLUMN
from tuflp_ui import rule_wording, site_names, typed_settings
from tuflp_ui.state.background.errors import explain

FIRST_ROW = 2  # as in a spreadsheet, and so as in messages: the header is row 1
ROW = "__row__"
EXISTING = "existing"


class Draft:
    """`tables` has, empty, the tables and columns that the network lacks.

    The one column that is never there empty is `existing`: to have none is not the same as to mark
    no site. A table is replaced, never changed.
    """

    def __init__(self, network: Network) -> None:
        own = to_tables(network)
        self.tables = {name: _in_full(name, own.get(name), network) for name in TABLES}
        self.settings: dict[str, Any] = dataclasses.asdict(network.settings)
        self.error = ""
        self.id = secrets.token_hex(4)
        self._network = network
        self._put_aside: dict[str, dict[str, bool]] = {}  # by table and id: what `existing` was
        self._own = {name: set(table.columns) for name, table in own.items()}
        self._mark_applied()

    def _mark_applied(self) -> None:
        self._applied_tables = dict(self.tables)
        self._applied_settings = dict(self.settings)

    @property
    def is_changed(self) -> bool:
        applied = self._applied_tables
        is_replaced = any(self.tables[name] is not table for name, table in applied.items())
        return is_replaced or self.settings != self._applied_settings

    def put(self, name: str, table: pd.DataFrame) -> None:
        """An edit that restores the applied table counts as none."""
        applied = self._applied_tables[name]
        self.tables[name] = applied if table.equals(applied) else table

    def marks_existing(self, name: str) -> bool:
        return EXISTING in self.tables[name]

    def mark_existing(self, name: str, is_marked: bool) -> None:
        """Give the DCs or the plants their column `existing`, or take it away.

        It starts with the sites that count as existing without it, so that by itself it changes
        nothing. One that was taken away comes back as it was.
        """
        table = self.tables[name]
        if is_marked == self.marks_existing(name):
            return
        if not is_marked:
            marks = table[EXISTING].fillna(False)
            self._put_aside[name] = dict(zip(table["id"], marks, strict=True))
            self.put(name, table.drop(columns=EXISTING))
            return
        current, earlier = set(self.tables["clients"]["current_dc"]), self._put_aside.get(name, {})
        exists = [earlier.get(site, name == "plants" or site in current) for site in table["id"]]
        marked = table.assign(**{EXISTING: pd.array(exists, dtype="boolean")})
        self.put(name, _in_full(name, marked, self._network))

    def dc_titles(self) -> dict[str, str]:
        """By id, for a list to pick from. They follow edits that are not applied yet."""
        dcs = self.tables["dcs"].dropna(subset="id").drop_duplicates("id")
        if "name" not in dcs:  # they stand under a heading of the user's
            return {dc: site_names.label(self._network.dcs, dc) for dc in dcs["id"]}
        sites = Sites(ids=list(dcs["id"]), name=list(dcs["name"].fillna("")))
        return dict(zip(sites.ids, sites.labels, strict=True))

    def rows_with(self, name: str, text: str) -> Ints:
        """As `matching`. A row that names a DC is found by the DC's name as well."""
        table = self.tables[name]
        if text and "dc" in TABLES[name].ends:
            table = table.assign(dc_name=table["dc"].map(self.dc_titles()).astype("str"))
        return matching(table, text)

    def products(self) -> list[str]:
        """Those that the demand table names."""
        return [
            product for product in self.tables["demand"]["product"].dropna().unique() if product
        ]

    def rebased(self, network: Network) -> "Draft":
        """A draft of `network` with this one's edits. A setting that `network` changes wins."""
        draft = Draft(network)
        for name, table in self.tables.items():
            if table is not self._applied_tables[name]:
                draft.put(name, table)
        for key, value in self.settings.items():
            if draft.settings[key] == self._applied_settings[key]:
                draft.settings[key] = value
        return draft

    def as_tables(self) -> dict[str, pd.DataFrame]:
        """The tables as a file would hold them."""
        tables = {}
        for name, rows in self.tables.items():
            if len(rows) or name in self._own:
                in_use = [column for column in rows if self._is_in_use(name, str(column))]
                tables[name] = _with_switches_in_words(_with_fixed_costs(name, rows[in_use]))
        given = {key: value for key, value in self.settings.items() if value not in (None, "")}
        settings = pd.DataFrame({"key": list(given), "value": [*map(str, given.values())]})
        return {**tables, "settings": settings}

    def _is_in_use(self, name: str, column: str) -> bool:
        """A column that was only offered stays out until it has a value."""
        is_offered = name in self._own and column not in self._own[name]
        return not is_offered or bool(self.tables[name][column].notna().any())

    def commit(self) -> Network | None:
        """The edited network, or None with the reason in `error`."""
        rules = {key: self.settings[key] for key in rule_wording.RULE_SETTINGS}
        if problems := list(typed_settings.rule_problems(self._network, rules)):
            self.error = str(InputError(problems))
            return None
        try:
            network = from_tables_quietly(self.as_tables(), self._network.name)
        except Exception as error:
            self.error = explain(error)
            return None
        self.error = ""
        self._mark_applied()
        return network

    def orphans(self) -> dict[str, Bools]:
        """For each table that has any, the rows that name a site which does not exist."""
        found = {}
        for name in KEYED_TABLES:
            table = self.tables[name]
            ends = TABLES[name].ends
            known = [table[end].isin(self.tables[TABLE_OF_END[end]]["id"]) for end in ends]
            if (is_orphan := ~np.all(known, axis=0)).any():
                found[name] = is_orphan
        return found

    def drop_orphans(self) -> None:
        for name, is_orphan in self.orphans().items():
            self.put(name, self.tables[name][~is_orphan].reset_index(drop=True))


class Window:
    """Some rows of a draft's table, as they were when an editor opened on them.

    The editor reports all of its changes each time, so `rows` has to stay as it is while the editor
    lives: feeding the edited rows back to it would lose every second edit.
    """

    def __init__(self, draft: Draft, name: str, positions: Ints) -> None:
        self.key = f"editor_{secrets.token_hex(4)}"
        self._draft, self._name, self._positions = draft, name, positions
        self._base = self._written = draft.tables[name]
        self.rows = self._base.iloc[positions].reset_index(drop=True)
        self.rows.insert(0, ROW, positions + FIRST_ROW)

    def is_onto(self, draft: Draft, name: str) -> bool:
        """Whether it shows this table, and nothing else has changed the table since."""
        return draft is self._draft and name == self._name and draft.tables[name] is self._written

    def write(self, changes: Mapping[str, Any]) -> None:
        """Put the editor's `edited_rows`, `deleted_rows` and `added_rows` into the draft."""
        table = self._base.copy()
        for row, cells in changes.get("edited_rows", {}).items():
            for column in cells.keys() - {ROW}:
                table.iloc[self._positions[int(row)], table.columns.get_loc(column)] = cells[column]
        kept = np.delete(np.arange(len(table)), self._positions[changes.get("deleted_rows", [])])
        added = pd.DataFrame(changes.get("added_rows", []), columns=table.columns)
        # A new row comes with its box unticked, which does not make it a filled one.
        added = added.dropna(how="all", subset=table.columns.drop(EXISTING, errors="ignore"))
        parts = [table.iloc[kept], added.astype(table.dtypes.to_dict())]
        self._draft.put(self._name, pd.concat(parts, ignore_index=True))
        self._written = self._draft.tables[self._name]


def _in_full(name: str, table: pd.DataFrame | None, network: Network) -> pd.DataFrame:
    """With every column that the network could use. Ours come first, and keep their order."""
    declared = TABLES[name]
    useless = {"x", "y"} if network.geographic else {"lat", "lon"}
    if not (declared.needs_product or network.products):
        useless.add("product")
    table = pd.DataFrame() if table is None else table
    if EXISTING not in table:
        useless.add(EXISTING)
    elif EXISTING in declared.columns and not pd.api.types.is_bool_dtype(table[EXISTING]):
        table = table.assign(**{EXISTING: (table[EXISTING] == "true").astype("boolean")})
    if declared.has_sites and "name" not in table and getattr(network, name).has("name"):
        useless.add("name")  # the names stand under a heading of the user's, and would give way
    first = ("id", "name") if declared.has_sites else ()
    ours = [heading for heading in in_order(declared.headings, first) if heading not in useless]
    numbers = {heading for heading, spec in declared.columns.items() if spec.is_number}
    numbers.update(COORDINATES)
    types = {each: "float" if each in numbers else "str" for each in ours if each not in table}
    return table.reindex(columns=list(dict.fromkeys([*ours, *table]))).astype(types)


def _with_fixed_costs(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Beside no fixed costs at all, the reader would take a site's opening cost for one."""
    has_opening_costs = "opening_cost" in table and table["opening_cost"].notna().any()
    if TABLES[name].has_sites and has_opening_costs and "fixed_cost" in TABLES[name].columns:
        return table.fillna({"fixed_cost": 0.0})
    return table


def _with_switches_in_words(table: pd.DataFrame) -> pd.DataFrame:
    """Every cell is filled, since a column of blanks could be read as no column."""
    words = {
        str(heading): pd.array(np.where(cells.fillna(False), "true", "false"), dtype="str")
        for heading, cells in table.select_dtypes("boolean").items()
    }
    return table.assign(**words)


def matching(table: pd.DataFrame, text: str) -> Ints:
    """The positions of the rows with `text` in a text column, in any letter case."""
    if not text:
        return np.arange(len(table))
    is_match = np.zeros(len(table), bool)
    for heading, column in table.items():
        if heading != CREDIT_COLUMN and pd.api.types.is_string_dtype(column):
            is_match |= column.str.contains(text, case=False, regex=False, na=False).to_numpy()
    return np.flatnonzero(is_match)
