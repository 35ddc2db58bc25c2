"""What a name was taken for, and when one of several namesakes is clearly the one meant."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from tuflp_core.model.arrays import assign
from tuflp_core.places.cities.index import Claims
from tuflp_core.places.gazetteer import City, city_at

# Populations.
WELL_KNOWN = 100_000
TOWN = 15_000

CLEAR_LEAD = 12  # times the next namesake's population; Portland, Oregon has 10 on Maine's
CLEAR_LEAD_OF_A_TOWN = 40  # the same, for a place that is not well known and was given no state
SAME_PLACE_KM = 12  # namesakes this close are no rivals: either gives much the same distances
KM_PER_DEGREE = 111.2
MOST_CANDIDATES = 12
MOST_NAMED_IN_A_REASON = 3


@dataclass(frozen=True)
class Match:
    """What a name was taken for. Only a "certain" match may be used without asking.

    - `status`: "certain", "ambiguous" or "not found".
    - `candidates`: the likeliest first. When "ambiguous", they go by the name, and there may be
      just one, which has to be confirmed. When "not found", they are near misses, or none.
    - `reason`: why it is not certain, or how the list settled it, in a sentence or two.
    - `inferred`: the country or continent, when it took the rest of the list to settle it.
    """

    status: Literal["certain", "ambiguous", "not found"]
    candidates: tuple[City, ...] = ()
    reason: str = ""
    inferred: str = ""

    def __post_init__(self) -> None:
        # Namesakes in one state have to be told apart in a list of choices.
        labels = [city.label for city in self.candidates]
        if len(set(labels)) == len(labels):
            return
        told_apart = []
        for city in self.candidates:
            if labels.count(city.label) > 1:
                city = replace(city, label=f"{city.label} ({city.lat:.2f}, {city.lon:.2f})")
            told_apart.append(city)
        assign(self, candidates=tuple(told_apart))

    @property
    def city(self) -> City | None:
        """The city if the match is certain, and otherwise None."""
        return self.candidates[0] if self.status == "certain" else None


def strongest(claims: Claims) -> int:
    """The row with the strongest claim."""
    return max(claims, key=lambda row: claims[row])


def clear_leader(claims: Claims, has_state: bool) -> int | None:
    """The row whose claim leaves no room for another's, if there is one."""
    first = strongest(claims)
    if has_state or city_at(first).population >= WELL_KNOWN:
        least_rival_claim = claims[first] / CLEAR_LEAD
    else:
        least_rival_claim = claims[first] / CLEAR_LEAD_OF_A_TOWN
    for row, claim in claims.items():
        if claim >= least_rival_claim and km_between(first, row) > SAME_PLACE_KM:
            return None
    return first


def ranked(claims: Claims) -> tuple[City, ...]:
    """The candidates to offer, the strongest claim first."""
    rows = sorted(claims, key=lambda row: claims[row], reverse=True)
    return tuple(city_at(row) for row in rows[:MOST_CANDIDATES])


def either(candidates: Sequence[City]) -> str:
    """Such as "A; B; or C". Semicolons part them, since a label has commas of its own."""
    labels = [city.label for city in candidates[:MOST_NAMED_IN_A_REASON]]
    if len(candidates) > MOST_NAMED_IN_A_REASON:
        labels.append("another")
    if len(labels) == 1:
        return labels[0]
    return f"{'; '.join(labels[:-1])}; or {labels[-1]}"


def km_between(row: int, other_row: int) -> float:
    """Flat-earth distance, which is enough to tell near from far."""
    start, end = city_at(row), city_at(other_row)
    east = (start.lon - end.lon) * math.cos(math.radians((start.lat + end.lat) / 2))
    return KM_PER_DEGREE * math.hypot(east, start.lat - end.lat)
