"""The flows through hubs as one linear programme, which grows by columns.

Each order starts at its best hub at the given prices, and a column moves a share of it to another.
Costs are reduced by those prices, so the simplex starts close to the end. Only the most promising
moves are columns, and others join as the prices call for them.

    rows     for each hub:     what it is fed − moves in + moves out = the load that starts there
             for each limit:   what is fed through it + its idle part = its capacity
             for each order:   the shares moved ≤ 1
    columns  a plant's feed to a hub; a limit's idle part, which costs its price; a move

Where a minimum has the price, or there is no capacity, a limit's row is held at the minimum. Its
column is then what is fed beyond that.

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
    "presolve": "off",  # each run goes on from the last one's basis
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,  # HiGHS drops smaller entries, and an order with them
}
DEAREST_SCALED_COST = 1e9  # dearer columns are cut to this. A flow that uses one is left in doubt
LEAST_SHARE = 1e-11  # of an order: a tenth of the primal tolerance, so less is noise
SLICE = 0.2  # seconds between looks at the halt flag
PIVOTS_PER_ROW = 200  # the simplex needs a few; more means that it is cycling
EXTRA_ROWS = 100  # counted too, so that a tiny programme has pivots enough
MOST_PIVOTS = 2**31 - 1  # that HiGHS's option can hold

# The first moves to be columns are one for every few orders, and a small programme gets them all.
ORDERS_PER_MOVE = 4
FEWEST_MOVES = 200
MOVES_GROWTH = 4  # each time that they prove too few for any flow
NO_ROW = -1

SLACK = 2.0
"""A column that the rows keep to some value gets a bound of this many times that, all the same.

