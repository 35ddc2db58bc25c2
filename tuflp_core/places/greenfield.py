"""Candidate DCs for a study that starts from nothing but its clients."""

import math
from collections import Counter
from numbers import Integral
from typing import Literal, NamedTuple

import numpy as np

from tuflp_core.model import Clients, Dcs, InputError
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.distance import EARTH_RADIUS, Metric
from tuflp_core.places import gazetteer
from tuflp_core.places.credit import credited, has_credit
from tuflp_core.places.territories import distances, territories

MOST_CANDIDATES = 1000
MOST_TRIED = 60  # clients or cities for each territory
LARGEST_COORDINATE = 1e100  # its square does not overflow, and NaN is not below it
# Distances here are between points on a sphere of radius 1.
FARTHEST_CITY = 100 / EARTH_RADIUS["km"]
# A larger city wins if its mean delivery is at most TOLERANCE × the shortest + SHORT_HOP.
TOLERANCE = 1.1
SHORT_HOP = 8 / EARTH_RADIUS["km"]


class _Spots(NamedTuple):
    """The distinct locations that have demand, each with the first of its clients by id."""

    location: Floats
    demand: Floats
    client: Ints


class _Candidate(NamedTuple):
    id: str
    place: str
    is_from_geonames: bool


def propose_dcs(
    clients: Clients,
    count: int | None = None,
    source: Literal["cities", "clients"] = "cities",
    *,
    geographic: bool = True,
) -> Dcs:
    """Candidate DCs for these clients, closer together where demand is heavier, with no costs yet.

    The clients are divided into territories, and each gets the place from which its demand is best
    served. The same clients give the same candidates, in any row order. Those with no coordinates
    are passed over. The candidates' own column "place" says where each one is.

    - `count`: the most to propose, from 1 to 1,000. The default grows from 30 to 200 with the
      clients.
    - `source`: "cities" takes a city within 100 km where there is one, and "clients" always takes
      a client's own place.
    - `geographic`: False if the locations are (x, y). The source is then always the clients.

    Raises `InputError` when no client has coordinates, or for a wrong `count` or `source`.
    """
    _check(count, source)
    spots = _spots(clients)
    points = Metric(geographic).points(spots.location).T
    if count is None:
        count = _usual_count(len(points))
    is_credited = has_credit(clients)
    # By location, since two territories may choose one city.
    proposed: dict[tuple[float, ...], _Candidate] = {}
    for members in territories(points, spots.demand, count):
        median = members[_median(points[members], spots.demand[members])]
        row = None
        if geographic and source == "cities":
            row = _city(spots.location[median], points[members], spots.demand[members])
        if row is None:
            client = spots.client[median]
            name = clients.labels[client]
            candidate = _Candidate(f"DC {name}", f"client {name}", is_credited[client])
            proposed.setdefault(tuple(spots.location[median]), candidate)
        else:
            city = gazetteer.city_at(row)
            candidate = _Candidate(f"DC {city.name}", city.label, is_from_geonames=True)
            proposed.setdefault((city.lon, city.lat), candidate)
    ids, places, is_from_geonames = zip(*proposed.values(), strict=True)
    dcs = Dcs(ids=_distinct(ids), location=np.array(list(proposed)), extra={"place": places})
    return credited(dcs, np.array(is_from_geonames))


def _check(count: object, source: object) -> None:
    is_whole = isinstance(count, Integral) and not isinstance(count, bool)
    if count is not None and not (is_whole and count in range(1, MOST_CANDIDATES + 1)):
        limits = f"from 1 to {MOST_CANDIDATES:,}"
        raise InputError(f"The number of candidates is {count!r}. Enter a whole number {limits}.")
    if source not in ("cities", "clients"):
        raise InputError(f'The source of candidates is {source!r}. Choose "cities" or "clients".')


def _spots(clients: Clients) -> _Spots:
    is_usable = (np.abs(clients.location) < LARGEST_COORDINATE).all(axis=1)
    usable = np.flatnonzero(is_usable)
    if not len(usable):
        raise InputError("Candidate DCs need the clients' places. Add lat and lon, or a city.")
    # By id, so that the order of the rows does not decide which client names a spot.
    usable = usable[np.argsort(np.array(clients.ids, object)[usable], kind="stable")]
    location, first, spot = np.unique(
        clients.location[usable], axis=0, return_index=True, return_inverse=True
    )
    # These clients need not be a valid network's: demand may be blank, infinite or negative.
    known_demand = np.nan_to_num(clients.demand[usable], posinf=0).clip(0)
    demand = np.bincount(spot, known_demand).astype(np.float64)
    if not demand.any():
        demand = np.ones(len(demand))
    has_demand = demand > 0
    return _Spots(location[has_demand], demand[has_demand], usable[first[has_demand]])


def _usual_count(spots: int) -> int:
    """Twice the square root of the number of spots, kept from 30 to 200."""
    return min(200, max(30, round(2 * math.sqrt(spots))))


def _median(points: Floats, demand: Floats) -> int:
    """Of the central and the heavy points, the one with the least demand × distance to the rest."""
    centre = np.average(points, axis=0, weights=demand)
    central = _lowest(distances(centre[None], points)[0])
    heavy = _lowest(-demand)
    tried = np.union1d(central, heavy)
    haul = distances(points[tried], points) @ demand
    return int(tried[haul.argmin()])


def _city(median: Floats, points: Floats, demand: Floats) -> int | None:
    """The row of the largest place that serves the territory about as well as any near its median.

    `median` is a (lon, lat). None if no place is near it.
    """
    everywhere, people = gazetteer.locations(), gazetteer.populations()
    # A degree of latitude is 111 km, so this band holds all that are within `FARTHEST_CITY`.
    rows: Ints = np.flatnonzero(np.abs(everywhere[:, 1] - median[1]) < 1)
    places = Metric().points(everywhere[rows]).T
    away = distances(Metric().points(median[None]).T, places)[0]
    near = np.flatnonzero(away < FARTHEST_CITY)
    if not len(near):
        return None
    nearest = near[_lowest(away[near])]
    largest = near[_lowest(-people[rows[near]])]
    tried = np.union1d(nearest, largest)
    mean_delivery = distances(places[tried], points) @ demand / demand.sum()
    is_good = mean_delivery <= TOLERANCE * mean_delivery.min() + SHORT_HOP
    good = rows[tried[is_good]]
    return int(good[people[good].argmax()])


def _lowest(values: np.ndarray) -> Ints:
    """The positions of the `MOST_TRIED` lowest values."""
    return np.argsort(values, kind="stable")[:MOST_TRIED]


def _distinct(names: tuple[str, ...]) -> list[str]:
    """DC Springfield, DC Springfield (2), ..."""
    taken = set(names)
    copies: Counter[str] = Counter()
    ids = []
    for name in names:
        copies[name] += 1
        if copies[name] == 1:
            ids.append(name)
            continue
        while f"{name} ({copies[name]})" in taken:
            copies[name] += 1
        ids.append(f"{name} ({copies[name]})")
        taken.add(ids[-1])
    return ids
