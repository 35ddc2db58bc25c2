"""OR-Library, UflLib and Fernandes files: streams of numbers, told apart by how many they hold."""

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
NO_LIMIT = "capacity"


def is_benchmark(upload: Upload) -> bool:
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
        fixed_cost, demand, costs = rows[:, 1], np.ones(clients), rows[:, 2:]
        capacity = np.full(sites, np.inf)
    else:
        capacity, fixed_cost = values[2 : 2 + 2 * sites].reshape(sites, 2).T
        rows = values[2 + 2 * sites :].reshape(clients, 1 + sites)
        demand = _demand(source, rows[:, 0], report)
        with np.errstate(all="ignore"):  # the model reports what is out of range
            capacity = _limits(source, capacity, rows[:, 0].sum(), format, report)
            costs = rows[:, 1:].T / np.abs(demand)
    return {
        "dcs": Dcs(ids=_numbered(sites), fixed_cost=fixed_cost, capacity=capacity),
        "clients": Clients(ids=_numbered(clients), demand=demand),
        "outbound": _lanes(costs),
    }


def _two_stages(values: Floats) -> dict[str, Any]:
    plants, dcs, clients = map(int, values[:3])
    ends = np.cumsum([clients, 2 * plants, plants * dcs, 2 * dcs])
    demand, making, inbound, handling, outbound = np.split(values[3:], ends)
    return {
        "plants": Plants(ids=_numbered(plants), capacity=making[::2], fixed_cost=making[1::2]),
        "dcs": Dcs(ids=_numbered(dcs), capacity=handling[::2], fixed_cost=handling[1::2]),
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
        text = "\n" * title[0].count("\n") + text[title.end() :]
    if stray := re.search(rf"(?<!\S)(?!(?:{NUMBER}|{NO_LIMIT})(?!\S))\S+", text, re.IGNORECASE):
        where = f"{upload.name}, line {len(text[: stray.end()].splitlines())}"
        raise input_error(where, f"{quoted(stray[0])} is not a number. Mend the benchmark file.")
    return np.array(text.lower().replace(NO_LIMIT, "inf").split(), float)


def _layout(source: str, values: Floats, format: str | None) -> str:
    sizes = [int(size) if 0 <= size < 1e9 and size % 1 == 0 else -1 for size in values[:3]]
    first, second, third = [*sizes, -1, -1, -1][:3]
    if first < 1 or second < 1:
        raise input_error(source, "a benchmark file starts with its numbers of sites and clients.")
    counts = {"OR-Library": 2 + 2 * first + second * (1 + first)}
    if third == 0 or format == "ufllib":
        uflib = {"UflLib": 3 + first * (2 + second)}
        counts = uflib | counts if len(values) > 3 and values[3] == 1 else counts | uflib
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


def _limits(
    source: str, capacity: Floats, demand: float, format: str | None, report: Report
) -> Floats:
    limits = np.where((capacity >= demand) | (not capacity.any()), np.inf, capacity)
    if format == "orlib-uncap" and np.isfinite(limits).any():
        report.note(source, "site capacities are left out, as the format asks.")
        return np.full(len(limits), np.inf)
    return limits


def _demand(source: str, demand: Floats, report: Report) -> Floats:
    """In these files every client is assigned and pays its cost, whatever its demand."""
    if zeros := int((demand == 0).sum()):
        text = f"demand 0 is read as 1 for {counted(zeros, 'client')}, so that its cost counts."
        report.warn(source, text)
    return np.where(demand == 0, 1.0, demand)
