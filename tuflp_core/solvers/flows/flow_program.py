"""The flows through hubs as one linear programme, which grows by columns.

Each order starts at its best hub at the given prices, and a column moves a share of it to another.
Costs are reduced by those prices, so the simplex starts close to the end. Only the most promising
moves are columns, and others join as the prices call for them.

HiGHS only proposes. A flow is costed from the instance, its bound comes from its prices, and that
no flow exists is believed only with prices that prove it.
"""

import highspy
import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowUnknown
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.monitor import Halted

Status = highspy.HighsModelStatus
OPTIONS: dict[str, bool | str | float] = {
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
DEAREST_SCALED_COST = 1e9
SLICE = 0.2  # seconds between looks at the halt flag
PIVOTS_PER_ROW = 200  # the simplex needs a few; more means that it is cycling


class FlowProgram:
    """Its rows are the hubs' balances, the capacities, and the orders' shares.

    Costs are multiplied by `scale`, and each capacity has `leeway` added to it.
    """

    def __init__(
        self,
        instance: Instance,
        hubs: FlowProblem,
        prices: Floats,
        scale: float,
        leeway: float = 0.0,
    ) -> None:
        self.instance, self.hubs, self.prices, self.scale = instance, hubs, prices, scale
        self.unit = float(np.sqrt(instance.demand.min() * instance.demand.max()))
        self.costs, entry = hubs.cost[hubs.rows], hubs.entry(instance, prices)
        _, self.nearest, best = hubs.dual(instance, prices)
        self.reduced = self.costs + entry[:, None] - best
        self.reduced[self.nearest, np.arange(len(best))] = np.inf  # infinite: not to be added
        self.moves = np.zeros((2, 0), np.int64)
        self.limited = np.flatnonzero(np.isfinite(instance.limits))
        self.first_share = len(entry) + len(self.limited)

        self.highs = highspy.Highs()
        for name, value in OPTIONS.items():
            self.highs.setOptionValue(name, value)
        load = np.bincount(self.nearest, instance.demand, len(entry))
        exact = np.concatenate([load, instance.limits[self.limited] + leeway]) / self.unit
        lower = np.append(exact, np.full(len(best), -1.0))
        upper = np.append(exact, np.ones(len(best)))
        none = np.zeros(0, np.int32)
        self.pivots_left = PIVOTS_PER_ROW * (len(lower) + 100)
        self.highs.addRows(
            len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), none, np.zeros(0)
        )

        self.plant, self.hub = plant, hub = np.isfinite(hubs.feed).nonzero()
        plants, dcs = instance.inbound.shape[1:]
        uses = np.stack([dcs + plant, dcs + plants * (1 + hubs.product[hub]) + plant])
        if instance.limits_dcs:
            uses = np.vstack([hubs.dc[hub], uses])
        row = np.full(len(prices), -1)
        row[self.limited] = len(entry) + np.arange(len(self.limited))
        feeding = hubs.feed[plant, hub] + prices[uses].sum(axis=0) - entry[hub]
        rows, most = np.vstack([hub, row[uses]]), instance.total_demand / self.unit
        self._add(feeding * self.unit, rows, np.ones(rows.shape), most)
        idle = row[None, self.limited]
        self._add(prices[self.limited] * self.unit, idle, np.ones(idle.shape), most)

    def solve(self, cutoff: float, halt: Flag) -> Flow | None:
        """None if there is no flow, or none within `cutoff`. `FlowUnknown` if HiGHS fails."""
        instance, width = self.instance, max(200, len(self.nearest) // 4)
        self._add_moves(self._most_promising(width))
        while True:  # each round adds columns, of which there are only so many
            if not self._run(halt):
                if self._proves_no_flow():
                    return None
                width *= 4
                if not (more := self._most_promising(width)).any():
                    raise FlowUnknown
                self._add_moves(more)
                continue
            solution = self.highs.getSolution()
            duals = np.array(solution.row_dual)[len(self.costs) : self.first_share]
            prices = self.prices.copy()
            prices[self.limited] = np.maximum(
                0, prices[self.limited] - duals / self.scale / self.unit
            )
            floor, wanted, _ = self.hubs.dual(instance, prices)
            if floor > cutoff:
                return None
            is_wanted = np.zeros(self.reduced.shape, bool)
            is_wanted[wanted, np.arange(len(wanted))] = True
            if not (is_wanted := is_wanted & np.isfinite(self.reduced)).any():
                return self._flow(np.array(solution.col_value), prices)
            self._add_moves(is_wanted)

    def _most_promising(self, count: int) -> Bools:
        last = min(count, self.reduced.size - 1)
        threshold = np.partition(self.reduced, last, axis=None)[last]
        return np.asarray((self.reduced <= threshold) & np.isfinite(self.reduced))

    def _add_moves(self, chosen: Bools) -> None:
        hub, order = chosen.nonzero()
        demand = self.instance.demand[order]
        rows = np.stack([hub, self.nearest[order], self.first_share + order])
        values = np.stack([-demand / self.unit, demand / self.unit, np.ones(len(hub))])
        self._add(self.reduced[hub, order] * demand, rows, values, 1.0)
        self.moves = np.hstack([self.moves, [hub, order]])
        self.reduced[hub, order] = np.inf

    def _add(self, cost: Floats, rows: Ints, values: Floats, most: float) -> None:
        """A column for each cost, with an entry for each of its `rows` that is not -1.

        The rows keep it to `most`. It gets a looser bound all the same: with every column bounded,
        the dual simplex needs no first phase, which breaks down when costs are far apart.
        """
        has = rows.T >= 0
        starts = np.cumsum(has.sum(axis=1)) - has.sum(axis=1)
        cost = np.clip(cost * self.scale, 0, DEAREST_SCALED_COST)
        lower, upper = np.zeros(len(cost)), np.full(len(cost), 2 * most)
        starts, index = starts.astype(np.int32), rows.T[has].astype(np.int32)
        self.highs.addCols(len(cost), cost, lower, upper, len(index), starts, index, values.T[has])

    def _run(self, halt: Flag) -> bool:
        """True at an optimum, and False where HiGHS finds the columns so far too few."""
        while not halt[0]:
            self.highs.setOptionValue("simplex_iteration_limit", min(self.pivots_left, 2**31 - 1))
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + SLICE)
            self.highs.run()
            status = self.highs.getModelStatus()
            if status in (Status.kOptimal, Status.kInfeasible):
                return status == Status.kOptimal
            self.pivots_left -= max(1, self.highs.getInfo().simplex_iteration_count)
            if status != Status.kTimeLimit or self.pivots_left <= 0:
                raise FlowUnknown
        raise Halted

    def _proves_no_flow(self) -> bool:
        """Whether HiGHS's dual ray holds for every lane, and not only for the columns so far."""
        _, has_ray, ray = self.highs.getDualRay()  # type: ignore[attr-defined]
        if not has_ray:
            return False
        prices = np.zeros(len(self.prices))
        prices[self.limited] = np.maximum(0, -ray[len(self.costs) : self.first_share])
        return self.hubs.is_overloaded(self.instance, prices)

    def _flow(self, values: Floats, prices: Floats) -> Flow:
        demand, orders = self.instance.demand, len(self.nearest)
        fed = np.zeros(self.hubs.feed.shape)
        fed[self.plant, self.hub] = np.maximum(0, values[: len(self.hub)]) * self.unit
        fed[fed <= self.instance.dust] = 0  # on a very dear lane, even rounding would cost money
        hub, order = self.moves
        share = values[len(self.hub) + len(self.limited) :]
        share = np.concatenate([share, 1 - np.bincount(order, share, orders)])
        hub, order = np.append(hub, self.nearest), np.append(order, np.arange(orders))
        kept = np.flatnonzero(share > 1e-11)
        kept = kept[np.argsort(hub[kept], kind="stable")]
        hub, order, share = hub[kept], order[kept], share[kept]
        sizes = demand[order] * share / np.bincount(order, share)[order]
        return Flow(prices, fed, np.stack([hub, order]), sizes)
