"""The names of the tables, their columns and the settings."""

import dataclasses
import re
from dataclasses import dataclass

from rapidfuzz.distance import DamerauLevenshtein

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
FILLABLE = (
    "dcs.fixed_cost",
    "dcs.unit_cost",
    "plants.capacity",
    "plants.unit_cost",
    "clients.demand",
)

SETTINGS = tuple(setting.name for setting in dataclasses.fields(Settings))

# Tables and `table.column`s whose rule no solver applies yet. Input that gives one a value is
# refused, as a plan would silently break it. Delete a line when its rule works.
UNSUPPORTED = {
    "direct": "direct shipping from plant to client",
    "demand": "demand by product",
    "supply": "supply by product",
    "plants.fixed_cost": "a fixed cost for plants",
    "plants.status": "opening and closing plants",
    "dcs.capacity": "DC capacity",
    "clients.current_dc": "a client's current DC",
    "inbound.product": "a cost by product",
    "outbound.product": "a cost by product",
    "routes.product": "a cost by product",
    "settings.direct_rate": "direct shipping from plant to client",
    "settings.min_dcs": "a least number of open DCs",
    "settings.max_dcs": "a greatest number of open DCs",
    "settings.max_distance": "a limit on delivery distance",
    "settings.unmet_cost": "leaving demand unmet",
    "settings.single_source": "single sourcing",
    "settings.co2_inbound": "counting CO2",
    "settings.co2_outbound": "counting CO2",
    "settings.co2_direct": "counting CO2",
    "settings.co2_price": "a price on CO2",
}


def refusal(name: str, remedy: str) -> str:
    """Why an entry of `UNSUPPORTED` is refused."""
    return f"{UNSUPPORTED[name]} ({name}) is not supported yet. {remedy} to solve without it."


def words(name: str) -> list[str]:
    """'FixedCost (USD)' gives fixed, cost and usd."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def squash(name: str) -> str:
    """A name without the case and spacing that tell no two names apart."""
    return re.sub(r"[\s_-]+", "", name.casefold())


def is_misspelling(name: str, known: str) -> bool:
    slips = 1 if len(known) <= 6 else 2
    return len(known) > 2 and DamerauLevenshtein.distance(squash(name), squash(known)) <= slips


def resembles(name: str, known: str) -> bool:
    """Whether `name` is `known`, perhaps misspelt, perhaps among other words."""
    parts, length = words(name), len(words(known))
    runs = ("".join(parts[start : start + length]) for start in range(len(parts)))
    return any(is_misspelling(run, known) for run in (name, *runs))
