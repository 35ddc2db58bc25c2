"""The solver's recorded events as steps to show, each with a sentence."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis import dc_changes
from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.spend import change
from tuflp_core.model import NO_PLANT, InputError, Network, Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.solvers import Options, solve_with
from tuflp_core.solvers.runtime.events import Draw, Reached, Recorder
from tuflp_core.text import listing, number

PHASES = CONSTRUCTION, TRANSPORT, SEARCH, RELINKING = (
    "Construction",
    "Transportation step",
    "Local search",
    "Path relinking",
)
PSEUDOCODE = {
    "list": "for each client, smallest first: score every (plant, DC)",
    "threshold": "  list those with score ≤ min + α (max − min)",
    "draw": "  draw one from the list, and ship what the plant can",
    "transport": "keep the open DCs, and find their cheapest flows",
    "descent": "while it saves: add, drop or swap a DC",
    "path": "walk toward another good plan, and search from the best step",
}
LATER_ITERATIONS = 12  # in which to meet a second plan to relink with
MOST_SECONDS = 5.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    """`plan` has the flows so far. `lines` are keys of `PSEUDOCODE`.

    In construction there is a `draw`, first as a list and then `is_drawn`. After it, `profile`
    names the phase's plans and gives their costs, and this step is at `place` there.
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
        return np.maximum(self.plan.network.plants.capacity - loads.production(self.plan), 0)

    @property
    def demand_left(self) -> float:
        total = self.plan.network.clients.demand.sum()
        return float(-change(self.plan.quantity.sum(), total)) + 0.0


def lesson(network: Network, alpha: float = 0.3, seed: int = 0) -> list[Step]:
    """One iteration of `classic`, and then what `grasp` makes of its plan."""
    recorder = Recorder(network, wants_draws=True)
    options = Options(method="classic", alpha=alpha, seed=seed, iterations=1)
    result = solve_with(network, options, recorder=recorder)
    draws = [event for event in recorder.events if isinstance(event, Draw)]
    if not draws:
        raise InputError(result.message or "No client has any demand, so there is nothing to draw.")
    steps = list(_construction(network, draws, alpha))
    if (routed := result.solution) is None:
        return [*steps, _dead_end(steps[-1].plan)]
    recorder = Recorder(network, wants_draws=False)
    options = Options(
        method="grasp", seed=seed, iterations=LATER_ITERATIONS, time_limit=MOST_SECONDS
    )
    solve_with(network, options, start=routed.open_dcs, recorder=recorder)
    later = [event for event in recorder.events if isinstance(event, Reached)]
    steps += _transport(steps[-1], routed)
    steps += _search(routed, [each.solution for each in _descent(later)])
    return steps + list(_relinking(later, steps[-1].plan))


def replayed(network: Network, draws: Sequence[Draw]) -> Solution:
    """The flows of these draws."""
    rows = [(each.plant[each.chosen], each.dc[each.chosen], each.client) for each in draws]
    plant, dc, client = np.array(rows, np.int64).reshape(-1, 3).T
    return Solution(
        network=network,
        is_open=network.dcs.has_status("open") | np.isin(np.arange(len(network.dcs)), dc),
        plant=plant,
        dc=dc,
        client=client,
        quantity=np.array([each.shipped for each in draws]),
        unit_cost=np.sum(list(network.unit_costs(plant, dc, client).values()), axis=0),
    )


def _construction(network: Network, draws: Sequence[Draw], alpha: float) -> Iterator[Step]:
    whole = replayed(network, draws)
    plans = [_first_flows(whole, count) for count in range(len(draws) + 1)]
    for draw, (before, after) in zip(draws, itertools.pairwise(plans), strict=True):
        lines, said = ("list", "threshold"), _listed(network, draw, alpha)
        yield Step(phase=CONSTRUCTION, lines=lines, sentence=said, plan=before, draw=draw)
        said = _drawn(network, draw)
        yield Step(
            phase=CONSTRUCTION, lines=("draw",), sentence=said, plan=after, draw=draw, is_drawn=True
        )


def _first_flows(plan: Solution, count: int) -> Solution:
    is_open = plan.network.dcs.has_status("open")
    is_open[plan.dc[:count]] = True
    columns = ("plant", "dc", "client", "quantity", "unit_cost")
    flows = {name: getattr(plan, name)[:count] for name in columns}
    return Solution(network=plan.network, is_open=is_open, **flows)


def _listed(network: Network, draw: Draw, alpha: float) -> str:
    least, most = number(draw.score.min()), number(draw.score.max())
    size, client = np.count_nonzero(draw.probability), network.clients.ids[draw.client]
    rule = f"{least} + {alpha:g} × ({most} − {least}) = {number(draw.threshold)}"
    return (
        f"{client} needs {number(draw.wanted)}; the threshold is {rule}, "
        f"so the list holds {size:,} of {len(draw.dc):,} candidates."
    )


