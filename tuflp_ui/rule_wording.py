"""The rules and settings as the dashboard words them. All of it is plain text."""

from typing import Any

from tuflp_core.model import RULES, SETTINGS, Kind, Network, rules_in_force
from tuflp_core.text import number
from tuflp_ui import wording

RULE_SETTINGS = tuple(key for rule in RULES for key in rule.settings)
"""The settings that belong to a rule. They have a form of their own."""

# The share's own label is a whole clause: too long for a field, and for a sentence that names it.
LABELS = {key: spec.label for key, spec in SETTINGS.items()} | {"service_share": "Service share"}


def _general_settings() -> tuple[str, ...]:
    others = [spec for key, spec in SETTINGS.items() if key not in RULE_SETTINGS]
    kinds = list(Kind)  # numbers first, and mere labels last
    return tuple(spec.name for spec in sorted(others, key=lambda spec: kinds.index(spec.kind)))


GENERAL_SETTINGS = _general_settings()


def _rule_groups() -> dict[str, tuple[str, ...]]:
    groups: dict[str, tuple[str, ...]] = {
        "Service": ("max_distance", "service_distance", "service_share", "unmet_cost"),
        "Changes from today": ("max_openings", "max_closures", "max_changes", "write_off_periods"),
        "DCs and routes": ("min_dcs", "max_dcs", "direct_rate", "single_source"),
        "CO2": ("co2_price", "co2_inbound", "co2_outbound", "co2_direct"),
    }
    placed = {key for keys in groups.values() for key in keys}
    if others := tuple(key for key in RULE_SETTINGS if key not in placed):
        groups["Other rules"] = others  # so that a new rule is never without a field
    return groups


RULE_GROUPS = _rule_groups()
"""The `RULE_SETTINGS` under the titles by which a planner looks for them."""


def label(name: str, network: Network) -> str:
    """It quotes nothing that the user wrote, so a widget can have it."""
    return LABELS[name].format(distance=network.settings.distance_unit)


def in_force(network: Network) -> list[str]:
    """Such as "at most 4 DCs", for each rule that binds a plan."""
    return [words for rule in rules_in_force(network) for words in rule.words(network)]


def changes(before: Network, after: Network) -> str:
    """Such as "Most DCs: 4 (was no limit)."."""
    sentences = []
    for name in RULE_SETTINGS:
        old, new = getattr(before.settings, name), getattr(after.settings, name)
        if old != new:
            now, was = value_of(name, new), value_of(name, old)
            sentences.append(f"{label(name, after)}: {now} (was {was}).")
    return " ".join(sentences)


def value_of(name: str, value: Any) -> str:
    """A setting's value, such as "no limit", "on" or "95%"."""
    spec = SETTINGS[name]
    if spec.kind is Kind.SWITCH:
        return "on" if value else "off"
    if value is None:
        return spec.blank
    if spec.is_share:
        return wording.percentage(value)
    return number(value) if spec.is_number else str(value)
