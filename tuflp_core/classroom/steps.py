"""The solver's recorded events as steps to show, each with a sentence."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.spend import change
from tuflp_core.classroom import narration
from tuflp_core.model import InputError, Network, Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.solvers import Options, solve_with
from tuflp_core.solvers.runtime.events import Draw, Reached, Recorder

CONSTRUCTION = "Construction"
TRANSPORT = "Transportation step"
SEARCH = "Local search"
RELINKING = "Path relinking"
PHASES = (CONSTRUCTION, TRANSPORT, SEARCH, RELINKING)
PSEUDOCODE = {
    "list": "for each client, smallest first: score every (plant, DC)",
    "threshold": "  list those with score ≤ min + α (max − min)",
    "draw": "  draw one from the list, and ship what the plant can",
    "transport": "keep the open DCs, and find their cheapest flows",
    "descent": "while it saves: add, drop or swap a DC",
    "path": "walk toward another good plan, and search from the best step",
}
LATER_ITERATIONS = 12  # in which to meet a second plan to relink with
MOST_SECONDS = 5.0  # for those iterations


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    """One moment of a `lesson`.

    - `phase`: "Construction", "Transportation step", "Local search" or "Path relinking".
    - `sentence`: what happens, in words. `lines` names the lines of the pseudocode that do it.
    - `plan`: the flows so far. `before` is the plan that this step changed, if it changed one.
    - `draw`: in construction, the client's candidates. One step lists them, and in the next one of
      them `is_drawn`.
    - `profile`: after construction, a name and a cost for each plan of the phase. This step is at
      position `place` there.
    """

    phase: str
    lines: tuple[str, ...]
    sentence: str
    plan: Solution
    draw: Draw | None = None
    is_drawn: bool = False
    before: Solution | None = None
    profile: Sequence[tuple[str, float]] = ()
    place: int = 0

    @property
    def capacity_left(self) -> Floats:
        """What each plant can still make. It is infinite for one with no limit."""
        return np.maximum(self.plan.network.plants.capacity - loads.production(self.plan), 0)

    @property
    def demand_left(self) -> float:
        """How much of all demand is yet to be delivered."""
        total = self.plan.network.clients.demand.sum()
        return float(-change(self.plan.quantity.sum(), total)) + 0.0  # no -0.0


def lesson(network: Network, alpha: float = 0.3, seed: int = 0) -> list[Step]:
    """The steps of one iteration of `classic`, and then of what `grasp` makes of its plan.

    `alpha` is from 0 (greedy) to 1 (random), and `seed` fixes the draws. The steps are recorded
    from the real solvers. If the iteration finds no plan, they end at the transportation step.

    Raises `InputError` if the network has a rule that `classic` does not know, writes off one-off
    costs, is too large to record, or gives nothing to draw.
    """
    # `classic` solves such a network, but with closing costs taken off the fixed costs. The scores
    # of its draws would then not add up to the cost of the plan.
    if network.has_one_off_costs and network.settings.write_off_periods is not None:
        raise InputError(
            "A lesson cannot show opening and closing costs, which the article lacks. "
            "Remove write_off_periods to leave them out of the choice."
        )
    recorder = Recorder(network, wants_draws=True)
    options = Options(method="classic", alpha=alpha, seed=seed, iterations=1)
    result = solve_with(network, options, recorder=recorder)
    draws = [event for event in recorder.events if isinstance(event, Draw)]
    if not draws:
        raise InputError(result.message or "No client has any demand, so there is nothing to draw.")
    steps = list(_construction(network, draws, alpha))
    last_draw = steps[-1]
    routed = result.solution
    if routed is None:
        return [*steps, _dead_end(last_draw.plan)]
    steps += _transport(last_draw, routed)

    events = _grasp_events(network, routed, seed)
    plans = [routed, *(move.solution for move in _descent(events))]
    steps += _search(plans)
    steps += _relinking(events, local_optimum=plans[-1])
    return steps


def replayed(network: Network, draws: Sequence[Draw]) -> Solution:
    """The plan with a flow for each of these draws."""
    plant = np.array([draw.plant[draw.chosen] for draw in draws], np.int64)
    dc = np.array([draw.dc[draw.chosen] for draw in draws], np.int64)
    client = np.array([draw.client for draw in draws], np.int64)
    is_drawn = np.isin(np.arange(len(network.dcs)), dc)
    cost_parts = network.unit_costs(plant, dc, client)
    return Solution(
        network=network,
        is_open=network.dcs.has_status("open") | is_drawn,
        plant=plant,
        dc=dc,
        client=client,
        quantity=np.array([draw.shipped for draw in draws]),
        unit_cost=np.sum(list(cost_parts.values()), axis=0),
    )


def _construction(network: Network, draws: Sequence[Draw], alpha: float) -> Iterator[Step]:
    """Two steps for each draw: its list, and its outcome."""
    whole = replayed(network, draws)
    plans = [_first_flows(whole, count) for count in range(len(draws) + 1)]
    for draw, (before, after) in zip(draws, itertools.pairwise(plans), strict=True):
        step = functools.partial(Step, phase=CONSTRUCTION, draw=draw)
        sentence = narration.candidates_listed(network, draw, alpha)
        yield step(lines=("list", "threshold"), sentence=sentence, plan=before)
        sentence = narration.candidate_drawn(network, draw)
        yield step(lines=("draw",), sentence=sentence, plan=after, is_drawn=True)


def _first_flows(plan: Solution, count: int) -> Solution:
    is_open = plan.network.dcs.has_status("open")
    is_open[plan.dc[:count]] = True
    columns = ("plant", "dc", "client", "quantity", "unit_cost")
    flows = {name: getattr(plan, name)[:count] for name in columns}
    return Solution(network=plan.network, is_open=is_open, **flows)


def _dead_end(plan: Solution) -> Step:
    return Step(
        phase=TRANSPORT,
        lines=("transport",),
        sentence=narration.LOST_ITERATION,
        plan=plan,
        profile=[("Constructed", plan.cost)],
    )


def _transport(last_draw: Step, routed: Solution) -> Iterator[Step]:
    built = last_draw.plan
    undelivered = last_draw.demand_left
    profile = [("Constructed", built.cost), ("Re-routed", routed.cost)]
    step = functools.partial(Step, phase=TRANSPORT, lines=("transport",), profile=profile)
    yield step(sentence=narration.construction_ended(built, undelivered), plan=built, place=0)
    sentence = narration.rerouted(built, routed, undelivered)
    yield step(sentence=sentence, plan=routed, before=built, place=1)


def _grasp_events(network: Network, start: Solution, seed: int) -> list[Reached]:
    """What `grasp` comes to. It begins with a descent from `start`."""
    recorder = Recorder(network, wants_draws=False)
    options = Options(
        method="grasp", seed=seed, iterations=LATER_ITERATIONS, time_limit=MOST_SECONDS
    )
    solve_with(network, options, start=start.open_dcs, recorder=recorder)
    return [event for event in recorder.events if isinstance(event, Reached)]


def _descent(events: Sequence[Reached]) -> list[Reached]:
    """The moves after the start that `events` begins with."""
    return list(itertools.takewhile(lambda event: event.phase == "descent", events[1:]))


def _search(plans: Sequence[Solution]) -> Iterator[Step]:
    """A step for each move from one of `plans` to the next, and one to say that none is left."""
    profile = _profile("Start", plans)
    step = functools.partial(Step, phase=SEARCH, lines=("descent",), profile=profile)
    for place, (before, plan) in enumerate(itertools.pairwise(plans), start=1):
        yield step(sentence=narration.improved(before, plan), plan=plan, before=before, place=place)
    yield step(sentence=narration.local_optimum(plans[-1]), plan=plans[-1], place=len(plans) - 1)


def _relinking(events: Sequence[Reached], local_optimum: Solution) -> Iterator[Step]:
    """The first path among the events, which ends at its "guide". With none, a step to say so."""
    step = functools.partial(Step, phase=RELINKING, lines=("path",))
    phases = [event.phase for event in events]
    if "guide" not in phases:
        sentence = narration.no_path(LATER_ITERATIONS)
        yield step(sentence=sentence, plan=local_optimum, profile=[("Start", local_optimum.cost)])
        return
    end = phases.index("guide")
    guide = events[end].solution
    plans = [event.solution for event in events[:end] if event.phase == "path"]
    plans.append(guide)
    profile = _profile("First plan", plans)
    sentence = narration.path_begun(events[end].iteration, plans[0], guide)
    yield step(sentence=sentence, plan=plans[0], profile=profile)
    for place, (before, plan) in enumerate(itertools.pairwise(plans), start=1):
        if plan is guide:
            sentence = narration.path_ended(before, guide, _cost_after_descent(events[end + 1 :]))
        else:
            sentence = narration.path_followed(before, plan)
        yield step(sentence=sentence, plan=plan, before=before, profile=profile, place=place)


def _cost_after_descent(events: Sequence[Reached]) -> float | None:
    """Where the descent that `events` begins with ends. None if the recording ends before it."""
    if not events:
        return None
    moves = _descent(events)
    last = moves[-1] if moves else events[0]
    return last.plan.cost


def _profile(first_name: str, plans: Sequence[Solution]) -> list[tuple[str, float]]:
    """Each plan's cost, under the name of the move that led to it."""
    profile = [(first_name, plans[0].cost)]
    for before, plan in itertools.pairwise(plans):
        profile.append((narration.move_name(before, plan), plan.cost))
    return profile
