"""One bounded, fair queue for all the jobs of a server."""

import itertools
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from tuflp_core.model import InputError
from tuflp_core.solvers import usable_cores

MOST_WAITING = 500
MOST_WAITING_EACH = 60
LONGEST_TURN = 60.0  # seconds, and only while another user waits
POLL = 0.2


@dataclass(eq=False)
class Ticket:
    """`stop` ends the wait or the work. `was_cut` says that the queue set it."""

    owner: str = ""
    stop: threading.Event = field(default_factory=threading.Event)
    began: float = 0.0
    was_cut: bool = False


class JobQueue:
    """The next job is that of the user with the fewest running, who was served longest ago."""

    def __init__(self, slots: int, longest_turn: float = LONGEST_TURN) -> None:
        self._slots, self._longest_turn = slots, longest_turn
        self._waiting: list[Ticket] = []
        self._running: list[Ticket] = []
        self._served: dict[str, int] = {}
        self._count = itertools.count(1)
        self._change = threading.Condition()

    @contextmanager
    def turn(self, ticket: Ticket) -> Iterator[bool]:
        """Waits. False if the ticket was stopped before its turn."""
        try:
            yield self._wait(ticket)
        finally:
            self._leave(ticket)

    def place(self, ticket: Ticket) -> int:
        """1 for the next to start, and 0 for one that is not waiting."""
        with self._change:
            return self._order().index(ticket) + 1 if ticket in self._waiting else 0

    def stop_all(self, owner: str) -> None:
        with self._change:
            for ticket in (*self._waiting, *self._running):
                if ticket.owner == owner:
                    ticket.stop.set()

    def _wait(self, ticket: Ticket) -> bool:
        with self._change:
            own = sum(each.owner == ticket.owner for each in self._waiting)
            if len(self._waiting) >= MOST_WAITING or own >= MOST_WAITING_EACH:
                limits = f"{MOST_WAITING_EACH} jobs for each user and {MOST_WAITING} in all"
                raise InputError(f"The queue is full: it takes {limits}. Try again in a moment.")
            self._waiting.append(ticket)
            while not self._may_start(ticket):
                if ticket.stop.is_set():
                    return False
                self._cut_a_long_turn(ticket)
                self._change.wait(POLL)
            self._waiting.remove(ticket)
            self._running.append(ticket)
            ticket.began, self._served[ticket.owner] = time.monotonic(), next(self._count)
            self._change.notify_all()
            return True

    def _leave(self, ticket: Ticket) -> None:
        with self._change:
            for tickets in (self._waiting, self._running):
                if ticket in tickets:
                    tickets.remove(ticket)
            if all(each.owner != ticket.owner for each in (*self._waiting, *self._running)):
                self._served.pop(ticket.owner, None)
            self._change.notify_all()

    def _may_start(self, ticket: Ticket) -> bool:
        """Nobody gets the last slot as well as all the others."""
        own = sum(each.owner == ticket.owner for each in self._running)
        has_room = len(self._running) < self._slots and own < max(1, self._slots - 1)
        return has_room and self._order()[0] is ticket

    def _order(self) -> list[Ticket]:
        ahead, ranks = Counter(each.owner for each in self._running), {}
        for ticket in self._waiting:
            ranks[ticket] = ahead[ticket.owner], self._served.get(ticket.owner, 0)
            ahead[ticket.owner] += 1
        return sorted(self._waiting, key=ranks.__getitem__)

    def _cut_a_long_turn(self, waiting: Ticket) -> None:
        if len(self._running) < self._slots or any(
            each.owner == waiting.owner or each.stop.is_set() for each in self._running
        ):
            return
        if time.monotonic() - (oldest := self._running[0]).began >= self._longest_turn:
            oldest.was_cut = True
            oldest.stop.set()


JOB_QUEUE = JobQueue(max(3, usable_cores()))
