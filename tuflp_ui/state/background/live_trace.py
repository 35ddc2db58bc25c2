"""The progress of a solve, for the chart that follows it."""

import pandas as pd

from tuflp_core.model import Progress, trace_table

MOST_LIVE_ROWS = 600


class LiveTrace:
    """An evenly thinned trace of bounded length that always ends with the latest row.

    One thread at a time calls `add`. A page may call `table` meanwhile, which works on a copy.
    """

    def __init__(self) -> None:
        self.latest: Progress | None = None
        self._rows: list[Progress] = []
        self._seen = 0
        self._stride = 1  # one row in so many is kept

    def add(self, row: Progress) -> None:
        if self._seen % self._stride == 0:
            self._rows.append(row)
            if len(self._rows) > MOST_LIVE_ROWS:
                self._rows = self._rows[::2]
                self._stride *= 2
        self._seen += 1
        self.latest = row

    def table(self) -> pd.DataFrame:
        rows = list(self._rows)
        latest = self.latest
        if latest is not None and (not rows or rows[-1] != latest):
            rows.append(latest)
        return trace_table(rows)
