"""What the map says of a site's sizes, and of its opening or closing."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tuflp_core.analysis.results import changes
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.schema import Facilities
from tuflp_core.plots.text import INDENT, LABEL_LENGTH, amount, safe

MOST_SIZES = 4
CHANGE_WORDS = {
    changes.OPENS: "New: it opens",
    changes.CLOSES: "Runs today, and closes",
    changes.RESIZES: "Runs today, and changes size",
    changes.STAYS: "Runs today, and stays",
}


@dataclass(frozen=True, eq=False)
class SiteTerms:
    """Its methods take site positions, and give lines of Plotly's markup.

    Only a network that speaks of existing sites or one-off costs has any changes.
    """

    network: Network
    solution: Solution | None

    @cached_property
    def is_existing_dc(self) -> Bools:
        return self.network.existing_dcs & self._tells_changes

    @cached_property
    def dc_words(self) -> NDArray[Any]:
        """By DC: the plan's `change`, as `site_changes` has it, or blank."""
        if self.solution is None or self.solution.is_today or not self._tells_changes:
            return np.full(len(self.network.dcs), "", object)
        return changes.dc_change_words(self.solution)

    def sizes(self, dc: int) -> list[str]:
        """Those that the DC can take. Empty if it has none."""
        sizes = self.network.sizes
        if sizes is None or not len(rows := np.flatnonzero(sizes.dc == dc)):
            return []
        shown = rows[:MOST_SIZES]
        capacities = self.network.at_size("capacity", sizes.dc[shown], shown)
        costs = self.network.at_size("fixed_cost", sizes.dc[shown], shown)
        lines = ["Sizes, with capacity and fixed cost:"]
        for row, capacity, cost in zip(shown, capacities, costs, strict=True):
            unit = self.network.settings.unit
            limit = "unlimited" if np.isinf(capacity) else amount(capacity, unit)
            name = safe(sizes.size[row], LABEL_LENGTH)
            lines.append(f"{INDENT}{name}: {limit}, {self._money(cost)}")
        if len(rows) > MOST_SIZES:
            lines.append(f"{INDENT}and {len(rows) - MOST_SIZES:,} more")
        return lines

    def dc_change(self, dc: int) -> list[str]:
        """What the plan does to it. Where it does nothing, what a change would cost."""
        if word := self.dc_words[dc]:
            return self._made(word, self._dc_costs[dc])
        return self._possible(self.network.dcs, dc, self.network.existing_dcs[dc])

    def plant_change(self, plant: int) -> list[str]:
        """As `dc_change`. That a plant stays goes without saying."""
        plan = self.solution
        if plan is not None and self._tells_changes:
            word = changes.plant_change_words(plan)[plant]
            if word in (changes.OPENS, changes.CLOSES):
                return self._made(word, plan.plant_changes.cost[plant])
        return self._possible(self.network.plants, plant, self.network.existing_plants[plant])

    def _made(self, word: str, cost: float) -> list[str]:
        lines = [CHANGE_WORDS[word]]
        if cost:
            lines.append(f"One-off cost: {self._money(cost)}")
        return lines

    def _possible(self, sites: Facilities, site: int, exists: bool) -> list[str]:
        verb, costs = ("close", sites.closing_cost) if exists else ("open", sites.opening_cost)
        return [f"Cost to {verb}: {self._money(costs[site])}"] if costs[site] else []

    def _money(self, value: float) -> str:
        return amount(value, self.network.settings.currency)

    @cached_property
    def _tells_changes(self) -> bool:
        return changes.describes_changes(self.network)

    @cached_property
    def _dc_costs(self) -> Floats:
        assert self.solution is not None
        return self.solution.dc_changes.cost
