"""The network that scenarios change, with its latest solve."""

from tuflp_core.model import Network
from tuflp_core.solvers import Options
from tuflp_ui.state.background.jobs import PATIENCE, SolveJob
from tuflp_ui.state.background.solved_network import SolvedNetwork


class BaseNetwork:
    """A `LoadedNetwork` changes this, and its `ScenarioSet` only reads it.

    A change replaces `network` first and `job` after it. In between, the job is of the network
    before, so another thread that pairs the two has to check that they belong together.
    """

    def __init__(self, network: Network, owner: str) -> None:
        self.network = network
        self.owner = owner  # the key of the visitor in whose name jobs wait in the queue
        self.job: SolveJob | None = None

    @property
    def options(self) -> Options:
        """Those of the latest solve."""
        return Options() if self.job is None else self.job.options

    @property
    def attempt(self) -> SolvedNetwork | None:
        """How the latest solve ended, with or without a plan."""
        return None if self.job is None else self.job.value

    @property
    def solved(self) -> SolvedNetwork | None:
        """The latest plan for this network. A solve that fails or finds none does not lose it."""
        if self.attempt is not None and self.attempt.result.solution is not None:
            return self.attempt
        return None if self.job is None else self.job.interim

    def solve(self, options: Options, resume: bool) -> None:
        """Replace the job, and give a short solve the time to end."""
        interim = self.solved
        if interim is not None and interim.network is not self.network:
            interim = None
        start_dcs = interim.open_dcs if interim and resume else None
        job = SolveJob(self.network, options, interim, start_dcs)
        job.start(self.owner, replacing=self.job)
        self.job = job
        job.wait(PATIENCE)
