"""Generated figures and ids that look as if someone had typed them."""

import math

import numpy as np

from tuflp_core.model.arrays import Floats

MOST_DECIMALS = 300  # ten to a much higher power is no float


def decimals(largest: float) -> int:
    """Enough decimals to tell a hundred or more values up to `largest` apart."""
    if largest <= 0:
        return 0
    for_three_digits = 2 - math.floor(math.log10(largest))
    return min(MOST_DECIMALS, max(0, for_three_digits))


def spread(shares: Floats, interval: tuple[float, float]) -> Floats:
    """Shares from 0 to 1 as round figures across the interval."""
    low, high = interval
    figures = np.round(low + shares * (high - low), decimals(high - low))
    return np.clip(figures, low, high)  # the ends need not be round, so rounding can pass them


def round_up(values: Floats, places: int) -> Floats:
    return np.ceil(values * 10.0**places) / 10.0**places


def numbered(prefix: str, count: int) -> list[str]:
    """Ids that sort in their own order: C01, C02, ... C50."""
    width = len(str(count))
    return [f"{prefix}{position:0{width}}" for position in range(1, count + 1)]
