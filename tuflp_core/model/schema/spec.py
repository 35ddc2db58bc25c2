"""How a column or a setting is declared: as a dataclass field that carries its `Spec`.

The field gives programs a typed attribute, and the spec gives everything else: reading,
validation, writing, the template, the editor, scenario edits, labels and the docs' tables.
"""

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from tuflp_core.model.schema.dimensions import PLAIN_NUMBER, SHARE, WHOLE_NUMBER, Dimension

LARGEST_NUMBER = 1e30  # products of a few such numbers still fit in a float
UNLIMITED_FROM = 1e15  # people write a row of nines for "no limit"


class Kind(Enum):
    NUMBER = "number"
    SWITCH = "true or false"
    CHOICE = "choice"
    TEXT = "text"


@dataclass(frozen=True, kw_only=True)
class Spec:
    """One column or setting.

    `name` is its heading or key, and `field` the attribute that holds it. They are the same unless
    a name is given. `label` names it on screen, where `{distance}` stands for km or mi. `help` is a
    sentence or two for a tooltip and the docs.

    `default` is what a blank means. For a number that may be NaN or None (not given), or infinity
    (a limit that is not set). `blank` says that in words. A column of switches whose default is
    None may be absent as a whole, which is not the same as false throughout.

    A number is 0 or more, or above 0 if `is_positive`, and less than `below`. A share is at most 1.
    `remedy` replaces the usual advice for one that is not.
    """

    kind: Kind
    default: Any
    label: str
    help: str
    name: str = ""
    field: str = ""
    blank: str = "none"
    is_required: bool = False
    dimension: Dimension = PLAIN_NUMBER
    is_positive: bool = False
    below: float = LARGEST_NUMBER
    may_be_unlimited: bool = False  # infinity is a value, though a blank means something else
    choices: Sequence[str] = ()
    remedy: str = ""
    needs_plants: bool = False  # it has no effect in a network without plants
    is_editable: bool = True  # a scenario may change it

    @property
    def is_number(self) -> bool:
        return self.kind is Kind.NUMBER

    @property
    def is_whole(self) -> bool:
        return self.dimension is WHOLE_NUMBER

    @property
    def is_share(self) -> bool:
        return self.dimension is SHARE

    @property
    def is_limit(self) -> bool:
        """Whether a blank means no limit, which is held as infinity."""
        return self.is_number and self.default == math.inf

    @property
    def may_be_unset(self) -> bool:
        """Whether a blank number stands for no number at all, and not for 0 or the like."""
        if not self.is_number or self.is_required:
            return False
        return self.default is None or not math.isfinite(self.default)

    @property
    def is_scalable(self) -> bool:
        """Whether it makes sense to multiply it by a factor."""
        return self.is_number and not self.is_whole

    @property
    def noun(self) -> str:
        """Its name within a sentence."""
        return self.name.replace("_", " ")

    @property
    def range_in_words(self) -> str:
        if self.is_share:
            return "from 0 to 1"
        return "more than 0" if self.is_positive else "0 or more"

    def fault(self, value: Any) -> str:
        """What to enter in place of one wrong value. Blank for a right one.

        Raises `TypeError` for text in place of a number.
        """
        if self._accepts(value):
            return ""
        if self.remedy:
            return self.remedy
        if self.kind is Kind.SWITCH:
            return "Enter true or false."
        if self.kind is Kind.CHOICE:
            return f"Enter {', '.join(self.choices[:-1])} or {self.choices[-1]}."
        return f"Enter {self.dimension.words}, {self.range_in_words}."

    def _accepts(self, value: Any) -> bool:
        if self.kind is Kind.SWITCH:
            return value in (True, False)
        if self.kind is Kind.CHOICE:
            return value in self.choices
        if self.kind is Kind.TEXT or (value is None and self.default is None):
            return True
        if not 0 <= value < self.below:  # NaN ends here too
            return False
        if (self.is_positive and value == 0) or (self.is_share and value > 1):
            return False
        return not self.is_whole or value == int(value)


def number(default: float | None, dimension: Dimension, **details: Any) -> Any:
    """Declares a number. `details` are the other fields of a `Spec`."""
    return _field(Spec(kind=Kind.NUMBER, default=default, dimension=dimension, **details))


def required_number(dimension: Dimension, **details: Any) -> Any:
    """Declares a column of numbers without which its table cannot be made."""
    spec = Spec(
        kind=Kind.NUMBER, default=math.nan, dimension=dimension, is_required=True, **details
    )
    return dataclasses.field(metadata={"spec": spec})


def limit(dimension: Dimension, **details: Any) -> Any:
    """Declares a column of upper limits, where a blank is no limit."""
    return number(math.inf, dimension, blank="no limit", **details)


def switch(default: bool | None = False, **details: Any) -> Any:
    """Declares a value that is true or false. A blank cell is false."""
    return _field(Spec(kind=Kind.SWITCH, default=default, **details))


def choice(choices: Sequence[str], **details: Any) -> Any:
    """Declares one of a few words. A blank is the first."""
    return _field(Spec(kind=Kind.CHOICE, default=choices[0], choices=choices, **details))


def text(**details: Any) -> Any:
    """Declares free text."""
    return _field(Spec(kind=Kind.TEXT, default="", **details))


def required_words(choices: Sequence[str] = (), **details: Any) -> Any:
    """Declares a column of text, or of `choices`, without which its table cannot be made."""
    kind = Kind.CHOICE if choices else Kind.TEXT
    spec = Spec(kind=kind, default="", choices=choices, is_required=True, **details)
    return dataclasses.field(metadata={"spec": spec})


def _field(spec: Spec) -> Any:
    return dataclasses.field(default=spec.default, metadata={"spec": spec})


_declared: dict[type, Mapping[str, Spec]] = {}


def specs_of(holder: type) -> Mapping[str, Spec]:
    """What a dataclass declares, by name, in the order in which it is written out."""
    if holder not in _declared:
        specs = {}
        for field in dataclasses.fields(holder):
            if (spec := field.metadata.get("spec")) is not None:
                name = spec.name or field.name
                specs[name] = dataclasses.replace(spec, name=name, field=field.name)
        _declared[holder] = specs
    return _declared[holder]


def in_order(names: Iterable[str], first: Sequence[str]) -> list[str]:
    """`names`, with those in `first` ahead and in that order. So a new name needs no entry."""
    names = list(names)
    ahead = [name for name in first if name in names]
    return ahead + [name for name in names if name not in first]
