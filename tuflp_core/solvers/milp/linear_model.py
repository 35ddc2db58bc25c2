"""A mixed-integer model as sparse arrays, put together from named groups of rows and columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan

Names = dict[str, Ints]
Term = tuple[Ints, Ints, float | Floats]


@dataclass(frozen=True)
class Model:
    """Minimise `cost` · x. The first `integers` columns open sites, then make `assignments`.

    `columns` and `rows` name the groups in order, each with its sites' positions in the network.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    matrix: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    integers: int
    assignments: Ints  # two rows: outlet and client
    columns: dict[str, Names]
    rows: dict[str, Names]

    def encode(self, plan: Plan, instance: Instance) -> Floats:
        """The values of the integer columns in a plan."""
        outlet = np.full(instance.clients.max() + 1, UNMET)
        np.maximum.at(outlet, instance.clients[plan.order], instance.dcs[plan.dc])
        is_chosen = outlet[self.assignments[1]] == self.assignments[0]
        return np.append(plan.is_open, is_chosen).astype(float)

    def decode(self, values: Floats, instance: Instance) -> tuple[Bools, Ints]:
        """The open set, and under single sourcing each order's outlet."""
        is_open, is_chosen = np.split(values > 0.5, [len(instance.fixed_cost)])
        outlet = np.full(instance.clients.max() + 1, UNMET)
        outlet[self.assignments[1, is_chosen]] = self.assignments[0, is_chosen]
        return is_open, outlet[instance.clients]

    def arrays(self, is_integer: bool) -> tuple[Any, ...]:
        """The arguments of HiGHS's `passModel`."""
        integrality = np.zeros(len(self.cost), np.int32)
        integrality[: self.integers] = is_integer
        columnwise = minimise = 1
        return (
            *(len(self.cost), len(self.row_lower), self.matrix.nnz, columnwise, minimise, 0.0),
            *(self.cost, self.lower, self.upper, self.row_lower, self.row_upper),
            self.matrix.indptr.astype(np.int32),
            self.matrix.indices.astype(np.int32),
            self.matrix.data,
            integrality,
        )


class Builder:
    def __init__(self) -> None:
        self.columns: dict[str, Names] = {}
        self.rows: dict[str, Names] = {}
        self.column_data: list[list[Floats]] = []
        self.row_data: list[list[Floats]] = []
        self.terms: list[list[np.ndarray]] = []

    def add_columns(self, name: str, sites: Names, cost: Any, lower: Any, upper: Any) -> Ints:
        return self._group(self.columns, self.column_data, name, sites, cost, lower, upper)

    def add_rows(self, name: str, sites: Names, lower: Any, upper: Any, *terms: Term) -> None:
        """Each term gives rows within this group (-1 for none), columns, and coefficients."""
        rows = self._group(self.rows, self.row_data, name, sites, lower, upper)
        for term in terms:
            row, column, value = np.broadcast_arrays(*term)
            self.terms.append([rows[row[row >= 0]], column[row >= 0], value[row >= 0]])

    @staticmethod
    def _group(
        groups: dict[str, Names], data: list[list[Floats]], name: str, sites: Names, *values: Any
    ) -> Ints:
        first, count = sum(len(own[0]) for own in data), len(next(iter(sites.values())))
        groups[name] = sites
        data.append([np.zeros(count) + value for value in values])
        return first + np.arange(count)

    def model(self, integers: int, assignments: Ints) -> Model:
        cost, lower, upper = map(np.concatenate, zip(*self.column_data, strict=True))
        row_lower, row_upper = map(np.concatenate, zip(*self.row_data, strict=True))
        row, column, value = map(np.concatenate, zip(*self.terms, strict=True))
        matrix = sparse.csc_array((value, (row, column)), shape=(len(row_lower), len(cost)))
        arrays = cost, lower, upper, matrix, row_lower, row_upper
        return Model(*arrays, integers, assignments, self.columns, self.rows)
