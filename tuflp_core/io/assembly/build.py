"""From the records of our tables to a `Network`. The rules for values are the model's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.assembly.ids import plain
from tuflp_core.io.assembly.locating import SPHERE, Locations
from tuflp_core.io.feedback.report import Report, first_few, quoted, with_remedy
from tuflp_core.io.feedback.survey import Missing
from tuflp_core.io.language.kinds import LEGS, SITE_TABLES, TIERS
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.recognition.records import Records
from tuflp_core.model import (
    ANY_PRODUCT,
    Demand,
    InputError,
    Lanes,
    Network,
    Problem,
    Routes,
    Settings,
    Supply,
)
from tuflp_core.model.arrays import Ints
from tuflp_core.model.distance import Metric
from tuflp_core.text import Remedy, suggestion

Tables = Mapping[str, Records]
WAYS = {"inbound": "plants to DCs", "outbound": "DCs to clients", "direct": "plants to clients"}


def build(
    tables: Tables,
    sites: Mapping[str, Any],
    locations: Locations,
    settings: Settings,
    mapping: ImportMapping,
    name: str,
    report: Report,
) -> Network | None:
    """The network, as far as it can be made. It stands only if the report has no obstacles."""
    geographic = locations.axes == SPHERE
    metric = Metric(geographic, settings.distance_unit, settings.circuity)
    fields = {**sites, **_keyed_tables(tables, sites, metric, report), "geographic": geographic}
    free = _wanted_rates(tables, sites, settings, mapping, report)
    stand_ins: dict[str, Any] = dict.fromkeys(free, 0)
    try:
        network = Network(**fields, name=name, settings=replace(settings, **stand_ins))
    except InputError as error:
        network, reported = None, {each.where for each in report.obstacles}
        problems = [_located(problem, tables) for problem in error.problems]
        if locations.unsettled:
            problems = [each for each in problems if "coordinates" not in each.text]
        report.problems += [each for each in problems if each.where not in reported - {""}]
    # The model accepts a site with no place only where its place changes nothing.
    for question in locations.unsettled:
        if network is not None and not free:
            report.warn(question.where, f"{question.text} It is left off the map.")
        elif question.options:
            report.questions.append(question)
        else:
            report.refuse(question.where, question.text)
    return network


def _keyed_tables(
    tables: Tables, sites: Mapping[str, Any], metric: Metric, report: Report
) -> dict[str, Any]:
    demanded = tables["demand"].text("product").unique() if "demand" in tables else []
    products = {product: at for at, product in enumerate(filter(None, demanded))}
    fields: dict[str, Any] = {}
    for name, rows in tables.items():
        if name in SITE_TABLES:
            continue
        shared: dict[str, Any] = {"product": _products(rows, products, report)}
        shared["extra"] = rows.carried()
        if name == "demand":
            fields[name] = Demand(client=_at(rows, "id"), quantity=rows.numbers("demand"), **shared)
        elif name == "supply":
            limit, cost = rows.numbers("capacity", np.inf), rows.numbers("unit_cost", 0)
            fields[name] = Supply(plant=_at(rows, "id"), capacity=limit, unit_cost=cost, **shared)
        elif name == "routes":
            ends: dict[str, Any] = {tier: _at(rows, tier) for tier in TIERS}
            fields[name] = Routes(**ends, unit_cost=rows.numbers("unit_cost"), **shared)
        else:
            fields[name] = _lanes(name, rows, sites, metric, shared, report)
    return fields | {"products": list(products) if "demand" in tables else ()}


def _at(rows: Records, role: str) -> Ints:
    return np.asarray(rows.frame[f"@{role}"], np.int64)


def _lanes(
    leg: str,
    rows: Records,
    sites: Mapping[str, Any],
    metric: Metric,
    shared: Mapping[str, Any],
    report: Report,
) -> Lanes:
    """A lane with a rate of its own and no distance is measured between its ends."""
    origin, destination, cost = _at(rows, "from"), _at(rows, "to"), rows.numbers("unit_cost")
    if (is_unpriced := np.isnan(cost) & rows.is_given("rate")).any():
        start, end = (sites[f"{tier}s"].location for tier in LEGS[leg])
        priced = rows.numbers("rate") * metric.between(start[origin], end[destination])
        for position in first_few(is_unpriced & np.isnan(priced)):
            text = "the lane has a rate, but no distance. Give one, or its sites' coordinates."
            report.refuse(rows.where(position, "rate"), text)
        cost = np.where(is_unpriced, np.nan_to_num(priced, posinf=np.inf), cost)
    distance = rows.numbers("distance")
    return Lanes(
        origin=origin, destination=destination, unit_cost=cost, distance=distance, **shared
    )


def _products(rows: Records, products: dict[str, int], report: Report) -> Ints:
    """Each row's position in `products`, which gains those that nobody demands."""
    codes, named = pd.factorize(rows.text("product"))
    alike, positions = {plain(each): each for each in products}, []
    for code, product in enumerate(named.tolist()):
        if product and product not in products:
            place = rows.where(int((codes == code).argmax()), "product")
            if twin := alike.get(plain(product)):
                report.warn(place, f"{quoted(product)} is taken for {quoted(twin)}.")
                product = twin
            else:
                hint = suggestion(product, alike.values())
                report.warn(place, f"no client needs {quoted(product)}.{hint}")
                products[product] = len(products)
        positions.append(products.get(product, ANY_PRODUCT))
    return np.array(positions, np.int64)[codes]


def _wanted_rates(
    tables: Tables,
    sites: Mapping[str, Any],
    settings: Settings,
    mapping: ImportMapping,
    report: Report,
) -> list[str]:
    """Report the rates that only the user can give, and return those that are still lacking."""
    is_needed = {"inbound": bool(sites["plants"]), "outbound": True, "direct": False}
    lacking = []
    for leg, way in WAYS.items():
        key, rows = f"{leg}_rate", tables.get(leg)
        if rows is None and not (is_needed[leg] and "routes" not in tables):
            continue
        if rows is not None and (not len(rows) or rows.has("unit_cost", "rate")):
            continue
        if (rate := getattr(settings, key)) is None:
            lacking.append(key)
        elif key not in mapping.settings:
            continue
        text = (
            f"There are no {leg} costs, from {way}. Add a table of them, or {key}: "
            "the cost per unit and distance unit, 0 if that leg is free."
        )
        if rows is not None and "unit_cost" in rows:
            text = f"{rows.where(0, 'unit_cost')}: the cost is blank, as in every row. {text}"
        report.missing.append(Missing(key, f"{leg.capitalize()} rate", text, True, rate))
    return lacking


def _located(problem: Problem, tables: Tables) -> Problem:
    if problem.table not in tables:
        return problem
    rows, text = tables[problem.table], problem.text
    sheet = rows.sheet
    if "needs coordinates" in text and "id" in sheet.roles and not rows.has("city"):
        change = sheet.change(columns={sheet.headings[sheet.roles["id"]]: "city"})
        problem = with_remedy(problem, Remedy("ids_are_cities", "Take the ids for cities.", change))
    return replace(problem, where=rows.where(problem.position, problem.column))
