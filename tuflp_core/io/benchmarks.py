"""OR-Library, UflLib and Fernandes files: streams of numbers, told apart by how many they hold.

OR-Library: sites, clients; each site's capacity and fixed cost; each client's demand, and what all
    of that costs from each site.
UflLib: sites, clients, 0; each site's number, its fixed cost, and its cost for each client.
Fernandes: plants, DCs, clients; the demands; each plant's capacity and fixed cost; unit costs from
    plants to DCs; each DC's capacity and fixed cost; unit costs from DCs to clients.
"""

import re
from typing import Any

import numpy as np

from tuflp_core.io.feedback.report import Report, input_error, quoted
from tuflp_core.io.files.decode import decode
from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.language.numerals import NUMBER
from tuflp_core.model import Clients, Dcs, InputError, Lanes, Network, Plants, Problem
from tuflp_core.model.arrays import Floats
from tuflp_core.text import counted

LAYOUTS = {
    "orlib": "OR-Library",
    "orlib-cap": "OR-Library",
    "orlib-uncap": "OR-Library",
    "ufllib": "UflLib",
    "fernandes": "Fernandes",
}
TITLE = r"\s*FILE:[^\r\n]*"
NO_LIMIT = "capacity"  # some OR-Library files have this word in place of each capacity
MOST_SITES = 1e9
NO_SIZE = -1


def is_benchmark(upload: Upload) -> bool:
    """Whether it starts with a title or two whole numbers, in UTF-8 or UTF-16."""
    start = upload.data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(re.match(rb"\s*(FILE:|\d+\.?\s+\d+\.?(\s|$))", start))


def read_benchmark(upload: Upload, format: str | None, report: Report) -> Network:
    values = _values(upload)
    layout = _layout(upload.name, values, format)
    if layout == "Fernandes":
        fields = _two_stages(values)
    else:
        fields = _one_stage(upload.name, values, layout, format, report)
    tiers = {"plant": "plants", "DC": "dcs", "client": "clients"}
    sizes = [counted(len(fields[name]), noun) for noun, name in tiers.items() if name in fields]
    report.note(upload.name, f"{layout} layout, {', '.join(sizes)}, numbered from 1.")
    try:
        return Network(**fields, name=upload.stem)
    except InputError as error:
        raise InputError(Problem(str(each), where=upload.name) for each in error.problems) from None


def _one_stage(
    source: str, values: Floats, layout: str, format: str | None, report: Report
) -> dict[str, Any]:
    sites, clients = int(values[0]), int(values[1])
    if layout == "UflLib":
        rows = values[3:].reshape(sites, 2 + clients)
        fixed_cost = rows[:, 1]
        costs = rows[:, 2:]
        demand = np.ones(clients)
        capacity = np.full(sites, np.inf)
    else:
        about_sites, about_clients = np.split(values[2:], [2 * sites])
        capacity, fixed_cost = about_sites.reshape(sites, 2).T
        rows = about_clients.reshape(clients, 1 + sites)
        stated_demand, whole_costs = rows[:, 0], rows[:, 1:]
        demand = _demand(source, stated_demand, report)
        with np.errstate(all="ignore"):  # the model reports what is out of range
            capacity = _limits(source, capacity, stated_demand.sum(), format, report)
            costs = whole_costs.T / np.abs(demand)  # so that a negative demand is the only fault
    return {
        "dcs": Dcs(ids=_numbered(sites), fixed_cost=fixed_cost, capacity=capacity),
        "clients": Clients(ids=_numbered(clients), demand=demand),
        "outbound": _lanes(costs),
    }


