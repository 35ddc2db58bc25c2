"""What an edit can change: demand, transport, a column of the sites, or a setting."""

from tuflp_core.model import Network
from tuflp_core.model.schema import LEGS, SETTINGS, SITE_TABLES, TABLES, Kind, Spec, in_order

DEMAND = "demand"
TRANSPORT = "transport"
MOST_OFTEN_EDITED = ("status", "fixed_cost", "unit_cost")


def _site_columns() -> dict[str, Spec]:
    columns = {}
    for table in in_order(SITE_TABLES, ["dcs"]):
        specs = TABLES[table].columns
        for name in in_order(specs, MOST_OFTEN_EDITED):
            # Demand may stand in a table of its own, so it is a target of its own.
            if specs[name].is_editable and specs[name].kind is not Kind.TEXT and name != DEMAND:
                columns[f"{table}.{name}"] = specs[name]
    return columns


SITE_COLUMNS = _site_columns()
"""By target, such as "dcs.capacity"."""
TARGETS = {
    DEMAND: "Demand",
    TRANSPORT: "Transport costs",
    **{f"{TRANSPORT}.{leg}": f"{leg.capitalize()} transport costs" for leg in LEGS},
    **{target: spec.label for target, spec in SITE_COLUMNS.items()},
}
"""What an edit can change besides a setting, each with its name on screen."""


def spec_of(target: str) -> Spec | None:
    """None for demand and transport, which span several columns and are only multiplied."""
    return SITE_COLUMNS.get(target) or SETTINGS.get(target)


def is_scalable(target: str) -> bool:
    spec = spec_of(target)
    return spec is None or spec.is_scalable


def table_of(target: str) -> str:
    """The sites that an edit of this target can pick from, or blank."""
    table = "clients" if target == DEMAND else target.partition(".")[0]
    return table if table in SITE_TABLES else ""


def targets_for(network: Network) -> list[str]:
    """What is worth editing in this network."""
    absent = {f"{TRANSPORT}.{leg}" for leg in LEGS if leg not in priced_legs(network)}
    if not network.plants:
        absent |= {target for target in TARGETS if table_of(target) == "plants"}
    settings = [key for key, spec in SETTINGS.items() if spec.is_editable]
    return [target for target in (*TARGETS, *settings) if target not in absent]


def priced_legs(network: Network) -> list[str]:
    """The legs that have transport costs of their own. `routes` stands in for all but direct."""
    legs = network.legs if network.routes is None else [network.direct_leg]
    return [leg.name for leg in legs if leg.exists]
