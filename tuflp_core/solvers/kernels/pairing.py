"""From flows on two legs to flows on whole routes."""

import numpy as np

from tuflp_core.solvers.kernels.jit import Floats, IntMatrix, Matrix, kernel


@kernel
def pair_flows(
    feed: Matrix, fed: Matrix, places: IntMatrix, sizes: Floats, dust: float
) -> tuple[IntMatrix, Floats]:
    """Share what each hub is `fed` among its parcels, as (feeder, hub, client) rows and quantities.

    The parcels' `places` are (hub, client), sorted by hub. Every parcel is filled exactly.
    """
    feeders, most = len(feed), len(sizes) + np.count_nonzero(fed)
    sites, quantity = np.empty((3, most), np.int64), np.empty(most)
    flows, hub, feeder, last = 0, -1, 0, 0
    for parcel in range(len(sizes)):
        if places[0, parcel] != hub:
            hub, feeder, last = places[0, parcel], 0, -1
            for other in range(feeders):  # the largest comes last, and absorbs the rounding
                if feed[other, hub] < np.inf and (last < 0 or fed[other, hub] > fed[last, hub]):
                    last = other
        wanted = sizes[parcel]
        for _ in range(feeders + 1):  # each round fills the parcel or empties a feeder
            if not wanted > 0 or flows == most:
                break
            while feeder < feeders and (feeder == last or fed[feeder, hub] <= dust):
                feeder += 1
            supplier, amount = feeder if feeder < feeders else last, wanted
            if supplier != last and amount > fed[supplier, hub] + dust:
                amount = fed[supplier, hub]
            sites[0, flows], sites[1, flows], sites[2, flows] = supplier, hub, places[1, parcel]
            quantity[flows] = amount
            flows += 1
            fed[supplier, hub] -= amount
            wanted -= amount
    return sites[:, :flows], quantity[:flows]
