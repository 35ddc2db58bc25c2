"""The moves from a plan, each with a lower bound on what it changes the cost by.

The bounds are those of `kernels.screening.move_deltas`, at the plan's own prices.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.kernels.lagrangian import capacity_prices
from tuflp_core.solvers.kernels.screening import move_deltas, two_nearest
from tuflp_core.solvers.problem.instance import Instance, Priced
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.problem.siting import Siting

NOTHING = -1  # the row of `Echelon.deltas` that opens nothing, and the column that closes nothing


class Move(NamedTuple):
    """An add, a drop, or with both sites a swap."""

    added: int | None
    dropped: int | None

    @property
    def sites(self) -> list[int]:
        return [site for site in self if site is not None]


class Echelon:
    """The DCs, or the plants, as a plain facility location problem at a plan's prices.

    `deltas[row, column]` is for opening `closed[row]` and closing `open[column]`, which count from
    the echelon's first site. A move that is ruled out has an infinite one.
    """

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        part: slice,
        priced: Priced,
        may_add: Bools,
        may_drop: Bools,
        is_limited: bool,
    ) -> None:
        """`part` is the echelon's sites, and `is_limited` whether they may have capacities."""
        self.priced = priced
        self.open = plan.is_open[part].nonzero()[0]
        self.closed = may_add[part].nonzero()[0]
        self._added_by_row = [*(part.start + self.closed).tolist(), None]
        self._dropped_by_column = [*(part.start + self.open).tolist(), None]
        entry, reach, floors = priced
        demand, capacity = instance.demand, instance.capacity.site[part]
        nearest, best, second = two_nearest(entry[self.open], self.open, reach, floors)
        worth = instance.worth(plan.prices)
        # A lost lane has to cost something finite, or ∞ − ∞ hides swaps. No move can repay this.
        self.second = np.minimum(second, best + (plan.cost + np.abs(worth).sum()) / demand)
        # A site's capacity is sold at its price, which is taken off its fixed cost.
        fixed_cost = instance.fixed_cost[part] - instance.by_limit(worth).site[part]
        if instance.limits_dc_products and part == instance.dc_part:
            fixed_cost -= instance.by_limit(worth).dc_product.sum(axis=0)
        if is_limited:
            # A closed site has no price yet. Any is valid, and this one is tightest for an add.
            least = instance.minimums.site[part]
            limited = self.closed[(np.isfinite(capacity) | (least > 0))[self.closed]]
            prices = capacity_prices(entry, reach, demand, best, least, capacity, limited)
            prices[np.isinf(prices)] = 0
            entry[limited] += prices
            fixed_cost[limited] -= prices * np.where(prices > 0, capacity[limited], least[limited])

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
        self.deltas[NOTHING, NOTHING] = np.inf
        closing = self.deltas[:, :NOTHING]
        closing[:, ~may_drop[part][self.open]] = np.inf
        if is_limited:
            self._rule_out_shortages(instance, capacity)

    def _rule_out_shortages(self, instance: Instance, capacity: Floats) -> None:
        """The moves after which the open sites could not hold all the demand."""
        size = np.minimum(capacity, instance.total_demand)
        spare = size[self.open].sum() - instance.total_demand + instance.dust
        lost, gained = np.append(size[self.open], 0), np.append(size[self.closed], 0)
        self.deltas[lost - gained[:, None] > spare] = np.inf

    def keep_to(self, siting: Siting, is_open: Bools) -> None:
        """Rule out the moves of DCs after which the set would not be allowed."""
        added, dropped = (
            siting.place[self.closed],
            siting.place[self.open[self.open < len(siting.place)]],
        )
        stand_ins = len(self.open) - len(dropped)  # never dropped, so they count as nothing here

        def rows(by_place: NDArray[Any], nothing: Any) -> NDArray[Any]:
            return np.append(by_place[added], nothing)[:, None]

        def columns(by_place: NDArray[Any], nothing: Any) -> NDArray[Any]:
            return np.append(by_place[dropped], [nothing] * (stand_ins + 1))

        places = np.arange(len(siting.exists))
        changes_size = rows(places, -1) == columns(places, -2)
        is_barred = rows(siting.by_place(is_open) > 0, False) | columns(siting.is_required, False)
        kept, opened = siting.counts(is_open)
        is_within_limits = siting.allows_counts(
            kept + rows(siting.exists, 0) - columns(siting.exists, 0),
            opened + rows(~siting.exists, 0) - columns(~siting.exists, 0),
        )
        self.deltas[~changes_size & (is_barred | ~is_within_limits)] = np.inf

    def move(self, cell: int) -> Move:
        """The move at a position in the flattened `deltas`."""
        row, column = divmod(cell, len(self._dropped_by_column))
        return Move(self._added_by_row[row], self._dropped_by_column[column])


class Neighbourhood:
    """The moves that open one of `may_add`, close one of `may_drop`, or both in one echelon."""

    def __init__(self, instance: Instance, plan: Plan, may_add: Bools, may_drop: Bools) -> None:
        self._is_open = plan.is_open
        priced = instance.priced(plan.prices, plan.is_open)
        self._dcs = Echelon(
            instance, plan, instance.dc_part, priced, may_add, may_drop, instance.limits_dcs
        )
        if instance.siting is not None:
            self._dcs.keep_to(instance.siting, plan.is_open)
        count = instance.count(plan.is_open)
        if count >= instance.max_dcs:  # no plain adds
            self._dcs.deltas[:, NOTHING] = np.inf
        if count <= instance.min_dcs:  # no plain drops
            self._dcs.deltas[NOTHING] = np.inf
        self._plants: Echelon | None = None
        if instance.chooses_plants:
            priced = instance.priced_by_plant(plan.prices, plan.is_open)
            self._plants = Echelon(
                instance, plan, instance.plant_part, priced, may_add, may_drop, is_limited=True
            )

    def moves(self, below: float) -> Iterator[Move]:
        """The moves whose cost change may be `below`, the most promising first."""
        deltas = self._dcs.deltas.ravel()
        dc_cells = len(deltas)
        if self._plants is not None:
            deltas = np.concatenate([deltas, self._plants.deltas.ravel()])
        cells = (deltas < below).nonzero()[0]
        for cell in map(int, cells[deltas[cells].argsort(kind="stable")]):
            if self._plants is not None and cell >= dc_cells:
                yield self._plants.move(cell - dc_cells)
            else:
                yield self._dcs.move(cell)

    def far_apart(self, moves: Iterable[Move]) -> list[Move]:
        """Those moves of DCs that touch no block of orders that an earlier chosen one does.

        A DC touches a block if it could be one of the two cheapest for an order there. So at fixed
        prices the changes of these moves add up.
        """
        entry, _, floors = self._dcs.priced
        second = self._dcs.second
        ceilings = np.maximum.reduceat(second, np.arange(0, len(second), BLOCK))
        is_taken = np.zeros(len(ceilings), bool)
        chosen = []
        for move in moves:
            dcs = move.sites
            touches = (entry[dcs, None] + floors[dcs] <= ceilings).any(axis=0)
            if not (touches & is_taken).any():
                is_taken |= touches
                chosen.append(move)
        return chosen

    def after(self, *moves: Move) -> Bools:
        """The open set that these moves lead to."""
        is_open = self._is_open.copy()
        for move in moves:
            for site in move.sites:
                is_open[site] = not is_open[site]
        return is_open
