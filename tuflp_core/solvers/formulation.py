"""The mixed-integer model of an instance, as sparse arrays.

`X[dc]` opens a DC, and `Y[dc, layer, client]` is the share of a client's demand that it delivers.
With leg costs, `Z[plant, dc]` is the flow that feeds a DC. That has the same optimum and the same
LP bounds as a variable for each route, with far fewer columns.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from tuflp_core.model import InputError
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.solvers.instance import Instance

MOST_VARIABLES = 6_000_000


@dataclass(frozen=True)
class Model:
    """Minimise `cost` · x. The first `dcs` columns are the X, and only they are integer.

    `columns` and `rows` name the groups in order, each with its sites' positions in the instance.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    matrix: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    dcs: int
    columns: dict[str, dict[str, Ints]]
    rows: dict[str, dict[str, Ints]]

    def arrays(self, is_integer: bool) -> tuple[Any, ...]:
        """The arguments of HiGHS's `passModel`."""
        integrality = np.zeros(len(self.cost), np.int32)
        integrality[: self.dcs] = is_integer
        columnwise = minimise = 1
        return (
            *(len(self.cost), len(self.row_lower), self.matrix.nnz, columnwise, minimise, 0.0),
            *(self.cost, self.lower, self.upper, self.row_lower, self.row_upper),
            self.matrix.indptr.astype(np.int32),
            self.matrix.indices.astype(np.int32),
            self.matrix.data,
            integrality,
        )


class _Rows:
    def __init__(self) -> None:
        self.names: dict[str, dict[str, Ints]] = {}
        self.lower: list[Floats] = []
        self.upper: list[Floats] = []
        self.terms: list[list[np.ndarray]] = []

    def add(
        self,
        name: str,
        sites: dict[str, Ints],
        lower: float,
        upper: float | Floats,
        *terms: tuple[Ints, Ints, float | Floats],
    ) -> None:
        """Each term gives rows within this group, columns, and coefficients."""
        first, count = sum(map(len, self.lower)), len(next(iter(sites.values())))
        self.names[name] = sites
        self.lower.append(np.full(count, float(lower)))
        self.upper.append(np.zeros(count) + upper)
        self.terms += [list(np.broadcast_arrays(first + row, *rest)) for row, *rest in terms]


def formulate(instance: Instance, formulation: str, unit: float = 1.0) -> Model:
    """The "strong" or "weak" model, with quantities counted in multiples of `unit`."""
    _check_size(instance)
    (plants, dcs), clients = instance.inbound.shape, len(instance.demand)
    dc, layer, client = np.isfinite(instance.outbound).nonzero()
    every_dc, demand = np.arange(dcs), instance.demand / unit
    y, volume = dcs + np.arange(len(dc)), demand[client]
    columns = {"open": {"dc": every_dc}}
    costs = [instance.fixed_cost]
    rows = _Rows()
    rows.add("demand", {"client": np.arange(clients)}, 1, 1, (client, y, 1.0))
    if formulation == "weak":
        terms = (dc, y, volume), (every_dc, every_dc, -demand.sum())
        rows.add("link", {"dc": every_dc}, -np.inf, 0, *terms)
    else:
        pairs, pair = np.unique(dc * clients + client, return_inverse=True)
        sites = {"dc": pairs // max(1, clients), "client": pairs % max(1, clients)}
        rows.add(
            "link", sites, -np.inf, 0, (pair, y, 1.0), (np.arange(len(pairs)), sites["dc"], -1.0)
        )

    if instance.has_routes or plants == 1:
        columns["share"] = {"plant": layer, "dc": dc, "client": client}
        costs.append(instance.unit_cost(layer, dc, client) * instance.demand[client])
        maker, made, amount = layer, y, volume
    else:
        maker, fed = np.isfinite(instance.inbound).nonzero()
        made, amount = dcs + len(y) + np.arange(len(fed)), np.ones(len(fed))
        columns |= {"share": {"dc": dc, "client": client}, "feed": {"plant": maker, "dc": fed}}
        costs.append(instance.outbound[dc, 0, client] * instance.demand[client])
        costs.append(instance.inbound[maker, fed] * unit)
        rows.add("balance", {"dc": every_dc}, 0, 0, (dc, y, volume), (fed, made, -1.0))
    limited = np.flatnonzero(instance.capacity < instance.total_demand)
    counts = np.isin(maker, limited)
    term = np.searchsorted(limited, maker[counts]), made[counts], amount[counts]
    rows.add("capacity", {"plant": limited}, -np.inf, instance.capacity[limited] / unit, term)

    cost = np.concatenate(costs)
    lower, upper = np.zeros(len(cost)), np.full(len(cost), np.inf)
    lower[:dcs], upper[: dcs + len(y)] = instance.is_forced, 1
    row, column, value = map(np.concatenate, zip(*rows.terms, strict=True))
    row_lower, row_upper = np.concatenate(rows.lower), np.concatenate(rows.upper)
    matrix = sparse.csc_array((value, (row, column)), shape=(len(row_lower), len(cost)))
    return Model(cost, lower, upper, matrix, row_lower, row_upper, dcs, columns, rows.names)


def _check_size(instance: Instance) -> None:
    variables = sum(np.count_nonzero(costs < np.inf) for costs in instance.outbound)
    if variables > MOST_VARIABLES:
        raise InputError(
            f"The MILP would have {variables:,} flow variables, and the limit is "
            f"{MOST_VARIABLES:,}. Use the method auto, which bounds its plan without one."
        )
