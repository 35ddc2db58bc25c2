"""The credit that GeoNames' licence asks for, wherever its coordinates go.

A site that has them carries the credit in a column of its own. So the credit goes into every table
and project file that the site goes into, and comes back from each, with no format knowing of it.
"""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Bools
from tuflp_core.model.schema import Sites
from tuflp_core.places.gazetteer import CREDIT

CREDIT_COLUMN = "attribution"

AnySites = TypeVar("AnySites", bound=Sites)


def credited(sites: AnySites, is_from_geonames: Bools | bool = True) -> AnySites:
    """With the credit for those sites. It follows whatever the user has in that column."""
    is_new = np.broadcast_to(is_from_geonames, len(sites)) & ~has_credit(sites)
    if not is_new.any():
        return sites
    cells = list(sites.extra.get(CREDIT_COLUMN, [""] * len(sites)))
    for at in np.flatnonzero(is_new):
        cells[at] = f"{cells[at]}; {CREDIT}" if cells[at] else CREDIT
    return replace(sites, extra={**sites.extra, CREDIT_COLUMN: cells})


def has_credit(sites: Sites) -> Bools:
    """Whether each site carries the credit."""
    if CREDIT_COLUMN not in sites.extra:
        return np.zeros(len(sites), bool)
    return np.array([CREDIT in cell for cell in sites.extra[CREDIT_COLUMN]], bool)


def credit_of(network: Network) -> str:
    """The credit if any site needs it, and otherwise blank."""
    tables = (network.plants, network.dcs, network.clients)
    return CREDIT if any(has_credit(sites).any() for sites in tables) else ""
