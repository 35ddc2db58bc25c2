"""A result as the tables that are shown and downloaded."""

import pandas as pd

from tuflp_core.analysis.overview import summary
from tuflp_core.analysis.site_tables import EMPTY_COLUMNS, client_table, dc_table, plant_table
from tuflp_core.model import Result

FLOW_COLUMNS = ["plant", "dc", "client", "quantity", "unit_cost", "cost"]


def result_tables(result: Result) -> dict[str, pd.DataFrame]:
    """flows, dcs, plants, clients, summary and trace. With no plan, the first four are empty."""
    solution = result.solution
    if solution is None:
        headers = {"flows": FLOW_COLUMNS, **EMPTY_COLUMNS}
        plan = {name: pd.DataFrame(columns=columns) for name, columns in headers.items()}
    else:
        plan = {
            "flows": solution.flows,
            "dcs": dc_table(solution),
            "plants": plant_table(solution),
            "clients": client_table(solution),
        }
    return {**plan, "summary": _summary_table(result), "trace": result.trace}


def _summary_table(result: Result) -> pd.DataFrame:
    """Keys and values. Numbers stay numbers, so that a workbook can calculate with them."""
    rows: dict[str, object] = {}
    for key, value in summary(result).items():
        if key == "cost_parts":
            rows |= {f"{part}_cost": cost for part, cost in value.items()}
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
    rows = {key: value for key, value in rows.items() if value != ""}
    return pd.DataFrame({"key": list(rows), "value": pd.Series(list(rows.values()), dtype=object)})
