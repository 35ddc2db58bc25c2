"""The residual graph of a flow, and the ways in which a run can end."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.solvers.kernels.jit import Bools, Floats, IntMatrix, Ints, Matrix

SOLVED = 0
INFEASIBLE = 1  # some load has no path to the root, or none can reach a minimum
CUT_OFF = 2  # the flow is sure to cost more than the caller wants
HALTED = 3
OUT_OF_PARCELS = 4  # run it again with more
STALLED = 5  # rounding has defeated it, which says nothing of the flow

ROOT = 0
NONE = -1  # in place of a node, an order or a parcel
LOST = -2  # in place of a node, from a search that reached its bound

PARCEL = np.dtype(
    [
        ("order", np.int64),
        ("hub", np.int64),
        ("quantity", np.float64),
        ("next", np.int64),  # in the list of its hub's parcels
        ("previous", np.int64),
        ("sibling", np.int64),  # the next in the list of its order's parcels
    ],
    align=True,
)
"""The part of an order's demand that is at one hub."""


class Parcels(NamedTuple):
    """Where the orders are. An order has at most one parcel at each hub."""

    records: NDArray[np.void]  # of PARCEL
    first_at_hub: Ints  # one more entry, after the hubs', heads the list of unused parcels
    first_of_order: Ints


class Graph(NamedTuple):
    """An arc moves load from its *tail* to its *head*. The hubs are the last nodes.

    Every arc's reduced cost, `arc[tail, head] + price[head] - price[tail]`, is 0 or more.

    Between two hubs `arc` is lazy: a lower bound, which is exact while the `witness` is still at
    the tail. An order that leaves a hub can only make the arcs from there dearer, so they are
    worked out again only when a path is about to use one.
    """

    first_hub: int  # the node of hub 0
    rows: Ints  # by hub: its row of `cost`
    cost: Matrix  # rows × orders
    excess: Floats  # by node: load that it has not passed on; negative where it lacks some
    price: Floats  # by node
    arc: Matrix  # tails × heads: the unit cost, infinite if the arc is missing or full
    residual: Matrix  # tails × heads: what an arc that does not join two hubs can still carry
    witness: IntMatrix  # hubs × hubs: the order whose move costs `arc`, or NONE


class Search(NamedTuple):
    """The labels of Dijkstra's algorithm, by node."""

    distance: Floats  # from the start, in reduced costs
    previous: Ints  # the node before it on the shortest path
    is_settled: Bools
