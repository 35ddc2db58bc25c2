"""What the rest of a list says about one name: among Spanish cities, Valencia is in Spain."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from tuflp_core.places import gazetteer
from tuflp_core.places.cities.index import Claims
from tuflp_core.places.cities.match import (
    CLEAR_LEAD_OF_A_TOWN,
    MOST_CANDIDATES,
    TOWN,
    WELL_KNOWN,
    Match,
    clear_leader,
    either,
    km_between,
    ranked,
    strongest,
)
from tuflp_core.places.cities.query import Reading
from tuflp_core.places.gazetteer import City, city_at

# To be a list's home, an area needs so many of its certain cities, and such a share of them.
LEAST_IN_A_COUNTRY = 2
LEAST_SHARE_IN_A_COUNTRY = 0.75
LEAST_IN_A_CONTINENT = 3
LEAST_SHARE_IN_A_CONTINENT = 0.85

NEXT_DOOR_KM = 1500  # a network may well reach this far over a border
LEAD_IN_A_VISITED_COUNTRY = 1 / 3  # where the list has a city already, a smaller namesake counts


@dataclass(frozen=True)
class Home:
    """The country or continent of most of a list's certain cities.

    `countries` are its own, and `visited` all that have a certain city, both as ISO codes.
    """

    name: str
    countries: frozenset[str]
    visited: frozenset[str]


def home_of(certain: Iterable[City]) -> Home | None:
    """None where the cities are too few, or too scattered."""
    by_country = Counter(city.country for city in certain)
    if not by_country:
        return None
    known = gazetteer.areas()["countries"]
    visited = frozenset(by_country)

    country, count = by_country.most_common(1)[0]
    if count >= max(LEAST_IN_A_COUNTRY, LEAST_SHARE_IN_A_COUNTRY * by_country.total()):
        return Home(known[country]["name"], frozenset([country]), visited)

    by_continent = Counter(known[code]["continent"] for code in by_country.elements())
    continent, count = by_continent.most_common(1)[0]
    if count >= max(LEAST_IN_A_CONTINENT, LEAST_SHARE_IN_A_CONTINENT * by_country.total()):
        members = frozenset(code for code in known if known[code]["continent"] == continent)
        return Home(continent, members, visited)
    return None


def reconsidered(match: Match, reading: Reading, home: Home) -> Match:
    """The match, now that the list's home is known. A country that the user gave always stands."""
    if reading.fault or reading.has_country or not reading.claims:
        return match
    local = {
        row: claim
        for row, claim in reading.claims.items()
        if city_at(row).country in home.countries
    }
    if match.city is None:
        return _settled_at_home(match, reading, local, home)
    if _stays_certain(match.city, reading, local, home):
        return match
    candidates = (city_at(strongest(reading.claims)), *ranked(local))
    reason = f'Most of the list is in {home.name}, but "{reading.name}" could be '
    return Match("ambiguous", candidates, f"{reason}{either(candidates)}.")


def _stays_certain(city: City, reading: Reading, local: Claims, home: Home) -> bool:
    """Whether a city that is certain by itself is so in this list too."""
    if city.country in home.countries:
        return True
    has_namesake_town = any(claim >= TOWN for claim in local.values())
    if city.population >= WELL_KNOWN and not has_namesake_town:
        return True
    # A state is enough, unless its code is also another country's, as PA and MT are.
    return not local and reading.has_state and len(_countries_of(reading)) == 1


def _settled_at_home(match: Match, reading: Reading, local: Claims, home: Home) -> Match:
    """An ambiguous match with the namesakes at home first, and certain if one of them is clear."""
    if not local:
        return match
    claims = reading.claims
    candidates = tuple(dict.fromkeys([*ranked(local), *ranked(claims)]))[:MOST_CANDIDATES]
    leader = clear_leader(local, reading.has_state)
    abroad = claims.keys() - local.keys()
    if leader is None or any(_contests(row, leader, claims, home) for row in abroad):
        reason = f'"{reading.name}" could be {either(candidates)}.'
        return replace(match, candidates=candidates, reason=reason)
    reason = f'"{reading.name}" is taken for {candidates[0].label}, as the list is in {home.name}.'
    return Match("certain", candidates, reason, inferred=home.name)


def _contests(abroad: int, local: int, claims: Claims, home: Home) -> bool:
    """Whether a namesake abroad is still a likely meaning, though the list is mostly at home."""
    lead = claims[abroad] / max(claims[local], 1)
    if city_at(abroad).country in home.visited and lead > LEAD_IN_A_VISITED_COUNTRY:
        return True
    if lead > CLEAR_LEAD_OF_A_TOWN:
        return True
    return lead > 1 and km_between(abroad, local) < NEXT_DOOR_KM


def _countries_of(reading: Reading) -> set[str]:
    states = gazetteer.areas()["states"]
    return {states[state]["country"] for state in reading.states or ()}
