"""Random mixes of all the rules, as a `Network` and as the plain tables of `study_model`."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from tests.support import study_model
from tests.support.study_tables import RandomTables
from tuflp_core.io import to_tables
from tuflp_core.model import (
    Clients,
    DcProducts,
    Dcs,
    Demand,
    Lanes,
    Network,
    Plants,
    Rates,
    Routes,
    Settings,
    Sizes,
    Supply,
)

SITE_TABLES = {"plants": Plants, "dcs": Dcs, "clients": Clients}
KEYED_TABLES = {
    "inbound": Lanes,
    "outbound": Lanes,
    "direct": Lanes,
    "routes": Routes,
    "demand": Demand,
    "supply": Supply,
    "rates": Rates,
    "sizes": Sizes,
    "dc_products": DcProducts,
}


@dataclass
class StudyCase:
    tables: dict
    rules: frozenset = frozenset()

    @cached_property
    def network(self):
        return network_of(self.tables)

    def optimum(self):
        """Infinite if there is no plan."""
        return study_model.optimum(self.tables)


def random_study(seed, rules=None, most_plants=3, most_dcs=5, most_clients=7):
    """`rules` names some of `study_tables.RULES`. Without it they are drawn at random."""
    drawn = RandomTables(seed, rules, most_plants, most_dcs, most_clients)
    return StudyCase(drawn.tables, frozenset(drawn.rules))


def network_of(tables):
    products = list(dict.fromkeys(order["product"] for order in tables.get("demand", [])))
    positions = {"product": {product: at for at, product in enumerate(products)}}
    made = {}
    for name, kind in SITE_TABLES.items():
        rows = tables.get(name, [])
        positions[name.removesuffix("s")] = {row["id"]: at for at, row in enumerate(rows)}
        if rows:
            made[name] = _table(kind, [_site_fields(row) for row in rows])
    for name, kind in KEYED_TABLES.items():
        if name in tables:
            made[name] = _table(kind, [_keyed_fields(name, row, positions) for row in tables[name]])
    settings = Settings(**tables.get("settings", {}))
    return Network(**made, products=products, settings=settings, geographic=False)


def tables_of(network):
    """The plain tables of a network, such as one that a remedy has changed."""
    tables = {
        name: [_filled(row) for row in frame.to_dict("records")]
        for name, frame in to_tables(network).items()
    }
    return tables | {"settings": _filled(dataclasses.asdict(network.settings))}


def _filled(row):
    cells = {column: cell for column, cell in row.items() if not (pd.isna(cell) or cell == "")}
    if "existing" in cells:
        cells["existing"] = cells["existing"] == "true"
    return cells


def _site_fields(row):
    return row | {"ids": row["id"], "location": (row.get("x", math.nan), row.get("y", math.nan))}


def _keyed_fields(table, row, positions):
    fields = {
        column: positions[column][cell] if column in positions else cell
        for column, cell in row.items()
    }
    if table in study_model.ENDS:
        fields["origin"], fields["destination"] = (fields[end] for end in study_model.ENDS[table])
    if table == "demand":
        fields["quantity"] = row["demand"]
    return fields


def _table(kind, rows):
    """A blank cell takes its field's default."""
    columns = {
        field.name: [row.get(field.name, field.default) for row in rows]
        for field in dataclasses.fields(kind)
        if any(field.name in row for row in rows)
    }
    return kind(**columns)
