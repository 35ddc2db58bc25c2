"""Branch and bound on the Lagrangian bound.

Every plan lies in a node that waits, is being explored, or was discarded with a known bound. The
least of those bounds is therefore valid at any moment. Clients may be split here, so under single
sourcing it is a bound but seldom a proof. A client's products do stay together in the bound.

A node settles sites only. So a leaf is one open set, whose flows `Evaluator.settle` bounds.
"""

import heapq
import itertools
import math
from collections.abc import Callable

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.proof.branching import Pseudocosts, children, suggested_set
from tuflp_core.solvers.proof.relaxation import Branch, Node, Relaxation, cheapest_lanes_bound, root
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task

MOST_NODE_BYTES = 400e6  # for all the nodes that wait in order of their bounds

# A dive's budget is in steps of the ascent, and not in seconds, so that a run can be repeated.
DIVE_CELLS = 50_000_000  # a dive's steps × the instance's costs: some milliseconds
MOST_DIVE_STEPS = 2000
SIDE_RULES_DIVE_STEPS = 100  # a large tree's bound rises sooner if the lowest node often goes first
STEPS_PER_LEAF = 10  # what finding a leaf's flows counts as


class Frontier:
    """Waiting nodes. The lowest bound goes first, or the newest node once memory is short.

    Newest first is a depth-first search, which needs only a node for each level of the tree.
    """

    def __init__(self, most_nodes: int) -> None:
        self._most_nodes = most_nodes
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[Node] = []
        self._arrival = itertools.count()  # breaks ties, as nodes have no order

    def push(self, node: Node) -> None:
        if len(self._heap) < self._most_nodes:
            heapq.heappush(self._heap, (node.bound, next(self._arrival), node))
        else:
            self._stack.append(node)

    def pop(self) -> Node | None:
        if self._stack:
            return self._stack.pop()
        if not self._heap:
            return None
        _, _, node = heapq.heappop(self._heap)
        return node

    @property
    def bound(self) -> float:
        """The least of the waiting nodes' bounds. Infinite if none waits."""
        lowest = math.inf
        if self._heap:
            lowest, _, _ = self._heap[0]
        return min([lowest, *(node.bound for node in self._stack)])


def _node_bytes(instance: Instance) -> int:
    """About: two floats for each order, a float and a byte for each DC, and Python's objects."""
    return 16 * len(instance.orders) + 9 * len(instance.dcs) + 1000


class Proof:
    """Hands out dives. `on_hint` gets the open sets that the relaxation suggests."""

    def __init__(
        self, evaluator: Evaluator, monitor: Monitor, on_hint: Callable[[Bools], None]
    ) -> None:
        self.evaluator = evaluator
        self.monitor = monitor
        self._on_hint = on_hint
        self._frontier = Frontier(int(MOST_NODE_BYTES / _node_bytes(evaluator.instance)))
        self._exploring: list[Node] = []  # where each running dive began
        self._discarded = math.inf  # the least bound of all that has left the tree
        self._has_begun = False
        self.pseudocosts = Pseudocosts.unknown(evaluator.instance)
        monitor.record(bound=cheapest_lanes_bound(evaluator.instance))

    @property
    def is_exhausted(self) -> bool:
        """Whether the tree can raise the bound no further."""
        if not self._has_begun or self._exploring:
            return False
        if self.evaluator.instance.single_source:
            # A leaf that splits clients is discarded below the best plan, and holds the bound down.
            return self._frontier.bound >= self._discarded
        return self._frontier.bound == math.inf

    def next_task(self) -> Task | None:
        # The best plan that the bound could reach. One that splits may part a client's products.
        has_bundles = len(self.evaluator.instance.bundles) > 0
        incumbent = self.monitor.best if has_bundles else self.monitor.guide
        if incumbent is None or self.is_exhausted:
            return None
        if not self._has_begun:
            self._has_begun = True
            self._frontier.push(root(self.evaluator.instance, incumbent))
        node = self._frontier.pop()
        if node is None:
            return None
        self._exploring.append(node)
        return Dive(self, node, incumbent)

    def take_in(self, dive: "Dive") -> None:
        """Put what a dive has left in the place of the node that it began at."""
        self._exploring.remove(dive.start)
        if dive.gains:
            self.pseudocosts = self.pseudocosts.with_seen(dive.gains)
        self._discarded = min(self._discarded, dive.discarded)
        for node in dive.waiting:
            self._frontier.push(node)
        if dive.hint is not None:
            self._on_hint(dive.hint)
        exploring = (node.bound for node in self._exploring)
        bound = min(self._discarded, self._frontier.bound, dive.incumbent.cost, *exploring)
        self.monitor.record(dive.plan, bound)
        if self.is_exhausted and not self.evaluator.instance.single_source:
            self.monitor.exhaust()  # a gap that is left now is the arithmetic's


