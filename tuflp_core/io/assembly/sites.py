"""From the records of plants, DCs and clients to the model's sites."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tuflp_core import places
from tuflp_core.io.assembly.ids import UNKNOWN, Directory
from tuflp_core.io.assembly.locating import SPHERE, Locations
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.feedback.survey import Missing, Option
from tuflp_core.io.language.vocabulary import cell_meaning
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.recognition.records import Records
from tuflp_core.model import Clients, Dcs, InputError, Plants
from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.sites import STATUSES
from tuflp_core.places.credit import credited
from tuflp_core.text import Message, counted, names

BLANKS = {"capacity": np.inf, "fixed_cost": 0.0, "unit_cost": 0.0}


def read_sites(
    tables: Mapping[str, Records], locations: Locations, mapping: ImportMapping, report: Report
) -> dict[str, Any]:
    """The network's `plants`, `dcs` and `clients`. With no DCs to be had, `dcs` is empty."""

    def fields(name: str, blanks: Mapping[str, float]) -> dict[str, Any]:
        rows = tables[name]
        return {
            "ids": rows.text("id").tolist(),
            "location": locations.points[name],
            "extra": rows.carried(),
            **{role: _filled(name, rows, role, blanks[role], mapping, report) for role in blanks},
        }

    sites: dict[str, Any] = {"plants": Plants(), "dcs": Dcs()}
    for name, kind in (("plants", Plants), ("dcs", Dcs)):
        if name in tables:
            sites[name] = kind(**fields(name, BLANKS), status=_statuses(tables[name], report))
    current = _current_dcs(tables, mapping, report)
    sites["clients"] = Clients(**fields("clients", {"demand": np.nan}), current_dc=current)
    if "demand" not in tables:
        sites["clients"] = _with_demand(sites["clients"], tables["clients"], mapping, report)
    for name, is_looked_up in locations.looked_up.items():
        sites[name] = credited(sites[name], is_looked_up)
    if "dcs" not in tables:
        sites["dcs"] = _proposed(sites["clients"], tables, locations, mapping, report)
    if sites["dcs"] and not ("dcs" in tables and tables["dcs"].has("fixed_cost")):
        _want_fixed_cost(tables.get("dcs"), mapping, report)
    if "plants" not in tables:
        report.notes.append("No plants: the DCs draw on one free, unlimited source.")
    return sites


def _filled(
    table: str, rows: Records, role: str, blank: float, mapping: ImportMapping, report: Report
) -> Floats:
    fill, is_blank = mapping.fill.get(f"{table}.{role}"), ~rows.is_given(role)
    if fill is not None:
        say = report.note if is_blank.any() else report.warn
        say(rows.where(), f"{role} {fill:g} is filled in for {counted(is_blank.sum(), 'blank')}.")
    elif blank == 0 and is_blank.any() and not is_blank.all():
        sites = names(rows.text("id")[is_blank].tolist())
        text = f"a blank {role} counts as 0, for {sites}. Enter a cost, or 0 if that is right."
        report.warn(rows.where(int(is_blank.argmax()), role), text)
    return rows.numbers(role, blank if fill is None else fill)


def _statuses(rows: Records, report: Report) -> list[str]:
    """A word that is no status is passed on as written, for the model to refuse."""
    cells = rows.text("status")
    meant = {cell: cell_meaning(cell, *STATUSES) or cell or "candidate" for cell in cells.unique()}
    status = np.array([meant[cell] for cell in cells.tolist()], object)
    must, cannot = _says(rows, "must_use", "yes", report), _says(rows, "can_use", "no", report)
    for position in first_few((must | (status == "open")) & (cannot | (status == "closed"))):
        text = f"{quoted(rows.text('id').iloc[position])} is both forced open and ruled out."
        report.refuse(rows.where(position), f"{text} Keep one of the two.")
    status[must], status[cannot] = "open", "closed"
    return list(status)


def _says(rows: Records, role: str, answer: str, report: Report) -> Bools:
    cells = rows.text(role)
    answers = cells.map({cell: cell_meaning(cell, "yes", "no") for cell in cells.unique()})
    for position in first_few(rows.is_given(role) & (answers == "")):
        text = f"{quoted(cells.iloc[position])} is neither yes nor no. Enter one of the two."
        report.refuse(rows.where(position, role), text)
    return np.asarray(answers == answer, bool)


