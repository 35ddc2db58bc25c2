"""What a project holds: how it began, how it has changed, and its line in a list."""

import hashlib
from typing import Any

from tuflp_core.analysis import BASE, Project, spend_label, unmet_in
from tuflp_core.io import fingerprint
from tuflp_ui import wording
from tuflp_ui.state.saved.versions import Change


def origin_of(start: Project) -> str:
    """Equal for projects that begin alike."""
    scenarios = [(each.name, each.edits) for each in start.scenarios]
    costs = {name: result.cost for name, result in start.results.items()}
    # The hash is kept on disk. With other parts, or in another order, no saved one would match.
    parts = start.network.name, scenarios, start.today_dcs, costs, list(start.findings)
    return hashlib.sha256(ascii((fingerprint(start.network), parts)).encode()).hexdigest()


def contents_of(project: Project) -> tuple[Any, ...]:
    """Equal for projects that would be saved alike. Networks and results go by identity."""
    return project.network, project.scenarios, project.today_dcs, _answers(project)


def _answers(project: Project) -> dict[tuple[str, str], Any]:
    answers: dict[tuple[str, str], Any] = {}
    for name, result in project.results.items():
        answers["result", name] = result
    for name, table in project.findings.items():
        answers["finding", name] = table.attrs.get("id")
    return answers


def change_between(old: Project, new: Project) -> Change | None:
    """None if the new one has all that the old one has, as when a solve has ended."""
    if new.network is not old.network:
        return Change.NETWORK
    if len(new.scenarios) < len(old.scenarios):
        return Change.SCENARIO_LOST
    if (new.scenarios, new.today_dcs) != (old.scenarios, old.today_dcs):
        return Change.SCENARIOS
    keeps_every_answer = _answers(old).items() <= _answers(new).items()
    return None if keeps_every_answer else Change.RESULTS


def summary_of(project: Project) -> str:
    parts = []
    base = project.results.get(BASE)
    plan = None if base is None else base.solution
    if plan is not None:
        parts.append(f"{spend_label(plan)} {wording.figure(plan.spend)}")
        if unmet := unmet_in(plan):
            parts.append(unmet)
    if project.scenarios:
        names = [scenario.name for scenario in project.scenarios]
        parts.append(f"{wording.count(len(names), 'scenario')}: {', '.join(names)}")
    return " · ".join(parts)
