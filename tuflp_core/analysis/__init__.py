"""What a result means, and what would change it."""

from tuflp_core.analysis.comparisons.alternatives import alternatives_table
from tuflp_core.analysis.comparisons.differences import (
    compare_plans,
    cost_changes,
    dc_changes,
    dc_grid,
    moved_clients,
)
from tuflp_core.analysis.comparisons.methods import compare_methods
from tuflp_core.analysis.projects.project import Project
from tuflp_core.analysis.remedies import advise
from tuflp_core.analysis.results.costs import cost_parts
from tuflp_core.analysis.results.geometry import to_geojson, to_graph, to_graphml
from tuflp_core.analysis.results.overview import gap_text, quality, summary
from tuflp_core.analysis.results.service import cost_to_serve, kpis, reach, share_within
from tuflp_core.analysis.results.tables import result_tables
from tuflp_core.analysis.results.today import Today, today
from tuflp_core.analysis.results.travel import emissions
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import ClusterExecutor, LocalExecutor
from tuflp_core.analysis.scenarios.edits import Edit
from tuflp_core.analysis.scenarios.scenario import Scenario
from tuflp_core.analysis.sensitivity.margins import capacity_values, dc_values, losses, tornado
from tuflp_core.analysis.sensitivity.sampling import dc_frequency, regret_summary, robustness
from tuflp_core.analysis.sensitivity.sweeps import sweep
from tuflp_core.analysis.sensitivity.uncertainty import Uncertainty

__all__ = [
    "Batch",
    "ClusterExecutor",
    "Edit",
    "LocalExecutor",
    "Project",
    "Scenario",
    "Today",
    "Uncertainty",
    "advise",
    "alternatives_table",
    "capacity_values",
    "compare_methods",
    "compare_plans",
    "cost_changes",
    "cost_parts",
    "cost_to_serve",
    "dc_changes",
    "dc_frequency",
    "dc_grid",
    "dc_values",
    "emissions",
    "gap_text",
    "kpis",
    "losses",
    "moved_clients",
    "quality",
    "reach",
    "regret_summary",
    "result_tables",
    "robustness",
    "share_within",
    "summary",
    "sweep",
    "to_geojson",
    "to_graph",
    "to_graphml",
    "today",
    "tornado",
]
