"""Every table, column and setting, declared once.

The columns stand in `sites`, `lanes`, `rates` and `dc_options`, and the settings in `settings`,
each as a field with a `spec` and one of the `dimensions`. `catalogue` lists the tables, and `table`
is what they share.
"""

from tuflp_core.model.schema.catalogue import (
    COORDINATES as COORDINATES,
    KEYED_TABLES as KEYED_TABLES,
    LEGS as LEGS,
    NOUNS as NOUNS,
    SITE_TABLES as SITE_TABLES,
    TABLE_OF_END as TABLE_OF_END,
    TABLES as TABLES,
    TableSpec as TableSpec,
)
from tuflp_core.model.schema.lanes import KeyedTable as KeyedTable
from tuflp_core.model.schema.settings import SETTINGS as SETTINGS
from tuflp_core.model.schema.sites import (
    STATUSES as STATUSES,
    Facilities as Facilities,
    Sites as Sites,
)
from tuflp_core.model.schema.spec import Kind as Kind, Spec as Spec, in_order as in_order
from tuflp_core.model.schema.table import Table as Table
