"""The exact flows of an open set, as a min-cost flow solved by successive shortest paths.

A *hub* is a place that orders are served from: usually an open DC (see `flows.flow_problem`). Load
travels against the goods, and every capacity is an arc from a node to its parent:

    orders → hubs → inlets → feeders (the plants, or their supplies of a product) → plants → root

Paths never visit orders: the arc from one hub to another is the cheapest move of one order. So the
graph has a node or two for each open site, however many orders there are.

Each node has a price, its potential. At all times each node uses only what is cheapest at those
prices, and a capacity with a price is full. So the flow is optimal once every node passes on
exactly what it receives, and until then the prices give a rising bound on its cost.

That argument needs exact arithmetic. So every loop here has a bound that exact arithmetic would not
reach, and a run that reaches one ends as STALLED, for the caller to solve in another way.

- `graph` has the data, and `parcels` keeps the lists of which orders are at which hub.
- `paths` finds a shortest path and sends load along it. `balance` repeats that from a first flow.
- `pairing` joins the flows on the two legs into whole routes.
"""

from tuflp_core.solvers.kernels.transport.balance import Budget, Deliveries, Tree, transport
from tuflp_core.solvers.kernels.transport.graph import (
    CUT_OFF,
    HALTED,
    INFEASIBLE,
    NONE,
    OUT_OF_PARCELS,
    ROOT,
    SOLVED,
    STALLED,
)
from tuflp_core.solvers.kernels.transport.pairing import pair_flows

__all__ = [
    "CUT_OFF",
    "HALTED",
    "INFEASIBLE",
    "NONE",
    "OUT_OF_PARCELS",
    "ROOT",
    "SOLVED",
    "STALLED",
    "Budget",
    "Deliveries",
    "Tree",
    "pair_flows",
    "transport",
]
