"""A mixed-integer model as sparse arrays, put together from named groups of rows and columns."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.problem.instance import UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan

Names = dict[str, Ints]
"""What tells a group's members apart in an exported file: `{"dc": positions}` gives `_d1`, …"""

Values = float | Floats | Bools
"""One value for a whole group, or one for each member."""

NO_ROW = -1
COLUMNWISE = MINIMISE = 1  # in HiGHS's codes for the matrix's format and the objective's sense


class Term(NamedTuple):
    """Entries of a group of rows: `value` × `column` is added to `row`, counted within the group.

    The three broadcast against each other. An entry whose row is negative is left out.
    """

    row: Ints
    column: Ints
    value: float | Floats


class Assignments(NamedTuple):
    """What each of single sourcing's columns chooses, as positions in the network.

    An outlet is a DC, or `NO_DC` for direct delivery.
    """

    outlet: Ints
    client: Ints


@dataclass(frozen=True, kw_only=True)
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
    assignments: Assignments
    columns: dict[str, Names]
    rows: dict[str, Names]

    def encode(self, plan: Plan, instance: Instance) -> Floats:
        """The values of the integer columns in a plan."""
        # UNMET is below every outlet, so a client that is partly served keeps its outlet.
        outlet = np.full(len(instance.network.clients), UNMET)
        np.maximum.at(outlet, instance.clients[plan.order], instance.dcs[plan.dc])
        return self.choice_values(plan.is_open, outlet)

    def choice_values(self, is_open: Bools, outlet_by_client: Ints) -> Floats:
        """The values of the integer columns for an open set and these outlets."""
        is_chosen = outlet_by_client[self.assignments.client] == self.assignments.outlet
        return np.append(is_open, is_chosen).astype(float)

    def decode(self, values: Floats, instance: Instance) -> tuple[Bools, Ints]:
        """The open set, and under single sourcing each order's outlet."""
        is_open, is_chosen = np.split(values > 0.5, [len(instance.fixed_cost)])
        outlet = np.full(len(instance.network.clients), UNMET)
        outlet[self.assignments.client[is_chosen]] = self.assignments.outlet[is_chosen]
        return is_open, outlet[instance.clients]

    def arrays(self, is_integer: bool) -> tuple[Any, ...]:
        """The arguments of HiGHS's `passModel`, in its order."""
        integrality = np.zeros(len(self.cost), np.int32)
        if is_integer:
            integrality[: self.integers] = 1
        objective_offset = 0.0
        return (
            len(self.cost),
            len(self.row_lower),
            self.matrix.nnz,
            COLUMNWISE,
            MINIMISE,
            objective_offset,
            self.cost,
            self.lower,
            self.upper,
            self.row_lower,
            self.row_upper,
            self.matrix.indptr.astype(np.int32),
            self.matrix.indices.astype(np.int32),
            self.matrix.data,
            integrality,
        )


class _Group(NamedTuple):
    names: Names
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, names: Names, lower: Values, upper: Values) -> "_Group":
        zeros = np.zeros(len(next(iter(names.values()))))
        return cls(names, zeros + lower, zeros + upper)


class Builder:
    """Collects groups of columns and rows, in the order that the model will have them."""

    def __init__(self) -> None:
        self._columns: dict[str, _Group] = {}
        self._rows: dict[str, _Group] = {}
        self._costs: list[Floats] = []
        self._entries: list[Term] = []

    def add_columns(
        self, name: str, names: Names, cost: Values = 0, lower: Values = 0, upper: Values = np.inf
    ) -> Ints:
        """A column for each entry of `names`. Gives their places in the model."""
        columns = _append(self._columns, name, _Group.of(names, lower, upper))
        self._costs.append(np.zeros(len(columns)) + cost)
        return columns

    def add_rows(
        self,
        name: str,
        names: Names,
        *terms: Term,
        at_least: Values = -np.inf,
        at_most: Values = np.inf,
    ) -> None:
        """A row for each entry of `names`: the sum of its `terms`, held between two limits."""
        rows = _append(self._rows, name, _Group.of(names, at_least, at_most))
        for term in terms:
            row, column, value = np.broadcast_arrays(*term)
            has_row = row >= 0
            self._entries.append(Term(rows[row[has_row]], column[has_row], value[has_row]))

    def fill_empty_rows(self) -> None:
        """Give them, and the objective, a column that is held at 0. An LP file needs a term."""
        is_empty = np.ones(sum(len(group.lower) for group in self._rows.values()), bool)
        for entry in self._entries:
            is_empty[entry.row[np.asarray(entry.value) != 0]] = False
        rows = np.flatnonzero(is_empty)
        if len(rows) or not any(costs.any() for costs in self._costs):
            column = self.add_columns("nothing", {"row": np.zeros(1, np.int64)}, cost=1, upper=0)
            self._entries.append(Term(rows, column.repeat(len(rows)), np.ones(len(rows))))

    def model(self, integers: int, assignments: Assignments) -> Model:
        columns, rows = self._columns.values(), self._rows.values()
        cost = np.concatenate(self._costs)
        row_lower = np.concatenate([group.lower for group in rows])
        row = np.concatenate([entry.row for entry in self._entries])
        column = np.concatenate([entry.column for entry in self._entries])
        value = np.concatenate([entry.value for entry in self._entries])
        return Model(
            cost=cost,
            lower=np.concatenate([group.lower for group in columns]),
            upper=np.concatenate([group.upper for group in columns]),
            matrix=sparse.csc_array((value, (row, column)), shape=(len(row_lower), len(cost))),
            row_lower=row_lower,
            row_upper=np.concatenate([group.upper for group in rows]),
            integers=integers,
            assignments=assignments,
            columns={name: group.names for name, group in self._columns.items()},
            rows={name: group.names for name, group in self._rows.items()},
        )


def rows_where(has_row: Bools) -> Ints:
    """For a group with rows for only some sites: each site's row in it, or `NO_ROW`."""
    return np.where(has_row, np.cumsum(has_row) - 1, NO_ROW)


def _append(groups: dict[str, _Group], name: str, group: _Group) -> Ints:
    """Add the group, and give its members' places among all of them."""
    if name in groups:
        raise ValueError(f"The model already has a group called {name}.")
    first = sum(len(earlier.lower) for earlier in groups.values())
    groups[name] = group
    return first + np.arange(len(group.lower))
