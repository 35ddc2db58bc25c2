"""One solver on one network, in a fresh process that is ended if it overruns."""

import math
import multiprocessing
import resource
import sys
import time
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import NamedTuple

from benchmarks.contenders import CONTENDERS, OVERRUN, Loading, Point, Stops
from benchmarks.suites import Item, Suite
from tuflp_core import InputError

ROUNDED = 1e-7  # published values have few decimals
TOO_LARGE = "too large"


@dataclass
class Run:
    points: list[Point] = field(default_factory=list)
    megabytes: float = math.nan
    loading_seconds: float = math.nan
    note: str = ""

    @property
    def end(self) -> Point:
        return self.points[-1] if self.points else Point(math.nan)


class _Peak(NamedTuple):
    """The last message of a child that ends by itself."""

    megabytes: float


def run(name: str, suite: Suite, item: Item, seconds: float, target: float | None = None) -> Run:
    if suite.stops_at_known_value:
        target = item.published
    if target is not None:
        target *= 1 + ROUNDED
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    receiver, sender = context.Pipe(duplex=False)
    stops = Stops(seconds, suite.gap, target)
    child = context.Process(target=_child, args=(name, item, stops, sender))
    child.start()
    sender.close()  # so that the child's death is the end of the pipe
    try:
        outcome = _listen(receiver, seconds)
    finally:
        child.kill()
    if outcome.note and outcome.points:  # it never ended, so it is charged its whole time
        outcome.points.append(outcome.end._replace(seconds=seconds))
    return outcome


def _child(name: str, item: Item, stops: Stops, parent: Connection) -> None:
    try:
        CONTENDERS[name](item.network(), stops, parent.send)
    except InputError:
        parent.send(TOO_LARGE)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    per_megabyte = 1e6 if sys.platform == "darwin" else 1e3  # macOS counts bytes, and Linux kB
    parent.send(_Peak(peak / per_megabyte))


def _listen(child: Connection, seconds: float) -> Run:
    """Building and loading the model may take any time: the limit runs from the first point."""
    outcome = Run()
    deadline = None
    while child.poll(None if deadline is None else max(0, deadline - time.monotonic())):
        try:
            message = child.recv()
        except EOFError:
            outcome.note = "crashed"
            return outcome
        match message:
            case Point():
                outcome.points.append(message._replace(bound=max(0, message.bound)))
                if deadline is None:
                    deadline = time.monotonic() + seconds + OVERRUN
            case Loading():
                outcome.loading_seconds = message.seconds
            case _Peak():
                outcome.megabytes = message.megabytes
                return outcome
            case str():
                outcome.note = message
    outcome.note = "overran"
    return outcome