def _two_stages(values: Floats) -> dict[str, Any]:
    plants, dcs, clients = map(int, values[:3])
    ends = np.cumsum([clients, 2 * plants, plants * dcs, 2 * dcs])
    demand, about_plants, inbound, about_dcs, outbound = np.split(values[3:], ends)
    plant_capacity, plant_cost = about_plants.reshape(plants, 2).T
    dc_capacity, dc_cost = about_dcs.reshape(dcs, 2).T
    return {
        "plants": Plants(ids=_numbered(plants), capacity=plant_capacity, fixed_cost=plant_cost),
        "dcs": Dcs(ids=_numbered(dcs), capacity=dc_capacity, fixed_cost=dc_cost),
        "clients": Clients(ids=_numbered(clients), demand=demand),
        "inbound": _lanes(inbound.reshape(plants, dcs)),
        "outbound": _lanes(outbound.reshape(dcs, clients)),
    }


def _lanes(costs: Floats) -> Lanes:
    origin, destination = np.indices(costs.shape).reshape(2, -1)
    return Lanes(origin=origin, destination=destination, unit_cost=costs.ravel())


def _numbered(count: int) -> list[str]:
    return [str(site + 1) for site in range(count)]


def _values(upload: Upload) -> Floats:
    """The word `capacity` gives infinity, which is valid nowhere else."""
    text = decode(upload).text
    if title := re.match(TITLE, text):
        text = "\n" * title[0].count("\n") + text[title.end() :]  # lines keep their numbers
    if stray := re.search(rf"(?<!\S)(?!(?:{NUMBER}|{NO_LIMIT})(?!\S))\S+", text, re.IGNORECASE):
        where = f"{upload.name}, line {len(text[: stray.end()].splitlines())}"
        raise input_error(where, f"{quoted(stray[0])} is not a number. Mend the benchmark file.")
    return np.array(text.lower().replace(NO_LIMIT, "inf").split(), float)


def _layout(source: str, values: Floats, format: str | None) -> str:
    """The layout in which the first line calls for as many numbers as there are."""
    first, second, third = (_size(values, at) for at in range(3))
    if first < 1 or second < 1:
        raise input_error(source, "a benchmark file starts with its numbers of sites and clients.")
    counts = {"OR-Library": 2 + 2 * first + second * (1 + first)}
    if third == 0 or format == "ufllib":
        ufllib = {"UflLib": 3 + first * (2 + second)}
        # Both may fit, and then the earlier wins. UflLib goes on with the number of its first site.
        goes_on_with_1 = len(values) > 3 and values[3] == 1
        counts = ufllib | counts if goes_on_with_1 else counts | ufllib
    if third > 0:
        counts["Fernandes"] = 3 + third + first * (2 + second) + second * (2 + third)
    if format and LAYOUTS[format] not in counts:
        raise input_error(source, "a Fernandes file starts with its plants, DCs and clients.")
    if format:
        counts = {LAYOUTS[format]: counts[LAYOUTS[format]]}
    for layout, count in counts.items():
        if count == len(values):
            return layout
    nearest = min(counts, key=lambda layout: abs(counts[layout] - len(values)))
    raise input_error(
        source,
        f"it has {len(values):,} numbers, but its first line calls for {counts[nearest]:,} in the "
        f"{nearest} layout. Check that the file is whole.",
    )


def _size(values: Floats, at: int) -> int:
    """`NO_SIZE` where there is no whole number that could count sites."""
    if at < len(values) and 0 <= values[at] < MOST_SITES and values[at] % 1 == 0:
        return int(values[at])
    return NO_SIZE


def _limits(
    source: str, capacity: Floats, demand: float, format: str | None, report: Report
) -> Floats:
    """Capacities that are all 0 are no limits. Nor is one that holds all the demand."""
    limits = np.where(capacity >= demand, np.inf, capacity)
    if not capacity.any():
        limits[:] = np.inf
    if format == "orlib-uncap" and np.isfinite(limits).any():
        report.note(source, "site capacities are left out, as the format asks.")
        return np.full(len(limits), np.inf)
    return limits


def _demand(source: str, demand: Floats, report: Report) -> Floats:
    """In these files every client is assigned and pays its cost, whatever its demand."""
    zeros = int((demand == 0).sum())
    if zeros:
        text = f"demand 0 is read as 1 for {counted(zeros, 'client')}, so that its cost counts."
        report.warn(source, text)
    return np.where(demand == 0, 1.0, demand)
