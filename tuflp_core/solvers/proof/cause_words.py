"""The names and figures that the causes of infeasibility are told in."""

from collections.abc import Sequence

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Ints
from tuflp_core.text import Remedy, names, number

SET_UNMET_COST = Remedy("set_unmet_cost", "set unmet_cost")


def listed_ids(ids: Sequence[str], positions: Ints) -> str:
    return names([ids[position] for position in np.unique(positions).tolist()])


def who_orders(network: Network, orders: Ints) -> str:
    """The clients of these orders, and their products unless that is all of them."""
    clients = network.orders.client[orders]
    products = np.unique(network.orders.product[orders])
    count = len(np.unique(clients))
    listed = listed_ids(network.clients.ids, clients)
    who = f"client {listed}" if count == 1 else f"{count:,} clients ({listed})"
    if len(products) < len(network.products):
        who += f" with {listed_ids(network.products, products)}"
    return who


def shortfall_figures(network: Network, can: float, need: float) -> list[str]:
    """The capacity, the demand and the shortfall, each with its unit."""
    digits = 6 if need - can > 1e-4 * need else 15  # enough to tell the two apart
    figures = [number(can, digits), number(need, digits), number(need - can)]
    return [f"{figure} {network.settings.unit}".strip() for figure in figures]


def service_distance_text(network: Network) -> str:
    return f"{number(network.settings.service_distance or 0)} {network.settings.distance_unit}"
