"""From a typed name to the places, states and countries that go by it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute
from rapidfuzz import fuzz, process

from tuflp_core.model.arrays import Ints, where
from tuflp_core.places import gazetteer
from tuflp_core.places.cities.spelling import key, keys_of

OTHER_NAME_WEIGHT = 0.25  # GeoNames' other names include old and rare ones
NEAR_MISS_SCORE = 80
MOST_NEAR_MISSES = 5

Claims = dict[int, float]
"""For each place's row, how strong its claim to a name is: mainly its population."""


def claims(name: str) -> Claims:
    wanted, (keys, order) = key(name), _sorted_keys()
    people, other_rows = gazetteer.populations(), gazetteer.other_names()[1]
    found: Claims = {}
    for position in order[bisect_left(keys, wanted) : bisect_right(keys, wanted)].tolist():
        if position < len(people):
            found[position] = float(people[position])
        else:
            row = int(other_rows[position - len(people)])
            found[row] = OTHER_NAME_WEIGHT * float(people[row])
    return found if wanted else {}


def near_misses(name: str, states: frozenset[int] | None) -> list[int]:
    """Rows of places that are spelt nearly so, the closest first, and then the largest."""
    keys, rows = _searched(states)
    found = process.extract(
        key(name), keys, scorer=fuzz.ratio, score_cutoff=NEAR_MISS_SCORE, limit=50
    )
    people = gazetteer.populations()
    # A tenfold population makes up for about one wrong letter in twenty.
    found.sort(key=lambda hit: -hit[1] - 5 * np.log10(people[rows[hit[2]]] + 1))
    return list(dict.fromkeys(int(rows[hit[2]]) for hit in found))[:MOST_NEAR_MISSES]


def states_called(name: str) -> frozenset[int]:
    return frozenset(_areas_by_key()[0].get(key(name), ()))


def states_of_country(name: str) -> frozenset[int]:
    return frozenset(_areas_by_key()[1].get(key(name), ()))


@cache
def _sorted_keys() -> tuple[list[str], Ints]:
    """Every own name's key and then every other name's, sorted; and where each came from."""
    keys = keys_of(gazetteer.names()) + gazetteer.other_names()[0]
    order = pa.compute.sort_indices(pa.array(keys)).to_numpy().astype(np.int64)
    return [keys[position] for position in order.tolist()], order


@cache
def _searched(states: frozenset[int] | None) -> tuple[list[str], Ints]:
    """The keys and rows among which to look for a near miss: the larger places of the area."""
    people, names = gazetteer.populations(), gazetteer.names()
    inside = np.ones(len(people), bool)
    if states is not None:
        inside = np.isin(gazetteer.states(), list(states))
    rows = np.flatnonzero(inside)
    rows = rows[np.argsort(-people[rows], kind="stable")[:20_000]]
    other_keys, other_rows = gazetteer.other_names()
    others = where(inside[other_rows] & (people[other_rows] >= 1_000_000))
    keys = keys_of([names[row] for row in rows]) + [other_keys[position] for position in others]
    return keys, np.concatenate([rows, other_rows[others]])


@cache
def _areas_by_key() -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    by_state, by_country, members = (defaultdict[str, list[int]](list) for _ in range(3))
    areas = gazetteer.areas()
    for position, state in enumerate(areas["states"]):
        members[state["country"]].append(position)
        for name in state["keys"]:
            by_state[name].append(position)
    for code, country in areas["countries"].items():
        for name in country["keys"]:
            by_country[name] += members[code]
        for territory in country["territories"]:
            for name in country["keys"]:
                by_country[name] += members[territory]
            for name in areas["countries"][territory]["keys"]:
                by_state[name] += members[territory]
    return by_state, by_country
