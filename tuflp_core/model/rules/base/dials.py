"""How a rule is loosened, step by step, in search of the least change that gives a plan."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from tuflp_core.model.schema.spec import LARGEST_NUMBER

WIDEST_STEP = 1e3  # past so many times a limit on distance, the advice is to remove it
STEPS_FROM_ZERO = (1e-3, 1e5)  # about a metre, and more than round the world
SMALLEST_STEP = 1e-3  # below this share of a minimum, the advice is to drop it


@dataclass(frozen=True, eq=False)
class Dial:
    """A setting, or one cell of a table. Its `values` get looser, and the last sets no limit.

    `rule` names the setting or the column in a conflict, and dials that share it are tried
    together. `row` is None for a setting. `action` says what a value asks of the planner.
    """

    rule: str
    table: str
    column: str
    row: int | None
    values: Sequence[Any]
    action: Callable[[Any], str]


def setting_dial(key: str, now: Any, values: Sequence[Any], action: Callable[[Any], str]) -> Dial:
    return Dial(f"{key} = {now}", "settings", key, None, values, action)


def round_numbers(above: float, reaching: float) -> list[float]:
    """Those of three digits, in order. From 0, the least is a billionth of `reaching`."""
    least = above or reaching * 1e-9
    numbers = []
    # 100 to 999 times 10^(n-2) are the numbers whose first digit stands for 10^n.
    for exponent in range(math.floor(math.log10(least)) - 2, round(math.log10(LARGEST_NUMBER)) + 1):
        for digits in range(100, 1000):
            value = float(f"{digits}e{exponent}")  # from text, so that it prints as it reads
            if value > above:
                numbers.append(value)
                if value >= reaching:
                    return numbers
    return numbers


def longer_distances(longest: float) -> list[float]:
    """Round distances beyond this one, in order."""
    if longest:
        return round_numbers(longest, WIDEST_STEP * longest)
    return round_numbers(*STEPS_FROM_ZERO)


def lower_numbers(least: float) -> list[float]:
    """Round numbers below this one, falling, and last 0."""
    rising = round_numbers(SMALLEST_STEP * least, least)
    return [*(value for value in reversed(rising) if value < least), 0.0]
