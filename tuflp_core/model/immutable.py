"""What keeps the model's objects unchangeable, also once they are copied or pickled.

Much is cached by network, so a write would not fail: it would be solved with the old values.
"""

import dataclasses
from typing import Any, NoReturn, TypeVar

import numpy as np

from tuflp_core.model.arrays import assign, read_only

Key = TypeVar("Key")
Value = TypeVar("Value")


class FrozenDict(dict[Key, Value]):
    """Unlike `MappingProxyType`, it can be pickled, and written as JSON."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A network cannot be changed in place. Make a changed copy with replace.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Immutable:
    """For a frozen dataclass. A copy takes only its fields, and locks the arrays numpy unlocks."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _field_names(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A field that is younger than the pickle keeps its default, which the class holds."""
        assign(self, **{name: _locked(state[name]) for name in _field_names(self) if name in state})


def _field_names(instance: Any) -> list[str]:
    return [field.name for field in dataclasses.fields(instance)]


def _locked(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return read_only(value.copy())  # an unpickled one may lie in a buffer that can be written
    return FrozenDict(value) if isinstance(value, dict) else value
