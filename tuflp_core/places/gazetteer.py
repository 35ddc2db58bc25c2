"""The bundled extract of GeoNames. data/CREDITS.txt names the sources.

It is stored by column, and a place is known by its row. Each column is read when it is first
needed: checking coordinates never pays for the names. Most columns of numbers hold the step from
the row before, which is small and packs well, and so they are added up here.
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
"""The attribution to show wherever these places go, as their licence asks."""
STEPS_PER_DEGREE = 100  # so a place is known to about 1 km


@dataclass(frozen=True)
class City:
    """A place in the bundled extract of GeoNames.

    - `id`: its GeoNames id, which `city_by_id` takes.
    - `name`, `state`: as GeoNames has them. `country` is the ISO code, such as "DE".
    - `label`: all three in words, such as "Munich, Bavaria, Germany".
    - `lat`, `lon`: its centre in degrees, to two decimals.
    - `population`: rounded to two significant digits.
    """

    id: int
    name: str
    state: str
    country: str
    label: str
    lat: float
    lon: float
    population: int


def city_by_id(geonames_id: int) -> City | None:
    """The city with this `City.id`, such as a choice kept in a mapping. None if there is none."""
    rows = where(_ids() == geonames_id)
    return city_at(rows[0]) if rows else None


@cache
def city_at(row: int) -> City:
    name = names()[row]
    state = areas()["states"][states()[row]]
    country_name = areas()["countries"][state["country"]]["name"]
    # A name that the city shares with its state or country is said once.
    label_parts = dict.fromkeys([name, state["name"], country_name])
    lon, lat = locations()[row].tolist()
    return City(
        id=int(_ids()[row]),
        name=name,
        state=state["name"],
        country=state["country"],
        label=", ".join(part for part in label_parts if part),
        lat=lat,
        lon=lon,
        population=int(populations()[row]),
    )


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
    """Each place's position among the states of `areas`."""
    return np.cumsum(_integers("state"))


@cache
def locations() -> Floats:
    """(lon, lat) of every place."""
    steps = np.column_stack([_integers("lon"), _integers("lat")])
    return np.asarray(np.cumsum(steps, axis=0) / STEPS_PER_DEGREE)


@cache
def populations() -> Ints:
    """Each is stored as 100 × its power of ten + its two leading digits."""
    exponent, digits = np.divmod(_integers("population"), 100)
    return np.asarray(digits * 10**exponent)


@cache
def _ids() -> Ints:
    return np.cumsum(_integers("id"))


def _integers(name: str) -> Ints:
    """Stored a byte plane at a time, with the sign in the lowest bit, which packs far better."""
    planes = np.frombuffer(_member(name), np.uint8).reshape(4, -1)
    values = np.ascontiguousarray(planes.T).view("<u4").ravel().astype(np.int64)
    # Zigzag coding: 0, 1, 2, 3, ... stand for 0, -1, 1, -2, ...
    return np.asarray((values >> 1) ^ -(values & 1))


def _member(name: str) -> bytes:
    with zipfile.ZipFile(ARCHIVE) as archive:
        return archive.read(name)
