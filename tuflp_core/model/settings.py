"""The settings that apply to a whole network."""

from collections.abc import Iterator
from dataclasses import dataclass

from tuflp_core.model.errors import InputError, Problem

LARGEST_NUMBER = 1e30
CHOICES = {"distance_unit": ("km", "mi"), "unlisted_lanes": ("forbidden", "by_rate")}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The `settings` table. A problem's `column` is the key that it is about."""

    inbound_rate: float | None = None
    outbound_rate: float | None = None
    distance_unit: str = "km"
    circuity: float = 1.0
    unlisted_lanes: str = "forbidden"
    currency: str = ""
    unit: str = ""

    def __post_init__(self) -> None:
        problems = [
            Problem(f"{key} is {getattr(self, key)!r}. {remedy}", column=key, where="settings")
            for key, remedy in self._faults()
        ]
        if problems:
            raise InputError(problems)

    def _faults(self) -> Iterator[tuple[str, str]]:
        for key in ("inbound_rate", "outbound_rate"):
            rate = getattr(self, key)
            if rate is not None and not 0 <= rate < LARGEST_NUMBER:
                yield key, "Enter a cost per unit and distance unit, 0 or more."
        if not 0 < self.circuity < LARGEST_NUMBER:
            yield "circuity", "Enter road distance ÷ straight distance, such as 1.2."
        for key, choices in CHOICES.items():
            if getattr(self, key) not in choices:
                yield key, f"Enter {' or '.join(choices)}."
