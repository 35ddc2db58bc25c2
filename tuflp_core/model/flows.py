"""The arrays of a plan, apart from its network. The rules test a plan in this form."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.immutable import Immutable
from tuflp_core.model.network_data import NO_PLANT
from tuflp_core.model.schema.dc_options import NO_SIZE
from tuflp_core.model.schema.sites import Plants
from tuflp_core.model.schema.table import default


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Flows(Immutable):
    """The fields of a `Solution`, which says what they mean."""

    is_open: Bools
    plant: Ints
    dc: Ints
    client: Ints
    quantity: Floats
    unit_cost: Floats
    product: Ints = default(0)
    unmet: Floats = default(0.0)
    size: Ints = default(NO_SIZE)
    plant_is_kept: Bools = default(False)
    is_today: bool = False


def load_by(flows: Flows, position: Ints, rows: int) -> Floats:
    """The quantity at each row of a table, given each flow's `position` in it. -1 is in no row."""
    return np.asarray(np.bincount(position + 1, flows.quantity, rows + 1)[1:])


def open_plants(flows: Flows, plants: Plants) -> Bools:
    """Those that ship anything, those that are forced open, and those that are kept idle."""
    is_open = plants.has_status("open") | flows.plant_is_kept
    if flows.is_today:  # one that is only planned does not run yet, whatever its status
        is_open &= True if plants.existing is None else plants.existing
    is_open[flows.plant[flows.plant != NO_PLANT]] = True
    return is_open
