"""From a typed name to the places, states and countries that go by it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute
from rapidfuzz import fuzz, process

from tuflp_core.model.arrays import Ints, where
from tuflp_core.places import gazetteer
from tuflp_core.places.cities.spelling import key, keys_of

OTHER_NAME_WEIGHT = 0.25  # GeoNames' other names include old and rare ones
NEAR_MISS_SCORE = 80  # of 100 for the same spelling
TENFOLD_POPULATION_SCORE = 5  # which makes up for about one wrong letter in twenty
MOST_NEAR_MISSES_RANKED = 50
MOST_NEAR_MISSES = 5
# Near misses are sought among an area's largest places, and the other names of its metropolises.
MOST_PLACES_SEARCHED = 20_000
METROPOLIS = 1_000_000  # people

Claims = dict[int, float]
"""For each place's row, how strong its claim to a name is: mainly its population."""


class _AreasByKey(NamedTuple):
    """For each key, the positions of the states that it stands for."""

    as_state: dict[str, list[int]]
    as_country: dict[str, list[int]]


def claims(name: str) -> Claims:
    """Every place that goes by this name, as its own or as another."""
    wanted = key(name)
    if not wanted:
        return {}
    keys, origins = _sorted_keys()
    people = gazetteer.populations()
    _, other_rows = gazetteer.other_names()
    found: Claims = {}
    for origin in origins[bisect_left(keys, wanted) : bisect_right(keys, wanted)].tolist():
        is_own_name = origin < len(people)
        if is_own_name:
            found[origin] = float(people[origin])
        else:
            row = int(other_rows[origin - len(people)])
            found[row] = OTHER_NAME_WEIGHT * float(people[row])
    return found


def near_misses(name: str, states: frozenset[int] | None) -> list[int]:
    """Rows of places that are spelt nearly so, the closest first, and then the largest."""
    keys, rows = _searched(states)
    hits = process.extract(
        key(name),
        keys,
        scorer=fuzz.ratio,
        score_cutoff=NEAR_MISS_SCORE,
        limit=MOST_NEAR_MISSES_RANKED,
    )
    people = gazetteer.populations()

    def merit(hit: tuple[str, float, int]) -> float:
        _, score, position = hit
        return float(score + TENFOLD_POPULATION_SCORE * np.log10(people[rows[position]] + 1))

    best_first = [int(rows[position]) for _, _, position in sorted(hits, key=merit, reverse=True)]
    return list(dict.fromkeys(best_first))[:MOST_NEAR_MISSES]


def states_called(name: str) -> frozenset[int]:
    """The states with this name or code, in any country."""
    return frozenset(_areas_by_key().as_state.get(key(name), ()))


def states_of_country(name: str) -> frozenset[int]:
    """All the states of the country with this name or code."""
    return frozenset(_areas_by_key().as_country.get(key(name), ()))


@cache
def _sorted_keys() -> tuple[list[str], Ints]:
    """All keys, sorted, and the position of each among the own names followed by the others."""
    other_keys, _ = gazetteer.other_names()
    keys = keys_of(gazetteer.names()) + other_keys
    origins = pa.compute.sort_indices(pa.array(keys)).to_numpy().astype(np.int64)
    return [keys[origin] for origin in origins.tolist()], origins


@cache
def _searched(states: frozenset[int] | None) -> tuple[list[str], Ints]:
    """The keys and rows among which to look for a near miss: the larger places of the area."""
    people, names = gazetteer.populations(), gazetteer.names()
    is_inside = np.ones(len(people), bool)
    if states is not None:
        is_inside = np.isin(gazetteer.states(), list(states))
    rows = np.flatnonzero(is_inside)
    rows = rows[np.argsort(-people[rows], kind="stable")[:MOST_PLACES_SEARCHED]]
    other_keys, other_rows = gazetteer.other_names()
    others = where(is_inside[other_rows] & (people[other_rows] >= METROPOLIS))
    keys = keys_of([names[row] for row in rows]) + [other_keys[position] for position in others]
    return keys, np.concatenate([rows, other_rows[others]])


@cache
def _areas_by_key() -> _AreasByKey:
    areas = gazetteer.areas()
    by_key = _AreasByKey(as_state=defaultdict(list), as_country=defaultdict(list))
    states_of: dict[str, list[int]] = defaultdict(list)
    for position, state in enumerate(areas["states"]):
        states_of[state["country"]].append(position)
        for name in state["keys"]:
            by_key.as_state[name].append(position)
    for code, country in areas["countries"].items():
        for name in country["keys"]:
            by_key.as_country[name] += states_of[code]
        # GeoNames has a territory as a country, but an address may give it as a state of another.
        for territory in country["territories"]:
            for name in country["keys"]:
                by_key.as_country[name] += states_of[territory]
            for name in areas["countries"][territory]["keys"]:
                by_key.as_state[name] += states_of[territory]
    return by_key
