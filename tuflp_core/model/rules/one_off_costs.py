"""Opening a new site and closing an existing one cost money once: see `model.one_offs`.

The plan's cost has that divided by `write_off_periods`, and none of it without that setting.
"""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Changes, Rule
from tuflp_core.text import number, plural


class OneOffCosts(Rule):
    name = "one_off_costs"
    rank = 65
    settings = ("write_off_periods",)

    def applies(self, network: NetworkData) -> bool:
        return network.has_one_off_costs

    def words(self, network: NetworkData) -> Iterator[str]:
        if (periods := network.settings.write_off_periods) is None:
            yield "one-off costs left out of the choice"
        else:
            yield f"one-off costs written off over {number(periods)} {plural('period', periods)}"

    def lifted_for_today(self) -> Changes:
        return {"settings": {"write_off_periods": None}}


RULE = OneOffCosts()
