"""What a plan changes from today's network, and what that costs once."""

from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.flows import Flows, open_plants
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.schema.lanes import cell
from tuflp_core.model.schema.sites import Facilities


class SiteChanges(NamedTuple):
    """By site: whether it `opens` anew or `closes`, and the one-off `cost` of that and its size."""

    opens: Bools
    closes: Bools
    cost: Floats


def dc_changes_of(network: NetworkData, flows: Flows) -> SiteChanges:
    changes = _changes(network.dcs, network.existing_dcs, flows.is_open, flows.is_today)
    if network.sizes is None or flows.is_today:
        return changes
    return changes._replace(cost=changes.cost + cell(network.sizes.opening_cost, flows.size, 0.0))


def plant_changes_of(network: NetworkData, flows: Flows) -> SiteChanges:
    """An idle plant that costs nothing to keep or to close is no closure."""
    plants, existing = network.plants, network.existing_plants
    is_free = (plants.fixed_cost == 0) & (plants.closing_cost == 0) & ~plants.has_status("closed")
    is_open = open_plants(flows, plants) | (existing & is_free)
    return _changes(plants, existing, is_open, flows.is_today)


def _changes(sites: Facilities, existing: Bools, is_open: Bools, is_today: bool) -> SiteChanges:
    if is_today:
        existing = is_open
    opens, closes = is_open & ~existing, existing & ~is_open
    cost = np.where(opens, sites.opening_cost, 0.0) + np.where(closes, sites.closing_cost, 0.0)
    return SiteChanges(opens, closes, cost)
