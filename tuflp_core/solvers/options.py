"""How to solve: the method, its parameters and when to stop."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral, Real

from tuflp_core.model import InputError, Problem
from tuflp_core.text import suggestion

METHODS = ("auto", "grasp", "classic", "milp")
FORMULATIONS = ("strong", "weak")
SCORES = ("total", "unit")
DRAWS = ("weighted", "uniform")

DEFAULT_TIME_LIMIT = 10.0
CLASSIC_ALPHA = 0.1
CLASSIC_STALL = 10
GRASP_STALL = 30


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keyword arguments of `solve` that are plain values. `solve` describes them."""

    method: str = "auto"
    alpha: float | None = None
    iterations: int | None = None
    stall: int | None = None
    time_limit: float | None = None
    target: float | None = None
    seed: int = 0
    threads: int | None = None
    formulation: str = "strong"
    k_best: int | None = None
    score: str = "total"
    draw: str = "weighted"

    def __post_init__(self) -> None:
        problems = [
            Problem(f"{name} is {getattr(self, name)!r}. {remedy}")
            for name, remedy in self._faults()
        ]
        if problems:
            raise InputError(problems)

    def _faults(self) -> Iterator[tuple[str, str]]:
        words = {"method": METHODS, "formulation": FORMULATIONS, "score": SCORES, "draw": DRAWS}
        for name, choices in words.items():
            if (word := getattr(self, name)) not in choices:
                yield name, f"Choose from {', '.join(choices)}.{suggestion(str(word), choices)}"
        for name, least in dict(iterations=1, stall=1, threads=1, k_best=1, seed=0).items():  # noqa: C408
            count = getattr(self, name)
            if not _within(count, least, math.inf, Integral) or (count, name) == (None, "seed"):
                yield name, f"Enter a whole number, {least} or more."
        if not _within(self.alpha, 0, 1):
            yield "alpha", "Enter a number from 0 (greedy) to 1 (random)."
        if not _within(self.time_limit, 0, math.inf):
            yield "time_limit", "Enter a number of seconds, 0 or more."
        if not _within(self.target, 0, math.inf):
            yield "target", "Enter a cost, 0 or more."

    def with_defaults(self) -> "Options":
        """The options that the method runs with, so that every search has an end."""
        defaults: dict[str, float] = {}
        if self.method == "classic":
            defaults["alpha"] = CLASSIC_ALPHA
            if self.iterations is None:
                defaults["stall"] = CLASSIC_STALL
        elif self.method == "auto":
            defaults["time_limit"] = DEFAULT_TIME_LIMIT
        elif self.method == "grasp" and not (self.iterations or self.stall):
            if self.target is not None:
                defaults["time_limit"] = DEFAULT_TIME_LIMIT
            elif self.time_limit is None:
                defaults["stall"] = GRASP_STALL
        unset = {name: value for name, value in defaults.items() if getattr(self, name) is None}
        return dataclasses.replace(self, **unset)  # type: ignore[arg-type]


def _within(value: object, low: float, high: float, kind: type = Real) -> bool:
    return value is None or (isinstance(value, kind) and low <= value <= high)  # type: ignore[operator]
