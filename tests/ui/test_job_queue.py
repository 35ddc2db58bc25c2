import threading
import time

import pytest

from tuflp_core.model import InputError
from tuflp_ui.state.background import job_queue
from tuflp_ui.state.background.job_queue import JobQueue, Ticket


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def joined(queue, owner, began):
    """A job that waits for its turn, and then works until it is stopped."""
    ticket = Ticket(owner)

    def work():
        with queue.turn(ticket) as is_due:
            if is_due:
                began.append(ticket)
                ticket.stop.wait()

    threading.Thread(target=work, daemon=True).start()
    until(lambda: ticket in began or queue.place(ticket))
    return ticket


def test_users_take_turns_and_see_their_place():
    queue, began = JobQueue(slots=1), []
    first, second, third, other = (joined(queue, owner, began) for owner in "aaab")
    assert [queue.place(each) for each in (first, second, third, other)] == [0, 2, 3, 1]
    for count in range(1, 5):
        until(lambda count=count: len(began) == count)
        began[-1].stop.set()
    assert began == [first, other, second, third]


def test_one_user_never_holds_every_slot():
    queue, began = JobQueue(slots=3), []
    tickets = [joined(queue, owner, began) for owner in "aaab"]
    assert began == [tickets[0], tickets[1], tickets[3]]
    queue.stop_all("a")
    until(lambda: not queue.place(tickets[2]))
    assert not tickets[3].stop.is_set()
    queue.stop_all("b")


def test_a_long_turn_ends_only_for_another_user():
    queue, began = JobQueue(slots=1, longest_turn=0), []
    long, own = joined(queue, "a", began), joined(queue, "a", began)
    assert not long.stop.is_set()
    own.stop.set()
    until(lambda: not queue.place(own))
    other = joined(queue, "b", began)
    until(lambda: other in began)
    assert long.was_cut
    other.stop.set()


def test_a_full_queue_refuses_with_its_limit(monkeypatch):
    monkeypatch.setattr(job_queue, "MOST_WAITING_EACH", 1)
    queue, began = JobQueue(slots=1), []
    for _ in range(2):
        joined(queue, "a", began)
    with pytest.raises(InputError, match="1 jobs for each user"), queue.turn(Ticket("a")):
        pass
    queue.stop_all("a")
