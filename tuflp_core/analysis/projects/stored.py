"""Results and tables as a project file holds them."""

import json
from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from tuflp_core.analysis.projects.recheck_proofs import rechecked
from tuflp_core.io.writing.exact_csv import numbers, plain_table, positions
from tuflp_core.io.writing.serialise import csv_bytes
from tuflp_core.model import Network, Progress, Result, Solution
from tuflp_core.model.check import violations

FACTS = (
    *("status", "lower_bound", "method", "seed", "seconds", "seconds_to_best", "iterations"),
    *("stopped_by", "message"),
)

_written: WeakKeyDictionary[Result, dict[str, bytes]] = WeakKeyDictionary()


def result_files(result: Result) -> Mapping[str, bytes]:
    """Plan 0 is the best, and the others are its alternatives."""
    if result not in _written:
        plans = [result.solution, *result.runners_up] if result.solution else []
        facts = {name: getattr(result, name) for name in FACTS}
        facts["spend"] = result.spend  # which also marks a proof as one held to spend
        facts["plans"] = [{"open_dcs": plan.open_dcs} for plan in plans]
        files = {"result.json": _json(facts), "trace.csv": csv_bytes(result.trace)}
        for number, plan in enumerate(plans):
            files[f"flows-{number}.csv"] = csv_bytes(plan.flows)
            files[f"unmet-{number}.csv"] = csv_bytes(_unmet_table(plan))
        _written[result] = files
    return _written[result]


def result_from(files: Mapping[str, bytes], network: Network) -> Result:
    """Raises `ValueError` unless the plan passes the check on this network."""
    facts = json.loads(files["result.json"])
    plans = [
        _plan(network, each["open_dcs"], files[f"flows-{number}.csv"], files[f"unmet-{number}.csv"])
        for number, each in enumerate(facts["plans"])
    ]
    if plans and (faults := violations(plans[0])):
        raise ValueError(faults[0])
    trace = zip(
        *(numbers(cells) for _, cells in plain_table(files["trace.csv"]).items()), strict=True
    )
    result = Result(
        **{name: facts[name] for name in FACTS},
        solution=plans[0] if plans else None,
        runners_up=tuple(plans[1:]),
        history=tuple(Progress(int(iteration), *map(float, rest)) for iteration, *rest in trace),
    )
    return result if "spend" in facts else rechecked(result)


def table_json(table: pd.DataFrame) -> bytes:
    """By column, so that lists, blanks and `attrs` come back as they were."""
    columns = {
        str(name): [None if cell != cell else cell for cell in cells.tolist()]
        for name, cells in table.items()
    }
    numeric = list(map(str, table.select_dtypes(float)))
    return _json({"about": table.attrs, "numeric": numeric, "columns": columns})


def table_from(data: bytes) -> pd.DataFrame:
    stored = json.loads(data)
    table = pd.DataFrame(stored["columns"]).astype(dict.fromkeys(stored["numeric"], float))
    table.attrs = stored["about"]
    return table


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, default=lambda number: number.item()).encode()


def _unmet_table(plan: Solution) -> pd.DataFrame:
    network, short = plan.network, np.flatnonzero(plan.unmet)
    products = network.products or [""]
    return pd.DataFrame(
        {
            "client": [network.clients.ids[at] for at in network.orders.client[short]],
            "product": [products[at] for at in network.orders.product[short]],
            "unmet": plan.unmet[short],
        }
    )


def _plan(network: Network, open_dcs: list[str], flow_file: bytes, unmet_file: bytes) -> Solution:
    def product(rows: pd.DataFrame) -> Any:
        return positions(rows["product"], network.products) if network.products else 0

    flows, short = plain_table(flow_file), plain_table(unmet_file)
    unmet = np.zeros(len(network.orders))
    clients = positions(short["client"], network.clients.ids)
    unmet[network.orders.find(clients, product=product(short))] = numbers(short["unmet"])
    is_open = np.zeros(len(network.dcs), bool)
    is_open[[network.dcs.positions[dc] for dc in open_dcs]] = True
    return Solution(
        network=network,
        is_open=is_open,
        plant=positions(flows["plant"], network.plants.ids),
        dc=positions(flows["dc"], network.dcs.ids),
        client=positions(flows["client"], network.clients.ids),
        product=product(flows),
        quantity=numbers(flows["quantity"]),
        unit_cost=numbers(flows["unit_cost"]),
        unmet=unmet,
    )
