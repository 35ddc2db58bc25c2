"""A project as something to hand to others.

`files` chooses the form. `contents` gathers what a report says, and `page` sets it as HTML: the
`answer` first, in `blocks` of `markup`. The dashboard shows the same `kpis` and `findings`.
"""

from tuflp_core.reports.files import report_bytes, write_report

# isort: split
# For the dashboard. Unlike `__all__`, these may change in any release.
from tuflp_core.reports.findings import (
    SWEEP_PREFIX as SWEEP_PREFIX,
    finding_caveat as finding_caveat,
    finding_figures as finding_figures,
    finding_table as finding_table,
    finding_title as finding_title,
    regret_sentence as regret_sentence,
)
from tuflp_core.reports.kpis import (
    KPI_STYLE as KPI_STYLE,
    kpi_table as kpi_table,
    plan_difference as plan_difference,
    rounded as rounded,
)
from tuflp_core.reports.markup import Html as Html, tag as tag

__all__ = ["report_bytes", "write_report"]
