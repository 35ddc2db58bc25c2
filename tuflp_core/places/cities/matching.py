"""Cities by name. A match is certain only where a planner would not hesitate."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from tuflp_core.model.arrays import assign
from tuflp_core.places import gazetteer
from tuflp_core.places.cities import index, query
from tuflp_core.places.cities.index import Claims
from tuflp_core.places.cities.query import Reading
from tuflp_core.places.gazetteer import City, city_at

WELL_KNOWN = 100_000  # people
TOWN = 15_000
CLEAR_LEAD = 12  # times the next namesake's population; Portland, Oregon has 10 on Maine's
CLEAR_LEAD_OF_A_TOWN = 40
SAME_PLACE_KM = 12
NEXT_DOOR_KM = 1500
MOST_CANDIDATES = 12
MOST_SEARCHES_FOR_NEAR_MISSES = 200


@dataclass(frozen=True)
class Match:
    """What a name was taken for. Only a "certain" match may be used without asking.

    `candidates` has the likeliest first. When "ambiguous", they go by the name, and there may be
    just one, which has to be confirmed. When "not found", they are near misses, or none.
    `reason` says in a sentence or two why it is not certain, or how the list settled it.
    `inferred` names the country or continent when it took the rest of the list to settle it.
    """

    status: Literal["certain", "ambiguous", "not found"]
    candidates: tuple[City, ...] = ()
    reason: str = ""
    inferred: str = ""

    def __post_init__(self) -> None:
        # Namesakes in one state have to be told apart in a list of choices.
        labels = [city.label for city in self.candidates]
        if len(set(labels)) < len(labels):
            told_apart = tuple(
                replace(city, label=f"{city.label} ({city.lat:.2f}, {city.lon:.2f})")
                if labels.count(city.label) > 1
                else city
                for city in self.candidates
            )
            assign(self, candidates=told_apart)

    @property
    def city(self) -> City | None:
        """The city, if it is certain."""
        return self.candidates[0] if self.status == "certain" else None


def find_city(city: str, state: str = "", country: str = "") -> Match:
    """Look one city up. `city` may hold the rest too: "Austin, TX", "Lyon (France)"."""
    return _match(query.read(city, state, country), suggest=True)


def find_cities(
    cities: Sequence[str],
    states: Sequence[str] | None = None,
    countries: Sequence[str] | None = None,
) -> list[Match]:
    """Look up all the cities of a network together: pass plants, DCs and clients in one list.

    Where the certain ones lie in one country or continent, that settles others (see
    `Match.inferred`), and puts in doubt a city abroad that has a namesake there.
    """
    blank = [""] * len(cities)
    given = [blank if column is None else column for column in (states, countries)]
    rows = list(zip(cities, *given, strict=True))
    readings = {row: query.read(*row) for row in dict.fromkeys(rows)}
    matches, searches = {}, 0
    for row, reading in readings.items():
        matches[row] = _match(reading, suggest=searches < MOST_SEARCHES_FOR_NEAR_MISSES)
        searches += matches[row].status == "not found"
    if home := _home({match.city for match in matches.values() if match.city}):
        matches = {row: _at_home(readings[row], match, home) for row, match in matches.items()}
    return [matches[row] for row in rows]


def _match(reading: Reading, suggest: bool) -> Match:
    name = reading.name.strip()
    if not name:
        return Match("not found", reason="No city is given.")
    claims = reading.claims or index.claims(name)
    if not claims:
        near = tuple(map(city_at, index.near_misses(name, reading.states) if suggest else ()))
        hint = f" Did you mean {near[0].label}?" if near else ""
        return Match("not found", near, f'No place called "{name}" is known.{hint}')
    candidates = _ranked(claims)
    if reading.fault or not reading.claims:
        fault = reading.fault or f'No "{name}" is known in that state or country.'
        return Match("ambiguous", candidates, f"{fault} It could be {_either(candidates)}.")
    is_obscure = reading.states is None and candidates[0].population < TOWN
    if _leader(claims, reading.has_state) is None or (is_obscure and len(candidates) > 1):
        return Match("ambiguous", candidates, f'"{name}" could be {_either(candidates)}.')
    if is_obscure:
        reason = f'The only "{name}" known is a small place: {candidates[0].label}.'
        return Match("ambiguous", candidates, reason)
    return Match("certain", candidates)


def _leader(claims: Claims, has_state: bool) -> int | None:
    """The row whose claim leaves no room for another's."""
    first = max(claims, key=claims.__getitem__)
    is_plain = has_state or city_at(first).population >= WELL_KNOWN
    least = claims[first] / (CLEAR_LEAD if is_plain else CLEAR_LEAD_OF_A_TOWN)
    rivals = (row for row, claim in claims.items() if row != first and claim >= least)
    return None if any(_km(first, row) > SAME_PLACE_KM for row in rivals) else first


