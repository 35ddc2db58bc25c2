"""A result as the tables that are shown and downloaded."""

from collections.abc import Callable

import pandas as pd

from tuflp_core.analysis.results import site_tables
from tuflp_core.analysis.results.changes import describes_changes, site_changes
from tuflp_core.analysis.results.lanes import describes_freight, lane_table
from tuflp_core.analysis.results.naming import LISTS_OF_DCS, SIZES
from tuflp_core.analysis.results.overview import summary
from tuflp_core.model import Network, Result, Solution

AGAINST_TODAY = ("today_cost", "saving", "today_notes", "payback_periods")
IN_OTHER_TABLES = ("changes", "sizes")
FLOW_COLUMNS = ["plant", "dc", "client", "quantity", "unit_cost", "cost"]


def result_tables(result: Result) -> dict[str, pd.DataFrame]:
    """The result as tables by name, as `tuflp solve --out` writes them.

    - "flows": a row for each delivery, with `plant`, `dc`, `client`, `quantity`, `unit_cost` and
      `cost`.
    - "dcs": `id`, `open`, `status`, `throughput`, `demand_share`, `clients`, `supplied_by`,
      `mean_distance`, `fixed_cost`, the cost of its flows part by part, and `total_cost`.
    - "plants": `id`, `capacity`, `production`, `spare`, `utilisation`, `dcs` and `production_cost`.
    - "clients": `id`, `demand`, `served_by`, `supplied_by`, `distance`, `cost` and `unit_cost`.
    - "summary": a `key` and a `value` for each figure of `summary` but those about today.
    - "trace": `iteration`, `seconds`, `constructed`, `improved`, `best` and `bound`.

    The site tables have a row for every site, with the user's own columns and the coordinates. A
    rule adds its own columns, as docs/results.md lists. Products add the table "client_products",
    `supply` adds "plant_products", and `dc_products` a table of that name. Rates or modes add
    "lanes", and existing sites or one-off costs add "changes". With no plan, the first four tables
    have no rows.
    """
    solution = result.solution
    if solution is None:
        headers = {"flows": FLOW_COLUMNS, **site_tables.EMPTY_COLUMNS}
        plan = {name: pd.DataFrame(columns=columns) for name, columns in headers.items()}
    else:
        plan = {
            "flows": solution.flows,
            "dcs": site_tables.dc_table(solution),
            "plants": site_tables.plant_table(solution),
            "clients": site_tables.client_table(solution),
        }
        plan |= {name: make(solution) for name, make in further_tables(solution.network).items()}
    return {**plan, "summary": _summary_table(result), "trace": result.trace}


def further_tables(network: Network) -> dict[str, Callable[[Solution], pd.DataFrame]]:
    """The tables that only some plans have: those of this network, each with what makes it."""
    tables = (
        ("client_products", site_tables.client_product_table, bool(network.products)),
        ("plant_products", site_tables.plant_product_table, network.supply is not None),
        ("dc_products", site_tables.dc_product_table, bool(network.dc_products)),
        ("lanes", lane_table, describes_freight(network)),
        ("changes", site_changes, describes_changes(network)),
    )
    return {name: make for name, make, applies in tables if applies}


def flat_table(table: pd.DataFrame) -> pd.DataFrame:
    """With each list of ids, or of sizes, as one text, for a file."""
    texts = {name: list(map("; ".join, table[name])) for name in LISTS_OF_DCS if name in table}
    if SIZES in table:
        texts[SIZES] = ["; ".join(map(": ".join, sizes.items())) for sizes in table[SIZES]]
    return table.assign(**texts)


def _summary_table(result: Result) -> pd.DataFrame:
    """Keys and values. Numbers stay numbers, so that a workbook can calculate with them."""
    rows: dict[str, object] = {}
    figures = summary(result)
    for key in AGAINST_TODAY:  # a result's own tables know no today
        del figures[key]
    for key in IN_OTHER_TABLES:
        figures.pop(key, None)
    if figures["one_off_cost"] is None:
        del figures["one_off_cost"]
    if not figures["co2_kg_by_leg"]:
        del figures["co2_kg"]
    for key, value in figures.items():
        if key == "cost_parts":
            rows |= {_part_key(part): cost for part, cost in value.items()}
        elif key == "co2_kg_by_leg":
            rows |= {f"co2_{leg}_kg": kg for leg, kg in value.items()}
        elif key == "open_dcs":
            rows["open_dc_count"] = None if result.solution is None else len(value)
        else:
            rows[key] = value
    if result.solution is not None:
        network = result.solution.network
        rows |= {
            "network": network.name,
            "demand": float(network.clients.demand.sum()),
            "unit": network.settings.unit,
            "currency": network.settings.currency,
            "distance_unit": network.settings.distance_unit if network.geographic else "",
        }
    rows = {key: value for key, value in rows.items() if value != ""}  # no message, or no unit
    return pd.DataFrame({"key": list(rows), "value": pd.Series(list(rows.values()), dtype=object)})


def _part_key(part: str) -> str:
    """`one_off_cost` is the whole of it, of which the plan's cost has only a share."""
    return "written_off_cost" if part == "one_off" else f"{part}_cost"