With every column bounded, the dual simplex needs no first phase, which breaks down when costs are
far apart.
"""


class FlowProgram:
    """One programme, to be solved once.

    Costs are multiplied by `scale`, and each capacity has `leeway` added to it.
    """

    def __init__(
        self,
        instance: Instance,
        problem: FlowProblem,
        prices: Floats,
        scale: float,
        leeway: float = 0.0,
    ) -> None:
        self.instance = instance
        self.problem = problem
        self.prices = prices
        self.scale = scale
        # Quantities are in this unit, which puts the smallest and largest orders either side of 1.
        self.unit = float(np.sqrt(instance.demand.min() * instance.demand.max()))

        entry = problem.entry(instance, prices)
        _, self.nearest, best = problem.dual(instance, prices)
        # Hubs × orders: the reduced cost of each move that may yet become a column, else infinite.
        self.reduced = problem.cost[problem.rows] + entry[:, None] - best
        self.reduced[self.nearest, np.arange(len(best))] = np.inf
        self.move_hub = self.move_order = np.zeros(0, np.int64)  # of those that are columns
        self.feed_plant, self.feed_hub = np.isfinite(problem.feed).nonzero()
        self.least = instance.by_limit(instance.zero_prices())  # of the open DCs alone
        if instance.least is not None:
            self.least.dc[problem.dc] = instance.least.dc[problem.dc]
        self.limited = np.flatnonzero(np.isfinite(instance.capacity.flat) | (self.least.flat > 0))
        self.most = instance.capacity.flat[self.limited] + leeway
        self.fewest = np.maximum(0, self.least.flat[self.limited] - leeway)
        self.is_at_least = (prices[self.limited] < 0) | np.isinf(self.most)

        hubs = len(entry)
        self.first_order_row = hubs + len(self.limited)
        self.limit_rows = np.arange(hubs, self.first_order_row)
        self.first_move_column = len(self.feed_hub) + len(self.limited)
        self.pivots_left = PIVOTS_PER_ROW * (self.first_order_row + len(best) + EXTRA_ROWS)

        self.highs = highspy.Highs()
        for name, value in OPTIONS.items():
            self.highs.setOptionValue(name, value)
        self._add_rows()
        self._add_feeds_and_idle_parts(entry)

    def solve(self, cutoff: float, halt: Flag) -> Flow | None:
        """None if there is no flow, or none within `cutoff`. `FlowUnknown` if HiGHS fails."""
        orders = len(self.nearest)
        batch = max(FEWEST_MOVES, orders // ORDERS_PER_MOVE)
        self._add_moves(self._most_promising(batch))
        while True:  # each round adds columns, of which there are only so many
            if not self._run(halt):
                if self._proves_no_flow():
                    return None
                batch *= MOVES_GROWTH
                more = self._most_promising(batch)
                if not more.any():
                    raise FlowUnknown
                self._add_moves(more)
                continue

            solution = self.highs.getSolution()
            prices = self._corrected_prices(np.array(solution.row_dual))
            dual = self.problem.dual(self.instance, prices)
            if dual.bound > cutoff:
                return None
            # If every order can already go to its cheapest hub, no other column could help.
            is_wanted = np.zeros(self.reduced.shape, bool)
            is_wanted[dual.nearest, np.arange(orders)] = True
            is_wanted &= np.isfinite(self.reduced)
            if not is_wanted.any():
                return self._flow(np.array(solution.col_value), prices)
            self._add_moves(is_wanted)

    def _add_rows(self) -> None:
        instance, orders = self.instance, len(self.nearest)
        load = np.bincount(self.nearest, instance.demand, len(self.problem.rows))
        held_at = np.where(self.is_at_least, self.fewest, self.most)
        exact = np.concatenate([load, held_at]) / self.unit
        lower = np.append(exact, np.full(orders, -1.0))  # never reached, but finite: see `_add`
        upper = np.append(exact, np.ones(orders))
        starts, no_columns = np.zeros(len(lower), np.int32), np.zeros(0, np.int32)
        self.highs.addRows(len(lower), lower, upper, 0, starts, no_columns, np.zeros(0))

    def _add_feeds_and_idle_parts(self, entry: Floats) -> None:
        instance, problem, prices = self.instance, self.problem, self.prices
        plant, hub, index = self.feed_plant, self.feed_hub, instance.limit_index
        limits = [index.plant[plant], index.supply[problem.product[hub], plant]]
        if instance.limits_dcs:
            limits.insert(0, index.dc[problem.dc[hub]])
        if instance.limits_dc_products:
            limits.append(index.dc_product[problem.product[hub], problem.dc[hub]])
        uses = np.stack(limits)  # kinds of limit × feeds
        row_of_limit = np.full(len(prices), NO_ROW)
        row_of_limit[self.limited] = self.limit_rows
        most = instance.total_demand / self.unit

        reduced = problem.feed[plant, hub] + prices[uses].sum(axis=0) - entry[hub]
        rows = np.vstack([hub, row_of_limit[uses]])
        self._add(reduced * self.unit, rows, np.ones(rows.shape), SLACK * most)
        rows = self.limit_rows[None]
        sign = np.where(self.is_at_least, -1.0, 1.0)
        has_range = (self.least.flat[self.limited] > 0) & np.isfinite(self.most)
        upper = np.where(has_range, (self.most - self.fewest) / self.unit, SLACK * most)
        self._add(np.abs(prices[self.limited]) * self.unit, rows, sign[None], upper)

    def _most_promising(self, count: int) -> Bools:
        """Hubs × orders: about so many of the cheapest moves that are not columns yet."""
        last = min(count, self.reduced.size - 1)
        threshold = np.partition(self.reduced, last, axis=None)[last]
        return np.asarray((self.reduced <= threshold) & np.isfinite(self.reduced))

    def _add_moves(self, chosen: Bools) -> None:
        hub, order = chosen.nonzero()
        demand = self.instance.demand[order]
        rows = np.stack([hub, self.nearest[order], self.first_order_row + order])
        values = np.stack([-demand / self.unit, demand / self.unit, np.ones(len(hub))])
        self._add(self.reduced[hub, order] * demand, rows, values, SLACK)
        self.move_hub = np.append(self.move_hub, hub)
        self.move_order = np.append(self.move_order, order)
        self.reduced[hub, order] = np.inf

    def _add(self, cost: Floats, rows: Ints, values: Floats, most: Floats | float) -> None:
        """A column for each cost. `rows` and `values` are entries × columns, but for NO_ROW."""
        is_entry = rows.T != NO_ROW
        counts = is_entry.sum(axis=1)
        starts = (np.cumsum(counts) - counts).astype(np.int32)
        index, entries = rows.T[is_entry].astype(np.int32), values.T[is_entry]
        cost = np.clip(cost * self.scale, 0, DEAREST_SCALED_COST)  # below 0 is only rounding
        lower, upper = np.zeros(len(cost)), np.zeros(len(cost)) + most
        self.highs.addCols(len(cost), cost, lower, upper, len(index), starts, index, entries)

    def _run(self, halt: Flag) -> bool:
        """True at an optimum, and False where HiGHS finds the columns so far too few."""
        while not halt[0]:
            self.highs.setOptionValue("simplex_iteration_limit", min(self.pivots_left, MOST_PIVOTS))
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + SLICE)
            self.highs.run()
            status = self.highs.getModelStatus()
            if status in (Status.kOptimal, Status.kInfeasible):
                return status == Status.kOptimal
            self.pivots_left -= max(1, self.highs.getInfo().simplex_iteration_count)
            if status != Status.kTimeLimit or self.pivots_left <= 0:
                raise FlowUnknown
        raise Halted

    def _corrected_prices(self, row_duals: Floats) -> Floats:
        """The costs were reduced by the first prices, so the duals are changes to those."""
        prices = self.prices.copy()
        change = row_duals[self.limit_rows] / self.scale / self.unit
        prices[self.limited] = self._signed(prices[self.limited] - change)
        return prices

    def _signed(self, prices: Floats) -> Floats:
        """Only a capacity can have a positive price, and only a minimum a negative one."""
        lowest = np.where(self.least.flat[self.limited] > 0, -np.inf, 0.0)
        return np.clip(prices, lowest, np.where(np.isinf(self.most), 0.0, np.inf))

    def _proves_no_flow(self) -> bool:
        """Whether HiGHS's dual ray holds for every lane, and not only for the columns so far."""
        _, has_ray, ray = self.highs.getDualRay()  # type: ignore[attr-defined]
        if not has_ray:
            return False
        prices = self.instance.zero_prices()
        prices[self.limited] = self._signed(-ray[self.limit_rows])
        return self.problem.is_overloaded(self.instance, prices)

    def _flow(self, columns: Floats, prices: Floats) -> Flow:
        """From the columns' values, with each order's parcels made to add up to its demand."""
        demand, orders = self.instance.demand, len(self.nearest)
        fed = np.zeros(self.problem.feed.shape)
        feeds = np.maximum(0, columns[: len(self.feed_hub)])
        fed[self.feed_plant, self.feed_hub] = feeds * self.unit
        fed[fed <= self.instance.dust] = 0  # on a very dear lane, even rounding would cost money

        moved = columns[self.first_move_column :]
        stayed = 1 - np.bincount(self.move_order, moved, orders)
        share = np.concatenate([moved, stayed])
        hub = np.append(self.move_hub, self.nearest)
        order = np.append(self.move_order, np.arange(orders))
        kept = np.flatnonzero(share > LEAST_SHARE)
        kept = kept[np.argsort(hub[kept], kind="stable")]
        hub, order, share = hub[kept], order[kept], share[kept]
        quantity = demand[order] * share / np.bincount(order, share)[order]
        return Flow(prices, fed, hub, order, quantity)
