"""From recognised tables to a `Network`. The rules for values are the model's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tuflp_core.io.cells import numbers, references
from tuflp_core.io.doubts import refuse_totals, warn_of_unused
from tuflp_core.io.grid import TextTable
from tuflp_core.io.report import Report, counted
from tuflp_core.io.schema import TABLES
from tuflp_core.io.settings import read_settings
from tuflp_core.model import (
    Clients,
    Dcs,
    InputError,
    Lanes,
    Network,
    Plants,
    Problem,
    Routes,
    Settings,
)
from tuflp_core.model.arrays import Ints
from tuflp_core.model.sites import Sites
from tuflp_core.model.wording import names

Tables = Mapping[str, TextTable]
SPHERE, PLANE = ("lon", "lat"), ("x", "y")


def build(tables: Tables, overrides: Mapping[str, object], name: str, report: Report) -> Network:
    settings = read_settings(tables.get("settings"), overrides, report)
    tables = _in_use(tables, settings, report)
    axes = _axes(tables, report)
    plants = _plants(tables, axes, report)
    dcs, clients = _dcs(tables["dcs"], axes, report), _clients(tables["clients"], axes, report)
    sites = {"plant": plants, "dc": dcs, "client": clients}
    costs: dict[str, Any] = {
        table: _costs(tables[table], sites, report)
        for table in ("inbound", "outbound", "routes")
        if table in tables
    }
    refuse_totals(tables, report)
    if report.problems:
        raise InputError(_site_problems(sites, axes, tables, report) + report.problems)
    try:
        network = Network(
            plants=plants,
            dcs=dcs,
            clients=clients,
            settings=settings,
            geographic=axes == SPHERE,
            name=name,
            **costs,
        )
    except InputError as error:
        problems = [_located(problem, tables) for problem in error.problems]
        if not all(problem.table for problem in problems):  # a table may be missing for this
            problems += report.skipped
        raise InputError(problems) from None
    warn_of_unused(network, tables, report)
    return network


def _site_problems(
    sites: Mapping[str, Any], axes: tuple[str, str], tables: Tables, report: Report
) -> list[Problem]:
    """What the model has against the sites alone: often the cause of an unknown id elsewhere."""
    try:
        Network(
            **{f"{name}s": table for name, table in sites.items()},
            settings=Settings(inbound_rate=0, outbound_rate=0),
            geographic=axes == SPHERE,
        )
    except InputError as error:
        reported = {problem.where for problem in report.problems}
        located = (_located(problem, tables) for problem in error.problems)
        return [problem for problem in located if problem.where not in reported]
    return []


def _located(problem: Problem, tables: Tables) -> Problem:
    if problem.table not in tables:
        return problem
    return replace(problem, where=tables[problem.table].where(problem.position, problem.column))


def _in_use(tables: Tables, settings: Settings, report: Report) -> Tables:
    """Drop a table that is only headings, as in a template, where something stands in for it."""
    filled = {name for name, table in tables.items() if len(table)}
    rates = {"inbound": settings.inbound_rate, "outbound": settings.outbound_rate}
    is_spare = {
        "plants": True,
        "inbound": "routes" in filled or "plants" not in filled or rates["inbound"] is not None,
        "outbound": "routes" in filled or rates["outbound"] is not None,
        "routes": "outbound" in tables or rates["outbound"] is not None,
    }
    if "plants" in tables and "plants" not in filled and filled & {"inbound", "routes"}:
        text = "it has no rows, so the plants named in the costs are unlimited and cost nothing."
        report.warn(tables["plants"].where(), text)
    for leg, rate in rates.items():
        if leg in tables and leg not in filled and rate is not None:
            text = f"it has no rows, so every lane exists, at {leg}_rate × distance."
            report.warn(tables[leg].where(), text)
    return {name: tables[name] for name in tables if name in filled or not is_spare.get(name)}


def _axes(tables: Tables, report: Report) -> tuple[str, str]:
    """The one kind of coordinates that all located tables share."""
    sites = [tables[name] for name in ("plants", "dcs", "clients") if name in tables]
    located = [table for table in sites if table.has_values(*SPHERE, *PLANE)]
    if not located:
        return PLANE if all("x" in table.columns for table in sites) else SPHERE
    for axes, other in ((SPHERE, PLANE), (PLANE, SPHERE)):
        if all(table.has_values(*axes) for table in located):
            for table in located:
                if table.has_values(*other):
                    text = f"{' and '.join(other)} are not used: {' and '.join(axes)} are."
                    report.warn(table.where(), text)
            return axes
    flat = next(table for table in located if not table.has_values(*SPHERE))
    round_ = next(table for table in located if not table.has_values(*PLANE))
    text = f"it has x and y, but {round_.where()} has lat and lon. Use one kind in all tables."
    report.refuse(flat.where(), text)
    return SPHERE


def _site_fields(table: TextTable, axes: tuple[str, str], report: Report) -> dict[str, Any]:
    unused = [axis for axis in SPHERE + PLANE if axis not in axes and table.has_values(axis)]
    return {
        "ids": table.text("id").tolist(),
        "location": np.column_stack([numbers(table, axis, report) for axis in axes]),
        "extra": {axis: table.text(axis).tolist() for axis in unused} | table.carried(),
    }


def _plants(tables: Tables, axes: tuple[str, str], report: Report) -> Plants:
    if "plants" in tables:
        table = tables["plants"]
        return Plants(
            capacity=numbers(table, "capacity", report, blank=np.inf),
            unit_cost=numbers(table, "unit_cost", report, blank=0.0),
            **_site_fields(table, axes, report),
        )
    naming = [tables[name] for name in ("inbound", "routes") if name in tables]
    ids = list({plant: None for table in naming for plant in table.text("plant").unique() if plant})
    if ids:
        report.notes.append(
            f"No plants table: {counted(len(ids), 'plant')} named in the costs, "
            f"unlimited and with no unit cost: {names(ids)}."
        )
    else:
        report.notes.append("No plants: the DCs draw on one free, unlimited source.")
    return Plants(ids=ids)


def _dcs(table: TextTable, axes: tuple[str, str], report: Report) -> Dcs:
    return Dcs(
        fixed_cost=numbers(table, "fixed_cost", report, blank=0.0),
        unit_cost=numbers(table, "unit_cost", report, blank=0.0),
        status=[status.lower() or "candidate" for status in table.text("status")],
        **_site_fields(table, axes, report),
    )


def _clients(table: TextTable, axes: tuple[str, str], report: Report) -> Clients:
    return Clients(demand=numbers(table, "demand", report), **_site_fields(table, axes, report))


def _costs(table: TextTable, sites: Mapping[str, Sites], report: Report) -> Lanes | Routes:
    ends: list[Ints] = [
        references(table, column, sites[column], report)
        for column in TABLES[table.name].required
        if column in sites
    ]
    unit_cost, extra = numbers(table, "unit_cost", report), table.carried()
    if table.name == "routes":
        return Routes(plant=ends[0], dc=ends[1], client=ends[2], unit_cost=unit_cost, extra=extra)
    distance = numbers(table, "distance", report)
    return Lanes(
        origin=ends[0], destination=ends[1], unit_cost=unit_cost, distance=distance, extra=extra
    )
