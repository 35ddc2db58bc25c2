"""The sentence that goes with each step of a lesson."""

from collections.abc import Sequence

import numpy as np

from tuflp_core.analysis.comparisons.differences import dc_changes
from tuflp_core.analysis.results.spend import change
from tuflp_core.model import NO_PLANT, Network, Solution
from tuflp_core.solvers.runtime.events import Draw
from tuflp_core.text import listing, number

MOST_OPEN_DCS_NAMED = 5
LOST_ITERATION = (
    "With the lanes that exist, these DCs cannot meet all demand: the iteration is lost."
)


def candidates_listed(network: Network, draw: Draw, alpha: float) -> str:
    client = network.clients.labels[draw.client]
    least, most = number(draw.score.min()), number(draw.score.max())
    rule = f"{least} + {alpha:g} × ({most} − {least}) = {number(draw.threshold)}"
    listed = np.count_nonzero(draw.probability)
    return (
        f"{client} needs {number(draw.wanted)}; the threshold is {rule}, "
        f"so the list holds {listed:,} of {len(draw.dc):,} candidates."
    )


def candidate_drawn(network: Network, draw: Draw) -> str:
    chosen = draw.chosen
    dc = network.dcs.labels[draw.dc[chosen]]
    plant = draw.plant[chosen]
    route = dc if plant == NO_PLANT else f"{network.plants.labels[plant]} → {dc}"
    effects = []
    if draw.fixed[chosen]:
        effects.append(f"opens {dc} for {number(draw.fixed[chosen])}")
    # The score is for all that the client wants, and the plant may have less.
    cost = draw.transport[chosen] * draw.shipped / draw.wanted
    effects.append(f"ships {number(draw.shipped)} for {number(cost)}")
    still_needed = draw.wanted - draw.shipped
    if still_needed > 0:
        effects.append(f"uses up the plant with {number(still_needed)} still needed")
    chance = draw.probability[chosen]
    return f"{route} is drawn, with a chance of {chance:.0%}: it {listing(effects)}."


def construction_ended(built: Solution, undelivered: float) -> str:
    if undelivered:
        return f"Construction hits a dead end, with {number(undelivered)} undelivered."
    return f"Construction ends with {_open_dcs(built)} open, at a cost of {number(built.cost)}."


def rerouted(built: Solution, routed: Solution, undelivered: float) -> str:
    sentence = f"The cheapest flows through the same DCs cost {number(routed.cost)}"
    saving = -float(change(routed.cost, built.cost))
    if saving and not undelivered:  # the cost of an unfinished plan is nothing to compare with
        sentence += f", which saves {number(saving)}"
    _, closed = _dc_changes(built, routed)
    if closed:
        sentence += f"; with no flow left, {listing(closed, most=4)} can close"
    return f"{sentence}."


def move_name(before: Solution, after: Solution) -> str:
    """Such as "Swapping A for B", to begin a sentence or to label a point."""
    opened, closed = (listing(names, most=3) for names in _dc_changes(before, after))
    if opened and closed:
        return f"Swapping {closed} for {opened}"
    if opened:
        return f"Adding {opened}"
    if closed:
        return f"Dropping {closed}"
    return "Re-routing"


def improved(before: Solution, after: Solution) -> str:
    saving = number(before.cost - after.cost)
    return f"{move_name(before, after)} saves {saving}, and the cost falls to {number(after.cost)}."


def local_optimum(plan: Solution) -> str:
    return f"No add, drop or swap saves anything: {number(plan.cost)} is a local optimum."


def no_path(iterations: int) -> str:
    return (
        f"In {iterations} iterations no two local optima were far enough apart to have "
        "a path between them."
    )


def path_begun(iteration: int, first: Solution, guide: Solution) -> str:
    return (
        f"Iteration {iteration} has two local optima to link: {_open_dcs(first)} at "
        f"{number(first.cost)}, and {_open_dcs(guide)} at {number(guide.cost)}."
    )


def path_followed(before: Solution, after: Solution) -> str:
    move = move_name(before, after)
    return f"{move} leads toward the other plan, at a cost of {number(after.cost)}."


def path_ended(before: Solution, guide: Solution, cost_after_search: float | None) -> str:
    sentence = f"{move_name(before, guide)} ends the path, at {number(guide.cost)}"
    if cost_after_search is not None:
        sentence += f"; local search from its best step reaches {number(cost_after_search)}"
    return f"{sentence}."


def _open_dcs(plan: Solution) -> str:
    if len(plan.open_dcs) > MOST_OPEN_DCS_NAMED:
        return f"{len(plan.open_dcs)} DCs"
    return listing(_names(plan, plan.open_dcs))


def _dc_changes(before: Solution, after: Solution) -> list[list[str]]:
    """The names of the DCs that open, and of those that close."""
    return [_names(after, ids) for ids in dc_changes(before, after)]


def _names(plan: Solution, ids: Sequence[str]) -> list[str]:
    dcs = plan.network.dcs
    return [dcs.labels[dcs.positions[dc]] for dc in ids]
