"""Array types and helpers."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike, shape: tuple[int, ...]) -> NDArray[Any]:
    """A read-only copy of `values`. A single value fills the whole shape."""
    array = np.empty(shape, dtype)
    array[...] = values
    return read_only(array)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """Locks an array that owns its data. It gives a view, as that cannot be unlocked again."""
    array.flags.writeable = False
    return array.view()


def assign(instance: object, **fields: Any) -> None:
    """Set fields of a frozen dataclass while it is being built."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)


def where(mask: Bools) -> list[int]:
    """The positions at which `mask` holds."""
    return list(np.flatnonzero(mask).tolist())
