"""The old path of `schema.sites`."""

from tuflp_core.model.schema.sites import STATUSES, Clients, Dcs, Facilities, Plants, Sites
from tuflp_core.model.schema.table import Table

__all__ = ["STATUSES", "Clients", "Dcs", "Facilities", "Plants", "Sites", "Table"]
