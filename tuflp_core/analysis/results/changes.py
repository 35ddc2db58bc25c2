"""What a plan changes from the sites that run today."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tuflp_core.model import NO_SIZE, Network, Solution
from tuflp_core.model.arrays import where
from tuflp_core.model.one_offs import SiteChanges
from tuflp_core.model.schema import Sites
from tuflp_core.model.schema.lanes import cell

OPENS, CLOSES, RESIZES, STAYS = "opens", "closes", "resizes", "stays"


def site_changes(solution: Solution) -> pd.DataFrame:
    """A row for each site that the plan opens, closes or gives a size: DCs first, then plants.

    - `kind` is "dc" or "plant". `name` is what the site is called on screen, which may be its `id`.
    - `change` is "opens" for a site that does not exist today, and "closes" for one that does and
      is not kept. An existing DC that has sizes "resizes" if its size has an opening cost, and
      otherwise "stays".
    - `size` is the name of the DC's size, or blank.
    - `one_off_cost` adds up to the plan's.

    An existing site that is kept and has no sizes has no row.
    """
    network = solution.network
    dcs = _rows("dc", network.dcs, dc_change_words(solution), solution.dc_changes)
    dcs.insert(4, "size", pd.array(solution.size_names, dtype="str"))
    plants = _rows("plant", network.plants, plant_change_words(solution), solution.plant_changes)
    plants.insert(4, "size", pd.array([""] * len(plants), dtype="str"))
    table = pd.concat([dcs, plants], ignore_index=True)
    is_listed = table["change"].isin([OPENS, CLOSES]) | (table["size"] != "")
    return table[is_listed].reset_index(drop=True)


def chosen_sizes(solution: Solution) -> dict[str, str]:
    """The size of each open DC that has one, by its id."""
    ids, names = solution.network.dcs.ids, solution.size_names
    return {ids[dc]: names[dc] for dc in where(solution.size != NO_SIZE)}


def dc_change_words(solution: Solution) -> NDArray[Any]:
    """By DC: the `change` of `site_changes`. Blank for a candidate that is not chosen."""
    words = _words(solution.dc_changes, stays=solution.is_open)
    sizes = solution.network.sizes
    if sizes is not None and not solution.is_today:
        pays_for_size = cell(sizes.opening_cost, solution.size, 0.0) > 0
        words[(words == STAYS) & pays_for_size] = RESIZES
    return words


def plant_change_words(solution: Solution) -> NDArray[Any]:
    """As `dc_change_words`, by plant."""
    return _words(solution.plant_changes, stays=solution.network.existing_plants)


def describes_changes(network: Network) -> bool:
    """Whether it speaks of existing sites, one-off costs or limits on changes.

    Only then do results tell what opens and closes. `current_dc` alone does not count.
    """
    settings = network.settings
    limits = (settings.max_openings, settings.max_closures, settings.max_changes)
    is_marked = network.dcs.existing is not None or network.plants.existing is not None
    return is_marked or network.has_one_off_costs or any(most is not None for most in limits)


def _words(changes: SiteChanges, stays: NDArray[np.bool_]) -> NDArray[Any]:
    words = np.select([changes.opens, changes.closes, stays], [OPENS, CLOSES, STAYS], "")
    return words.astype(object)


def _rows(kind: str, sites: Sites, words: NDArray[Any], changes: SiteChanges) -> pd.DataFrame:
    texts = {"kind": [kind] * len(sites), "id": sites.ids, "name": sites.labels, "change": words}
    columns = {name: pd.array(list(cells), dtype="str") for name, cells in texts.items()}
    return pd.DataFrame(columns).assign(one_off_cost=changes.cost)
