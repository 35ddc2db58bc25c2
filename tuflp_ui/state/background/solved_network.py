"""A finished solve, and what has been drawn from it."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd
from plotly.graph_objects import Figure

from tuflp_core.analysis import alternatives_table, result_tables
from tuflp_core.model import Network, Result
from tuflp_core.solvers import Options

Figures = dict[tuple[str, bool], Figure]
"""Figures that have been built, by name and by whether they are for the dark theme."""


@dataclass(frozen=True, eq=False)
class SolvedNetwork:
    """A result with the inputs that it answers. Its tables and figures are built only once."""

    network: Network
    options: Options
    result: Result
    earlier_optimum: float | None = None
    figures: Figures = field(default_factory=dict)

    @property
    def optimum(self) -> float | None:
        """The network's least cost, if this solve or one before it has proven that."""
        return self.result.cost if self.result.status == "optimal" else self.earlier_optimum

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return result_tables(self.result)

    @cached_property
    def alternatives(self) -> pd.DataFrame:
        return alternatives_table(self.result)
