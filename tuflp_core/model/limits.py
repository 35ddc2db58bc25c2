"""The largest network that a solver will take on."""

from tuflp_core.model.errors import InputError
from tuflp_core.model.network import Network

MOST_COSTS = 400_000_000  # 8 bytes each: one for every pair, whether it has a lane or not


def refuse_costs(count: int) -> None:
    if count > MOST_COSTS:
        raise InputError(
            f"The network needs {count:,} lane costs, and the limit is {MOST_COSTS:,}. "
            "Use fewer candidate DCs, or merge neighbouring clients."
        )


def refuse_oversize(network: Network) -> None:
    """By its DCs and clients alone, so that it takes no time."""
    dcs, orders = ~network.dcs.has_status("closed"), network.orders.quantity > 0
    refuse_costs(int(dcs.sum()) * int(orders.sum()))
