"""The classroom: what its link says, and the work that it has started."""

import contextlib
import dataclasses
import time
from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from tuflp_core.classroom import Step, lesson
from tuflp_core.model import Network
from tuflp_ui.state.background.jobs import PATIENCE, BatchJob, CallJob

OWN = "own"
VIEWS = ("steps", "game", "lab", "bounds", "study")
RANGES = {"alpha": (0.0, 1.0), "seed": (0, 2**31 - 1), "step": (1, 10**6)}
MOST_JOBS = 8
LONGEST_NET = 60  # letters: it comes from an address, which may hold anything
# Of the time that a step is to be shown. The page's timer is not exact, and to ask for all of that
# time would skip every beat that comes a little early.
DUE_SHARE = 0.6

steps_of = lru_cache(maxsize=16)(lesson)


@dataclass(frozen=True)
class Link:
    """All that a demonstration depends on. `net` is for `demonstration`, or is OWN."""

    view: str = "steps"
    net: str = "teaching"
    alpha: float = 0.3
    seed: int = 0
    step: int = 1

    def under(self, given: Mapping[str, str]) -> "Link":
        """With the values from an address. One that makes no sense is passed over."""
        changes: dict[str, Any] = {"net": given.get("net", self.net)[:LONGEST_NET]}
        if given.get("view") in VIEWS:
            changes["view"] = given["view"]
        for name, (low, high) in RANGES.items():
            with contextlib.suppress(KeyError, ValueError):
                parse = float if isinstance(low, float) else int
                value = parse(given[name])
                if low <= value <= high:
                    changes[name] = value
        return dataclasses.replace(self, **changes)

    def as_query(self) -> dict[str, str]:
        return {name: str(value) for name, value in vars(self).items()}


class ClassroomSession:
    """One visitor's classroom. Steps count from 1, as in the link, and `count` is their number.

    `chosen` are the DCs picked in the game, and `is_revealed` says that its answers are on show.
    """

    def __init__(self, owner: str) -> None:
        self.link = Link()
        self.is_playing = self.is_revealed = False
        self.chosen: tuple[str, ...] = ()
        self.batches: dict[str, BatchJob] = {}
        self._owner = owner
        self._last_move = 0.0
        self._jobs: OrderedDict[tuple[Any, ...], CallJob] = OrderedDict()

    def change(self, **values: Any) -> None:
        """Set fields of the link. Another network starts the steps and the game afresh."""
        if values.get("net", self.link.net) != self.link.net:
            self.chosen = ()
            self.is_revealed = False
            values["step"] = 1
        self.link = dataclasses.replace(self.link, **values)

    def move_to(self, step: int, count: int) -> None:
        self.change(step=max(1, min(step, count)))
        self._last_move = time.monotonic()

    def next_phase(self, steps: Sequence[Step]) -> None:
        """Go to the first later step of another phase, or else to the end."""
        count = len(steps)
        number = min(self.link.step, count)
        phase = steps[number - 1].phase
        while number < count and steps[number - 1].phase == phase:
            number += 1
        self.move_to(number, count)

    def play_or_pause(self, count: int) -> None:
        self.is_playing = not self.is_playing
        is_over = self.is_playing and self.link.step >= count
        self.move_to(1 if is_over else self.link.step, count)

    def tick(self, seconds: float, count: int) -> None:
        """While playing, go on if a step has been on show for long enough."""
        if self.is_playing and time.monotonic() - self._last_move > DUE_SHARE * seconds:
            self.move_to(self.link.step + 1, count)
            self.is_playing = self.link.step < count

    def toggle(self, dc: str) -> None:
        chosen = set(self.chosen)
        if dc in chosen:
            chosen.remove(dc)
        else:
            chosen.add(dc)
        self.chosen = tuple(sorted(chosen))  # sorted, so that the same choice finds the same job

    def clear_choice(self) -> None:
        self.chosen = ()

    def reveal(self, is_revealed: bool) -> None:
        self.is_revealed = is_revealed

    def job(self, work: Callable[..., Any], network: Network, *arguments: Any) -> CallJob:
        """For `work(network, *arguments, stop)`. The first call starts it."""
        key = (work, network, arguments)
        if key not in self._jobs:
            self._jobs[key] = CallJob(network, work, *arguments)
            self._jobs[key].start(self._owner)
            self._jobs[key].wait(PATIENCE)
        self._jobs.move_to_end(key)
        while len(self._jobs) > MOST_JOBS:
            _, least_recent = self._jobs.popitem(last=False)
            least_recent.stop()
        return self._jobs[key]

    def forget(self, job: CallJob) -> None:
        """So that the next call for the same work starts it again."""
        self._jobs = OrderedDict((key, each) for key, each in self._jobs.items() if each is not job)

    def start(self, job: BatchJob) -> None:
        job.start(self._owner, replacing=self.batches.get(job.name))
        self.batches[job.name] = job
        job.wait(PATIENCE)

    def stop(self) -> None:
        for job in (*self._jobs.values(), *self.batches.values()):
            job.stop()
