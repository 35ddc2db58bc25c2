"""Generated figures and ids that look as if someone had typed them."""

import math

import numpy as np

from tuflp_core.model.arrays import Floats


def decimals(largest: float) -> int:
    """Enough decimals to tell a hundred or more values up to `largest` apart."""
    return min(300, max(0, 2 - math.floor(math.log10(largest)))) if largest > 0 else 0


def spread(shares: Floats, interval: tuple[float, float]) -> Floats:
    """Shares from 0 to 1 as round figures across the interval."""
    low, high = interval
    return np.clip(np.round(low + shares * (high - low), decimals(high - low)), low, high)


def round_up(values: Floats, places: int) -> Floats:
    return np.ceil(values * 10.0**places) / 10.0**places


def numbered(prefix: str, count: int) -> list[str]:
    """Ids that sort in their own order: C01, C02, ... C50."""
    width = len(str(count))
    return [f"{prefix}{position:0{width}}" for position in range(1, count + 1)]
