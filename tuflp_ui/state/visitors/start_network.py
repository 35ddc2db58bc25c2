"""The network that a visitor starts with: the one on the command line, or an example."""

import os
from dataclasses import replace

from tuflp_core.analysis import BASE, Project
from tuflp_core.classroom import demonstration
from tuflp_core.hosting import START_NETWORK
from tuflp_core.io import PROJECT_SUFFIX, Upload, read
from tuflp_core.model import InputError
from tuflp_ui import launch
from tuflp_ui.state.background.errors import explain
from tuflp_ui.state.background.jobs import SolveJob
from tuflp_ui.state.work.loaded_network import LoadedNetwork

FIRST_EXAMPLE = "colombia"


class StartNetwork:
    """The network is read once. Once somebody's solve of it has run its course, all get that."""

    def __init__(self) -> None:
        self._job: SolveJob | None = None
        self._project = Project(demonstration(FIRST_EXAMPLE))
        self._warnings: tuple[str, ...] = ()
        path = os.environ.get(START_NETWORK, "")
        self.is_users_own = bool(launch.start_project or path)
        try:
            if launch.start_project:
                self._project = Project.open(Upload(f"start{PROJECT_SUFFIX}", launch.start_project))
            elif path.endswith(PROJECT_SUFFIX):
                self._project = Project.open(path)
            elif path:
                self._project = Project(read(path))
        except InputError as error:
            title = "Your network could not be opened: this is an example."
            self._warnings = title, explain(error)

    @property
    def users_own(self) -> Project | None:
        """What was named on the command line, if it could be read."""
        return self._project if self.is_users_own and not self._warnings else None

    def load(self, owner: str = "") -> LoadedNetwork:
        """A copy for one visitor. There is no lock: two who come at once each get a solve."""
        job = self._job
        project = self._project
        if job and job.value and not job.stop_requested.is_set():
            project = replace(project, results={**project.results, BASE: job.value.result})
        loaded = LoadedNetwork.of(project, owner)
        loaded.warnings = self._warnings
        if BASE not in project.results:
            self._job = loaded.job
        elif job:
            loaded.base.job = job  # with the figures that have been drawn of it
        return loaded