@dataclass(frozen=True)
class _Home:
    """Where a list's certain cities are. `visited` has every country with one of them."""

    name: str
    countries: frozenset[str]
    visited: frozenset[str]


def _home(certain: Iterable[City]) -> _Home | None:
    known = gazetteer.areas()["countries"]
    countries = Counter(city.country for city in certain)
    continents = Counter(known[code]["continent"] for code in countries.elements())
    for code, count in countries.most_common(1):
        if count >= max(2, 0.75 * countries.total()):
            return _Home(known[code]["name"], frozenset([code]), frozenset(countries))
    for continent, count in continents.most_common(1):
        if count >= max(3, 0.85 * countries.total()):
            members = frozenset(code for code in known if known[code]["continent"] == continent)
            return _Home(continent, members, frozenset(countries))
    return None


def _at_home(reading: Reading, match: Match, home: _Home) -> Match:
    if reading.fault or reading.has_country or not reading.claims:
        return match
    claims = reading.claims
    local = {row: claim for row, claim in claims.items() if city_at(row).country in home.countries}
    if city := match.city:
        if city.country in home.countries:
            return match
        has_namesake = any(claim >= TOWN for claim in local.values())
        if not has_namesake and city.population >= WELL_KNOWN:
            return match
        # A state is enough, unless its code is also another country's, as PA and MT are.
        if not local and reading.has_state and len(_countries_of(reading)) == 1:
            return match
        candidates = (city_at(max(claims, key=claims.__getitem__)), *_ranked(local))
        reason = f'Most of the list is in {home.name}, but "{reading.name}" could be '
        return Match("ambiguous", candidates, f"{reason}{_either(candidates)}.")
    if not local:
        return match
    candidates = tuple(dict.fromkeys([*_ranked(local), *_ranked(claims)]))[:MOST_CANDIDATES]
    first = _leader(local, reading.has_state)
    if first is None or any(_contests(row, first, claims, home) for row in claims.keys() - local):
        reason = f'"{reading.name}" could be {_either(candidates)}.'
        return replace(match, candidates=candidates, reason=reason)
    reason = f'"{reading.name}" is taken for {candidates[0].label}, as the list is in {home.name}.'
    return Match("certain", candidates, reason, inferred=home.name)


def _contests(abroad: int, local: int, claims: Claims, home: _Home) -> bool:
    """Whether a namesake abroad is still a likely meaning, though the list is mostly at home."""
    lead = claims[abroad] / max(claims[local], 1)
    if city_at(abroad).country in home.visited and lead > 1 / 3:
        return True
    return lead > CLEAR_LEAD_OF_A_TOWN or (lead > 1 and _km(abroad, local) < NEXT_DOOR_KM)


def _countries_of(reading: Reading) -> set[str]:
    return {gazetteer.areas()["states"][state]["country"] for state in reading.states or ()}


def _ranked(claims: Claims) -> tuple[City, ...]:
    rows = sorted(claims, key=claims.__getitem__, reverse=True)
    return tuple(map(city_at, rows[:MOST_CANDIDATES]))


def _either(candidates: Sequence[City]) -> str:
    labels = [city.label for city in candidates[:3]] + ["another"] * (len(candidates) > 3)
    return "; or ".join(filter(None, ["; ".join(labels[:-1]), labels[-1]]))


def _km(one: int, other: int) -> float:
    """Flat-earth distance, which is enough to tell near from far."""
    start, end = city_at(one), city_at(other)
    east = (start.lon - end.lon) * math.cos(math.radians((start.lat + end.lat) / 2))
    return 111.2 * math.hypot(east, start.lat - end.lat)
