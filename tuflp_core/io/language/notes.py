"""How a column of the user's stays a note, though its heading is that of an added column.

In a network it has its own heading, by which programs and scenarios know it. It is written with a
mark after that, and reading takes the mark off again.
"""

from collections.abc import Sequence

from tuflp_core.io.language.added_columns import added_rank, added_roles

MARK = " (note)"


def marked(heading: str, table: str) -> str:
    """The heading to write for one of the user's columns."""
    return heading + MARK if _needs_mark(heading, [table]) else heading


def is_marked(heading: str, tables: Sequence[str]) -> bool:
    return heading.endswith(MARK) and _needs_mark(heading.removesuffix(MARK), tables)


def unmarked(heading: str, tables: Sequence[str]) -> str:
    """The inverse of `marked`."""
    return heading.removesuffix(MARK) if is_marked(heading, tables) else heading


def _needs_mark(heading: str, tables: Sequence[str]) -> bool:
    """A heading that ends as if it were marked gets a mark too, so that it comes back whole."""
    roles = [role for role in added_roles(tables) if role != "name"]  # a name changes no cost
    is_ours = any(added_rank(heading, role, tables) is not None for role in roles)
    return is_ours or heading.endswith(MARK)
