"""Answers go to stdout, all else to stderr. Both are plain text, never markup."""

import contextlib
import errno
import json
import re
import sys
from collections.abc import Mapping
from enum import IntEnum

DISK_IS_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# All but the tab and the line feed. From a user's file, one could redraw the terminal.
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNKNOWN = 4


def exit_code(status: str) -> int:
    """For the status of a result."""
    return int({"infeasible": Exit.INFEASIBLE, "unknown": Exit.UNKNOWN}.get(status, Exit.DONE))


def answer(text: str) -> None:
    _print_answer(_printable(text))


def answer_json(fields: Mapping[str, object]) -> None:
    _print_answer(json.dumps(fields, allow_nan=False))


def _print_answer(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in DISK_IS_FULL:
            raise
        tell(f"Error: the output cannot be written: {error.strerror}. Send it elsewhere.")
        with contextlib.suppress(OSError):
            sys.stdout.close()  # or Python tries again as it ends, and complains
        sys.exit(Exit.FAILED)


def tell(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def _printable(text: str) -> str:
    """With each control character as its escape, such as \\x1b."""
    return CONTROL_CHARACTERS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