def _current_dcs(
    tables: Mapping[str, Records], mapping: ImportMapping, report: Report
) -> list[str]:
    clients = tables["clients"]
    current, is_given = np.full(len(clients), "", object), clients.is_given("current_dc")
    if is_given.any() and "dcs" not in tables:
        report.warn(clients.where(role="current_dc"), "it is not used, as there is no dcs table.")
    elif is_given.any():
        directory = Directory("dcs", tables["dcs"], mapping.match.get("dcs", ""))
        found = directory.positions(clients[is_given], "current_dc", report)
        current[is_given] = ["" if at == UNKNOWN else directory.ids[at] for at in found]
    return list(current)


def _with_demand(
    clients: Clients, rows: Records, mapping: ImportMapping, report: Report
) -> Clients:
    """A demand that is blank throughout is asked for. The model reports single blanks."""
    fill, is_blank = mapping.fill.get("clients.demand"), ~rows.is_given("demand")
    if rows.has("demand"):
        if "@row demand" not in rows or not is_blank.any():
            return clients
        site = quoted(clients.ids[int(is_blank.argmax())])
        text = f"No demand is given for {counted(int(is_blank.sum()), 'client')}, such as {site}."
    else:
        sheet, text = rows.sheet, f"{rows.where()} has no demand. Add a demand column or table."
        if "demand" in rows and len(rows):
            text = f"{rows.where(0, 'demand')}: the demand is blank, as in every row. Enter it."
        free = [] if sheet.is_matrix else sorted(sheet.written.keys() - sheet.roles.values())
        numeric = [sheet.headings[at] for at in free if sheet.has_amounts(at)]
        if numeric and fill is None and "clients" in sheet.tables:
            options = [sheet.option(f"Use {quoted(x)}", columns={x: "demand"}) for x in numeric]
            report.ask(rows.where(), 'there is no column "demand".', options, sheet.grid.key)
    label = "Demand of a client with none"
    report.missing.append(Missing("clients.demand", label, text, True, fill))
    return replace(clients, demand=np.where(np.isnan(clients.demand), 1, clients.demand))


def _want_fixed_cost(rows: Records | None, mapping: ImportMapping, report: Report) -> None:
    fill = mapping.fill.get("dcs.fixed_cost")
    text = "The DCs have no fixed cost: what one costs to run, over the period of the demand."
    missing = Missing("dcs.fixed_cost", "Fixed cost of a DC", text, rows is None, fill)
    report.missing.append(missing)
    if rows is not None and fill is None:
        text = "no fixed_cost, so every DC is free to open."
        report.warn(rows.where(), Message(text, "no_fixed_cost", remedies=(missing.as_remedy(),)))


def _proposed(
    clients: Clients,
    tables: Mapping[str, Records],
    locations: Locations,
    mapping: ImportMapping,
    report: Report,
) -> Dcs:
    if not mapping.candidates:
        _ask_for_dcs(tables, report)
        return Dcs()
    try:
        dcs = places.propose_dcs(
            clients,
            mapping.candidate_count,
            "cities" if mapping.candidates == "cities" else "clients",
            geographic=locations.axes == SPHERE,
        )
    except InputError as error:
        report.refuse(tables["clients"].where(), str(error))
        return Dcs()
    among = "the best plan is the best among these"
    report.notes.append(f"No dcs table: {counted(len(dcs), 'candidate')} proposed, and {among}.")
    costs = {role: mapping.fill.get(f"dcs.{role}", blank) for role, blank in BLANKS.items()}
    return replace(dcs, **costs)  # type: ignore[arg-type]


def _ask_for_dcs(tables: Mapping[str, Records], report: Report) -> None:
    options = [
        Option("Propose cities near the clients", {"candidates": "cities"}),
        Option("Propose some of the clients' own sites", {"candidates": "clients"}),
    ]
    if (sheet := tables["clients"].sheet).tables == ("clients",):
        options.append(sheet.option("Every client is a candidate", tables=["clients", "dcs"]))
    if "plants" in tables and (sheet := tables["plants"].sheet).tables == ("plants",):
        options.insert(0, sheet.option(f"{sheet.where()} has the candidates", tables=["dcs"]))
    report.ask("dcs", "there is no dcs table. Where could DCs be opened?", options)
