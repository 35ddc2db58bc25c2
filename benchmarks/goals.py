"""Timing something, and printing it beside its goal."""

import statistics
import time
from collections.abc import Callable, Sequence


def seconds_of(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def meets(what: str, seconds: Sequence[float], goal: float) -> bool:
    """Whether the worst of the runs does."""
    figures = f"median {statistics.median(seconds):.3f} s, worst {max(seconds):.3f} s"
    is_met = max(seconds) <= goal
    verdict = "" if is_met else ", MISSED"
    print(f"{what}: {figures} of {len(seconds)} (goal {goal:g} s{verdict})")
    return is_met
