"""Where a table of sites has its input columns, around a plan's figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.writing.export import as_cells
from tuflp_core.model import Network
from tuflp_core.model.schema import TABLES, Kind, Sites, Spec
from tuflp_core.places.credit import CREDIT_COLUMN, has_credit

# Input columns that each table of figures shows, or leaves out, by itself.
PLACED_COLUMNS = (
    *("name", "capacity", "fixed_cost", "unit_cost", "status"),
    *("demand", "current_dc", "unmet_cost"),
)


def site_table(
    network: Network, table: str, sites: Sites, figures: Mapping[str, Any]
) -> pd.DataFrame:
    """The id and name, the user's own columns, our figures, the coordinates and their credit."""
    known_as = {"id": text_column(sites.ids)}
    own_names = (cells for heading, cells in sites.extra.items() if heading.casefold() == "name")
    if sites.has("name") and sites.name not in own_names:  # as the reader keeps it there too
        known_as["name"] = text_column(sites.name)
    figures = {**_further_input(table, sites), **figures}
    place = {}
    if sites.is_located.any():
        x, y = sites.location.T
        place = {"lat": y, "lon": x} if network.geographic else {"x": x, "y": y}
    extra = _users_columns(sites, ours={*known_as, *figures, *place})
    if has_credit(sites).any():
        place[CREDIT_COLUMN] = extra.pop(CREDIT_COLUMN)
    return pd.DataFrame({**known_as, **extra, **figures, **place})


def _further_input(table: str, sites: Sites) -> dict[str, Any]:
    """Any other declared column, unless it is blank throughout."""
    return {
        name: _cells(spec, getattr(sites, spec.field))
        for name, spec in TABLES[table].columns.items()
        if name not in PLACED_COLUMNS and sites.has(name)
    }


def _cells(spec: Spec, values: Any) -> Any:
    """A switch is true or false as `open` is, and not a word as in an input table."""
    return values if spec.kind is Kind.SWITCH else as_cells(spec, values)


def _users_columns(sites: Sites, ours: set[str]) -> dict[str, Any]:
    """One that has the name of a column of `ours` gets a new one, so that both are kept."""
    taken = ours | {name.casefold() for name in sites.extra}
    columns = {}
    for name, cells in sites.extra.items():
        if name.casefold() in ours:
            while name.casefold() in taken:
                name += " (input)"
            taken.add(name.casefold())
        columns[name] = text_column(cells)
    return columns


def text_column(cells: Sequence[str] | np.ndarray) -> Any:
    return pd.array(list(cells), dtype="str")
