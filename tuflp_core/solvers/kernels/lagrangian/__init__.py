"""The Lagrangian bound, raised by the volume algorithm (Barahona and Anbil, 2000).

Four kinds of row leave the model, and are paid for in its cost:

    row                                             multiplier
    an order is delivered in full                   its *value*, for each unit
    a plant's load ≤ its capacity × its being open  the plant's *price*
    a plant's load of a product ≤ its supply        that supply's *price*
    what is delivered from afar ≤ its limit         the *toll*, which is a price too

A plan keeps every row, so those terms add nothing to its cost, or less. Hence the least cost
without the rows is a bound, for any values and any prices of 0 or more. It splits by site:

    bound = Σ demand × value − Σ limit × price + Σ over the open sites of their *reduced cost*
    a plant's reduced cost = fixed cost − capacity × price
    a DC's reduced cost    = fixed cost − *surplus*

An order's *margin* at a DC is its value less its cheapest priced route through that DC. The surplus
is the most margin that the DC can earn within its capacities and its minimum. A site that is free
to choose opens if its reduced cost is negative. The best multipliers give the strong LP's bound.

- `arrays` has the data, and `knapsack` the continuous knapsack.
- `surplus` solves one DC's problem. A rule within a DC belongs there.
- `bound` chooses the sites and adds up. A rule on which sites open together belongs there, as the
  limit on their number does, or in `places`, which has sizes and the limits on changes.
- `volume` moves the multipliers.

A new priced row needs a place in `RelaxedProblem.capacity`, its constant term and the start of its
subgradient in `bound`, its part of the margins and of the subgradient in `surplus`, and a first
price in `proof.relaxation`. `volume` treats all prices alike.
"""

from tuflp_core.solvers.kernels.lagrangian.arrays import CLOSED, FREE, OPEN, Places, RelaxedProblem
from tuflp_core.solvers.kernels.lagrangian.knapsack import capacity_prices, far_price
from tuflp_core.solvers.kernels.lagrangian.volume import Position, Schedule, ascend

__all__ = [
    "CLOSED",
    "FREE",
    "OPEN",
    "Places",
    "Position",
    "RelaxedProblem",
    "Schedule",
    "ascend",
    "capacity_prices",
    "far_price",
]
