"""Checks on a generator's arguments. Each yields what is wrong, in the user's words."""

from collections.abc import Iterator
from itertools import chain
from numbers import Integral, Real
from typing import Any

from tuflp_core.model import InputError, Problem

MOST_GENERATED_SITES = 1_000_000
LARGEST_AMOUNT = 1e14  # a network takes no demand from 1e15 on

Faults = Iterator[str]


def require(*checks: Faults) -> None:
    """Raise one error that lists every fault."""
    if problems := [Problem(fault) for fault in chain(*checks)]:
        raise InputError(problems)


def count(name: str, value: object, least: int = 1) -> Faults:
    if not (isinstance(value, Integral) and _within(value, least, MOST_GENERATED_SITES)):
        limits = f"from {least} to {MOST_GENERATED_SITES:,}"
        yield f"{name} is {value!r}. Enter a whole number {limits}."


def seed(value: object) -> Faults:
    if not (isinstance(value, Integral) and _within(value, 0, float("inf"))):
        yield f"seed is {value!r}. Enter a whole number, 0 or more."


def amount(name: str, value: object, most: float) -> Faults:
    if not _within(value, 0, most):
        yield f"{name} is {value!r}. Enter a number from 0 to {most:,.0f}."


def interval(name: str, value: Any) -> Faults:
    try:
        low, high = value
    except (TypeError, ValueError):
        low = high = None  # it is no pair, which the test below reports
    if not (_within(low, 0, LARGEST_AMOUNT) and _within(high, low, LARGEST_AMOUNT)):
        yield (
            f"{name} is {value!r}. Enter the lowest value and then the highest, "
            f"both from 0 to {LARGEST_AMOUNT:g}."
        )


def _within(value: Any, low: float, high: float) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and low <= value <= high
