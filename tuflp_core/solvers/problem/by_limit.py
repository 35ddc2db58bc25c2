"""One value for each capacity limit of an instance, found by name."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class ByLimit(NamedTuple):
    """The capacities themselves, their prices, or anything else that each limit has one of.

    `flat` has them all, for the arithmetic that treats every limit alike, such as an LP's rows and
    duals. The named parts are views of it, so writing to `dc[3]` changes `flat` too. Only this
    class knows where each part lies.
    """

    flat: NDArray[Any]
    dc_count: int
    plant_count: int
    product_count: int

    @classmethod
    def of(cls, *, dc: NDArray[Any], plant: NDArray[Any], supply: NDArray[Any]) -> "ByLimit":
        """From copies of the parts. `supply` is products × plants."""
        return cls(np.concatenate([dc, plant, supply.ravel()]), len(dc), len(plant), len(supply))

    def like(self, flat: NDArray[Any]) -> "ByLimit":
        """Views of another array that has an entry for each of the same limits."""
        return ByLimit(flat, self.dc_count, self.plant_count, self.product_count)

    @property
    def dc(self) -> NDArray[Any]:
        """By DC, for all that it handles."""
        return self.flat[: self.dc_count]

    @property
    def plant(self) -> NDArray[Any]:
        """By plant, for all that it makes."""
        return self.flat[self.dc_count : self.dc_count + self.plant_count]

    @property
    def site(self) -> NDArray[Any]:
        """`dc` and then `plant`, which lines up with an open set."""
        return self.flat[: self.dc_count + self.plant_count]

    @property
    def supply(self) -> NDArray[Any]:
        """Products × plants, for what a plant makes of one product."""
        after_sites = self.flat[self.dc_count + self.plant_count :]
        return after_sites.reshape(self.product_count, self.plant_count)
