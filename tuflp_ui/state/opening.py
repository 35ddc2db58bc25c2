"""The network that every new workspace starts with."""

import os
from functools import cache

from tuflp_core.examples import EXAMPLES
from tuflp_core.io import load, read
from tuflp_core.model import InputError, Network
from tuflp_ui.state.case import Case
from tuflp_ui.state.jobs import SolveJob

START_NETWORK = "TUFLP_START_NETWORK"
FIRST_EXAMPLE = "colombia"


@cache
def example(name: str) -> Network:
    return read(f"example:{name}").replace(name=f"{EXAMPLES[name].title} (illustrative)")


class Opening:
    """The network is read once. Once somebody's solve of it has run its course, all get that."""

    def __init__(self) -> None:
        self._job: SolveJob | None = None
        self._network = example(FIRST_EXAMPLE)
        self._warnings: tuple[str, ...] = ()
        if path := os.environ.get(START_NETWORK):
            try:
                reading = load(path)
                self._network, self._warnings = reading.network, reading.warnings
            except InputError as error:
                self._warnings = (
                    "Your network could not be opened: this is an example.",
                    str(error),
                )

    def case(self) -> Case:
        case = Case(self._network, self._warnings)
        job = self._job
        if job and not job.is_running and job.value and not job.stop_requested.is_set():
            case.job = job
        else:
            case.solve()
            self._job = case.job
        return case
