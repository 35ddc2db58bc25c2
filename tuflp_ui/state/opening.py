"""The network that every new workspace starts with."""

import os

from tuflp_core.io import load
from tuflp_core.model import InputError
from tuflp_ui.state.case import Case
from tuflp_ui.state.jobs import SolveJob

START_NETWORK = "TUFLP_START_NETWORK"
EXAMPLE = "example:colombia"


class Opening:
    """The network is read once. Once somebody's solve of it has run its course, all get that."""

    def __init__(self) -> None:
        self._job: SolveJob | None = None
        try:
            reading = load(os.environ.get(START_NETWORK) or EXAMPLE)
            self._warnings = reading.warnings
        except InputError as error:
            reading = load(EXAMPLE)
            self._warnings = (f"This is an example: your network could not be opened.\n{error}",)
        self._network = reading.network

    def case(self) -> Case:
        case = Case(self._network, self._warnings)
        job = self._job
        if job and not job.is_running and job.value and not job.stop_requested.is_set():
            case.job = job
        else:
            case.solve()
            self._job = case.job
        return case
