"""A scenario's edit in a planner's words. All of it is plain text."""

import dataclasses

from tuflp_core.analysis import Edit, table_of
from tuflp_core.model import SETTINGS, Network
from tuflp_ui import rule_wording, site_names

CURRENT_DC = "current_dc"
ONE_SIZE = "dc and size"
# Our own columns to pick rows by, within a sentence. The user's keep their headings.
COLUMNS = {CURRENT_DC: "current DC", ONE_SIZE: "DC and size"}


def described(edit: Edit, network: Network) -> str:
    """With its sites by name, and a setting by its label: "Most DCs: 4"."""
    if edit.target in SETTINGS:
        label = rule_wording.label(edit.target, network)
        if edit.times is None:
            return f"{label}: {rule_wording.value_of(edit.target, edit.to)}"
        return str(edit).replace(edit.target, label, 1)
    if edit.among is not None:
        named = [cell_title(network, edit.target, edit.by, cell) for cell in edit.among]
        edit = dataclasses.replace(edit, among=named, by=COLUMNS.get(edit.by, edit.by))
    return str(edit)


def cell_title(network: Network, target: str, by: str, cell: str) -> str:
    """A cell of the column by which an edit picks its rows, with a name for any id in it."""
    if by == "id" and (table := table_of(target)):
        return site_names.label(getattr(network, table), cell)
    if by == CURRENT_DC:
        return site_names.label(network.dcs, cell)
    if by == ONE_SIZE:
        dc, colon, size = cell.rpartition(": ")
        return f"{site_names.label(network.dcs, dc)}{colon}{size}"
    return cell
