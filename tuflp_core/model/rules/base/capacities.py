"""What the capacities of DCs, of plants and of `supply` rows have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats, Ints, where
from tuflp_core.model.flows import Flows, load_by
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base.dials import Dial, round_numbers
from tuflp_core.model.rules.base.rule import ROUNDING, TOLERANCE, Rule, in_units
from tuflp_core.text import number


class RowWords(NamedTuple):
    """A row as a `subject` ('DC "Cali" handles') and a `place` ('at DC "Cali"')."""

    subject: str
    place: str


class CapacityRule(Rule):
    """No row of `table` carries more than its `capacity`."""

    table: str

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        """The row that each flow counts against, or -1."""
        raise NotImplementedError

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        raise NotImplementedError

    def applies(self, network: NetworkData) -> bool:
        return bool(np.isfinite(self._capacity(network)).any())

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        capacity = self._capacity(network)
        load = load_by(flows, self.rows_used(network, flows), len(capacity))
        # A capacity of 0 forbids, so it gets no allowance for rounding.
        rounding = np.where(capacity > 0, ROUNDING * network.clients.demand.sum(), 0)
        for row in where(load > capacity * (1 + TOLERANCE) + rounding):
            subject = self.row_words(network, row).subject
            has, can = number(load[row], 12), number(capacity[row], 12)
            yield f"{subject} {has} but has capacity for {can}."

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        capacity, demand = self._capacity(network), float(network.clients.demand.sum())
        if not demand:
            return
        additions = np.array(round_numbers(0, demand))
        # A small addition to a large site is the least drastic.
        for row in np.argsort(-capacity, kind="stable").tolist():
            if capacity[row] < demand:
                yield self._dial(network, row, _Sums(float(capacity[row]), additions))

    def _capacity(self, network: NetworkData) -> Floats:
        return np.asarray(getattr(network, self.table).capacity)

    def _dial(self, network: NetworkData, row: int, capacities: "_Sums") -> Dial:
        def action(capacity: float) -> str:
            addition = float(f"{capacity - capacities.start:.3g}")
            amount = in_units(network, addition)
            return f"add {amount} of capacity {self.row_words(network, row).place}"

        return Dial(f"{self.table}.capacity", self.table, "capacity", row, capacities, action)


@dataclass(frozen=True, eq=False)
class _Sums(Sequence[float]):
    """`start` plus each addition, without a list of thousands for every site."""

    start: float
    additions: Floats

    def __len__(self) -> int:
        return len(self.additions)

    def __getitem__(self, index: Any) -> Any:
        return self.start + self.additions[index].item()
