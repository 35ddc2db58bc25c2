"""Results and tables as a project file holds them."""

import json
from collections.abc import Mapping, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from tuflp_core.analysis.projects.recheck_proofs import rechecked
from tuflp_core.io.writing.exact_csv import numbers, positions, text_table
from tuflp_core.io.writing.serialise import csv_bytes
from tuflp_core.model import Network, Progress, Result, Solution
from tuflp_core.model.arrays import Bools, Ints, where
from tuflp_core.model.check import violations
from tuflp_core.model.schema import Sites
from tuflp_core.model.schema.dc_options import NO_SIZE

# The fields of a result that are plain values, and are stored as they are.
FACTS = (
    "status", "lower_bound", "method", "seed", "seconds", "seconds_to_best", "iterations",
    "stopped_by", "message",
)  # fmt: skip

# A project is saved again and again, and a result never changes, so each is written out once.
_written: WeakKeyDictionary[Result, dict[str, bytes]] = WeakKeyDictionary()


def result_files(result: Result) -> Mapping[str, bytes]:
    """The files of one result by name. Plan 0 is the best, and the others are its alternatives."""
    if result in _written:
        return _written[result]
    plans = [result.solution, *result.runners_up] if result.solution else []
    facts = {name: getattr(result, name) for name in FACTS}
    facts["spend"] = result.spend  # which also marks a proof as one held to spend
    facts["plans"] = [_choices(plan) for plan in plans]
    files = {"result.json": _json(facts), "trace.csv": csv_bytes(result.trace)}
    for number, plan in enumerate(plans):
        files[f"flows-{number}.csv"] = csv_bytes(plan.flows)
        files[f"unmet-{number}.csv"] = csv_bytes(_unmet_table(plan))
    _written[result] = files
    return files


def result_from(files: Mapping[str, bytes], network: Network) -> Result:
    """Raises `ValueError` unless the plan passes the check on this network."""
    facts = json.loads(files["result.json"])
    plans = [
        _plan(network, each, files[f"flows-{number}.csv"], files[f"unmet-{number}.csv"])
        for number, each in enumerate(facts["plans"])
    ]
    # The alternatives are checked when they are first asked for.
    faults = violations(plans[0]) if plans else []
    if faults:
        raise ValueError(faults[0])
    result = Result(
        **{name: facts[name] for name in FACTS},
        solution=plans[0] if plans else None,
        runners_up=tuple(plans[1:]),
        history=_history(files["trace.csv"]),
    )
    is_proof_held_to_spend = "spend" in facts
    return result if is_proof_held_to_spend else rechecked(result)


def table_json(table: pd.DataFrame) -> bytes:
    """By column, so that lists, blanks and `attrs` come back as they were."""
    columns = {
        str(name): [_none_if_nan(cell) for cell in cells.tolist()] for name, cells in table.items()
    }
    # Without this list, a column of numbers that are all blank would come back as one of None.
    numeric = list(map(str, table.select_dtypes(float)))
    return _json({"about": table.attrs, "numeric": numeric, "columns": columns})


def table_from(data: bytes) -> pd.DataFrame:
    """The inverse of `table_json`."""
    stored = json.loads(data)
    table = pd.DataFrame(stored["columns"]).astype(dict.fromkeys(stored["numeric"], float))
    table.attrs = stored["about"]
    return table


def _none_if_nan(cell: Any) -> Any:
    is_nan = cell != cell  # unlike `isnan`, this takes texts and lists too
    return None if is_nan else cell


def _json(value: Any) -> bytes:
    """`default` turns numpy's numbers into Python's."""
    return json.dumps(value, ensure_ascii=False, default=lambda number: number.item()).encode()


def _history(trace_file: bytes) -> tuple[Progress, ...]:
    columns = [numbers(cells) for _, cells in text_table(trace_file).items()]
    rows = zip(*columns, strict=True)
    return tuple(Progress(int(iteration), *map(float, figures)) for iteration, *figures in rows)


def _unmet_table(plan: Solution) -> pd.DataFrame:
    """A row for each order that goes short."""
    network = plan.network
    short = np.flatnonzero(plan.unmet)
    products = network.products or [""]
    return pd.DataFrame(
        {
            "client": [network.clients.ids[at] for at in network.orders.client[short]],
            "product": [products[at] for at in network.orders.product[short]],
            "unmet": plan.unmet[short],
        }
    )


def _choices(plan: Solution) -> dict[str, Any]:
    """What a plan decides beside its flows, by ids and names."""
    network = plan.network
    sizes = zip(network.dcs.ids, plan.size_names, strict=True)
    return {
        "open_dcs": plan.open_dcs,
        "sizes": {dc: size for dc, size in sizes if size},
        "kept_plants": [network.plants.ids[plant] for plant in where(plan.plant_is_kept)],
        "is_today": plan.is_today,
    }


def _size_rows(network: Network, named: Mapping[str, str]) -> Ints:
    """By DC, the row of `sizes` that `named` gives it."""
    size = np.full(len(network.dcs), NO_SIZE)
    if (sizes := network.sizes) is not None:
        rows = {
            pair: row for row, pair in enumerate(zip(sizes.dc.tolist(), sizes.size, strict=True))
        }
        for dc, name in named.items():
            position = network.dcs.positions[dc]
            size[position] = rows[position, name]
    return size


def _marked(sites: Sites, ids: Sequence[str]) -> Bools:
    is_among = np.zeros(len(sites), bool)
    is_among[[sites.positions[site] for site in ids]] = True
    return is_among


def _plan(
    network: Network, choices: Mapping[str, Any], flow_file: bytes, unmet_file: bytes
) -> Solution:
    """The first version stored only the open DCs, as there was nothing else to choose."""

    def product(rows: pd.DataFrame) -> Any:
        return positions(rows["product"], network.products) if network.products else 0

    flows = text_table(flow_file)
    short = text_table(unmet_file)
    unmet = np.zeros(len(network.orders))
    clients = positions(short["client"], network.clients.ids)
    unmet[network.orders.find(clients, product=product(short))] = numbers(short["unmet"])
    return Solution(
        network=network,
        is_open=_marked(network.dcs, choices["open_dcs"]),
        size=_size_rows(network, choices.get("sizes", {})),
        plant_is_kept=_marked(network.plants, choices.get("kept_plants", [])),
        is_today=bool(choices.get("is_today")),
        plant=positions(flows["plant"], network.plants.ids),
        dc=positions(flows["dc"], network.dcs.ids),
        client=positions(flows["client"], network.clients.ids),
        product=product(flows),
        quantity=numbers(flows["quantity"]),
        unit_cost=numbers(flows["unit_cost"]),
        unmet=unmet,
    )
