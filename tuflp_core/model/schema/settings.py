"""The settings that apply to a whole network."""

from collections.abc import Iterator
from dataclasses import dataclass

from tuflp_core.model.errors import InputError, Problem

LARGEST_NUMBER = 1e30
CHOICES = {"distance_unit": ("km", "mi"), "unlisted_lanes": ("forbidden", "by_rate")}
LEGS = ("inbound", "outbound", "direct")
COUNTS = ("min_dcs", "max_dcs")
AMOUNTS = {
    **{f"{leg}_rate": "a cost per unit and distance unit" for leg in LEGS},
    **{f"co2_{leg}": "kg per unit and distance unit" for leg in LEGS},
    "co2_price": "a cost per kg",
    "max_distance": "a distance",
    "unmet_cost": "a cost per unit",
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The `settings` table. A problem's `column` is the key that it is about."""

    inbound_rate: float | None = None
    outbound_rate: float | None = None
    direct_rate: float | None = None
    distance_unit: str = "km"
    circuity: float = 1.0
    unlisted_lanes: str = "forbidden"
    min_dcs: int | None = None
    max_dcs: int | None = None
    max_distance: float | None = None
    unmet_cost: float | None = None
    single_source: bool = False
    co2_inbound: float | None = None
    co2_outbound: float | None = None
    co2_direct: float | None = None
    co2_price: float | None = None
    currency: str = ""
    unit: str = ""

    def __post_init__(self) -> None:
        problems = [
            Problem(f"{key} is {getattr(self, key)!r}. {remedy}", column=key, where="settings")
            for key, remedy in self._faults()
        ]
        if problems:
            raise InputError(problems)
        for key in COUNTS:
            if (count := getattr(self, key)) is not None:
                object.__setattr__(self, key, int(count))

    def _faults(self) -> Iterator[tuple[str, str]]:
        for key, meaning in AMOUNTS.items():
            amount = getattr(self, key)
            if amount is not None and not 0 <= amount < LARGEST_NUMBER:
                yield key, f"Enter {meaning}, 0 or more."
        for key in COUNTS:
            count = getattr(self, key)
            if count is not None and not (0 <= count < LARGEST_NUMBER and count == int(count)):
                yield key, "Enter a whole number, 0 or more."
        if self.single_source not in (True, False):
            yield "single_source", "Enter true or false."
        if not 0 < self.circuity < LARGEST_NUMBER:
            yield "circuity", "Enter road distance ÷ straight distance, such as 1.2."
        for key, choices in CHOICES.items():
            if getattr(self, key) not in choices:
                yield key, f"Enter {' or '.join(choices)}."
