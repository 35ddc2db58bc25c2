"""Branch and bound on the Lagrangian bound.

Every plan lies in a node that waits, is being explored, or was discarded with a known bound. The
least of those bounds is therefore valid at any moment. Clients may be split here, so under single
sourcing it is a bound but seldom a proof. A client's products do stay together in the bound.
"""

import heapq
import itertools
import math
from collections.abc import Callable

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.proof.relaxation import Node, Relaxation, cheapest_lanes_bound, root
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task

MOST_NODE_BYTES = 400e6
DIVE_CELLS = 50_000_000  # a dive's steps × the instance's costs: some milliseconds
MOST_DIVE_STEPS = 2000


class Frontier:
    """Waiting nodes. The lowest bound goes first, or the newest node once memory is short."""

    def __init__(self, most_nodes: int) -> None:
        self._most_nodes = most_nodes
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[Node] = []
        self._arrival = itertools.count()

    def push(self, node: Node) -> None:
        if len(self._heap) < self._most_nodes:
            heapq.heappush(self._heap, (node.bound, next(self._arrival), node))
        else:
            self._stack.append(node)

    def pop(self) -> Node | None:
        if self._stack:
            return self._stack.pop()
        return heapq.heappop(self._heap)[2] if self._heap else None

    @property
    def bound(self) -> float:
        lowest = self._heap[0][0] if self._heap else math.inf
        return min([lowest, *(node.bound for node in self._stack)])


class Proof:
    """Hands out dives. `on_hint` gets the open sets that the relaxation suggests."""

    def __init__(
        self, evaluator: Evaluator, monitor: Monitor, on_hint: Callable[[Bools], None]
    ) -> None:
        self.evaluator, self.monitor, self._on_hint = evaluator, monitor, on_hint
        instance = evaluator.instance
        node_bytes = 16 * len(instance.orders) + 9 * len(instance.dcs) + 1000
        self._frontier = Frontier(int(MOST_NODE_BYTES / node_bytes))
        self._exploring: list[Node] = []
        self._discarded = math.inf
        self._has_begun = False
        monitor.record(bound=cheapest_lanes_bound(instance))

    @property
    def is_exhausted(self) -> bool:
        if not self._has_begun or self._exploring:
            return False
        if self.evaluator.instance.single_source:  # the rest of the tree cannot raise the bound
            return self._frontier.bound >= self._discarded
        return self._frontier.bound == math.inf

    def next_task(self) -> Task | None:
        # The best plan that the bound could reach. One that splits may part a client's products.
        has_bundles = len(self.evaluator.instance.bundles)
        incumbent = self.monitor.best if has_bundles else self.monitor.guide
        if incumbent is None or self.is_exhausted:
            return None
        if not self._has_begun:
            self._has_begun = True
            self._frontier.push(root(self.evaluator.instance, incumbent))
        if (node := self._frontier.pop()) is None:
            return None
        self._exploring.append(node)
        return Dive(self, node, incumbent)

    def take_in(self, dive: "Dive") -> None:
        self._exploring.remove(dive.start)
        self._discarded = min(self._discarded, dive.discarded)
        for node in dive.waiting:
            self._frontier.push(node)
        if dive.hint is not None:
            self._on_hint(dive.hint)
        exploring = (node.bound for node in self._exploring)
        self.monitor.record(
            dive.plan, min(self._discarded, self._frontier.bound, dive.ceiling, *exploring)
        )
        if self.is_exhausted and not self.evaluator.instance.single_source:
            self.monitor.exhaust()  # a gap that is left now is the arithmetic's


class Dive(Task):
    """Explores below one node, depth first, for a budget of steps."""

    def __init__(self, proof: Proof, start: Node, incumbent: Plan) -> None:
        self.start, self.waiting, self.discarded = start, [start], math.inf
        self.hint: Bools | None = None
        self._proof, self._incumbent = proof, incumbent
        # Branching against a plan that is still being improved would only waste the tree's top.
        self._may_branch = proof.monitor.iterations > 0

    def run(self) -> None:
        instance, halt = self._proof.evaluator.instance, self._proof.evaluator.halt
        relaxation = Relaxation(instance, self._incumbent, halt)
        budget = min(MOST_DIVE_STEPS, 1 + DIVE_CELLS // instance.outbound.size)
        while self.waiting and budget > 0 and not halt[0]:
            node = self.waiting[-1]  # it stays listed until replaced, in case of a halt
            if node.bound >= relaxation.cutoff:
                self._discard(node.bound)
            elif node.is_leaf:
                budget -= 10
                if self._settle(relaxation.ascend(node).node if len(instance.bundles) else node):
                    relaxation = Relaxation(instance, self._incumbent, halt)
            else:
                ascent = relaxation.ascend(node)
                node = self.waiting[-1] = ascent.node
                self.discarded = min(self.discarded, ascent.discarded)
                budget -= ascent.steps
                if node.bound >= relaxation.cutoff or node.is_leaf:
                    continue
                if node.is_root or self.hint is None:
                    self.hint = node.rounded
                if ascent.has_levelled_off and self._may_branch:
                    self.waiting[-1:] = node.children(instance.fixed_cost)
                    if node.is_root:
                        return  # let the search try the hint first

    def _discard(self, bound: float) -> None:
        self.waiting.pop()
        self.discarded = min(self.discarded, bound)

    def _settle(self, leaf: Node) -> bool:
        """Evaluate a node's only open set exactly. True if that gives a better plan."""
        evaluator, plan, floor = self._proof.evaluator, None, math.inf
        instance = evaluator.instance
        if instance.min_dcs <= instance.count(leaf.rounded) <= instance.max_dcs:
            plan, floor = evaluator.settle(leaf.rounded)
        self._discard(max(floor, leaf.bound))
        if plan is None or not is_better(plan, self._incumbent):
            return False
        self.hint = plan.is_open
        if plan.splits and len(instance.bundles):
            return False
        self.plan = self._incumbent = plan
        return True

    @property
    def ceiling(self) -> float:
        return self._incumbent.cost

    def finish(self) -> None:
        self._proof.take_in(self)
