"""What a solver reports as it runs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

TRACE_COLUMNS = ["iteration", "seconds", "constructed", "improved", "best", "bound"]


class _TraceRow(NamedTuple):
    iteration: int
    seconds: float
    constructed: float
    improved: float
    best: float
    bound: float


class Progress(_TraceRow):
    """One row of the trace. A figure that is not known is NaN.

    `constructed` and `improved` are an iteration's cost before and after local search. A row
    without them reports a better `best` or `bound` from another source, such as the proof.

    While a solve runs, `spend` and `unmet` are the best plan's. They stand beside the tuple and
    not in it, so that it still unpacks into six.
    """

    spend: float = math.nan
    unmet: float = math.nan


def trace_table(rows: Sequence[Progress]) -> pd.DataFrame:
    table = pd.DataFrame(list(rows), columns=TRACE_COLUMNS, dtype=float)
    return table.astype({"iteration": int})
