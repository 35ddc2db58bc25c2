"""A network with its rules loosened. Each rule offers its own dials."""

from collections.abc import Mapping
from typing import Any

from tuflp_core.model import Network
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.rules.base import Dial, changed_tables


def dials(network: Network) -> list[Dial]:
    """Those easiest to change come first: the settings, then cells by the rank of their rule."""
    every = [dial for rule in rules_in_force(network) for dial in rule.dials(network)]
    settings = [dial for dial in every if dial.row is None]
    cells = [dial for dial in every if dial.row is not None]
    return settings + cells


def turned(network: Network, values: Mapping[Dial, Any]) -> Network:
    """A copy in which each dial has its value."""
    changes: dict[str, dict[str, Any]] = {}
    for dial, value in values.items():
        columns = changes.setdefault(dial.table, {})
        if dial.row is None:
            columns[dial.column] = value
            continue
        if dial.column not in columns:
            table = getattr(network, dial.table)
            columns[dial.column] = list(getattr(table, dial.column))
        columns[dial.column][dial.row] = value
    return network.replace(**changed_tables(network, [changes]))
