"""One plan against another, in a few words."""

import streamlit as st

from tuflp_core.analysis import compare_plans, dc_changes
from tuflp_core.model import Result, Solution
from tuflp_core.reports import plan_difference
from tuflp_ui import wording
from tuflp_ui.safe_text import tag
from tuflp_ui.site_names import labels
from tuflp_ui.widgets import text

ROOM_FOR_NAMES = 90  # letters


def brief(before: Result, after: Result, name: str) -> None:
    """The change in spend and unmet demand, and the DCs that open, close or change in size."""
    if before.solution is None or after.solution is None:
        return
    change, unmet = plan_difference(after.solution, before.solution)
    notes = [unmet] if unmet else []
    _, is_within_gap = compare_plans({"before": before, "after": after})["within_gap"]
    if is_within_gap:
        notes.append("within the solver's gap")
    parts = [text.stat(f"Against {name}", change, ", ".join(notes))]
    if before.solution.one_off_cost or after.solution.one_off_cost:
        once, was = (
            wording.figure(plan.one_off_cost) for plan in (after.solution, before.solution)
        )
        parts.append(text.stat("One-off cost", once, f"against {was}"))
    dcs = after.solution.network.dcs
    opened, closed = (labels(dcs, ids) for ids in dc_changes(before.solution, after.solution))
    parts += text.opens_and_closes(opened, closed, ROOM_FOR_NAMES)
    if resized := _resized(before.solution, after.solution):
        parts.append(text.list_stat("Other size", resized, ROOM_FOR_NAMES))
    st.html(tag("div", *parts, css="tuflp-stats tuflp-medium tuflp-changes"), width="content")


def _resized(before: Solution, after: Solution) -> list[str]:
    """Such as "Cali · large", for each DC that both plans open, at different sizes."""
    sizes = zip(after.network.dcs.labels, before.size_names, after.size_names, strict=True)
    return [f"{dc} · {new}" for dc, old, new in sizes if old and new and old != new]
