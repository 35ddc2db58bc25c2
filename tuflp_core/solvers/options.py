"""How to solve: the method, its parameters and when to stop."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from tuflp_core.model import InputError, Problem
from tuflp_core.text import suggestion

METHODS = ("auto", "grasp", "classic", "milp")
"""The values of `method`, which `Options` describes."""
FORMULATIONS = ("strong", "weak")
"""How the MILP ties flows to open DCs: by a row for each DC and client, or for each DC."""
SCORES = ("total", "unit")
"""What transport `classic` scores a candidate by: of all that a client lacks, or of one unit."""
DRAWS = ("weighted", "uniform")
"""How `classic` draws from its list: in proportion to 1 ÷ score, or with equal chances."""

DEFAULT_TIME_LIMIT = 10.0
CLASSIC_ALPHA = 0.1
CLASSIC_STALL = 10
GRASP_STALL = 30


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve, as one value to keep, compare, or give to `solve_with` and to batches.

    The fields are the keyword arguments of `solve` that are plain values. A method ignores those
    that are not its own. The first limit to be reached ends the solve, and so does a proof.
    Options cannot be changed: `dataclasses.replace(options, seed=1)` gives others.

    Args:
        method: "auto" searches, bounds and proves. "grasp" only searches. "classic" is the GRASP
            as published, and refuses rules that the article lacks. "milp" runs HiGHS on the
            mixed-integer model.
        alpha: how random a construction is, from 0 (greedy) to 1. If None, `classic` takes 0.1,
            and `auto` and `grasp` adapt it as they go.
        iterations: the most GRASP iterations, 1 or more. With this or `stall`, and no time limit
            reached, one seed gives one plan on any number of threads.
        stall: end the search after this many iterations without a better plan. If None, `classic`
            takes 10 unless it has `iterations`, and `grasp` takes 30 if it has no other limit.
        time_limit: seconds, with set-up and without compilation. If None, `auto` takes 10, and so
            does `grasp` if its only limit is a `target`.
        target: stop at the first plan that costs no more than this, in the network's money.
        seed: of the random draws, a whole number, 0 or more.
        threads: the most cores to use. If None, all that the process may use.
        formulation: "strong" or "weak", for the model that HiGHS is given. Both have the same
            optimum. The strong one has more rows and a far better LP bound.
        k_best: for `classic`, list this many candidates instead of those within α.
        score: for `classic`, transport of the "total" remaining demand or of one "unit".
        draw: for `classic`, "weighted" by 1 ÷ score, or "uniform".

    Raises:
        InputError: with a problem for each field that is out of range.
    """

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
        """Each wrong field's name, and what to enter instead."""
        words = {"method": METHODS, "formulation": FORMULATIONS, "score": SCORES, "draw": DRAWS}
        for name, choices in words.items():
            if (word := getattr(self, name)) not in choices:
                yield name, f"Choose from {', '.join(choices)}.{suggestion(str(word), choices)}"
        for name in ("iterations", "stall", "threads", "k_best"):
            if not _is_none_or_within(getattr(self, name), 1, math.inf, Integral):
                yield name, "Enter a whole number, 1 or more."
        if not (isinstance(self.seed, Integral) and self.seed >= 0):
            yield "seed", "Enter a whole number, 0 or more."
        if not _is_none_or_within(self.alpha, 0, 1):
            yield "alpha", "Enter a number from 0 (greedy) to 1 (random)."
        if not _is_none_or_within(self.time_limit, 0, math.inf):
            yield "time_limit", "Enter a number of seconds, 0 or more."
        if not _is_none_or_within(self.target, 0, math.inf):
            yield "target", "Enter a cost, 0 or more."

    def with_defaults(self) -> "Options":
        """The options that the method runs with: its own defaults filled in for each None.

        They see to it that every search has an end.
        """
        defaults: dict[str, Any] = {}
        if self.method == "classic":
            defaults["alpha"] = CLASSIC_ALPHA
            if self.iterations is None:
                defaults["stall"] = CLASSIC_STALL
        elif self.method == "auto":
            defaults["time_limit"] = DEFAULT_TIME_LIMIT
        elif self.method == "grasp" and not (self.iterations or self.stall):
            if self.target is not None:  # which may be out of reach
                defaults["time_limit"] = DEFAULT_TIME_LIMIT
            elif self.time_limit is None:
                defaults["stall"] = GRASP_STALL
        unset = {name: value for name, value in defaults.items() if getattr(self, name) is None}
        return dataclasses.replace(self, **unset)


def _is_none_or_within(value: Any, low: float, high: float, kind: type[Any] = Real) -> bool:
    if value is None:
        return True
    return isinstance(value, kind) and bool(low <= value <= high)
