"""What each version of the tables added. Projects and saved mappings carry the number.

Work that was saved under a version knows nothing of what came later: such a column is a note there,
and such a sheet is not looked for. A release that adds any needs one more entry in `ADDED`.
"""

from tuflp_core.model import Network
from tuflp_core.model.schema import SETTINGS, TABLES

FIRST_VERSION = 1
ADDED = {
    2: """
        rates sizes dc_products
        plants.name plants.existing plants.opening_cost plants.closing_cost
        dcs.name dcs.existing dcs.opening_cost dcs.closing_cost dcs.min_throughput
        clients.name clients.load clients.unmet_cost
        inbound.mode outbound.mode direct.mode
        settings.write_off_periods settings.max_openings settings.max_closures settings.max_changes
        settings.service_distance settings.service_share
    """,
}
VERSION = max(ADDED)
SINCE = {name: version for version, names in ADDED.items() for name in names.split()}


def since(table: str, column: str = "") -> int:
    """The version that added a table, or that added a column to a table that was there before."""
    return SINCE.get(f"{table}.{column}" if column else table, FIRST_VERSION)


def is_added(table: str, column: str = "") -> bool:
    return since(table, column) > FIRST_VERSION


def needs_later_version(network: Network) -> bool:
    """Whether the first version could not hold the network. It held names, as notes."""
    settings = network.settings
    for key, spec in SETTINGS.items():
        if is_added("settings", key) and getattr(settings, key) != spec.default:
            return True
    for name, table in TABLES.items():
        if (rows := getattr(network, name)) is None:
            continue
        added = [column for column in table.columns if is_added(name, column) and column != "name"]
        if is_added(name) or any(map(rows.has, added)):
            return True
    return False
