"""From the records of each sheet, in any form, to the records of each of our tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from tuflp_core.io.assembly.ids import NOUNS, UNKNOWN, Directory
from tuflp_core.io.assembly.joining import ask_which, collapsed, joined, united, without_repeats
from tuflp_core.io.assembly.lanes import leg_records, route_records
from tuflp_core.io.assembly.legs import by_leg
from tuflp_core.io.assembly.matrices import oriented
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.language.kinds import LANE_KINDS, LEGS, ROLES, SITE_TABLES, TIERS, UNIT_COSTS
from tuflp_core.io.language.vocabulary import folded
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.recognition.records import COLUMN, ROW, SHEET, Records, stacked
from tuflp_core.io.recognition.roles import tier_named
from tuflp_core.model import Settings
from tuflp_core.text import counted, names

Parts = dict[str, list[Records]]
BY_PRODUCT = {"clients": ("demand", ("demand",)), "plants": ("supply", ("capacity", "unit_cost"))}


def assemble(
    sheets: Sequence[Records], settings: Settings, mapping: ImportMapping, report: Report
) -> dict[str, Records]:
    """`demand` and `supply` come with the position of their site in "@id"."""
    parts = _sorted_out(sheets, report)
    tables = {
        name: united(name, parts[name], mapping.match.get(name, ""), report)
        for name in SITE_TABLES
        if any(map(len, parts[name]))
    }
    for name, (own, _) in BY_PRODUCT.items():
        if parts[own] and name not in tables:
            tables[name] = _implied([(part, "id") for part in parts[own]], keeps_columns=True)
    listed = {tier: _folded_ids(tables.get(f"{tier}s")) for tier in TIERS}
    parts |= by_leg(oriented(parts["lanes"], listed, report), listed, report)
    _drop_spare(parts, "plants" in tables, settings, report)
    for tier in TIERS:
        if f"{tier}s" not in tables and (naming := _naming(tier, parts)):
            tables[f"{tier}s"] = sites = _implied(naming)
            found = f"{counted(len(sites), NOUNS[f'{tier}s'])} named in the costs"
            report.notes.append(f"No {tier}s table: {found}: {names(sites.text('id').tolist())}.")
            for empty in parts[f"empty {tier}s"]:
                report.warn(
                    empty.where(), f"it has no rows, so its sites are free and unlimited: {found}."
                )
    directories = {
        name[:-1]: Directory(name, tables[name], mapping.match.get(name, ""))
        for name in SITE_TABLES
        if name in tables
    }
    for name, (own, _) in BY_PRODUCT.items():
        if parts[own]:
            tables |= _with_products(own, parts[own], directories[name[:-1]], report)
    for leg in (leg for leg in LEGS if parts[leg] and set(LEGS[leg]) <= directories.keys()):
        tables[leg] = leg_records(leg, parts[leg], directories, settings, report)
    if parts["routes"] and len(directories) == len(TIERS):
        tables["routes"] = route_records(parts["routes"], directories, report)
    return tables


def _sorted_out(sheets: Sequence[Records], report: Report) -> Parts:
    parts: Parts = defaultdict(list)
    for records in sheets:
        for kind, rows in _by_kind(records, report).items():
            if kind in SITE_TABLES:
                rows = rows.drop(*set(rows.roles) - set(ROLES[kind].all))
            if kind in SITE_TABLES and rows.has("product"):
                rows = _apart_from_products(kind, rows, parts, report)
            elif kind == "clients":
                rows = without_repeats(rows, ["id"], report)
            elif kind == "supply" and not rows.has("product"):
                kind = "plants"
            if len(rows) or kind in (*LEGS, "routes"):
                parts["lanes" if kind in LANE_KINDS else kind].append(rows)
            elif kind in ("dcs", "clients"):
                report.refuse(rows.where(), "the table has no rows. Add at least one.")
            else:
                parts[f"empty {kind}"].append(rows)
    return parts


def _by_kind(records: Records, report: Report) -> dict[str, Records]:
    if records.sheet.kind != "sites":
        return dict.fromkeys(records.sheet.tables, records)
    types = records.text("type")
    tiers = types.map({cell: tier_named(cell) for cell in types.unique()}).to_numpy(object)
    for position in first_few(tiers == ""):
        text = f"{quoted(types.iloc[position])} is no kind of site. Enter plant, DC or client."
        report.refuse(records.where(position, "type"), text)
    return {f"{tier}s": records[tiers == tier] for tier in TIERS if (tiers == tier).any()}


def _apart_from_products(table: str, rows: Records, parts: Parts, report: Report) -> Records:
    """A table with a row for each site and product holds the demand or the supply as well."""
    if table in BY_PRODUCT:
        own, roles = BY_PRODUCT[table]
        kept = ["id", "product", SHEET, ROW, *(role for role in roles if role in rows)]
        parts[own].append(rows.having(rows.frame[kept]))
        return collapsed(rows.drop(*roles), ["id"], "", report).drop("product")
    text = "a DC handles any product" + ", and its capacities are added up" * rows.has("capacity")
    report.warn(rows.where(role="product"), f"{text}.")
    return collapsed(rows, ["id"], "capacity", report).drop("product")


def _folded_ids(sites: Records | None) -> set[str]:
    return set() if sites is None else set(map(folded, sites.text("id").tolist()))


def _drop_spare(parts: Parts, has_plants: bool, settings: Settings, report: Report) -> None:
    """Drop a table that is only headings, as in a template, where something stands in for it."""
    filled = {name for name in (*LEGS, "routes") if any(map(len, parts[name]))}
    rates = {leg: getattr(settings, f"{leg}_rate") is not None for leg in LEGS}
    has_routes = "routes" in filled or (
        parts["routes"] and not (parts["outbound"] or rates["outbound"])
    )
    is_spare = {leg: has_routes or rates[leg] for leg in LEGS} | {"routes": not has_routes}
    is_spare |= {"direct": True, "inbound": is_spare["inbound"] or not has_plants}
    for name in (name for name in is_spare if parts[name] and name not in filled):
        if rates.get(name) and (name == "direct" or not has_routes):
            text = f"it has no rows, so every lane exists, at {name}_rate × distance."
            report.warn(parts[name][0].where(), text)
        if is_spare[name]:
            parts[name] = []
    for part in parts["direct"][:] if not rates["direct"] else ():
        has_costs = any(each.has(*UNIT_COSTS) for each in parts["direct"])
        if part.sheet.kind == "lanes" and not has_costs:
            text = "its distances from plants to clients are not used, as there is no direct_rate."
            report.warn(part.where(), text)
            parts["direct"].remove(part)


def _naming(tier: str, parts: Mapping[str, list[Records]]) -> list[tuple[Records, str]]:
    """Each column of a cost table that names sites of the tier."""
    columns = [(part, tier) for part in parts["routes"]]
    for leg, ends in LEGS.items():
        if tier in ends:
            columns += [(part, ("from", "to")[ends.index(tier)]) for part in parts[leg]]
    return [(part, role) for part, role in columns if part.has(role)]


def _implied(naming: Sequence[tuple[Records, str]], keeps_columns: bool = False) -> Records:
    """The sites that these columns name, each at the row that first does."""
    firsts = []
    for part, role in naming:
        first = part[part.is_given(role) & ~part.text(role).duplicated().to_numpy()]
        kept = [name for name in first.frame if name in (SHEET, ROW, COLUMN)]
        kept += [
            name
            for name in first.frame
            if name[0] == "+" and keeps_columns and not part.has("product")
        ]
        firsts.append(first.having(first.frame[kept].assign(id=first.text(role))))
    sites = stacked(firsts)
    return sites[~sites.text("id").duplicated().to_numpy()]


def _with_products(
    table: str, parts: Sequence[Records], directory: Directory, report: Report
) -> dict[str, Records]:
    """The demand or supply table. Demand that names no product becomes a column of the clients."""
    for other in parts[1:]:
        ask_which(table, parts[0].sheet, other.sheet, report)
    rows, sites = parts[0], directory.sites
    if table == "demand":
        rows = without_repeats(rows, ["id", "product"][: 1 + rows.has("product")], report)
        totals = pd.Series(rows.numbers("demand")).groupby(rows.text("id")).sum()
        own = sites.numbers("demand")
        if sites.has("demand") and not np.allclose(totals.reindex(directory.ids).fillna(0), own):
            report.warn(sites.where(role="demand"), f"it is not used: {rows.where()} replaces it.")
        if not rows.has("product"):
            bare = Directory("clients", sites.drop("demand"), directory.match)
            return {"clients": joined(bare, rows, report)}
    positions = directory.positions(rows, "id", report)
    if len(idle := np.setdiff1d(np.arange(len(sites)), positions)) and (positions != UNKNOWN).all():
        fate = "need nothing" if table == "demand" else "make nothing"
        listed = names([directory.ids[site] for site in idle])
        report.warn(rows.where(), f"no row has {listed}, and {directory.table} with none {fate}.")
    return {table: rows.assign(**{"@id": positions})[positions != UNKNOWN]}
