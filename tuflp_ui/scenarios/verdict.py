"""One plan against another, in a few words."""

import streamlit as st

from tuflp_core.analysis import compare_plans, dc_changes
from tuflp_core.model import Result
from tuflp_core.reports import plan_difference
from tuflp_ui.safe_text import tag
from tuflp_ui.widgets import text

ROOM_FOR_NAMES = 90  # letters


def brief(before: Result, after: Result, name: str) -> None:
    """The change in spend and unmet demand, and the DCs that open and close. Both have a plan."""
    if before.solution is None or after.solution is None:
        return
    change, unmet = plan_difference(after.solution, before.solution)
    notes = [unmet] if unmet else []
    _, is_within_gap = compare_plans({"before": before, "after": after})["within_gap"]
    if is_within_gap:
        notes.append("within the solver's gap")
    parts = [text.stat(f"Against {name}", change, ", ".join(notes))]
    opened, closed = dc_changes(before.solution, after.solution)
    for verb, ids in (("Opens", opened), ("Closes", closed)):
        if ids:
            chips = text.chips(ids, ROOM_FOR_NAMES, css=f"tuflp-{verb.lower()}")
            parts.append(tag("dl", tag("dt", verb), tag("dd", chips), css="tuflp-stat"))
    st.html(tag("div", *parts, css="tuflp-stats tuflp-medium tuflp-changes"), width="content")
