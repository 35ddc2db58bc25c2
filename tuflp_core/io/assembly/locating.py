"""Where the sites are: from coordinates or from cities, with the fixes that the user has chosen."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tuflp_core import places
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.feedback.survey import CityMatch, Doubt, Option, Question
from tuflp_core.io.language.kinds import SITE_TABLES
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.recognition.records import CARRIED, SHOWN, Records
from tuflp_core.model import InputError
from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.sites import Sites
from tuflp_core.text import counted

SPHERE, PLANE = ("lon", "lat"), ("x", "y")


@dataclass
class Locations:
    """(lon, lat) or (x, y) by table. `unsettled` are the cities to ask about, if they matter.

    `looked_up` marks the sites whose coordinates are those of a city that we found for them.
    """

    axes: tuple[str, str]
    points: dict[str, Floats]
    looked_up: dict[str, Bools]
    unsettled: list[Question] = field(default_factory=list)


def locate_sites(tables: dict[str, Records], mapping: ImportMapping, report: Report) -> Locations:
    """Coordinates of the kind that is not used become carried columns of `tables`."""
    sites = {name: _with_pairs_split(tables[name]) for name in SITE_TABLES if name in tables}
    axes = _axes(list(sites.values()), report)
    points = {name: _points(rows, axes, report) for name, rows in sites.items()}
    found = Locations(axes, points, {name: np.zeros(len(sites[name]), bool) for name in sites})
    for name, rows in sites.items():
        unused = [axis for axis in SPHERE + PLANE if axis not in axes and rows.has(axis)]
        texts = {CARRIED + axis: rows.frame[axis].astype("str") for axis in unused}
        tables[name] = rows.assign(**texts)
    if axes == SPHERE:
        _apply_fixes(found, mapping, report)
        _look_up_cities(sites, found, mapping, report)
    return found


def find_doubts(sites: Mapping[str, Sites], mapping: ImportMapping) -> list[Doubt]:
    doubts = []
    for found in places.coordinate_doubts(*(sites[name] for name in SITE_TABLES)):
        fix = found.fix
        key = "/".join([fix.change, "+".join(fix.tables), *(f"{y!r},{x!r}" for x, y in fix.at)])
        if key not in mapping.coordinates:
            answers = {"fix": fix.label, "keep": "They are right"}
            options = [Option(label, {"coordinates": {key: how}}) for how, label in answers.items()]
            ids = [sites[name].ids[at] for name, some in found.sites.items() for at in some]
            doubts.append(Doubt(fix.tables[0], tuple(ids), found.text, tuple(options), found))
    return doubts


def _apply_fixes(found: Locations, mapping: ImportMapping, report: Report) -> None:
    """A key is change/tables/lat,lon/lat,lon…, as `find_doubts` makes it."""
    for key, answer in mapping.coordinates.items():
        change, tables, *points = [*key.split("/"), ""] if "/" not in key else key.split("/")
        saved = {"change": change, "tables": tables.split("+")}
        try:
            fix = places.Fix.from_json(saved | {"at": [each.split(",")[::-1] for each in points]})
        except InputError:
            report.refuse("mapping", f"{quoted(key)} is no coordinate fix, as swap/clients is.")
            continue
        for table, before in found.points.items() if answer == "fix" else ():
            found.points[table] = after = fix.apply(table, before)
            if count := int((~np.isclose(before, after, equal_nan=True)).any(axis=1).sum()):
                report.note(table, f"{fix.label}: done for {counted(count, 'site')}.")


def _with_pairs_split(rows: Records) -> Records:
    """One column such as "4.71, -74.07", with the latitude first."""
    if not rows.has("coordinates") or rows.has(*SPHERE):
        return rows
    halves = [_halves(cell.strip("()[] ")) for cell in rows.text("coordinates")]
    lat, lon = (pd.array(list(each), dtype="str") for each in zip(*halves, strict=True))
    return rows.assign(lat=lat, lon=lon)


def _halves(cell: str) -> tuple[str, str]:
    for separator in (";", r",\s", r"(?<=[NS])\s", r"(?<=\.\d)\d*,", r"\s+"):
        if len(found := list(re.finditer(separator, cell))) == 1:
            return cell[: found[0].end()].rstrip(",; "), cell[found[0].end() :].strip()
    return cell, cell and "?"


def _axes(sites: list[Records], report: Report) -> tuple[str, str]:
    """The one kind of coordinates that all located tables share."""
    located = [rows for rows in sites if rows.has(*SPHERE, *PLANE)]
    if not located:
        return PLANE if sites and all("x" in rows for rows in sites) else SPHERE
    for axes, other in ((SPHERE, PLANE), (PLANE, SPHERE)):
        if all(rows.has(*axes) for rows in located):
            for rows in (rows for rows in located if rows.has(*other)):
                text = f"{' and '.join(other)} are not used: {' and '.join(axes)} are."
                report.warn(rows.where(), text)
            return axes
    flat = next(rows for rows in located if not rows.has(*SPHERE))
    round_ = next(rows for rows in located if not rows.has(*PLANE))
    text = f"it has x and y, but {round_.where()} has lat and lon. Use one kind in all tables."
    report.refuse(flat.where(), text)
    return SPHERE


def _points(rows: Records, axes: tuple[str, str], report: Report) -> Floats:
    if axes == PLANE:
        return np.column_stack([rows.numbers(axis) for axis in axes])
    lon = places.parse_coordinates(rows.text("lon").tolist(), "lon")
    lat = places.parse_coordinates(rows.text("lat").tolist(), "lat")
    points = np.column_stack([lon, lat])
    for axis, values in (("lon", lon), ("lat", lat)):
        is_wrong = rows.is_given(axis) & np.isnan(values)
        points[is_wrong] = np.nan
        for position in first_few(is_wrong):
            example = "-74.08 or 74°4'48\"W" if axis == "lon" else "4.71 or 4°42'36\"N"
            text = (
                f"{quoted(rows.text(axis).iloc[position])} is no {axis}. Write it like {example}."
            )
            report.refuse(rows.where(position, axis), text)
    return points


def _look_up_cities(
    sites: Mapping[str, Records], found: Locations, mapping: ImportMapping, report: Report
) -> None:
    asking: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for name, rows in sites.items():
        columns = [rows.text(role).tolist() for role in SHOWN] if rows.has("city") else []
        for at in where(np.isnan(found.points[name]).all(axis=1) & rows.is_given("city")):
            asking.setdefault((name, tuple(column[at] for column in columns)), []).append(at)
    if not asking:
        return
    matches = places.find_cities(*zip(*(words for _, words in asking), strict=True))
    for ((name, words), positions), match in zip(asking.items(), matches, strict=True):
        query, rows = ", ".join(filter(None, words)), sites[name]
        chosen = mapping.cities.get(query, "")
        is_id = chosen.isdecimal() and len(chosen) < 12
        city = places.city_by_id(int(chosen)) if is_id else match.city
        options = tuple(Option(c.label, {"cities": {query: str(c.id)}}) for c in match.candidates)
        place = rows.where(positions[0], "city")
        if city is None:
            text = match.reason or f"there is no city with the id {chosen}."
            text += " Correct it, or give lat and lon." * (match.status == "not found")
            found.unsettled.append(Question(place, text, options, rows.sheet.grid.key))
        else:
            found.points[name][positions] = city.lon, city.lat
            found.looked_up[name][positions] = True
            report.note(place, f"{quoted(query)} is {city.label} ({city.lat}, {city.lon}).")
        ids = tuple(rows.text("id").iloc[positions])
        taken = (city.label, city.lat, city.lon) if city else ("", np.nan, np.nan)
        report.cities.append(CityMatch(name, ids, query, *taken, options))
    report.notes.append(f"{places.CREDIT}.")
