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
POLL = 0.2  # seconds: neither a stop nor the end of a long turn wakes those who wait
FEWEST_SLOTS = 3  # so that one user can run two jobs, and a slot is still left for another


@dataclass(eq=False)
class Ticket:
    """`stop` ends the wait or the work. `was_cut` says that the queue set it."""

    owner: str = ""
    stop: threading.Event = field(default_factory=threading.Event)
    began: float = 0.0
    was_cut: bool = False


class JobQueue:
    """The next job is that of the user with the fewest running, who was served longest ago.

    `_change` guards all the state. The private methods other than `_wait` and `_leave` expect
    their caller to hold it.
    """

    def __init__(self, slots: int, longest_turn: float = LONGEST_TURN) -> None:
        self._slots = slots
        self._longest_turn = longest_turn
        self._waiting: list[Ticket] = []  # in the order of their coming
        self._running: list[Ticket] = []  # in the order of their start
        self._served: dict[str, int] = {}  # each owner's latest turn, by its number
        self._turn_numbers = itertools.count(1)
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
            ticket.began = time.monotonic()
            self._served[ticket.owner] = next(self._turn_numbers)
            self._change.notify_all()
            return True

    def _leave(self, ticket: Ticket) -> None:
        with self._change:
            for tickets in (self._waiting, self._running):
                if ticket in tickets:
                    tickets.remove(ticket)
            # An owner with no jobs left is forgotten, so that this does not grow for ever.
            if all(each.owner != ticket.owner for each in (*self._waiting, *self._running)):
                self._served.pop(ticket.owner, None)
            self._change.notify_all()

    def _may_start(self, ticket: Ticket) -> bool:
        """Nobody gets the last slot as well as all the others."""
        own = sum(each.owner == ticket.owner for each in self._running)
        has_room = len(self._running) < self._slots and own < max(1, self._slots - 1)
        return has_room and self._order()[0] is ticket

    def _order(self) -> list[Ticket]:
        """Those that wait, the next first. The sort is stable, so a tie goes to the earlier."""
        own_jobs_ahead = Counter(each.owner for each in self._running)
        ranks = {}
        for ticket in self._waiting:
            ranks[ticket] = own_jobs_ahead[ticket.owner], self._served.get(ticket.owner, 0)
            own_jobs_ahead[ticket.owner] += 1
        return sorted(self._waiting, key=ranks.__getitem__)

    def _cut_a_long_turn(self, waiting: Ticket) -> None:
        """Stop the oldest job if it has had its time, for a user who has nothing running."""
        if len(self._running) < self._slots:
            return
        if any(each.owner == waiting.owner for each in self._running):
            return
        if any(each.stop.is_set() for each in self._running):  # a slot is about to come free
            return
        oldest = self._running[0]
        if time.monotonic() - oldest.began >= self._longest_turn:
            oldest.was_cut = True
            oldest.stop.set()


JOB_QUEUE = JobQueue(max(FEWEST_SLOTS, usable_cores()))
