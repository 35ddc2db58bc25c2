"""The settings that apply to a whole network."""

from dataclasses import dataclass
from typing import Any

from tuflp_core.model.arrays import assign
from tuflp_core.model.errors import InputError, Problem
from tuflp_core.model.schema.dimensions import (
    COST_PER_KG,
    COST_PER_UNIT,
    DISTANCE,
    EMISSION_RATE,
    FREIGHT_RATE,
    PLAIN_NUMBER,
    SHARE,
    WHOLE_NUMBER,
)
from tuflp_core.model.schema.spec import choice, number, specs_of, switch, text


def co2_factor(leg: str, way: str, needs_plants: bool) -> Any:
    return number(
        None,
        EMISSION_RATE,
        blank="not counted",
        needs_plants=needs_plants,
        label=f"CO2 {leg} (kg/unit/{{distance}})",
        help=f"What one unit emits over one unit of distance, {way}. Reported even with no price.",
    )


def change_limit(label: str, help: str) -> Any:
    return number(None, WHOLE_NUMBER, blank="no limit", label=label, help=help)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The `settings` table. None is a setting that is not given.

    A wrong value raises `InputError`, where each problem's `column` is the key that it is about.
    """

    inbound_rate: float | None = number(
        None,
        FREIGHT_RATE,
        label="Inbound rate",
        help="Cost of moving one unit one km (or mile) from a plant to a DC.",
    )
    outbound_rate: float | None = number(
        None,
        FREIGHT_RATE,
        label="Outbound rate",
        help="Cost of moving one unit one km (or mile) from a DC to a client.",
    )
    direct_rate: float | None = number(
        None,
        FREIGHT_RATE,
        needs_plants=True,
        label="Direct rate (per unit and {distance})",
        help="Lets plants ship straight to clients, at this cost for each unit and unit of "
        "distance.",
    )
    distance_unit: str = choice(
        ("km", "mi"),
        is_editable=False,  # that would not convert the figures
        label="Distance unit",
        help="For rates, and for distances from coordinates.",
    )
    circuity: float = number(
        1.0,
        PLAIN_NUMBER,
        is_positive=True,
        remedy="Enter road distance ÷ straight distance, such as 1.2.",
        label="Circuity",
        help="Road distance ÷ straight distance.",
    )
    unlisted_lanes: str = choice(
        ("forbidden", "by_rate"),
        label="Unlisted lanes",
        help="Whether a lane that its table leaves out exists, at rate × distance.",
    )
    min_dcs: int | None = number(
        None,
        WHOLE_NUMBER,
        blank="no limit",
        label="Fewest DCs",
        help="At least this many DCs open, used or not.",
    )
    max_dcs: int | None = number(
        None, WHOLE_NUMBER, blank="no limit", label="Most DCs", help="At most this many DCs open."
    )
    max_distance: float | None = number(
        None,
        DISTANCE,
        blank="no limit",
        label="Longest delivery ({distance})",
        help="No client is served from further away, by a DC or direct from a plant.",
    )
    unmet_cost: float | None = number(
        None,
        COST_PER_UNIT,
        blank="must be met",
        label="Cost of an unmet unit",
        help="Lets demand go unmet, at this cost a unit, where serving it is dearer or impossible.",
    )
    single_source: bool = switch(
        label="One DC for each client (single sourcing)",
        help="All of a client's deliveries come through one DC, or all come direct.",
    )
    co2_inbound: float | None = co2_factor("inbound", "from a plant to a DC", needs_plants=True)
    co2_outbound: float | None = co2_factor("outbound", "from a DC to a client", needs_plants=False)
    co2_direct: float | None = co2_factor("direct", "from a plant to a client", needs_plants=True)
    co2_price: float | None = number(
        None,
        COST_PER_KG,
        blank="not priced",
        label="CO2 price (per kg)",
        help="Adds emissions to the cost. It applies to the legs that have a CO2 factor.",
    )
    write_off_periods: float | None = number(
        None,
        PLAIN_NUMBER,
        is_positive=True,
        blank="one-off costs are only reported",
        label="Write one-off costs off over (periods)",
        help="Opening and closing costs count toward the plan's cost, divided by this number.",
    )
    max_openings: int | None = change_limit(
        "Most DCs to open", "At most this many DCs open that do not exist today."
    )
    max_closures: int | None = change_limit(
        "Most DCs to close", "At most this many of the DCs that exist today close."
    )
    max_changes: int | None = change_limit(
        "Most changes", "At most this many DCs open or close, counted together."
    )
    service_distance: float | None = number(
        None,
        DISTANCE,
        label="Service distance ({distance})",
        help="A delivery counts as near if its last lane is no longer than this.",
    )
    service_share: float | None = number(
        None,
        SHARE,
        remedy="Enter a share from 0 to 1, such as 0.95 or 95%.",
        label="Share of demand within the service distance",
        help="At least this share of all demand is delivered from near. What is unmet is not near.",
    )
    currency: str = text(is_editable=False, label="Currency", help="A label only.")
    unit: str = text(
        is_editable=False, label="Unit", help="What demand is counted in. A label only."
    )

    def __post_init__(self) -> None:
        problems = []
        for key, spec in SETTINGS.items():
            value = getattr(self, key)
            if remedy := spec.fault(value):
                fault = f"{key} is {value!r}. {remedy}"
                problems.append(Problem(fault, column=key, where="settings"))
            elif spec.is_whole and value is not None:
                assign(self, **{key: int(value)})
        if problems:
            raise InputError(problems)


SETTINGS = specs_of(Settings)
