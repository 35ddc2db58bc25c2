"""A finished solve, and what has been drawn from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd
from plotly.graph_objects import Figure

from tuflp_core.analysis import alternatives_table, gap_text, quality, result_tables, spend_gap_text
from tuflp_core.model import OPTIMALITY_GAP, Network, Result, gap_in_spend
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

    @property
    def open_dcs(self) -> Sequence[str] | None:
        """Those of the plan, for another search to start from. None if there is no plan."""
        plan = self.result.solution
        return None if plan is None else plan.open_dcs

    @property
    def quality(self) -> str:
        """How good the plan is, in words: by this solve's own bound, or by an earlier proof."""
        result = self.result
        plan = result.solution
        if result.status != "feasible" or plan is None or self.optimum is None:
            return quality(result)
        saving = gap_in_spend(plan.cost, plan.spend, self.optimum)
        if saving <= OPTIMALITY_GAP:
            return "As cheap as the best possible plan, proven earlier."
        best = "The best possible plan, proven earlier,"
        if plan.penalty:  # what it saves may be penalty, and no money
            return f"{best} is better by {spend_gap_text(saving)} of this one's spend."
        return f"{best} is {gap_text(saving)} cheaper."

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return result_tables(self.result)

    @cached_property
    def alternatives(self) -> pd.DataFrame:
        return alternatives_table(self.result)
