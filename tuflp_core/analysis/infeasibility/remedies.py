"""For a network with no plan: the rules that conflict, and the least changes that give it one."""

import threading
import time
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from tuflp_core.analysis.infeasibility.relaxations import dials, turned
from tuflp_core.model import InputError, Network
from tuflp_core.model.rules.base import Dial
from tuflp_core.solvers import compile_kernels, solve, why_infeasible
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.text import listing, number

MOST_ACTIONS_SHOWN = 6


@dataclass(frozen=True, eq=False)
class Remedy:
    """A changed `network` that is known to have a plan. `settings` has those that changed."""

    text: str
    network: Network
    settings: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Advice:
    """Each of the `remedies` is enough by itself. `unmet` instead allows a shortfall, at a cost."""

    conflict: str = ""
    remedies: tuple[Remedy, ...] = ()
    unmet: Remedy | None = None


def has_plan(
    network: Network, *, time_limit: float = 10.0, stop: threading.Event | None = None
) -> bool | None:
    """Whether any plan meets every rule. None if the time was too short to tell."""
    return feasibility(network, time_limit=time_limit, stop=stop)[0]


def feasibility(
    network: Network, *, time_limit: float = 10.0, stop: threading.Event | None = None
) -> tuple[bool | None, str]:
    """As `has_plan`, with the cause where there is none."""
    most = network.settings.max_dcs
    if not network.settings.single_source and (most is None or most >= len(network.dcs)):
        return not (cause := why_infeasible(network)), cause
    found = solve(network, "grasp", iterations=1, target=np.inf, time_limit=time_limit, stop=stop)
    return None if found.status == "unknown" else found.solution is not None, found.message


def advise(
    network: Network, *, time_limit: float = 10.0, stop: threading.Event | None = None
) -> Advice:
    """Every remedy has been tried. It is the least to three digits, unless the time ran out.

    There is one for each rule that is enough to loosen, or else one that loosens several.
    """
    compile_kernels()
    trials = _Trials(network, time_limit, stop)
    if verdict := trials.within(0.3).has_plan({}, share=1):
        return Advice()
    every, survey = dials(network), trials.within(0.5)
    rules = {rule: list(group) for rule, group in groupby(every, lambda dial: dial.rule)}
    groups = [own for own in rules.values() if survey.has_plan(_lifted(own))]
    if not groups and survey.has_plan(_lifted(every), share=1):
        groups = [every]
    conflict = _conflict(survey, rules) if groups and verdict is False else ""
    remedies = []
    for done, group in enumerate(groups):
        search = trials.within(1 / (len(groups) - done))
        if values := _least(search, group):
            remedies.append(_remedy(network, values, search.were_decided))
    return Advice(conflict, tuple(remedies), _allowing_unmet(network))


class _Trials:
    """Tries changes to a network until its time is up."""

    def __init__(self, network: Network, seconds: float, stop: threading.Event | None) -> None:
        self._network, self._stop = network, stop or threading.Event()
        self._deadline = time.monotonic() + seconds
        self.were_decided = True

    @property
    def _left(self) -> float:
        return 0.0 if self._stop.is_set() else self._deadline - time.monotonic()

    def within(self, share: float) -> "_Trials":
        return _Trials(self._network, share * self._left, self._stop)

    def has_plan(self, values: Mapping[Dial, Any], share: float = 0.25) -> bool | None:
        """One hard trial may take only a `share` of the time that is left."""
        verdict = None
        if (left := self._left) > 0:
            try:
                changed = turned(self._network, values)
            except InputError:  # such as a closed DC that has no coordinates to open with
                return None
            verdict = has_plan(changed, time_limit=share * left, stop=self._stop)
        self.were_decided &= verdict is not None
        return verdict


def _lifted(group: Iterable[Dial]) -> dict[Dial, Any]:
    return {dial: dial.values[-1] for dial in group}


def _conflict(trials: _Trials, rules: dict[str, list[Dial]]) -> str:
    """Lifts each rule in turn, for good if there is still no plan. Those that remain conflict."""
    lifted: dict[Dial, Any] = {}
    kept: list[str] = []
    for rule, group in reversed(rules.items()):
        if trials.has_plan(lifted | _lifted(group)) is False:
            lifted |= _lifted(group)
        else:
            kept.insert(0, rule)
    if len(kept) == 1:
        return f"This rule alone leaves no plan: {kept[0]}."
    return f"These rules conflict: {listing(kept)}." if kept else ""


def _least(trials: _Trials, group: list[Dial]) -> dict[Dial, Any]:
    """From a `group` that works when lifted. Each step keeps to values that are seen to work."""
    values: dict[Dial, Any] = {}
    # The last dial of the shortest run that works is needed, and those after it are not.
    while needed := bisect_left(
        range(len(group)), True, key=lambda n: bool(trials.has_plan(values | _lifted(group[:n])))
    ):
        values |= _lifted([group[needed - 1]])
        group = group[: needed - 1]
    for dial in values:

        def works(value: Any, dial: Dial = dial) -> bool:
            return bool(trials.has_plan(values | {dial: value}))

        values[dial] = dial.values[
            bisect_left(dial.values, True, 0, len(dial.values) - 1, key=works)
        ]
    return values


def _remedy(network: Network, values: dict[Dial, Any], is_least: bool) -> Remedy:
    actions = [dial.action(value) for dial, value in reversed(values.items())]
    text = listing(actions, MOST_ACTIONS_SHOWN) + ("" if is_least else " (less may do)")
    settings = {dial.column: value for dial, value in values.items() if dial.row is None}
    return Remedy(f"{text[0].upper()}{text[1:]}.", turned(network, values), settings)


def _allowing_unmet(network: Network) -> Remedy | None:
    """At ten times the dearest delivery, so that demand goes unmet only for a good reason."""
    settings, dcs = network.settings, network.dcs
    least = max(settings.min_dcs or 0, dcs.has_status("open").sum())
    most = len(dcs) if settings.max_dcs is None else settings.max_dcs
    if settings.unmet_cost is not None or least > min(most, (~dcs.has_status("closed")).sum()):
        return None
    instance = prepare(network)
    dearest = sum(
        costs.max(where=costs < np.inf, initial=0)
        for costs in (instance.inbound, instance.outbound)
    )
    cost = float(f"{10 * (dearest + instance.fixed_cost.sum() / instance.total_demand) or 1:.1g}")
    price = f"{number(cost)} {settings.currency}".strip()
    text = f"Allow unmet demand, at {price} a unit (unmet_cost)."
    return Remedy(text, network.with_settings(unmet_cost=cost), {"unmet_cost": cost})
