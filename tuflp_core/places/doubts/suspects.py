"""Which change, if any, puts each site somewhere likelier.

Whole tables are judged first, since a mistake in a column moves all its sites, and then single
sites. The thresholds are rules of thumb. A gain is a rise in `plausibility`.
"""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.schema import SITE_TABLES
from tuflp_core.places.doubts.bulk import Bulk, distinct_spots
from tuflp_core.places.doubts.fixes import changed
from tuflp_core.places.doubts.plausibility import (
    IMPOSSIBLE,
    IN_A_CITY,
    IN_A_TOWN,
    NEAR_A_TOWN,
    REMOTE,
    plausibility,
)

# The changes that move a site, in the order in which they are preferred.
MOVES = ("swap", "negate_lon", "negate_lat", "negate_both", "swap_negate_lon")
AS_WRITTEN = ""
AROUND_THE_ORIGIN = 4  # degrees

# A table, by the land under it. Shares are of its distinct spots.
HANDICAP_PER_MOVE = 0.1  # of mean gain, for each place further down in `MOVES`
LEAD_OVER_A_SWAP = 1  # of mean gain, where the coordinates are out of range
LEAST_SPOTS = 3
LEAST_MEAN_GAIN = 1
LEAST_TOTAL_GAIN = 9
LEAST_SHARE_GAINING = 0.5
LEAST_SHARE_NEAR_TOWNS = 0.7
MOST_SHARE_REMOTE = 0.2

# A table, by the other tables.
WORTH_OF_COMING_CLOSER = 0.5  # in mean gain
LEAST_SHARE_FAR = 0.8
LEAST_SHARE_AMONG_THE_REST = 0.7
LEAST_MEAN_GAIN_AMONG_THE_REST = 0.7

# A single site.
NEARLY_ALL = 0.9
TIMES_CLOSER_IF_AMONG_THE_REST = 3
TIMES_CLOSER_OTHERWISE = 6
NEARBY_KM = 100  # within this, distance hardly counts in the choice of a change
HANDICAP_OF_TWO_MISTAKES = 2


def likely_changes(location: Floats, table: np.ndarray) -> np.ndarray:
    """For each (lon, lat), the name of the change that it needs, or an empty text.

    `table` has the name of each site's table.
    """
    changes = np.full(len(location), AS_WRITTEN, object)
    is_zero = (location == 0).all(axis=1)
    is_placed = np.isfinite(location).all(axis=1) & ~is_zero
    # A made-up network around the origin has a site there on purpose.
    if not _is_around_the_origin(location[is_placed]):
        changes[is_zero] = "clear"
    if is_placed.any():
        changes[is_placed] = _moves(location[is_placed], table[is_placed])
    return changes


def _is_around_the_origin(location: Floats) -> bool:
    if not len(location):
        return False
    return bool(np.median(np.abs(location).max(axis=1)) <= AROUND_THE_ORIGIN)


def _moves(location: Floats, table: np.ndarray) -> np.ndarray:
    moves = np.full(len(location), AS_WRITTEN, object)
    mended = location.copy()

    def move(in_table: Bools, change: str) -> None:
        moves[in_table] = change
        mended[in_table] = changed(location[in_table], change)

    tables = [table == name for name in SITE_TABLES if (table == name).any()]
    # All sites together are the most evidence, and carry along a table too small to judge alone.
    if change := _by_the_land(location):
        for in_table in tables:
            if _goes_along(location[in_table], change, changed(location, change)):
                move(in_table, change)
    # The largest first, so that the smaller ones are compared with its mended sites.
    for in_table in sorted(tables, key=np.sum, reverse=True):
        if moves[in_table].any():
            continue
        own = location[in_table]
        if change := _by_the_rest(own, mended[~in_table]) or _by_the_land(own):
            move(in_table, change)
    # The few sites that were right in a table that was wrong are found here too.
    for site, change in _strays(location, mended).items():
        moves[site] = change
    return moves


