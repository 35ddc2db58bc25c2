"""What a solver reports as it runs."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

TRACE_COLUMNS = ["iteration", "seconds", "constructed", "improved", "best", "bound"]


class Progress(NamedTuple):
    """One row of the trace. A figure that is not known is NaN.

    `constructed` and `improved` are an iteration's cost before and after local search. A row
    without them reports a better `best` or `bound` from another source, such as the proof.
    """

    iteration: int
    seconds: float
    constructed: float
    improved: float
    best: float
    bound: float


def trace_table(rows: Sequence[Progress]) -> pd.DataFrame:
    table = pd.DataFrame(list(rows), columns=TRACE_COLUMNS, dtype=float)
    return table.astype({"iteration": int})
