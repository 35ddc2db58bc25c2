"""New values for some of a network's columns and settings, as a rule asks for them."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from tuflp_core.model.network_data import NetworkData

Changes = Mapping[str, Mapping[str, Any]]
"""By table or "settings", then by field. One value may stand for a whole column."""


def changed_tables(network: NetworkData, all_changes: Iterable[Changes]) -> dict[str, Any]:
    """For `Network.replace`, so that the network is made and checked only once. The last wins."""
    merged: dict[str, dict[str, Any]] = defaultdict(dict)
    for changes in all_changes:
        for table, fields in changes.items():
            merged[table].update(fields)
    return {
        table: dataclasses.replace(getattr(network, table), **fields)
        for table, fields in merged.items()
        if getattr(network, table) is not None
    }
