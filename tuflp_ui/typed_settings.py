"""Settings as they are typed into a field, and what is wrong with them in the field's words."""

from collections.abc import Iterator, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from tuflp_core.model import SETTINGS, InputError, Network, Problem, Spec
from tuflp_ui import message_wording, rule_wording, wording

LARGEST_WHOLE = 1e15  # well within the whole numbers that a float holds exactly
PLAIN_NUMBER = "Write it like 1500 or 0.25, with no commas or units."
NEEDS_A_DISTANCE = (
    "a share needs a distance to be within. Enter the service distance too, or clear the share."
)


def written(spec: Spec, value: float | str | None) -> str:
    """A number as its field shows it. Text that `read` could not read stays as it was typed."""
    if value is None or isinstance(value, str):
        return value or ""
    return wording.percentage(value) if spec.is_share else f"{value:.15g}"


def read(spec: Spec, typed: str) -> float | str | None:
    """Text that is no plain number stays text, for whoever applies it to refuse."""
    if not (typed := typed.strip()):
        return None
    if spec.is_share:
        return _share(typed)
    try:
        number = float(typed)
    except ValueError:
        return typed
    return int(number) if number.is_integer() and abs(number) < LARGEST_WHOLE else number


def applied(network: Network, chosen: Mapping[str, Any]) -> Network:
    """The network with what `read` gave. Raises `InputError`, in the words of the fields."""
    if problems := list(rule_problems(network, chosen)):
        raise InputError(problems)
    try:
        return network.with_settings(**chosen)
    except InputError as error:
        raise InputError(message_wording.for_planners(str(error), network)) from None


def rule_problems(network: Network, chosen: Mapping[str, Any]) -> Iterator[Problem]:
    """What is wrong with these settings whatever the tables hold, each with its field's label."""
    for name, value in chosen.items():
        if fault := fault_of(SETTINGS[name], value):
            yield Problem(fault, where=rule_wording.label(name, network))
    settings = vars(network.settings) | dict(chosen)
    if settings["service_share"] is not None and settings["service_distance"] is None:
        yield Problem(NEEDS_A_DISTANCE, where=rule_wording.label("service_share", network))


def fault_of(spec: Spec, value: Any) -> str:
    """What is wrong with a value that `read` gave, and what to type. Blank if nothing is."""
    if not spec.is_number:
        return ""
    if isinstance(value, str):
        if spec.is_share:
            return _share_fault(value)
        return f'"{value}" is not a number. {PLAIN_NUMBER}'
    if value is not None and (remedy := spec.fault(value)):
        return f"it cannot be {written(spec, value)}. {remedy}"
    return ""


def _share_fault(typed: str) -> str:
    with_sign = _share(f"{typed}%")
    if isinstance(with_sign, str):
        return f'"{typed}" is not a percentage from 0% to 100%. Write it like 95%.'
    as_fraction = wording.percentage(float(typed))
    return f'"{typed}" could mean {as_fraction} or {typed}%. Write it with the sign, like 95%.'


def _share(typed: str) -> float | str:
    """95 and 95% are 0.95. A bare number up to 1 could be a fraction as well, so it is not read."""
    try:
        percent = Decimal(typed.removesuffix("%"))  # a float would make 0.9990000000000001 of 99.9
    except InvalidOperation:
        return typed
    if not percent.is_finite() or not 0 <= percent <= 100:
        return typed
    is_doubtful = 0 < percent <= 1 and not typed.endswith("%")
    return typed if is_doubtful else float(percent / 100)
