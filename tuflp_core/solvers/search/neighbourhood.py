"""The moves from a plan, each with a lower bound on what it changes the cost by."""

from collections.abc import Iterable, Iterator

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.kernels.lagrangian import capacity_prices
from tuflp_core.solvers.kernels.screening import move_deltas, two_nearest
from tuflp_core.solvers.problem.instance import Instance, Priced
from tuflp_core.solvers.problem.plan import Plan

Move = tuple[int | None, int | None]
"""The site to open and the site to close."""


class Echelon:
    """The DCs, or the plants, as a plain facility location problem at a plan's prices.

    `deltas[row, column]` is for opening `closed[row]` and closing `open[column]`. The last row
    opens nothing, and the last column closes nothing.
    """

    def __init__(
        self, instance: Instance, plan: Plan, part: slice, priced: Priced, may_add: Bools
    ) -> None:
        self.first, self.priced = part.start, priced
        self.open, self.closed = plan.is_open[part].nonzero()[0], may_add[part].nonzero()[0]
        (entry, reach, floors), demand, limits = priced, instance.demand, instance.limits[part]
        nearest, best, second = two_nearest(entry[self.open], self.open, reach, floors)
        worth = instance.worth(plan.prices)
        # A lost lane has to cost something finite, or ∞ − ∞ hides swaps. No move can repay this.
        self.second = np.minimum(second, best + (plan.cost + worth.sum()) / demand)
        # A site's capacity is sold at its price, which is taken off its fixed cost.
        fixed_cost = instance.fixed_cost[part] - worth[part]
        is_limited = part.start or instance.limits_dcs
        if is_limited:
            limited = self.closed[np.isfinite(limits[self.closed])]
            prices = capacity_prices(entry, reach, demand, best, limits, limited)
            entry[limited] += prices
            fixed_cost[limited] -= prices * limits[limited]
        self.deltas: Floats = move_deltas(
            entry,
            reach,
            floors,
            demand,
            fixed_cost,
            self.open,
            self.closed,
            nearest,
            best,
            self.second,
        )
        self.deltas[-1, -1] = np.inf
        if is_limited:
            size = np.minimum(limits, instance.total_demand)
            spare = size[self.open].sum() - instance.total_demand + instance.dust
            lost = np.append(size[self.open], 0) - np.append(size[self.closed], 0)[:, None]
            self.deltas[lost > spare] = np.inf

    def move(self, cell: int) -> Move:
        row, column = divmod(cell, len(self.open) + 1)
        added = self.first + int(self.closed[row]) if row < len(self.closed) else None
        return added, self.first + int(self.open[column]) if column < len(self.open) else None


class Neighbourhood:
    """The moves that open one of `may_add`, close one of `may_drop`, or both in one echelon."""

    def __init__(self, instance: Instance, plan: Plan, may_add: Bools, may_drop: Bools) -> None:
        self._is_open = plan.is_open
        priced = instance.priced(plan.prices, plan.is_open)
        self._echelons = [dcs := Echelon(instance, plan, instance.dc_part, priced, may_add)]
        if instance.chooses_plants:
            priced = instance.priced_by_plant(plan.prices, plan.is_open)
            self._echelons.append(Echelon(instance, plan, instance.plant_part, priced, may_add))
        for echelon in self._echelons:
            echelon.deltas[:, :-1][:, ~may_drop[echelon.first + echelon.open]] = np.inf
        if (count := instance.count(plan.is_open)) >= instance.max_dcs:
            dcs.deltas[:, -1] = np.inf
        if count <= instance.min_dcs:
            dcs.deltas[-1] = np.inf

    def moves(self, below: float) -> Iterator[Move]:
        """The moves whose cost change may be `below`, the most promising first."""
        first, last = self._echelons[0], self._echelons[-1]
        deltas = np.concatenate([echelon.deltas.ravel() for echelon in self._echelons])
        cells = (deltas < below).nonzero()[0]
        for cell in map(int, cells[deltas[cells].argsort(kind="stable")]):
            yield (
                first.move(cell)
                if cell < first.deltas.size
                else last.move(cell - first.deltas.size)
            )

    def far_apart(self, moves: Iterable[Move]) -> list[Move]:
        """Those moves of DCs that touch no block of orders that an earlier chosen one does."""
        (entry, _, floors), second = self._echelons[0].priced, self._echelons[0].second
        ceilings = np.maximum.reduceat(second, np.arange(0, len(second), BLOCK))
        is_taken, chosen = np.zeros(len(ceilings), bool), []
        for move in moves:
            dcs = [dc for dc in move if dc is not None]
            touches = (entry[dcs, None] + floors[dcs] <= ceilings).any(axis=0)
            if not (touches & is_taken).any():
                is_taken |= touches
                chosen.append(move)
        return chosen

    def after(self, *moves: Move) -> Bools:
        is_open = self._is_open.copy()
        for move in moves:
            for site in move:
                if site is not None:
                    is_open[site] ^= True
        return is_open
