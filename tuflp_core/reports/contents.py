"""What a report says, whatever its form."""

import re
from functools import cached_property

import pandas as pd

from tuflp_core import analysis
from tuflp_core.analysis.results.naming import named_plan
from tuflp_core.analysis.results.spend import has_unmet
from tuflp_core.analysis.results.tables import flat_table
from tuflp_core.analysis.scenarios.scenario import BASE, TODAY
from tuflp_core.analysis.sensitivity.margins import plan_of
from tuflp_core.model import InputError, Result, Solution

AGAINST_TODAY = ("today_cost", "saving", "one_off_cost", "payback_periods")
LONGEST_SHEET_NAME = 31  # Excel's limit


class Contents:
    """`result` and `plan` are the base's."""

    def __init__(self, project: analysis.Project) -> None:
        if BASE not in project.results:
            raise InputError("A report needs a plan. Solve the project first.")
        self.project = project
        self.result = project.results[BASE]
        self.plan = plan_of(self.result)

    @cached_property
    def named_plan(self) -> Solution:
        """With the sites' names as their ids, for the page's tables."""
        return named_plan(self.plan)

    @cached_property
    def today(self) -> analysis.Today | None:
        return analysis.today(self.project.network, self.project.today_dcs)

    @cached_property
    def results(self) -> dict[str, Result]:
        """The base first, then today, then the scenarios that are solved."""
        results = {BASE: self.result}
        if self.today and self.today.result:
            results[TODAY] = self.today.result
        for name in self.project.names:
            if name in self.project.results:
                results[name] = self.project.results[name]
        return results

    @property
    def plans(self) -> dict[str, Solution]:
        return {name: each.solution for name, each in self.results.items() if each.solution}

    def _comparison(self) -> pd.DataFrame:
        """Where a plan goes short, its spend comes before its cost."""
        table = analysis.compare_plans(self.results).dropna(axis=1, how="all")
        if not has_unmet(table):
            return table
        first = ["plan", "status", "spend", "spend_change", "unmet", "unmet_change"]
        return table[first + [name for name in table if name not in first]]

    def _against_today(self, today: analysis.Today) -> pd.DataFrame:
        figures = analysis.summary(self.result, today)
        rows = [(key, figures[key]) for key in AGAINST_TODAY]
        rows += [("note", note) for note in today.notes]
        return pd.DataFrame(rows, columns=["key", "value"], dtype=object)

    def sheets(self) -> dict[str, pd.DataFrame]:
        """No sheet is named by a user, as Excel is particular about that."""
        tables = analysis.result_tables(self.result)
        sheets = {"summary": tables.pop("summary")}
        if self.today is not None and analysis.describes_changes(self.plan.network):
            sheets["against_today"] = self._against_today(self.today)
        if len(self.results) > 1:
            sheets["scenarios"] = self._comparison()
            sheets["dc_grid"] = analysis.dc_grid(self.plans).reset_index(allow_duplicates=True)
        edits = [
            (scenario.name, str(edit))
            for scenario in self.project.scenarios
            for edit in scenario.edits
        ]
        if edits:
            sheets["edits"] = pd.DataFrame(edits, columns=["scenario", "edit"])
        if TODAY in self.plans:
            sheets["clients_that_move"] = analysis.moved_clients(self.plans[TODAY], self.plan)
        sheets |= {name: table for name, table in tables.items() if name != "trace"}
        sheets["cost_to_serve"] = analysis.cost_to_serve(self.plan)
        return sheets | self._finding_sheets()

    def _finding_sheets(self) -> dict[str, pd.DataFrame]:
        sheets = {}
        notes = []
        for number, (name, table) in enumerate(self.project.findings.items(), 1):
            # The number keeps names apart that are the same once they are cleaned and cut.
            plain_name = re.sub(r"[^a-z0-9_]", "_", name)
            sheet = f"{number} {plain_name}"[:LONGEST_SHEET_NAME]
            sheets[sheet] = flat_table(table)
            about = f"{table.attrs.get('about', '')} {table.attrs.get('caveat', '')}".strip()
            if about:
                notes.append((sheet, about))
        if notes:
            sheets["about_findings"] = pd.DataFrame(notes, columns=["sheet", "about"])
        return sheets
