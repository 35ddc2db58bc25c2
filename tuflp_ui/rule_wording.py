"""The planning rules as the dashboard words them. All of it is plain text."""

from typing import NamedTuple

import numpy as np

from tuflp_core.model import Network
from tuflp_core.text import number
from tuflp_ui.wording import count


class Rule(NamedTuple):
    """`brief` states the rule in force, and `blank` what an empty field means."""

    label: str
    brief: str
    blank: str
    help: str


RULES = {
    "min_dcs": Rule(
        "Fewest DCs", "at least {dcs}", "no limit", "At least this many DCs open, used or not."
    ),
    "max_dcs": Rule("Most DCs", "at most {dcs}", "no limit", "At most this many DCs open."),
    "max_distance": Rule(
        "Longest delivery ({distance})",
        "deliveries within {value} {distance}",
        "no limit",
        "No client is served from further away, by a DC or direct from a plant.",
    ),
    "single_source": Rule(
        "One DC for each client (single sourcing)",
        "one DC for each client",
        "",
        "All of a client's deliveries come through one DC, or all come direct.",
    ),
    "unmet_cost": Rule(
        "Cost of an unmet unit",
        "unmet demand at {money} per unit",
        "must be met",
        "Lets demand go unmet, at this cost a unit, where serving it is dearer or impossible.",
    ),
    "direct_rate": Rule(
        "Direct rate (per unit and {distance})",
        "direct at {money} per unit and {distance}",
        "none",
        "Lets plants ship straight to clients, at this cost for each unit and unit of distance.",
    ),
    "co2_price": Rule(
        "CO2 price (per kg)",
        "CO2 at {money} per kg",
        "not priced",
        "Adds emissions to the cost. It applies to the legs that have a CO2 factor.",
    ),
    **{
        f"co2_{leg}": Rule(
            f"CO2 {leg} (kg/unit/{{distance}})",
            "",
            "not counted",
            f"What one unit emits over one unit of distance, {way}. Reported even with no price.",
        )
        for leg, way in (
            ("inbound", "from a plant to a DC"),
            ("outbound", "from a DC to a client"),
            ("direct", "from a plant to a client"),
        )
    },
}


def label(name: str, network: Network) -> str:
    """It quotes nothing that the user wrote, so a widget can have it."""
    return RULES[name].label.format(distance=network.settings.distance_unit)


def in_force(network: Network) -> list[str]:
    """Such as "at most 4 DCs": the settings that bind a plan, then the rules in the tables."""
    settings, briefs = network.settings, []
    for name, rule in RULES.items():
        value = getattr(settings, name)
        if rule.brief and value is not None and value is not False:
            words = {"value": number(value), "dcs": count(int(value), "DC")}
            words["money"] = f"{number(value)} {settings.currency}".rstrip()
            briefs.append(rule.brief.format(**words, distance=settings.distance_unit))
    in_tables = {
        "DC capacities": np.isfinite(network.dcs.capacity).any(),
        "plant fixed costs": network.plants.fixed_cost.any(),
        "direct lanes": network.direct is not None,
        count(len(network.products), "product"): network.products,
    }
    return briefs + [brief for brief, applies in in_tables.items() if applies]


def changes(before: Network, after: Network) -> str:
    """Such as "Most DCs: 4 (was no limit)."."""

    def shown(name: str, network: Network) -> str:
        value = getattr(network.settings, name)
        if name == "single_source":
            return "on" if value else "off"
        return RULES[name].blank if value is None else number(value)

    return " ".join(
        f"{label(name, after)}: {shown(name, after)} (was {shown(name, before)})."
        for name in RULES
        if getattr(before.settings, name) != getattr(after.settings, name)
    )
