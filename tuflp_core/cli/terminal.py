"""Answers go to stdout, all else to stderr. Both are plain text, never markup."""

import json
import re
import sys
from collections.abc import Mapping
from enum import IntEnum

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
    print(_printable(text), flush=True)


def answer_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields, allow_nan=False), flush=True)


def tell(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def _printable(text: str) -> str:
    return CONTROL_CHARACTERS.sub(lambda match: repr(match[0])[1:-1], text)
