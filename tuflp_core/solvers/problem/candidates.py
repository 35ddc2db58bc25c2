"""The DCs and plants that may open, with their sizes and one-off costs folded in."""

from typing import NamedTuple

import numpy as np

from tuflp_core.model import NO_PLANT, NO_SIZE, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema import Facilities
from tuflp_core.model.schema.lanes import cell
from tuflp_core.solvers.engine_rules import milp_only_rules
from tuflp_core.solvers.problem.siting import Siting


class Candidates(NamedTuple):
    """One echelon's sites. `position` is in the network's table, where a DC's sizes share one.

    Being open costs `keeping_cost`, and being closed `closing_cost`, both for a period. A site that
    has to be open has no closing cost. `sunk_cost` is for those that have to close.
    """

    position: Ints
    size: Ints
    capacity: Floats
    least: Floats
    unit_cost: Floats
    keeping_cost: Floats
    closing_cost: Floats
    is_forced: Bools
    sunk_cost: float


def plant_candidates(network: Network) -> Candidates:
    """A network without plants gets one that is free and unlimited."""
    plants = network.plants
    if not plants:
        position, zero, unlimited = np.array([NO_PLANT]), np.zeros(1), np.array([np.inf])
        size, is_forced = np.array([NO_SIZE]), np.array([True])
        return Candidates(position, size, unlimited, zero, zero, zero, zero, is_forced, 0.0)
    position = np.flatnonzero(~plants.has_status("closed"))
    opening, closing = _written_off(network, plants, network.existing_plants)
    keeping = plants.fixed_cost + opening
    # A plant that costs no more to run than to close is no choice: having it open can do no harm.
    is_forced = plants.has_status("open") | (keeping <= closing)
    return Candidates(
        position=position,
        size=np.full(len(position), NO_SIZE),
        capacity=plants.capacity[position],
        least=np.zeros(len(position)),
        unit_cost=plants.unit_cost[position],
        keeping_cost=keeping[position],
        closing_cost=np.where(is_forced, 0.0, closing)[position],
        is_forced=is_forced[position],
        sunk_cost=float(closing[plants.has_status("closed")].sum()),
    )


def dc_candidates(network: Network) -> tuple[Candidates, Siting]:
    dcs, exists = network.dcs, network.existing_dcs
    is_closed = dcs.has_status("closed")
    position, size = _copies(network, is_closed)
    opening, closing = _written_off(network, dcs, exists)
    keeping = network.at_size("fixed_cost", position, size) + opening[position]
    if network.sizes is not None and (periods := network.settings.write_off_periods):
        keeping += cell(network.sizes.opening_cost, size, 0.0) / periods
    least = network.at_size("min_throughput", position, size)

    is_required = dcs.has_status("open")
    if _idle_dcs_do_no_harm(network, usable=int((~is_closed).sum())):
        has_closing_cost = exists & (dcs.closing_cost > 0)  # even one that is not written off
        is_worth_keeping = has_closing_cost[position] & (keeping <= closing[position])
        is_required[position[is_worth_keeping & (least == 0)]] = True
    siting = _siting(network, position, is_required)
    candidates = Candidates(
        position=position,
        size=size,
        capacity=network.at_size("capacity", position, size),
        least=least,
        unit_cost=network.at_size("unit_cost", position, size),
        keeping_cost=keeping,
        closing_cost=np.where(is_required, 0.0, closing)[position],
        is_forced=is_required[position] & ~siting.has_sizes,
        sunk_cost=float(closing[is_closed].sum()),
    )
    return candidates, siting


def _written_off(network: Network, sites: Facilities, exists: Bools) -> tuple[Floats, Floats]:
    """What opening and closing each site add to a period's cost."""
    periods = network.settings.write_off_periods or np.inf
    opening = np.where(exists, 0.0, sites.opening_cost)
    return opening / periods, np.where(exists, sites.closing_cost, 0.0) / periods


def _idle_dcs_do_no_harm(network: Network, usable: int) -> bool:
    """Whether keeping one more DC, which needs no flow, leaves any plan within the rules."""
    most = network.settings.max_dcs
    return (most is None or most >= usable) and not milp_only_rules(network)


def _copies(network: Network, is_closed: Bools) -> tuple[Ints, Ints]:
    """Each DC that may open, once for each size that can hold its minimum."""
    position = np.flatnonzero(~is_closed & ~network.has_sizes)
    size = np.full(len(position), NO_SIZE)
    if (sizes := network.sizes) is None:
        return position, size
    holds_minimum = network.at_each_size("min_throughput") <= network.at_each_size("capacity")
    rows = np.flatnonzero(~is_closed[sizes.dc] & holds_minimum)
    position, size = np.append(position, sizes.dc[rows]), np.append(size, rows)
    side_by_side = np.argsort(position, kind="stable")
    return position[side_by_side], size[side_by_side]


def _siting(network: Network, position: Ints, is_required: Bools) -> Siting:
    usable, place = np.unique(position, return_inverse=True)
    settings, exists = network.settings, network.existing_dcs
    lost = int(exists.sum() - exists[usable].sum())

    def left_of(limit: int | None, used: int = 0) -> int:
        return len(usable) if limit is None else min(limit - used, len(usable))

    return Siting(
        place=place.astype(np.int64),
        is_required=is_required[usable],
        exists=exists[usable],
        # One more than there are is as impossible as any larger number, and fits a kernel's int.
        min_dcs=min(settings.min_dcs or 0, len(usable) + 1),
        max_dcs=left_of(settings.max_dcs),
        max_openings=left_of(settings.max_openings),
        max_closures=left_of(settings.max_closures, lost),
        max_changes=left_of(settings.max_changes, lost),
    )