class Dive(Task):
    """Explores below one node, depth first, for a budget of steps.

    Whenever it may be halted, each plan of `start` is in a `waiting` node, or costs `discarded` or
    more. So a node stays listed until what replaces it is known.
    """

    def __init__(self, proof: Proof, start: Node, incumbent: Plan) -> None:
        self.start = start
        self.waiting = [start]
        self.discarded = math.inf
        self.incumbent = incumbent
        self.hint: Bools | None = None
        self.gains: list[tuple[Branch, float]] = []
        self._proof = proof
        self._pseudocosts = proof.pseudocosts
        self._has_bundles = len(proof.evaluator.instance.bundles) > 0
        # Branching against a plan that is still being improved would only waste the tree's top.
        self._may_branch = proof.monitor.iterations > 0

    def run(self) -> None:
        instance, halt = self._proof.evaluator.instance, self._proof.evaluator.halt
        relaxation = Relaxation(instance, self.incumbent, halt)
        most_steps = SIDE_RULES_DIVE_STEPS if instance.has_side_rules else MOST_DIVE_STEPS
        budget = min(most_steps, 1 + DIVE_CELLS // instance.outbound.size)
        while self.waiting and budget > 0 and not halt[0]:
            node = self.waiting[-1]
            if node.bound >= relaxation.cutoff:
                self._discard(node.bound)
                continue
            if node.is_leaf:
                budget -= STEPS_PER_LEAF
                if self._has_bundles:  # the bound knows of them, and the flows do not
                    node = relaxation.ascend(node).node
                if self._settle(node):
                    relaxation = Relaxation(instance, self.incumbent, halt)
                continue

            ascent = relaxation.ascend(node)
            if node.branch is not None:
                gain = min(ascent.node.bound, relaxation.cutoff) - node.bound
                self.gains.append((node.branch, gain))
            node = self.waiting[-1] = ascent.node
            self.discarded = min(self.discarded, ascent.discarded)
            budget -= ascent.steps
            if node.bound >= relaxation.cutoff or node.is_leaf:
                continue  # the next round ends it
            if node.is_root or self.hint is None:
                self.hint = suggested_set(node, instance)
            if instance.has_side_rules and self._try(suggested_set(node, instance)):
                relaxation = Relaxation(instance, self.incumbent, halt)
            if ascent.has_levelled_off and self._may_branch:
                self.waiting[-1:] = children(node, instance, self._pseudocosts)
                if node.is_root:
                    return  # let the search try the hint first

    def _discard(self, bound: float) -> None:
        """Drop the last waiting node, none of whose plans costs less than `bound`."""
        self.waiting.pop()
        self.discarded = min(self.discarded, bound)

    def _settle(self, leaf: Node) -> bool:
        """Evaluate a node's only open set exactly. True if that gives a new incumbent."""
        evaluator = self._proof.evaluator
        instance, is_open = evaluator.instance, leaf.rounded
        if not instance.allows(is_open):
            self._discard(math.inf)
            return False
        plan, floor = evaluator.settle(is_open)
        self._discard(max(floor, leaf.bound))  # never the plan's cost, as its flow may be inexact
        return self._take(plan)

    def _try(self, is_open: Bools) -> bool:
        """Evaluate a set that a node leans toward. Under side rules the search may miss it."""
        evaluator, incumbent = self._proof.evaluator, self.incumbent
        if not evaluator.instance.allows(is_open):
            return False
        return self._take(evaluator.plan(is_open, incumbent.prices, incumbent.cost_to_beat))

    def _take(self, plan: Plan | None) -> bool:
        """True if the plan is a new incumbent."""
        if plan is None or not is_better(plan, self.incumbent):
            return False
        self.hint = plan.is_open
        if plan.splits and self._has_bundles:  # it may cost less than the bound allows
            return False
        self.plan = self.incumbent = plan
        return True

    def finish(self) -> None:
        self._proof.take_in(self)
