"""The rules and settings as the dashboard words them. All of it is plain text."""

from tuflp_core.model import RULES, SETTINGS, Kind, Network, rules_in_force
from tuflp_core.text import number

RULE_SETTINGS = tuple(key for rule in RULES for key in rule.settings)
"""The settings that belong to a rule. They have a form of their own."""


def _general_settings() -> tuple[str, ...]:
    others = [spec for key, spec in SETTINGS.items() if key not in RULE_SETTINGS]
    kinds = list(Kind)  # numbers first, and mere labels last
    return tuple(spec.name for spec in sorted(others, key=lambda spec: kinds.index(spec.kind)))


GENERAL_SETTINGS = _general_settings()


def label(name: str, network: Network) -> str:
    """It quotes nothing that the user wrote, so a widget can have it."""
    return SETTINGS[name].label.format(distance=network.settings.distance_unit)


def in_force(network: Network) -> list[str]:
    """Such as "at most 4 DCs", for each rule that binds a plan."""
    return [words for rule in rules_in_force(network) for words in rule.words(network)]


def changes(before: Network, after: Network) -> str:
    """Such as "Most DCs: 4 (was no limit)."."""
    sentences = []
    for name in RULE_SETTINGS:
        if getattr(before.settings, name) != getattr(after.settings, name):
            now, was = _shown(name, after), _shown(name, before)
            sentences.append(f"{label(name, after)}: {now} (was {was}).")
    return " ".join(sentences)


def _shown(name: str, network: Network) -> str:
    spec, value = SETTINGS[name], getattr(network.settings, name)
    if spec.kind is Kind.SWITCH:
        return "on" if value else "off"
    if value is None:
        return spec.blank
    return number(value) if spec.is_number else str(value)
