"""What is valid in a network but may surprise, such as a truck's rate with no load.

The reader warns of these once. The dashboard asks again for each network, so that they follow the
user's edits: one that is mended goes, and one that an edit brings about is told.
"""

from collections.abc import Iterable

from tuflp_core.io import cautions
from tuflp_core.model import Network, Problem
from tuflp_core.text import Message
from tuflp_ui import wording
from tuflp_ui.message_wording import for_planners
from tuflp_ui.state.work.draft import FIRST_ROW

NO_WRITE_OFF = "no_write_off"  # the plan's own card says that, beside the field that mends it


def in_words(network: Network) -> list[str]:
    """Each with its place as the editor shows it."""
    found = [each for each in cautions(network) if each.as_message().kind != NO_WRITE_OFF]
    return [f"{_place(each)}: {for_planners(each.text, network)}" for each in found]


def without_them(warnings: Iterable[Message], network: Network) -> list[Message]:
    """The reader's other warnings, which are about the files."""
    kinds = {each.as_message().kind for each in cautions(network)}
    return [warning for warning in warnings if warning.kind not in kinds]


def _place(caution: Problem) -> str:
    parts = ["Rules" if caution.table == "settings" else wording.table_title(caution.table)]
    if caution.position is not None:
        parts.append(f"row {caution.position + FIRST_ROW}")
    if caution.column:
        parts.append(f'column "{caution.column}"')
    return ", ".join(parts)
