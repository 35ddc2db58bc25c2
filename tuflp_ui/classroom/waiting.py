"""Work that the classroom starts by itself."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from tuflp_core.model import Network
from tuflp_ui.message_wording import for_planners
from tuflp_ui.panels.solving import progress
from tuflp_ui.state.work.classroom_session import ClassroomSession
from tuflp_ui.widgets import text

Value = TypeVar("Value")


def value_of(
    classroom: ClassroomSession, work: Callable[..., Value], network: Network, *more: Any
) -> Value | None:
    """What the work gives. None while it runs or if it did not end, which this then shows."""
    job = classroom.job(work, network, *more)
    if job.is_running:
        progress.waiting(job, "Solving…")
    elif job.error or job.stop_requested.is_set():
        text.notice("warning", for_planners(job.error, network) or "It was stopped before its end.")
        st.button("Try again", key=f"again_{work.__name__}", on_click=classroom.forget, args=(job,))
    else:
        return job.value
    return None
