"""Which plants and DCs run today, by their column `existing` and by their statuses."""

from collections.abc import Collection

import numpy as np

from tuflp_core.io.assembly.columns import says
from tuflp_core.io.feedback.report import Report, first_few, quoted
from tuflp_core.io.language.vocabulary import cell_meaning
from tuflp_core.io.recognition.records import Records
from tuflp_core.model.arrays import Bools


def existing_sites(
    table: str, rows: Records, marked: Bools | None, current_dcs: Collection[str], report: Report
) -> Bools | None:
    """`marked` is the column, or None if that is absent or blank. None if nothing here says."""
    is_said_to_exist = _has_status(rows, "existing")
    if not is_said_to_exist.any():
        return marked
    if marked is not None:
        # Its bad cells have been reported.
        for position in first_few(is_said_to_exist & says(rows, "existing", "no", Report())):
            site, status = (quoted(rows.text(role).iloc[position]) for role in ("id", "status"))
            text = f"{site} does not exist, but its status is {status}. Correct one of the two."
            report.refuse(rows.where(position, "existing"), text)
        return marked | is_said_to_exist
    if table == "plants":
        return ~_has_status(rows, "candidate", "new")
    return is_said_to_exist | np.asarray(rows.text("id").isin(set(current_dcs)), bool)


def _has_status(rows: Records, *meanings: str) -> Bools:
    cells = rows.text("status")
    fitting = [cell for cell in cells.unique() if cell_meaning(cell, *meanings)]
    return np.asarray(cells.isin(fitting), bool)
