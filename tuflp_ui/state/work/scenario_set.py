"""The scenarios of a loaded network: which is being worked on, their solves, and undo."""

import functools
import itertools
import secrets
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tuflp_core.analysis import BASE, LONGEST_NAME, Edit, Scenario
from tuflp_core.model import InputError, Network, Result
from tuflp_core.solvers import Options
from tuflp_ui.state.background.jobs import PATIENCE, SolveJob
from tuflp_ui.state.background.solved_network import SolvedNetwork
from tuflp_ui.state.work.base_network import BaseNetwork

UNSAVED = "Unsaved changes"
MOST_SCENARIOS = 50
MOST_UNDOS = 20
ROOM_FOR_A_NUMBER = 4  # letters at the end of a name: a space and three digits


class UndoStep(NamedTuple):
    scenarios: tuple[Scenario, ...]
    selected: str


@dataclass(eq=False)
class ScenarioRun:
    """The base with some edits, and its solve.

    `misfits` says, by position, why an edit does not fit the base. With any, it is not solved.
    """

    base: Network
    network: Network
    misfits: dict[int, str] = field(default_factory=dict)
    job: SolveJob | None = None

    @property
    def solved(self) -> SolvedNetwork | None:
        return None if self.job is None else self.job.value

    @property
    def is_solving(self) -> bool:
        return self.job is not None and self.job.is_running

    @property
    def is_unsolved(self) -> bool:
        has_answer = self.solved is not None and self.solved.result.status != "unknown"
        return not (has_answer or self.is_solving or self.misfits)


