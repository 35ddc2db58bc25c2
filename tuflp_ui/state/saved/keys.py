"""Which lists of projects a visitor's key reaches: its own, and those that were added to it."""

import re
from collections import defaultdict

from tuflp_core.hosting import KEY_PATTERN, owner_key
from tuflp_core.model import InputError
from tuflp_ui.state.saved import layout
from tuflp_ui.state.saved.layout import MARK, mark_of

LINK = re.compile(rf"({MARK})-({MARK})\.link")


def reach(key: str) -> set[str]:
    """The marks of those lists. Links are followed to any depth, and may form a circle."""
    included = defaultdict(list)
    for link in layout.named(layout.folder() / "links", LINK):
        including_mark, included_mark = link.groups()
        included[including_mark].append(included_mark)
    reached: set[str] = set()
    waiting = [mark_of(key)]
    while waiting:
        mark = waiting.pop()
        if mark not in reached:
            reached.add(mark)
            waiting += included[mark]
    return reached


def is_owner(key: str) -> bool:
    """Whether this visitor has shown the secret of the user who runs the server."""
    secret = owner_key()
    return bool(secret) and mark_of(secret) in reach(key)


def include(key: str, mark: str) -> None:
    """This works one way, so that a key that was handed to you shows nobody your own work."""
    if mark not in reach(key):
        links = layout.folder() / "links"
        with layout.changing():
            layout.make_folder(links)
            (links / f"{mark_of(key)}-{mark}.link").touch()


def has_work(key: str) -> bool:
    """Whether the key has a project, even a deleted one, or leads to another list."""
    marks = reach(key)
    places = [*layout.live_places(), *layout.places_with_history()]
    return len(marks) > 1 or any(place.mark in marks for place in places)


def recover(key: str, typed: str) -> None:
    """Add the list of a recovery key, or of the owner's secret, to this visitor's."""
    other = re.sub(r"[\s-]", "", typed).lower()
    if not KEY_PATTERN.fullmatch(other):
        raise InputError("That is no recovery key. One has 32 digits and letters from a to f.")
    if other == owner_key():
        include(other, mark_of(key))  # so that the owner's next browser finds this one's work
    elif not has_work(other):
        raise InputError("No work is saved here under that key. Check it for a slip.")
    include(key, mark_of(other))


def spelled_out(key: str) -> str:
    """In groups of four, to be copied by hand."""
    return "-".join(re.findall(".{1,4}", key))
