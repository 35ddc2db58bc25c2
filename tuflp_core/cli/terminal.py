"""Answers go to stdout, all else to stderr. Both are plain text, never markup."""

import contextlib
import errno
import json
import re
import sys
from collections.abc import Mapping
from enum import IntEnum

DISK_IS_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNKNOWN = 4


def exit_code(status: str) -> int:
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
    return CONTROL_CHARACTERS.sub(lambda match: repr(match[0])[1:-1], text)
