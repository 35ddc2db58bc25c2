"""New values for some cells of a column, and tables with only some of their rows."""

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from tuflp_core.model import InputError
from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.schema import KeyedTable
from tuflp_core.model.schema.spec import specs_of

NO_LIMIT = "There is no limit to multiply. Set a capacity instead."
NO_VALUE = "Those cells are blank, so they cannot be multiplied. Set a value instead."


class NewValue(NamedTuple):
    """A value to set cells `to`, unless there is a factor to multiply them by."""

    to: Any = None
    times: float | None = None

    def put_in(self, values: Any, is_picked: Bools) -> Any:
        """The changed column. Raises `InputError` if no picked cell has a number to multiply."""
        if self.times is None:
            return np.where(is_picked, self.to, np.array(values))
        picked = values[is_picked]
        if len(picked) and np.isnan(picked).all():
            raise InputError(NO_VALUE)
        if len(picked) and self.times != 0 and np.isinf(picked).all():
            raise InputError(NO_LIMIT)
        return scaled(values, np.where(is_picked, self.times, 1.0))


def scaled(values: Floats, factors: Floats) -> Floats:
    """0 × ∞ is 0: what is scaled to nothing holds nothing, and what is forbidden stays so.

    A blank stays blank.
    """
    is_nothing = ((values == 0) | (factors == 0)) & ~np.isnan(values)
    return np.multiply(values, factors, out=np.zeros(len(values)), where=~is_nothing)


def only_rows(table: KeyedTable, is_kept: Bools) -> Any:
    """The table with those rows alone, or None if there are none."""
    if not is_kept.any():
        return None
    fields = [spec.field for spec in specs_of(type(table)).values()]
    columns = {
        field: np.asarray(getattr(table, field))[is_kept]
        for field in (*table.site_fields, "product", *fields)
    }
    extra = {name: np.array(cells, object)[is_kept].tolist() for name, cells in table.extra.items()}
    return dataclasses.replace(table, **columns, extra=extra)
