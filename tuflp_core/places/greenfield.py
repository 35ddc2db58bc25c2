"""Candidate DCs for a study that starts from nothing but its clients."""

import math
from collections import Counter
from numbers import Integral
from typing import Literal

import numpy as np

from tuflp_core.model import Clients, Dcs, InputError
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.distance import EARTH_RADIUS, Metric
from tuflp_core.places import gazetteer
from tuflp_core.places.credit import credited, has_credit
from tuflp_core.places.territories import distances, territories

MOST_CANDIDATES = 1000
MOST_TRIED = 60  # clients or cities for each territory
FARTHEST_CITY = 100 / EARTH_RADIUS["km"]
TOLERANCE = 1.1  # a larger city wins if it lengthens the territory's deliveries by no more
SHORT_HOP = 8 / EARTH_RADIUS["km"]


def propose_dcs(
    clients: Clients,
    count: int | None = None,
    source: Literal["cities", "clients"] = "cities",
    *,
    geographic: bool = True,
) -> Dcs:
    """Up to `count` candidates, closer together where demand is heavier, with no costs yet.

    The clients are divided into territories, and each gets the city (or the client's own place)
    from which its demand is best served. With `geographic=False`, locations are (x, y) and the
    source is always the clients. The default count grows from 30 to 200 with the clients.
    The same clients give the same candidates, in any row order. Raises `InputError` when no
    client has coordinates, or for a wrong `count` or `source`.
    """
    _check(count, source)
    usable = np.flatnonzero((np.abs(clients.location) < 1e100).all(axis=1))
    if not len(usable):
        raise InputError("Candidate DCs need the clients' places. Add lat and lon, or a city.")
    usable = usable[np.argsort(np.array(clients.ids, object)[usable], kind="stable")]
    location, first, spot = np.unique(
        clients.location[usable], axis=0, return_index=True, return_inverse=True
    )
    known_demand = np.nan_to_num(clients.demand[usable], posinf=0).clip(0)
    demand = np.bincount(spot, known_demand).astype(np.float64)
    demand = demand if demand.any() else np.ones(len(demand))
    location, client, demand = location[demand > 0], usable[first[demand > 0]], demand[demand > 0]
    points = Metric(geographic).points(location).T
    count = count or min(200, max(30, round(2 * math.sqrt(len(points)))))
    proposed: dict[tuple[float, ...], tuple[str, str, bool]] = {}
    is_client_credited = has_credit(clients)[client]
    for members in territories(points, demand, count):
        site = members[_median(points[members], demand[members])]
        row = None
        if geographic and source == "cities":
            row = _city(location[site], points[members], demand[members])
        if row is None:
            name = clients.ids[client[site]]
            proposed.setdefault(
                tuple(location[site]), (f"DC {name}", f"client {name}", is_client_credited[site])
            )
        else:
            city = gazetteer.city_at(row)
            proposed.setdefault((city.lon, city.lat), (f"DC {city.name}", city.label, True))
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


def _median(points: Floats, demand: Floats) -> int:
    """Of the central and the heavy points, the one with the least demand × distance to the rest."""
    centre = np.average(points, axis=0, weights=demand)
    central = np.argsort(distances(centre[None], points)[0], kind="stable")[:MOST_TRIED]
    tried = np.union1d(central, np.argsort(-demand, kind="stable")[:MOST_TRIED])
    return int(tried[(distances(points[tried], points) @ demand).argmin()])


def _city(median: Floats, points: Floats, demand: Floats) -> int | None:
    """The largest place that serves the territory about as well as any near its median."""
    everywhere, people = gazetteer.locations(), gazetteer.populations()
    rows: Ints = np.flatnonzero(np.abs(everywhere[:, 1] - median[1]) < 1)
    places = Metric().points(everywhere[rows]).T
    away = distances(Metric().points(median[None]).T, places)[0]
    near = np.flatnonzero(away < FARTHEST_CITY)
    if not len(near):
        return None
    nearest = near[np.argsort(away[near], kind="stable")[:MOST_TRIED]]
    tried = np.union1d(nearest, near[np.argsort(-people[rows[near]], kind="stable")[:MOST_TRIED]])
    haul = distances(places[tried], points) @ demand / demand.sum()
    good = rows[tried[haul <= TOLERANCE * haul.min() + SHORT_HOP]]
    return int(good[people[good].argmax()])


def _distinct(names: tuple[str, ...]) -> list[str]:
    """DC Springfield, DC Springfield (2), ..."""
    taken, copies, ids = set(names), Counter[str](), []
    for name in names:
        copies[name] += 1
        unique = name
        while copies[name] > 1 and (unique := f"{name} ({copies[name]})") in taken:
            copies[name] += 1
        taken.add(unique)
        ids.append(unique)
    return ids
