"""OR-Library and UflLib files: streams of numbers, told apart by how many they hold."""

import re

import numpy as np

from tuflp_core.io.cells import NUMBER
from tuflp_core.io.decode import decode
from tuflp_core.io.inputs import Upload
from tuflp_core.io.report import Report, counted, input_error, quoted
from tuflp_core.io.schema import UNSUPPORTED
from tuflp_core.model import Clients, Dcs, InputError, Lanes, Network, Problem
from tuflp_core.model.arrays import Floats
from tuflp_core.model.wording import number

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
        raise input_error(
            upload.name,
            "this is a Fernandes two-stage file. DC capacity (dcs.capacity) and a fixed cost for "
            "plants (plants.fixed_cost) are not supported yet.",
        )
    sites, clients = int(values[0]), int(values[1])
    if layout == "UflLib":
        rows = values[3:].reshape(sites, 2 + clients)
        fixed_cost, demand, costs = rows[:, 1], np.ones(clients), rows[:, 2:]
    else:
        capacity, fixed_cost = values[2 : 2 + 2 * sites].reshape(sites, 2).T
        rows = values[2 + 2 * sites :].reshape(clients, 1 + sites)
        _check_capacities(upload.name, capacity, rows[:, 0].sum(), format, report)
        demand = _demand(upload.name, rows[:, 0], report)
        with np.errstate(all="ignore"):  # the model reports what is out of range
            costs = rows[:, 1:].T / np.abs(demand)
    sizes = f"{counted(sites, 'DC')} and {counted(clients, 'client')}, numbered from 1"
    report.notes.append(f"{upload.name}: {layout} layout, {sizes}.")
    dc, client = np.indices(costs.shape).reshape(2, -1)
    try:
        return Network(
            dcs=Dcs(ids=_numbered(sites), fixed_cost=fixed_cost),
            clients=Clients(ids=_numbered(clients), demand=demand),
            outbound=Lanes(origin=dc, destination=client, unit_cost=costs.ravel()),
            name=upload.stem,
        )
    except InputError as error:
        raise InputError(Problem(str(each), where=upload.name) for each in error.problems) from None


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
    if third > 0 or format == "fernandes":
        counts["Fernandes"] = 3 + third + first * (2 + second) + second * (2 + third)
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


def _check_capacities(
    source: str, capacity: Floats, demand: float, format: str | None, report: Report
) -> None:
    if not capacity.any() or (capacity >= demand).all():
        return
    if format != "orlib-uncap":
        raise input_error(
            source,
            f"a site has capacity {number(capacity.min())}, below the total demand of "
            f"{number(demand)}, and {UNSUPPORTED['dcs.capacity']} (dcs.capacity) is not supported "
            "yet. Use --format orlib-uncap to solve without capacities.",
        )
    report.notes.append(f"{source}: site capacities are left out, as the format asks.")


def _demand(source: str, demand: Floats, report: Report) -> Floats:
    """In these files every client is assigned and pays its cost, whatever its demand."""
    if zeros := int((demand == 0).sum()):
        text = f"demand 0 is read as 1 for {counted(zeros, 'client')}, so that its cost counts."
        report.warn(source, text)
    return np.where(demand == 0, 1.0, demand)