class ScenarioSet:
    """`selected` is a scenario's name, or BASE. `client` is the one whose routes are on show.

    `refusal` says why a step was not taken. `version` is new whenever the scenarios are, for the
    keys of widgets.
    """

    def __init__(self, base: BaseNetwork, scenarios: Sequence[Scenario] = ()) -> None:
        self.scenarios = tuple(scenarios)
        self.selected = self.scenarios[-1].name if self.scenarios else BASE
        self.client: str | None = None
        self.refusal = ""
        self.version = secrets.token_hex(4)
        self._base = base
        self._before: deque[UndoStep] = deque(maxlen=MOST_UNDOS)
        # By edits and not by name, so that a solve survives a rename and serves a copy too.
        self._runs: dict[Sequence[Edit], ScenarioRun] = {}

    @property
    def names(self) -> list[str]:
        return [BASE, *(scenario.name for scenario in self.scenarios)]

    @property
    def scenario(self) -> Scenario | None:
        """The selected one. None for the base."""
        return next((each for each in self.scenarios if each.name == self.selected), None)

    @property
    def can_undo(self) -> bool:
        return bool(self._before)

    def run_of(self, scenario: Scenario | None) -> ScenarioRun:
        """On the base as it is now. A scenario with no edits shares the base's own solve."""
        base = self._base.network
        if scenario is None or not scenario.edits:
            return ScenarioRun(base, base, job=self._base.job)
        run = self._runs.get(scenario.edits)
        if run is not None and run.base is base:
            return run
        if run is not None and run.job is not None:
            run.job.stop()
        network, misfits = scenario.fit(base)
        run = self._runs[scenario.edits] = ScenarioRun(base, network, misfits)
        return run

    def snapshot(self, base: Network) -> tuple[tuple[Scenario, ...], dict[str, Result]]:
        """The scenarios, and the results that they have for this base. Any thread may ask."""
        scenarios = self.scenarios  # read once: a page may replace them meanwhile
        results = {}
        for scenario in scenarios:
            job = self._job_so_far(scenario, base)
            if job is not None and job.value is not None:
                results[scenario.name] = job.value.result
        return scenarios, results

    def _job_so_far(self, scenario: Scenario, base: Network) -> SolveJob | None:
        """Unlike `run_of`, this changes nothing, and so is safe on any thread."""
        if not scenario.edits:
            job = self._base.job
            return job if job is not None and job.network is base else None
        run = self._runs.get(scenario.edits)
        return run.job if run is not None and run.base is base else None

    def restore(self, scenario: Scenario, result: Result) -> None:
        """Take a result from a project's file."""
        if scenario.edits:
            run = self.run_of(scenario)
            run.job = SolveJob.finished(run.network, result)

    def solve(
        self, scenario: Scenario, last: SolvedNetwork | None = None, longer: float = 1
    ) -> None:
        """From the `last` plan, or else the base's. `longer` multiplies the time limit."""
        run = self.run_of(scenario)
        if run.misfits or run.is_solving or not scenario.edits:
            return
        origin = last or self._base.solved
        start_dcs = origin.open_dcs if origin else None
        earlier = run.job.options if run.job else self._base.options
        options = Options(time_limit=longer * _auto_time_limit(earlier))
        run.job = SolveJob(run.network, options, start_dcs=start_dcs)
        run.job.start(self._base.owner)

    def solve_all(self) -> None:
        for scenario in self.scenarios:
            if self.run_of(scenario).is_unsolved:
                self.solve(scenario)

    def current(self) -> ScenarioRun:
        """The selected one, whose solve starts now if it has had none."""
        scenario = self.scenario
        run = self.run_of(scenario)
        if scenario is not None and run.job is None:
            self.solve(scenario)
            self._wait(run)
        return run

    def select(self, name: str) -> None:
        self.selected = name
        self.refusal = ""

    def add_edit(self, *edits: Edit) -> None:
        """Several are one step, with one solve."""
        self._replace(functools.reduce(Scenario.with_edit, edits, self._editable()))

    def remove_edit(self, position: int) -> None:
        self._replace(self._editable().without_edit(position))

    def touch(self, table: str, position: int) -> None:
        """A click on the map: a DC is forced the other way, and a client is shown."""
        network = self._base.network
        run = self.current()
        if table == "clients":
            self.client = network.clients.ids[position]
        elif table == "dcs":
            plan = run.solved.result.solution if run.solved else None
            # With no plan, only those that are forced open count as open.
            is_open = plan.is_open if plan else run.network.dcs.has_status("open")
            dc = network.dcs.ids[position]
            self._replace(self._editable().with_dc_flipped(dc, bool(is_open[position])))

    def create(self, edits: Sequence[Edit] = (), name: str = "Scenario") -> None:
        added = Scenario(self._unused(name), edits)
        self._become((*self.scenarios, added), added.name)

    def copy(self) -> None:
        if (scenario := self.scenario) is not None:
            self.create(scenario.edits, f"{scenario.name}, copy")

    def rename(self, name: str) -> None:
        if (old := self.scenario) is None:
            return
        try:
            new = Scenario(name, old.edits)
            if new.name != old.name and new.name in (*self.names, UNSAVED):
                raise InputError(f'There is a scenario "{new.name}" already. Choose another name.')
        except InputError as error:
            self.refusal = str(error)
        else:
            self._become([new if each is old else each for each in self.scenarios], new.name)

    def delete(self) -> None:
        self._become([each for each in self.scenarios if each.name != self.selected], BASE)

    def undo(self) -> None:
        if self._before:
            self.scenarios, self.selected = self._before.pop()
            self._tidy()

    def stop(self) -> None:
        """A solve that is cut short is dropped, so that its scenario counts as unsolved."""
        for run in list(self._runs.values()):
            if run.job is not None and run.is_solving:
                run.job.stop()
                run.job = None

    def _editable(self) -> Scenario:
        """The base is never edited here. A change to it starts a new unsaved scenario."""
        if self.scenario is None and UNSAVED in self.names:
            # There is only one of that name, so the earlier changes are kept under another.
            name = self._unused("Scenario")
            self.scenarios = tuple(
                Scenario(name, each.edits) if each.name == UNSAVED else each
                for each in self.scenarios
            )
        return self.scenario or Scenario(UNSAVED)

    def _unused(self, name: str) -> str:
        """The name with the first number after it that no scenario has."""
        stem = name[: LONGEST_NAME - ROOM_FOR_A_NUMBER]
        numbered = (f"{stem} {number}" for number in itertools.count(1))
        return next(each for each in numbered if each not in self.names)

    def _replace(self, new: Scenario) -> None:
        """Put it in the place of the one of its name, or last, and solve it."""
        last = self.current().solved
        if new.name in self.names:
            scenarios = [new if each.name == new.name else each for each in self.scenarios]
        else:
            scenarios = [*self.scenarios, new]
        if new.name == UNSAVED and not new.edits:  # its last change was taken back
            self._become([each for each in scenarios if each is not new], BASE)
            return
        is_accepted = self._become(scenarios, new.name)
        if is_accepted and self.run_of(new).is_unsolved:
            self.solve(new, last)
            self._wait(self.run_of(new))

    def _become(self, scenarios: Sequence[Scenario], selected: str) -> bool:
        """Take a step that can be undone. False if it is refused."""
        # A file may bring more than the most. Those can be worked on, but not added to.
        if len(scenarios) > max(MOST_SCENARIOS, len(self.scenarios)):
            self.refusal = f"A project takes up to {MOST_SCENARIOS} scenarios. Delete one first."
            return False
        self._before.append(UndoStep(self.scenarios, self.selected))
        self.scenarios = tuple(scenarios)
        self.selected = selected
        self._tidy()
        return True

    def _tidy(self) -> None:
        """Finished solves are kept for as long as Undo can come back to them."""
        self.refusal = ""
        self.version = secrets.token_hex(4)
        in_use = {each.edits for each in self.scenarios}
        undoable = {each.edits for step in self._before for each in step.scenarios}
        for edits, run in list(self._runs.items()):
            if edits in in_use or (edits in undoable and not run.is_solving):
                continue
            if run.job is not None:
                run.job.stop()
            del self._runs[edits]

    @staticmethod
    def _wait(run: ScenarioRun) -> None:
        if run.job is not None:
            run.job.wait(PATIENCE)


def _auto_time_limit(earlier: Options) -> float:
    """Scenarios are always solved with Auto, so a limit set for another method does not count."""
    seconds = earlier.time_limit if earlier.method == "auto" else None
    return Options(time_limit=seconds).with_defaults().time_limit or 1
