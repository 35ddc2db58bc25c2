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
from tuflp_core.solvers.engine_rules import milp_only_rules, needs_search
from tuflp_core.solvers.problem.prepare import prepare_strict
from tuflp_core.text import listing, number

MOST_ACTIONS_SHOWN = 6
# Shares of the time that is left, so that no one step can use it all.
FOR_THE_NETWORK_AS_IT_IS = 0.3
FOR_THE_RULES = 0.5
FOR_ONE_TRIAL = 0.25
PENALTY_FACTOR = 10


@dataclass(frozen=True, eq=False)
class Remedy:
    """A changed `network` that is known to have a plan.

    `text` says what changed, in a sentence. `settings` has the new value of each that did.
    """

    text: str
    network: Network
    settings: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Advice:
    """What to do about a network with no plan. For one that has a plan, all of it is empty.

    `conflict` is a sentence on the rules that rule out every plan, if that is known. Each of the
    `remedies` is enough by itself. `unmet` instead allows a shortfall, at a cost.
    """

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
    limits: dict[str, Any] = {"target": np.inf, "time_limit": time_limit, "stop": stop}  # any plan
    if milp_only_rules(network):
        found = solve(network, "milp", **limits)
    elif not needs_search(network):  # then the flows with all open settle it
        cause = why_infeasible(network)
        return not cause, cause
    else:
        found = solve(network, "grasp", iterations=1, **limits)
    if found.status == "unknown":
        return None, found.message
    return found.solution is not None, found.message


def advise(
    network: Network, *, time_limit: float = 10.0, stop: threading.Event | None = None
) -> Advice:
    """The least changes that give a plan to a network that has none.

    There is a remedy for each rule that is enough to loosen, or else one that loosens several. Each
    has been tried. It is the least to three digits, unless `time_limit` seconds ran out or `stop`
    was set first.
    """
    compile_kernels()  # before the clock starts
    trials = _Trials(network, time_limit, stop)
    verdict = trials.within(FOR_THE_NETWORK_AS_IT_IS).has_plan({}, share=1)
    if verdict:
        return Advice()
    every = dials(network)
    rules = {rule: list(group) for rule, group in groupby(every, lambda dial: dial.rule)}
    survey = trials.within(FOR_THE_RULES)
    groups = [own for own in rules.values() if survey.has_plan(_lifted(own))]
    if not groups and survey.has_plan(_lifted(every), share=1):
        groups = [every]
    is_proven_infeasible = verdict is False  # None is not known, and no conflict may be claimed
    conflict = _conflict(survey, rules) if groups and is_proven_infeasible else ""
    remedies = []
    for done, group in enumerate(groups):
        search = trials.within(1 / (len(groups) - done))
        if values := _least(search, group):
            remedies.append(_remedy(network, values, search.were_decided))
    unmet = _allowing_unmet(network)
    # Delivering nothing keeps to any limit from above, but perhaps not to another rule.
    if unmet is not None and (milp_only_rules(network) or needs_search(network)):
        seconds = max(trials.seconds_left, FOR_ONE_TRIAL * time_limit)
        if not has_plan(unmet.network, time_limit=seconds, stop=stop):
            remedies = remedies or _along_with(unmet, seconds, stop)
            unmet = None
    return Advice(conflict, tuple(remedies), unmet)


def _along_with(unmet: Remedy, seconds: float, stop: threading.Event | None) -> list[Remedy]:
    """For a network that needs unmet demand allowed, and a rule loosened as well."""
    return [
        Remedy(f"{unmet.text} {other.text}", other.network, {**unmet.settings, **other.settings})
        for other in advise(unmet.network, time_limit=seconds, stop=stop).remedies
    ]


class _Trials:
    """Tries changes to a network until its time is up."""

    def __init__(self, network: Network, seconds: float, stop: threading.Event | None) -> None:
        self._network = network
        self._stop = stop or threading.Event()
        self._deadline = time.monotonic() + seconds
        self.were_decided = True

    @property
    def seconds_left(self) -> float:
        return 0.0 if self._stop.is_set() else self._deadline - time.monotonic()

    def within(self, share: float) -> "_Trials":
        return _Trials(self._network, share * self.seconds_left, self._stop)

    def has_plan(self, values: Mapping[Dial, Any], share: float = FOR_ONE_TRIAL) -> bool | None:
        """One hard trial may take only a `share` of the time that is left."""
        verdict = None
        if (left := self.seconds_left) > 0:
            try:
                changed = turned(self._network, values)
            except InputError:  # such as a closed DC that has no coordinates to open with
                return None
            verdict = has_plan(changed, time_limit=share * left, stop=self._stop)
        if verdict is None:
            self.were_decided = False
        return verdict


def _lifted(group: Iterable[Dial]) -> dict[Dial, Any]:
    """Each dial at its loosest."""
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
    values = _needed_dials(trials, group)
    for dial in values:
        values[dial] = _least_value(trials, dial, values)
    return values


def _needed_dials(trials: _Trials, group: list[Dial]) -> dict[Dial, Any]:
    """The last dial of the shortest run that works is needed, and those after it are not."""
    needed: dict[Dial, Any] = {}

    def works(count: int) -> bool:
        return bool(trials.has_plan(needed | _lifted(group[:count])))

    # The whole of what remains is known to work, so that is the answer if no shorter run does.
    while count := bisect_left(range(len(group)), True, key=works):
        needed |= _lifted([group[count - 1]])
        group = group[: count - 1]
    return needed


def _least_value(trials: _Trials, dial: Dial, others: Mapping[Dial, Any]) -> Any:
    def works(value: Any) -> bool:
        return bool(trials.has_plan({**others, dial: value}))

    loosest = len(dial.values) - 1  # which is known to work
    return dial.values[bisect_left(dial.values, True, hi=loosest, key=works)]


def _remedy(network: Network, values: dict[Dial, Any], is_least: bool) -> Remedy:
    actions = [dial.action(value) for dial, value in reversed(values.items())]
    text = listing(actions, MOST_ACTIONS_SHOWN)
    if not is_least:
        text += " (less may do)"
    settings = {dial.column: value for dial, value in values.items() if dial.row is None}
    return Remedy(f"{text[0].upper()}{text[1:]}.", turned(network, values), settings)


def _allowing_unmet(network: Network) -> Remedy | None:
    """At ten times the dearest delivery, so that demand goes unmet only for a good reason."""
    settings, dcs = network.settings, network.dcs
    least = max(settings.min_dcs or 0, dcs.has_status("open").sum())
    most = len(dcs) if settings.max_dcs is None else settings.max_dcs
    can_open = (~dcs.has_status("closed")).sum()
    if settings.unmet_cost is not None or least > min(most, can_open):
        return None  # it is allowed already, or the count of DCs would still leave no plan
    instance = prepare_strict(network)
    if not instance.total_demand:
        return None
    dearest = sum(
        costs.max(where=costs < np.inf, initial=0)
        for costs in (instance.inbound, instance.outbound)
    )
    with_fixed_costs = dearest + instance.keeping_cost.sum() / instance.total_demand
    cost = float(f"{PENALTY_FACTOR * with_fixed_costs or 1:.1g}")  # one digit, as a person would
    price = f"{number(cost)} {settings.currency}".strip()
    text = f"Allow unmet demand, at {price} a unit (unmet_cost)."
    return Remedy(text, network.with_settings(unmet_cost=cost), {"unmet_cost": cost})
