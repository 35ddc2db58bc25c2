"""The bundled extract of GeoNames. data/CREDITS.txt names the sources.

Each part is read when it is first needed: checking coordinates never pays for the names.
"""

import json
import zipfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Floats, Ints, where

ARCHIVE = Path(__file__).parent / "data" / "places.zip"
CREDIT = "Places from GeoNames (geonames.org), CC BY 4.0"
STEPS_PER_DEGREE = 100


@dataclass(frozen=True)
class City:
    """`id` is the GeoNames id, `country` the ISO code, and `population` has two digits."""

    id: int
    name: str
    state: str
    country: str
    label: str
    lat: float
    lon: float
    population: int


def city_by_id(geonames_id: int) -> City | None:
    """The city that an earlier match gave, such as a choice kept in a mapping."""
    rows = where(_ids() == geonames_id)
    return city_at(rows[0]) if rows else None


@cache
def city_at(row: int) -> City:
    name, state = names()[row], areas()["states"][states()[row]]
    country = areas()["countries"][state["country"]]["name"]
    label = ", ".join(filter(None, dict.fromkeys([name, state["name"], country])))
    lon, lat = locations()[row].tolist()
    people = int(populations()[row])
    return City(int(_ids()[row]), name, state["name"], state["country"], label, lat, lon, people)


@cache
def areas() -> dict[str, Any]:
    """The countries by ISO code and the states by position, each with its name and other names."""
    return dict(json.loads(_member("areas.json")))


@cache
def names() -> list[str]:
    return _member("names.txt").decode().split("\n")


@cache
def other_names() -> tuple[list[str], Ints]:
    """Other spellings, as keys, and the row of each."""
    return _member("other_names.txt").decode().split("\n"), np.cumsum(_integers("other_rows"))


@cache
def states() -> Ints:
    return np.cumsum(_integers("state"))


@cache
def locations() -> Floats:
    """(lon, lat) of every place."""
    steps = np.column_stack([_integers("lon"), _integers("lat")])
    return np.asarray(np.cumsum(steps, axis=0) / STEPS_PER_DEGREE)


@cache
def populations() -> Ints:
    exponent, digits = np.divmod(_integers("population"), 100)
    return np.asarray(digits * 10**exponent)


@cache
def _ids() -> Ints:
    return np.cumsum(_integers("id"))


def _integers(name: str) -> Ints:
    """Stored a byte plane at a time, with the sign in the lowest bit, which packs far better."""
    planes = np.frombuffer(_member(name), np.uint8).reshape(4, -1)
    values = np.ascontiguousarray(planes.T).view("<u4").ravel().astype(np.int64)
    return np.asarray((values >> 1) ^ -(values & 1))


def _member(name: str) -> bytes:
    with zipfile.ZipFile(ARCHIVE) as archive:
        return archive.read(name)
