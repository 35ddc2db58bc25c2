"""The names of the tables, their columns and the settings."""

import dataclasses
from dataclasses import dataclass

from tuflp_core.model import Settings


@dataclass(frozen=True)
class Columns:
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def all(self) -> tuple[str, ...]:
        return self.required + self.optional


COORDINATES = ("lat", "lon", "x", "y")
LANE = ("unit_cost", "distance", "product")

TABLES = {
    "plants": Columns(("id",), ("capacity", "unit_cost", "fixed_cost", "status", *COORDINATES)),
    "dcs": Columns(("id",), ("fixed_cost", "unit_cost", "status", "capacity", *COORDINATES)),
    "clients": Columns(("id", "demand"), ("current_dc", *COORDINATES)),
    "inbound": Columns(("plant", "dc"), LANE),
    "outbound": Columns(("dc", "client"), LANE),
    "direct": Columns(("plant", "client"), LANE),
    "routes": Columns(("plant", "dc", "client", "unit_cost"), ("product",)),
    "settings": Columns(("key", "value")),
    "demand": Columns(("client", "product", "demand")),
    "supply": Columns(("plant", "product"), ("capacity", "unit_cost")),
}

SITE_TABLES = ("plants", "dcs", "clients")
TIERS = ("plant", "dc", "client")
LEGS = {name: TABLES[name].required for name in ("inbound", "outbound", "direct")}
LANE_KINDS = (*LEGS, "lanes")
IGNORE = "ignore"

# What a file or sheet can be taken for: a table, or a form that holds several.
KINDS = {
    "plants": "Plants",
    "dcs": "Distribution centres",
    "clients": "Clients",
    "demand": "Demand, apart from the clients",
    "inbound": "Lanes from plants to DCs",
    "outbound": "Lanes from DCs to clients",
    "direct": "Lanes from plants to clients",
    "lanes": "Lanes of all legs (from, to)",
    "routes": "Routes (plant, DC, client)",
    "supply": "Supply by product",
    "sites": "Sites of all kinds, with a type column",
    "settings": "Settings",
}

PLACE = (*COORDINATES, "coordinates", "city", "state", "country")
USE = ("status", "must_use", "can_use")
FACILITY = ("capacity", "fixed_cost", "unit_cost", *USE)
PRICE = ("unit_cost", "rate", "distance", "product")

# The roles that the columns of each kind can play: those of its table, and other ways to give them.
ROLES = {
    "plants": Columns(("id",), (*FACILITY, *PLACE, "product")),
    "dcs": Columns(("id",), (*FACILITY, *PLACE, "product")),
    "clients": Columns(("id",), ("demand", "current_dc", *PLACE, "product")),
    "sites": Columns(("id", "type"), ("demand", *FACILITY, "current_dc", *PLACE)),
    "demand": Columns(("client", "demand"), ("product",)),
    "supply": Columns(("plant",), ("capacity", "unit_cost", "product")),
    **{leg: Columns(ends, PRICE) for leg, ends in LEGS.items()},
    "lanes": Columns(("from", "to"), (*PRICE, "leg")),
    "routes": Columns(TIERS, ("unit_cost", "inbound_cost", "outbound_cost", "product")),
    "settings": TABLES["settings"],
}
UNIT_COSTS = ("unit_cost", "inbound_cost", "outbound_cost", "rate")
AMOUNTS = ("demand", "capacity", "fixed_cost", *UNIT_COSTS, "distance")
NUMBERS = (*AMOUNTS, "x", "y")

FILLABLE = (
    "dcs.fixed_cost",
    "dcs.unit_cost",
    "dcs.capacity",
    "plants.fixed_cost",
    "plants.capacity",
    "plants.unit_cost",
    "clients.demand",
)

SETTINGS = tuple(setting.name for setting in dataclasses.fields(Settings))
