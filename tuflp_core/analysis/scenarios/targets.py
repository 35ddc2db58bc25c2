"""What an edit can change: demand, transport, a column of a table, or a setting."""

from tuflp_core.model import Network
from tuflp_core.model.schema import LEGS, SETTINGS, SITE_TABLES, TABLES, Kind, Spec, in_order

DEMAND = "demand"
TRANSPORT = "transport"
ALL_CHARGES = "rates.charges"
MOST_OFTEN_EDITED = ("status", "fixed_cost", "unit_cost")
OPTION_TABLES = ("rates", "sizes", "dc_products")
# A rate's own labels are headings of its table, which say too little in a list of all targets.
RATE_LABELS = {
    "rates.load": "Load of a rate",
    "rates.per_distance": "Charge per shipment and distance",
    "rates.per_shipment": "Charge per shipment",
    "rates.per_unit": "Charge per unit",
    "rates.per_unit_distance": "Charge per unit and distance",
    "rates.min_distance": "Shortest lane of a rate",
    "rates.max_distance": "Longest lane of a rate",
    "rates.co2": "CO2 factor of a rate",
}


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
OPTION_COLUMNS = {
    f"{table}.{name}": spec
    for table in OPTION_TABLES
    for name, spec in TABLES[table].columns.items()
    if spec.is_editable and spec.is_number
}
"""By target, such as "rates.load"."""
TARGETS = {
    DEMAND: "Demand",
    TRANSPORT: "Transport costs",
    **{f"{TRANSPORT}.{leg}": f"{leg.capitalize()} transport costs" for leg in LEGS},
    **{target: spec.label for target, spec in SITE_COLUMNS.items()},
    ALL_CHARGES: "Freight rates: all charges",
    **{target: RATE_LABELS.get(target, spec.label) for target, spec in OPTION_COLUMNS.items()},
}
"""What an edit can change besides a setting, each with its name on screen."""


def spec_of(target: str) -> Spec | None:
    """None for demand, transport and all charges, which span columns and are only multiplied."""
    return SITE_COLUMNS.get(target) or OPTION_COLUMNS.get(target) or SETTINGS.get(target)


def is_scalable(target: str) -> bool:
    spec = spec_of(target)
    return spec is None or spec.is_scalable


def table_of(target: str) -> str:
    """The sites that an edit of this target can pick from, or blank."""
    table = rows_of(target)
    if table == "sizes":
        return "dcs"
    return table if table in SITE_TABLES else ""


def rows_of(target: str) -> str:
    """The table whose rows `among` picks, or blank. Product limits are picked by their DC."""
    table = "clients" if target == DEMAND else target.partition(".")[0]
    if table == "dc_products":
        return "dcs"
    return table if table in (*SITE_TABLES, *OPTION_TABLES) else ""


def takes_product(target: str) -> bool:
    """Whether an edit of this target can be for one product."""
    return target == DEMAND or target.partition(".")[0] in ("rates", "dc_products")


def targets_for(network: Network) -> list[str]:
    """What is worth editing in this network."""
    absent = {f"{TRANSPORT}.{leg}" for leg in LEGS if leg not in priced_legs(network)}
    has_table = {
        "plants": network.plants,
        "rates": network.rates,
        "sizes": network.sizes,
        "dc_products": network.products,  # an edit can add its rows
    }
    absent |= {target for target in TARGETS if not has_table.get(target.partition(".")[0], True)}
    if network.rates:
        absent |= {f"{leg}_rate" for leg in network.rates.leg}
    else:
        absent.add("clients.load")
    settings = [key for key, spec in SETTINGS.items() if spec.is_editable]
    return [target for target in (*TARGETS, *settings) if target not in absent]


def priced_legs(network: Network) -> list[str]:
    """The legs that have transport costs of their own. `routes` stands in for all but direct."""
    legs = network.legs if network.routes is None else [network.direct_leg]
    return [leg.name for leg in legs if leg.exists]
