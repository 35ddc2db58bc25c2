"""What all tables have in common: declared columns of one length, which cannot be changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tuflp_core.model.arrays import assign, frozen
from tuflp_core.model.immutable import FrozenDict, Immutable
from tuflp_core.model.schema.spec import UNLIMITED_FROM, Kind, Spec, specs_of


def default(value: Any) -> Any:
    """An array that may be left out, or given as one value for every row."""
    return field(default=value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Table(Immutable):
    """Any table can carry the user's other columns in `extra`, as text. No solver reads them."""

    extra: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        assign(self, extra=FrozenDict({name: tuple(cells) for name, cells in self.extra.items()}))
        for spec in specs_of(type(self)).values():
            assign(self, **{spec.field: _column(spec, getattr(self, spec.field), len(self))})

    def __len__(self) -> int:
        raise NotImplementedError

    def has(self, column: str) -> bool:
        """Whether any cell of one of our columns differs from a blank one."""
        spec = specs_of(type(self))[column]
        values = getattr(self, spec.field)
        if spec.kind is Kind.TEXT:
            return any(values)
        if spec.default is None:
            return values is not None
        values = np.asarray(values)
        if spec.is_number and np.isnan(spec.default):
            return not np.isnan(values).all()
        return bool((values != spec.default).any())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A table that was pickled before a column existed has that column blank."""
        specs = specs_of(type(self)).values()
        absent = {spec.field: spec.default for spec in specs if spec.field not in state}
        super().__setstate__(state | absent)
        if absent:
            self.__post_init__()


def _column(spec: Spec, values: Any, rows: int) -> Any:
    """Numbers and switches as a read-only array, and words as a tuple."""
    if values is None and spec.default is None:
        return None
    if spec.is_limit or spec.may_be_unlimited:
        values = np.asarray(values, float)
        values = np.where(values >= UNLIMITED_FROM, np.inf, values)
    if spec.kind is Kind.NUMBER:
        return frozen(values, float, (rows,))
    if spec.kind is Kind.SWITCH:
        return frozen(values, bool, (rows,))
    if type(values) is str:  # a blank column of millions of lanes costs next to nothing
        return (values,) * rows
    return tuple(map(str, frozen(values, object, (rows,))))
