"""Cities by name. A match is certain only where a planner would not hesitate."""

from collections.abc import Sequence

from tuflp_core.places.cities import index, query
from tuflp_core.places.cities.home import home_of, reconsidered
from tuflp_core.places.cities.match import TOWN, Match, clear_leader, either, ranked
from tuflp_core.places.cities.query import Reading
from tuflp_core.places.gazetteer import city_at

# A search compares the name with thousands of others, and a wrong column has no city in any row.
MOST_SEARCHES_FOR_NEAR_MISSES = 200


def find_city(city: str, state: str = "", country: str = "") -> Match:
    """Look one city up, offline, and give a `Match`. An unknown name is no error.

    `state` and `country` are names or ISO codes. `city` may hold them too: "Austin, TX",
    "Lyon (France)". Case, accents, punctuation and postcodes are ignored.
    """
    return _match(query.read(city, state, country), suggest=True)


def find_cities(
    cities: Sequence[str],
    states: Sequence[str] | None = None,
    countries: Sequence[str] | None = None,
) -> list[Match]:
    """A `Match` for each of a network's cities. Pass plants, DCs and clients in one list.

    `states` and `countries` have a text for each city, which may be blank; another length raises
    `ValueError`. Each row is read as by `find_city`.

    Where the certain cities lie in one country or continent, that settles others (see
    `Match.inferred`), and puts in doubt a city abroad that has a namesake there. Only the first
    200 names that are not found get suggestions.
    """
    if states is None:
        states = [""] * len(cities)
    if countries is None:
        countries = [""] * len(cities)
    rows = list(zip(cities, states, countries, strict=True))
    readings = {row: query.read(*row) for row in dict.fromkeys(rows)}

    matches = {}
    not_found = 0
    for row, reading in readings.items():
        matches[row] = _match(reading, suggest=not_found < MOST_SEARCHES_FOR_NEAR_MISSES)
        if matches[row].status == "not found":
            not_found += 1

    # A set, so that many sites in one city count once.
    home = home_of({match.city for match in matches.values() if match.city})
    if home is not None:
        matches = {row: reconsidered(match, readings[row], home) for row, match in matches.items()}
    return [matches[row] for row in rows]


def _match(reading: Reading, suggest: bool) -> Match:
    """The match for one name by itself. With `suggest`, an unknown one gets its near misses."""
    name = reading.name.strip()
    if not name:
        return Match("not found", reason="No city is given.")
    # With no such place in the area that was given, those anywhere else are offered.
    claims = reading.claims or index.claims(name)
    if not claims:
        rows = index.near_misses(name, reading.states) if suggest else []
        near = tuple(city_at(row) for row in rows)
        hint = f" Did you mean {near[0].label}?" if near else ""
        return Match("not found", near, f'No place called "{name}" is known.{hint}')

    candidates = ranked(claims)
    if reading.fault or not reading.claims:
        fault = reading.fault or f'No "{name}" is known in that state or country.'
        return Match("ambiguous", candidates, f"{fault} It could be {either(candidates)}.")
    is_obscure = reading.states is None and candidates[0].population < TOWN
    if clear_leader(claims, reading.has_state) is None or (is_obscure and len(candidates) > 1):
        return Match("ambiguous", candidates, f'"{name}" could be {either(candidates)}.')
    if is_obscure:
        reason = f'The only "{name}" known is a small place: {candidates[0].label}.'
        return Match("ambiguous", candidates, reason)
    return Match("certain", candidates)
