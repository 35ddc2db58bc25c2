"""An open DC handles at least its `min_throughput`, or that of its size."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.errors import Problem
from tuflp_core.model.flows import Flows, load_by
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import (
    ROUNDING,
    TOLERANCE,
    Changes,
    Dial,
    Rule,
    in_units,
    lower_numbers,
)
from tuflp_core.text import number


class MinThroughput(Rule):
    name = "min_throughput"
    rank = 75

    def applies(self, network: NetworkData) -> bool:
        sizes = network.sizes
        has_sized_minimum = sizes is not None and bool((sizes.min_throughput > 0).any())
        return has_sized_minimum or network.dcs.has("min_throughput")

    def problems(self, network: NetworkData) -> Iterator[Problem]:
        """A size that is too small for its DC's minimum is only never taken, if another is not."""
        dcs, is_sized = network.dcs, network.has_sizes
        can_open = ~is_sized & (dcs.min_throughput <= dcs.capacity)
        if (sizes := network.sizes) is not None:
            least = network.at_each_size("min_throughput")
            capacity = network.at_each_size("capacity")
            for row in where(sizes.min_throughput > capacity):
                yield _above_capacity("sizes", row, least[row], capacity[row])
            can_open[sizes.dc[(least <= capacity) | ~np.isnan(sizes.min_throughput)]] = True
        for dc in where(~can_open):
            capacity_of_dc = network.largest_dcs.capacity[dc]
            yield _above_capacity("dcs", dc, dcs.min_throughput[dc], capacity_of_dc)

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        dcs = network.dcs_at(flows.size)
        load = load_by(flows, flows.dc, len(dcs))
        rounding = ROUNDING * network.clients.demand.sum()
        for dc in where(flows.is_open & (load + rounding < dcs.min_throughput * (1 - TOLERANCE))):
            has, needs = number(load[dc], 12), number(dcs.min_throughput[dc], 12)
            yield f'DC "{dcs.ids[dc]}" handles {has} but has a minimum of {needs}.'

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "minimum throughputs"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        ids, sizes = network.dcs.ids, network.sizes
        for dc in where(network.dcs.min_throughput > 0):
            yield _lowering(network, "dcs", dc, f'DC "{ids[dc]}"')
        if sizes is not None:
            for row in where(sizes.min_throughput > 0):
                whose = f'size "{sizes.size[row]}" of DC "{ids[sizes.dc[row]]}"'
                yield _lowering(network, "sizes", row, whose)

    def lifted_for_today(self) -> Changes:
        return {"dcs": {"min_throughput": 0}, "sizes": {"min_throughput": np.nan}}


def _above_capacity(table: str, row: int, least: float, capacity: float) -> Problem:
    text = (
        f"the minimum throughput of {number(least)} is above the capacity of {number(capacity)}. "
        "Lower the minimum, or raise the capacity."
    )
    return Problem(text, table, row, "min_throughput")


def _lowering(network: NetworkData, table: str, row: int, whose: str) -> Dial:
    least = float(getattr(network, table).min_throughput[row])

    def action(to: float) -> str:
        if not to:
            return f"drop the minimum throughput of {whose}"
        amount = in_units(network, to)
        return f"lower the minimum throughput of {whose} from {number(least)} to {amount}"

    return Dial("min_throughput", table, "min_throughput", row, lower_numbers(least), action)


RULE = MinThroughput()
