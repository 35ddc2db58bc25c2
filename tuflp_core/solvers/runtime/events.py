"""What a search did, step by step, for those who ask for a recording."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from tuflp_core.model import InputError, Network, Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan, to_solution

MOST_SCORES = 1_000_000
FACTS_PER_DRAW = 5  # these and a score's parts are named where `add_draws` unpacks them
PARTS_PER_SCORE = 3

Phase = Literal["start", "transport", "descent", "path", "guide"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Draw:
    """One draw of `classic`. Sites are positions in the network, and `wanted` is before it.

    The arrays have an entry for each candidate, whose score is `transport` + `fixed`. Those up to
    `threshold` are listed, with their `probability`. `chosen` is a position in the arrays.
    """

    iteration: int
    client: int
    wanted: float
    plant: np.ndarray
    dc: np.ndarray
    transport: Floats
    fixed: Floats
    probability: Floats
    threshold: float
    chosen: int
    shipped: float

    @property
    def score(self) -> Floats:
        """What the candidates are ranked by: the lower, the better."""
        return self.transport + self.fixed


@dataclass(frozen=True, eq=False)
class Reached:
    """A plan that an iteration came to.

    `phase`: the "start" of a descent, each move of that "descent", the plan after classic's
    "transport" step, or a relinking "path" from its first end, and the "guide" that it ends at.
    """

    iteration: int
    phase: Phase
    plan: Plan
    instance: Instance = field(repr=False)
    network: Network = field(repr=False)

    @cached_property
    def solution(self) -> Solution:
        """The plan in the network's terms, with its flows."""
        return to_solution(self.plan, self.instance, self.network)


class Recorder:
    """Iterations hand it their events when they finish, so these are in order."""

    def __init__(self, network: Network, wants_draws: bool) -> None:
        self.events: list[Draw | Reached] = []
        self.wants_draws = wants_draws
        self._network = network

    def add_plans(self, instance: Instance, number: int, log: Iterable[tuple[Phase, Plan]]) -> None:
        for phase, plan in log:
            self.events.append(Reached(number, phase, plan, instance, self._network))

    def add_draws(self, instance: Instance, number: int, facts: Floats, scores: Floats) -> None:
        """From the arrays that `classic_construction` fills."""
        for (order, wanted, threshold, chosen, shipped), parts in zip(facts, scores, strict=True):
            if np.isnan(order):  # there is room for more draws than were made
                break
            transport, fixed, probability = parts
            candidates = np.flatnonzero(np.isfinite(transport))  # numbered by plant, then by DC
            plant, dc = np.divmod(candidates, len(instance.dcs))
            self.events.append(
                Draw(
                    iteration=number,
                    client=int(instance.clients[int(order)]),
                    wanted=float(wanted),
                    plant=instance.plants[plant],
                    dc=instance.dcs[dc],
                    transport=transport[candidates],
                    fixed=fixed[candidates],
                    probability=probability[candidates],
                    threshold=float(threshold),
                    chosen=int(np.searchsorted(candidates, chosen)),
                    shipped=float(shipped),
                )
            )


def draw_arrays(instance: Instance, recorder: Recorder | None) -> tuple[Floats, Floats]:
    """For `classic_construction` to fill. Without a recording they have no rows."""
    draws = 0
    if recorder is not None and recorder.wants_draws:
        draws = len(instance.clients) + len(instance.plants)  # each fills one or empties the other
    candidates = instance.inbound.size
    if draws * candidates > MOST_SCORES:
        raise InputError(
            f"Recording would take {draws * candidates:,} scores (clients × plants × DCs), and the "
            f"limit is {MOST_SCORES:,}. Use a smaller network."
        )
    return np.full((draws, FACTS_PER_DRAW), np.nan), np.zeros((draws, PARTS_PER_SCORE, candidates))
