"""A plant's capacity is its total and its limits by product. A change to it moves both."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.analysis.scenarios import columns
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import Bools, Floats, where


def product_rows(network: Network, plant: int) -> list[int]:
    """The rows of `supply` that limit a product of this plant. One of 0 is not made there."""
    supply = network.supply
    if supply is None:
        return []
    return where((supply.plant == plant) & (supply.capacity > 0) & np.isfinite(supply.capacity))


def has_product_limits(network: Network) -> bool:
    return any(product_rows(network, plant) for plant in range(len(network.plants)))


def stated_capacity(network: Network) -> Floats:
    """Each plant's total, or where it has none, its limits by product added up."""
    total = network.plants.capacity
    supply = network.supply
    if supply is None:
        return total
    over_products = np.bincount(supply.plant, supply.capacity, len(total))
    return np.where(np.isinf(total), over_products, total)


def scaled(network: Network, is_picked: Bools, times: float) -> Network:
    """With both kinds of limit of the picked plants multiplied by `times`.

    Raises `InputError` if they have none, unless `times` is 0, which makes a limit of none.
    """
    total = network.plants.capacity
    is_limited = np.isfinite(total)
    supply = network.supply
    if supply is not None:
        is_limited[supply.plant[np.isfinite(supply.capacity)]] = True
    if times != 0 and not is_limited[is_picked].any():
        raise InputError(columns.NO_LIMIT)
    factors = np.where(is_picked, times, 1.0)
    return _with_limits(network, columns.scaled(total, factors), factors)


def growth_to(capacity: float, before: Floats, is_picked: Bools) -> Floats:
    """By site: the factor that takes a picked one up to `capacity`, and else 1."""
    factors = np.ones(len(before))
    if np.isinf(capacity):
        factors[is_picked] = np.inf
    else:
        grows = is_picked & (before > 0) & (before < capacity)
        factors[grows] = capacity / before[grows]
    return factors


def set_to(network: Network, is_picked: Bools, capacity: float) -> Network:
    """A lower total binds by itself. Under a higher one the products' limits grow in proportion."""
    factors = growth_to(capacity, stated_capacity(network), is_picked)
    return _with_limits(network, np.where(is_picked, capacity, network.plants.capacity), factors)


@dataclass(frozen=True)
class OneMoreUnit:
    """One more unit in a plant's total, and in the limit of one `supply` row, if that is given.

    Its `repr` is part of a run's key in users' journals, so the class and its fields keep their
    names.
    """

    plant: int
    row: int | None = None

    def apply(self, network: Network) -> Network:
        plants = _with_one_more(network.plants, self.plant)
        if self.row is None:
            return network.replace(plants=plants)
        return network.replace(plants=plants, supply=_with_one_more(network.supply, self.row))

    def product(self, network: Network) -> str:
        """The product whose limit grows. Blank if only the total does."""
        if self.row is None or network.supply is None:
            return ""
        return network.products[network.supply.product[self.row]]


def ways_to_add_a_unit(network: Network, plant: int) -> list[OneMoreUnit]:
    """To its total alone, and then with each limited product. There is no way without a limit."""
    ways = []
    if np.isfinite(network.plants.capacity[plant]):
        ways.append(OneMoreUnit(plant))
    ways += [OneMoreUnit(plant, row) for row in product_rows(network, plant)]
    return ways


def _with_one_more(table: Any, position: int) -> Any:
    capacity = table.capacity.copy()
    capacity[position] += 1
    return dataclasses.replace(table, capacity=capacity)


def _with_limits(network: Network, total: Floats, factors: Floats) -> Network:
    """`factors` are by plant, for its limits by product."""
    supply = network.supply
    if supply is not None:
        limits = columns.scaled(supply.capacity, factors[supply.plant])
        supply = dataclasses.replace(supply, capacity=limits)
    plants = dataclasses.replace(network.plants, capacity=total)
    return network.replace(plants=plants, supply=supply)
