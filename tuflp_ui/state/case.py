"""One loaded network, with the edits, plan and comparison that belong to it."""

import dataclasses
from collections.abc import Sequence
from functools import cached_property

from tuflp_core.model import Network
from tuflp_core.solvers import Options
from tuflp_core.solvers.options import DEFAULT_TIME_LIMIT
from tuflp_ui.state.draft import Draft
from tuflp_ui.state.intake import Intake
from tuflp_ui.state.jobs import CompareJob, SolveJob
from tuflp_ui.state.outcome import Figures, Outcome

PATIENCE = 0.6  # seconds: a solve that ends sooner goes straight to its result
LONGER = 6  # how much more time a second try gets


class Case:
    """`intake` is the import that the network came from, if it came from one."""

    def __init__(
        self, network: Network, warnings: Sequence[str] = (), intake: Intake | None = None
    ) -> None:
        self.network = network
        self.warnings = tuple(warnings)
        self.intake = intake
        self.job: SolveJob | None = None
        self.comparison: CompareJob | None = None
        self.figures: Figures = {}

    @cached_property
    def draft(self) -> Draft:
        return Draft(self.network)

    @property
    def has_unapplied_edits(self) -> bool:
        return "draft" in vars(self) and self.draft.is_changed

    @property
    def is_solving(self) -> bool:
        return self.job is not None and self.job.is_running

    @property
    def options(self) -> Options:
        """Those of the latest solve."""
        return Options() if self.job is None else self.job.options

    @property
    def attempt(self) -> Outcome | None:
        """How the latest solve ended, with or without a plan."""
        return None if self.job is None else self.job.value

    @property
    def outcome(self) -> Outcome | None:
        """The latest plan for this network. A solve that fails or finds none does not lose it."""
        if self.attempt is not None and self.attempt.result.solution is not None:
            return self.attempt
        return None if self.job is None else self.job.interim

    def solve(self, options: Options | None = None, resume: bool = False) -> None:
        """Start solving, by default as last time, and give a short solve the time to end.

        With `resume`, the search begins from the current plan instead of from nothing.
        """
        outcome = self.outcome
        interim = outcome if outcome and outcome.network is self.network else None
        plan = interim.result.solution if interim and resume else None
        job = SolveJob(
            self.network, options or self.options, interim, plan.open_dcs if plan else None
        )
        job.start(replacing=self.job)
        self.job = job
        job.wait(PATIENCE)

    def solve_with_auto(self) -> None:
        self.solve(Options(), resume=True)

    def solve_for_longer(self) -> None:
        last = self.options.with_defaults().time_limit or 0
        time_limit = max(LONGER * last, DEFAULT_TIME_LIMIT)
        self.solve(dataclasses.replace(self.options, time_limit=time_limit), resume=True)

    def compare(self, time_limit: float, seed: int) -> None:
        job = CompareJob(self.network, time_limit, seed)
        job.start(replacing=self.comparison)
        self.comparison = job

    def apply_edits(self) -> None:
        """Solve the edited network. Wrong edits stay in the draft, which says what is wrong."""
        if not self.has_unapplied_edits or (network := self.draft.commit()) is None:
            return
        self.network, self.figures = network, {}
        self.solve()

    def discard_edits(self) -> None:
        self.draft = Draft(self.network)

    def stop(self) -> None:
        for job in (self.job, self.comparison):
            if job is not None:
                job.stop()
