"""Exceptions in words that a visitor may see."""

import logging

from tuflp_core.model import InputError, SolverError
from tuflp_ui.server_paths import without_folders, without_own_folders

log = logging.getLogger(__name__)


def explain(error: Exception) -> str:
    """What to tell the user about an exception. One that is not theirs to mend is logged."""
    if isinstance(error, InputError):
        return without_own_folders(str(error))
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Close other programs, or use fewer sites."
    log.error("The dashboard caught an error", exc_info=error)
    if isinstance(error, OSError) and error.strerror:
        reason = without_folders(error.strerror)
        return f"The computer that runs the dashboard reports: {reason}. Nothing is lost."
    words = without_folders(str(error))
    if isinstance(error, SolverError):
        return f"{words}\nYour data is not to blame. Try another method."
    return (
        f"Something went wrong ({type(error).__name__}: {words}).\n"
        "Nothing is lost. The details are in the terminal that runs the dashboard."
    )
