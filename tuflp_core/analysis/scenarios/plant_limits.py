"""A plant's capacity is its total and its limits by product. A change to it moves both."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import Bools, Floats, where

NO_LIMIT = "There is no limit to multiply. Set a capacity instead."


def product_rows(network: Network, plant: int) -> list[int]:
    """The rows of `supply` that limit a product of this plant. One of 0 is not made there."""
    if (supply := network.supply) is None:
        return []
    return where((supply.plant == plant) & (supply.capacity > 0) & np.isfinite(supply.capacity))


def has_product_limits(network: Network) -> bool:
    return any(product_rows(network, plant) for plant in range(len(network.plants)))


def stated_capacity(network: Network) -> Floats:
    """Each plant's total, or where it has none, its limits by product added up."""
    total = network.plants.capacity
    if (supply := network.supply) is None:
        return total
    return np.where(np.isinf(total), np.bincount(supply.plant, supply.capacity, len(total)), total)


def scaled(network: Network, is_picked: Bools, times: float) -> Network:
    """Raises `InputError` if the picked plants have no limit of either kind."""
    total = network.plants.capacity
    is_limited = np.isfinite(total)
    if (supply := network.supply) is not None:
        is_limited[supply.plant[np.isfinite(supply.capacity)]] = True
    if times and not is_limited[is_picked].any():
        raise InputError(NO_LIMIT)
    factors = np.where(is_picked, times, 1.0)
    return _with_limits(network, _product(total, factors), factors)


def set_to(network: Network, is_picked: Bools, capacity: float) -> Network:
    """A lower total binds by itself. Under a higher one the products' limits grow in proportion."""
    before = stated_capacity(network)
    factors = np.ones(len(before))
    if np.isinf(capacity):
        factors[is_picked] = np.inf
    else:
        grows = is_picked & (before > 0) & (before < capacity)
        factors[grows] = capacity / before[grows]
    return _with_limits(network, np.where(is_picked, capacity, network.plants.capacity), factors)


@dataclass(frozen=True)
class OneMoreUnit:
    """In a plant's total, and in the limit of one `supply` row, if that is given."""

    plant: int
    row: int | None = None

    def apply(self, network: Network) -> Network:
        changed = {}
        for name, position in (("plants", self.plant), ("supply", self.row)):
            if position is not None:
                table = getattr(network, name)
                capacity = table.capacity.copy()
                capacity[position] += 1
                changed[name] = dataclasses.replace(table, capacity=capacity)
        return network.replace(**changed)

    def product(self, network: Network) -> str:
        if self.row is None or network.supply is None:
            return ""
        return network.products[network.supply.product[self.row]]


def ways_to_add_a_unit(network: Network, plant: int) -> list[OneMoreUnit]:
    """None for a plant with no limit."""
    ways = [OneMoreUnit(plant)] if np.isfinite(network.plants.capacity[plant]) else []
    return ways + [OneMoreUnit(plant, row) for row in product_rows(network, plant)]


def _with_limits(network: Network, total: Floats, factors: Floats) -> Network:
    """`factors` are by plant, for its limits by product."""
    supply = network.supply
    if supply is not None:
        limits = _product(supply.capacity, factors[supply.plant])
        supply = dataclasses.replace(supply, capacity=limits)
    plants = dataclasses.replace(network.plants, capacity=total)
    return network.replace(plants=plants, supply=supply)


def _product(limits: Floats, factors: Floats) -> Floats:
    """0 × ∞ is 0: a plant scaled to nothing makes nothing, and a product not made stays so."""
    is_positive = (limits > 0) & (factors > 0)
    return np.multiply(limits, factors, out=np.zeros(len(limits)), where=is_positive)
