"""What a city cell, with its state and country, can mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tuflp_core.places import gazetteer
from tuflp_core.places.cities import index
from tuflp_core.places.cities.index import Claims
from tuflp_core.places.cities.spelling import key

MOST_AREA_WORDS = 4
LONGEST_TEXT = 200
_SEPARATOR = re.compile(r"[,;/|()\[\]]|\s[-–—]\s")
_POSTCODE = re.compile(r"(?<![^\s,])(?:\d{4,6}(?:-\d{3,4})?|[A-Z]\d[A-Z] ?\d[A-Z]\d)(?![^\s,])")
_LAST_WORD = re.compile(r"[\s-]+(?=[^\s-]+$)")
_NOTHING = {"", "none", "null", "nan"}


@dataclass(frozen=True)
class Reading:
    """`claims` are the places called `name` in `states`, which is None when no area was given.

    `fault` says why the area that was given cannot be used in full.
    """

    name: str
    claims: Claims
    states: frozenset[int] | None = None
    has_state: bool = False
    has_country: bool = False
    fault: str = ""


def read(city: str, state: str, country: str) -> Reading:
    """The first way to split the cell that finds a place; failing that, the likeliest one."""
    readings = []
    for name, areas in _splits(_POSTCODE.sub(" ", city[:LONGEST_TEXT]).strip(" ,")):
        reading = _within(name, areas, state, country)
        if reading.claims and not reading.fault:
            return reading
        readings.append(reading)
    return next(
        (reading for reading in readings if index.claims(reading.name)),
        readings[1] if len(readings) > 1 and _SEPARATOR.search(city) else readings[0],
    )


def _splits(text: str) -> Iterator[tuple[str, list[str]]]:
    """The whole as a name; "Austin, TX, USA" by its commas; "Austin TX" by its last words."""
    yield text, []
    name, *areas = [part.strip() for part in _SEPARATOR.split(text) if key(part)] or [""]
    if areas:
        yield name, areas
    if len(areas) > 1:
        yield f"{name} {areas[0]}", areas[1:]
    tail = ""
    for _ in range(MOST_AREA_WORDS):
        name, *last = _LAST_WORD.split(name)
        if not last:
            return
        tail = f"{last[0]} {tail}".strip()
        if index.states_called(tail) or index.states_of_country(tail):
            yield name, [tail, *areas]


def _within(name: str, areas: list[str], state: str, country: str) -> Reading:
    states: frozenset[int] | None = None
    has_state = has_country = False
    fault = ""
    given = [(country, "country"), (state, "state")]
    for text, kind in given + [(area, "state or country") for area in reversed(areas)]:
        # By its key alone, N/A would be Namibia.
        if key(text) in _NOTHING or text.strip(" #").lower() in ("n/a", "n/d"):
            continue
        as_state, as_country = index.states_called(text), index.states_of_country(text)
        # Scotland may stand as a country and Singapore as a state, but CA goes by its column.
        if kind == "country" and as_country:
            as_state = frozenset()
        if kind == "state" and as_state and len(key(text)) <= 3:
            as_country = frozenset()
        meant = as_state | as_country
        if not meant:
            fault = fault or f'"{text.strip()}" is not a known {kind}.'
        elif states is not None and not states & meant:
            fault = fault or f'"{text.strip()}" does not go with the rest of the address.'
        else:
            states = meant if states is None else states & meant
            has_state |= states <= as_state
            has_country |= states <= as_country
    state_of = gazetteer.states()
    claims = {
        row: claim
        for row, claim in index.claims(name).items()
        if states is None or state_of[row] in states
    }
    return Reading(name, claims, states, has_state, has_country, fault)