def _drawn(network: Network, draw: Draw) -> str:
    at = draw.chosen
    dc, plant = network.dcs.ids[draw.dc[at]], draw.plant[at]
    route = dc if plant == NO_PLANT else f"{network.plants.ids[plant]} → {dc}"
    effects = [f"opens {dc} for {number(draw.fixed[at])}"] if draw.fixed[at] else []
    cost = draw.transport[at] * draw.shipped / draw.wanted
    effects.append(f"ships {number(draw.shipped)} for {number(cost)}")
    if (left := draw.wanted - draw.shipped) > 0:
        effects.append(f"uses up the plant with {number(left)} still needed")
    return f"{route} is drawn, with a chance of {draw.probability[at]:.0%}: it {listing(effects)}."


def _dead_end(plan: Solution) -> Step:
    said = "With the lanes that exist, these DCs cannot meet all demand: the iteration is lost."
    profile = [("Constructed", plan.cost)]
    return Step(phase=TRANSPORT, lines=("transport",), sentence=said, plan=plan, profile=profile)


def _transport(last: Step, routed: Solution) -> Iterator[Step]:
    built, profile = last.plan, [("Constructed", last.plan.cost), ("Re-routed", routed.cost)]
    first = f"Construction ends with {_dcs(built)} open, at a cost of {number(built.cost)}."
    saving, (_, closed) = -float(change(routed.cost, built.cost)), dc_changes(built, routed)
    second = f"The cheapest flows through the same DCs cost {number(routed.cost)}"
    if last.demand_left:
        first = f"Construction hits a dead end, with {number(last.demand_left)} undelivered."
    elif saving:
        second += f", which saves {number(saving)}"
    second += f"; with no flow left, {listing(closed, 4)} can close." if closed else "."
    for place, (said, plan, before) in enumerate([(first, built, None), (second, routed, built)]):
        yield _shown(TRANSPORT, "transport", said, plan, before, profile, place)


def _descent(events: Sequence[Reached]) -> list[Reached]:
    """The moves after the start that `events` begins with."""
    return list(itertools.takewhile(lambda event: event.phase == "descent", events[1:]))


def _search(start: Solution, moves: Sequence[Solution]) -> Iterator[Step]:
    plans, profile = _profile("Start", [start, *moves])
    for place, (before, plan) in enumerate(itertools.pairwise(plans), 1):
        said = f"{profile[place][0]} saves {number(before.cost - plan.cost)}"
        said += f", and the cost falls to {number(plan.cost)}."
        yield _shown(SEARCH, "descent", said, plan, before, profile, place)
    best = plans[-1]
    said = f"No add, drop or swap saves anything: {number(best.cost)} is a local optimum."
    yield _shown(SEARCH, "descent", said, best, None, profile, len(moves))


def _relinking(events: Sequence[Reached], last: Solution) -> Iterator[Step]:
    end = next((at for at, event in enumerate(events) if event.phase == "guide"), None)
    if end is None:
        said = (
            f"In {LATER_ITERATIONS} iterations no two local optima were far enough apart to have "
            "a path between them."
        )
        yield _shown(RELINKING, "path", said, last, None, [("Start", last.cost)], 0)
        return
    walk = [event.solution for event in events[: end + 1] if event.phase in ("path", "guide")]
    plans, profile = _profile("First plan", walk)
    said = (
        f"Iteration {events[end].iteration} has two local optima to link: {_dcs(plans[0])} at "
        f"{number(plans[0].cost)}, and {_dcs(plans[-1])} at {number(plans[-1].cost)}."
    )
    yield _shown(RELINKING, "path", said, plans[0], None, profile, 0)
    for place, (before, plan) in enumerate(itertools.pairwise(plans), 1):
        said = f"{profile[place][0]} leads toward the other plan, at a cost of {number(plan.cost)}."
        if plan is plans[-1]:
            start = events[end + 1 : end + 2]
            reached = [*start, *_descent(events[end + 1 :])]
            said = f"{profile[place][0]} ends the path, at {number(plan.cost)}"
            said += (
                f"; local search from its best step reaches {number(reached[-1].plan.cost)}."
                if reached
                else "."
            )
        yield _shown(RELINKING, "path", said, plan, before, profile, place)


def _profile(first: str, plans: list[Solution]) -> tuple[list[Solution], list[tuple[str, float]]]:
    names = [first, *itertools.starmap(_move, itertools.pairwise(plans))]
    return plans, [(name, plan.cost) for name, plan in zip(names, plans, strict=True)]


def _move(before: Solution, after: Solution) -> str:
    opened, closed = (listing(ids, 3) for ids in dc_changes(before, after))
    if opened and closed:
        return f"Swapping {closed} for {opened}"
    return f"Adding {opened}" if opened else f"Dropping {closed}" if closed else "Re-routing"


def _shown(
    phase: str,
    line: str,
    said: str,
    plan: Solution,
    before: Solution | None,
    profile: Sequence[tuple[str, float]],
    place: int,
) -> Step:
    rest = {"before": before, "profile": profile, "place": place}
    return Step(phase=phase, lines=(line,), sentence=said, plan=plan, **rest)  # type: ignore[arg-type]


def _dcs(plan: Solution) -> str:
    return listing(plan.open_dcs) if len(plan.open_dcs) <= 5 else f"{len(plan.open_dcs)} DCs"
