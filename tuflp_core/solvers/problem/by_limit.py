"""One value for each capacity limit of an instance, found by name."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

ABSENT = np.zeros(0)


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
    has_dc_products: bool = False

    @classmethod
    def of(
        cls,
        *,
        dc: NDArray[Any],
        plant: NDArray[Any],
        supply: NDArray[Any],
        dc_product: NDArray[Any] = ABSENT,
        far: NDArray[Any] = ABSENT,
    ) -> "ByLimit":
        """From copies of the parts, which are as the properties of their names give them."""
        flat = np.concatenate([dc, plant, supply.ravel(), dc_product.ravel(), far])
        return cls(flat, len(dc), len(plant), len(supply), dc_product.size > 0)

    def like(self, flat: NDArray[Any]) -> "ByLimit":
        """Views of another array that has an entry for each of the same limits."""
        return ByLimit(
            flat, self.dc_count, self.plant_count, self.product_count, self.has_dc_products
        )

    def with_stand_ins(self, value: float) -> "ByLimit":
        """With one more DC and one more plant, whose limits all have this value."""
        one_more_column = [(0, 0), (0, 1)]
        return ByLimit.of(
            dc=np.append(self.dc, value),
            plant=np.append(self.plant, value),
            supply=np.pad(self.supply, one_more_column, constant_values=value),
            dc_product=np.pad(self.dc_product, one_more_column, constant_values=value),
            far=self.far,
        )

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
        own = self.flat[self.dc_count + self.plant_count : self._after_supply]
        return own.reshape(self.product_count, self.plant_count)

    @property
    def dc_product(self) -> NDArray[Any]:
        """Products × DCs, for what a DC handles of one product. No rows if none is limited."""
        rows = self.product_count if self.has_dc_products else 0
        own = self.flat[self._after_supply : self._after_supply + rows * self.dc_count]
        return own.reshape(rows, self.dc_count)

    @property
    def far(self) -> NDArray[Any]:
        """One entry, for the demand that is not delivered from near. Empty with no such rule."""
        return self.flat[self._after_supply + self.dc_product.size :]

    @property
    def _after_supply(self) -> int:
        return self.dc_count + self.plant_count * (1 + self.product_count)