def _by_the_land(location: Floats) -> str:
    """The change that takes a whole table from empty land or sea to where people live."""
    spots = distinct_spots(location)
    before = plausibility(spots)
    after_move = {change: plausibility(changed(spots, change)) for change in MOVES}

    def merit(change: str) -> float:
        return float(after_move[change].mean() - HANDICAP_PER_MOVE * MOVES.index(change))

    best = max(MOVES, key=merit)
    after = after_move[best]
    is_mostly_out_of_range = (before == IMPOSSIBLE).mean() > 0.5
    if is_mostly_out_of_range and after.min() > IMPOSSIBLE:
        # No change of sign brings them into range, so the only question is which kind of swap.
        return best if after.mean() > after_move["swap"].mean() + LEAD_OVER_A_SWAP else "swap"

    gain = after - before
    is_clear = (
        len(spots) >= LEAST_SPOTS
        and gain.mean() >= LEAST_MEAN_GAIN
        and gain.sum() >= LEAST_TOTAL_GAIN
        and (gain > 0).mean() >= LEAST_SHARE_GAINING
    )
    share_near_towns = (after >= NEAR_A_TOWN).mean()
    share_remote = (after <= REMOTE).mean()
    is_settled = share_near_towns >= LEAST_SHARE_NEAR_TOWNS and share_remote < MOST_SHARE_REMOTE
    return best if is_clear and is_settled else AS_WRITTEN


def _goes_along(location: Floats, change: str, all_moved: Floats) -> bool:
    """Whether a table shares the mistake that the network as a whole shows."""
    spots = distinct_spots(location)
    moved = changed(spots, change)
    bulk = Bulk(all_moved)
    km_closer = bulk.km_from_centre(spots).mean() - bulk.km_from_centre(moved).mean()
    gain = (plausibility(moved) - plausibility(spots)).mean()
    return bool(gain + WORTH_OF_COMING_CLOSER * np.sign(km_closer) > 0)


def _by_the_rest(location: Floats, others: Floats) -> str:
    """The change that takes a whole table from far away to among the other tables' sites."""
    if not len(others) or len(location) < 2:
        return AS_WRITTEN
    spots = distinct_spots(location)
    bulk = Bulk(others)
    if bulk.is_far(spots).mean() < LEAST_SHARE_FAR:
        return AS_WRITTEN
    before = plausibility(spots).mean()
    gains = {}
    for change in MOVES:
        moved = changed(spots, change)
        if bulk.holds(moved).mean() < LEAST_SHARE_AMONG_THE_REST:
            continue
        gain = plausibility(moved).mean() - before
        if gain >= LEAST_MEAN_GAIN_AMONG_THE_REST:
            gains[change] = gain
    return max(gains, key=lambda change: gains[change], default=AS_WRITTEN)


def _strays(location: Floats, mended: Floats) -> dict[int, str]:
    """Changes to single sites, as written, that beat what the table's change made of them."""
    bulk = Bulk(mended)
    before = plausibility(mended)
    is_far = bulk.is_far(mended) | (before == IMPOSSIBLE)
    # Where nearly every other site is near a town, one at sea stands out even among them.
    is_mostly_settled = (before >= NEAR_A_TOWN).sum() >= NEARLY_ALL * len(before) - 1
    is_adrift = (before == REMOTE) & is_mostly_settled

    # From here on, the arrays are by suspect.
    suspects = np.flatnonzero(is_far | is_adrift)
    before, is_far, is_adrift = before[suspects], is_far[suspects], is_adrift[suspects]
    apart_before = bulk.km_apart(mended[suspects])
    best_merit = np.full(len(suspects), -np.inf)
    strays: dict[int, str] = {}
    for change in (AS_WRITTEN, *MOVES):
        moved = location[suspects]
        if change != AS_WRITTEN:
            moved = changed(moved, change)
        after = plausibility(moved)
        apart = bulk.km_apart(moved)

        # A site in a town is never moved, however far away that is.
        is_likelier = (before < IN_A_TOWN) & (after >= before) & (after > REMOTE)
        is_home = bulk.holds(moved) & (apart < apart_before / TIMES_CLOSER_IF_AMONG_THE_REST)
        is_home |= apart < apart_before / TIMES_CLOSER_OTHERWISE
        comes_home = is_far & is_home & is_likelier
        comes_ashore = is_adrift & (after == IN_A_CITY) & (apart < apart_before)
        is_mended = comes_home | comes_ashore
        if change == "swap":  # it is enough that this brings a site into range
            is_mended |= (before == IMPOSSIBLE) & (after > IMPOSSIBLE)

        merit = after - np.log1p(apart / NEARBY_KM)
        if change == "swap_negate_lon":
            merit -= HANDICAP_OF_TWO_MISTAKES
        is_best = is_mended & (merit > best_merit)
        best_merit[is_best] = merit[is_best]
        strays |= dict.fromkeys(suspects[is_best].tolist(), change)
    return strays
