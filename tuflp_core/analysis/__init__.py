"""What a result means, and what would change it.

`scenarios` changes a network, and `results` reads one plan. `comparisons` sets several side by
side, and `runs` solves many. On those build `sensitivity`, `infeasibility` and `projects`.
"""

from tuflp_core.analysis.comparisons.alternatives import alternatives_table
from tuflp_core.analysis.comparisons.differences import (
    compare_plans,
    cost_changes,
    dc_changes,
    dc_grid,
    moved_clients,
)
from tuflp_core.analysis.comparisons.methods import compare_methods
from tuflp_core.analysis.infeasibility.remedies import Advice, Remedy
from tuflp_core.analysis.projects.project import Project
from tuflp_core.analysis.remedies import advise
from tuflp_core.analysis.results.changes import site_changes
from tuflp_core.analysis.results.costs import cost_parts
from tuflp_core.analysis.results.geometry import to_geojson, to_graph, to_graphml
from tuflp_core.analysis.results.overview import gap_text, quality, summary
from tuflp_core.analysis.results.service import cost_to_serve, kpis, reach, share_within
from tuflp_core.analysis.results.tables import result_tables
from tuflp_core.analysis.results.today import Today, today
from tuflp_core.analysis.results.travel import emissions
from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import ClusterExecutor, Executor, LocalExecutor
from tuflp_core.analysis.scenarios.edits import Edit
from tuflp_core.analysis.scenarios.scenario import Scenario
from tuflp_core.analysis.sensitivity.curves import change_curve, service_curve
from tuflp_core.analysis.sensitivity.margins import capacity_values, dc_values, losses
from tuflp_core.analysis.sensitivity.regions import Regions
from tuflp_core.analysis.sensitivity.sampling import dc_frequency, regret_summary, robustness
from tuflp_core.analysis.sensitivity.spreads import tornado
from tuflp_core.analysis.sensitivity.sweeps import sweep
from tuflp_core.analysis.sensitivity.uncertainty import Uncertainty

# isort: split
# For the dashboard. Unlike `__all__`, these may change in any release.
from tuflp_core.analysis.comparisons.differences import size_changes as size_changes
from tuflp_core.analysis.comparisons.methods import COMPARED_METHODS as COMPARED_METHODS
from tuflp_core.analysis.comparisons.spend_wording import (
    quantity_text as quantity_text,
    spend_gap_text as spend_gap_text,
    spend_label as spend_label,
    unmet_change as unmet_change,
    unmet_in as unmet_in,
)
from tuflp_core.analysis.results.changes import describes_changes as describes_changes
from tuflp_core.analysis.results.costs import COST_LABELS as COST_LABELS, spend_parts as spend_parts
from tuflp_core.analysis.results.loads import unmet as unmet
from tuflp_core.analysis.results.naming import named_table as named_table
from tuflp_core.analysis.results.spend import (
    best_spend as best_spend,
    could_improve as could_improve,
    has_unmet as has_unmet,
    plan_extra as plan_extra,
    spend_bound as spend_bound,
)
from tuflp_core.analysis.results.tables import flat_table as flat_table
from tuflp_core.analysis.results.today import has_today as has_today
from tuflp_core.analysis.results.travel import uncounted_legs as uncounted_legs
from tuflp_core.analysis.runs.batch import MOST_RUNS as MOST_RUNS
from tuflp_core.analysis.runs.executors import executor_for as executor_for
from tuflp_core.analysis.scenarios.picking import columns_to_pick_by as columns_to_pick_by
from tuflp_core.analysis.scenarios.scenario import (
    BASE as BASE,
    LONGEST_NAME as LONGEST_NAME,
    TODAY as TODAY,
)
from tuflp_core.analysis.scenarios.targets import (
    TARGETS as TARGETS,
    is_scalable as is_scalable,
    spec_of as spec_of,
    table_of as table_of,
    takes_product as takes_product,
    targets_for as targets_for,
)
from tuflp_core.analysis.sensitivity.curve_wording import (
    change_sentence as change_sentence,
    service_sentence as service_sentence,
)
from tuflp_core.analysis.sensitivity.curves import (
    parse_shares as parse_shares,
    usual_distance as usual_distance,
)
from tuflp_core.analysis.sensitivity.margins import plan_of as plan_of
from tuflp_core.analysis.sensitivity.regions import (
    MOST_REGIONS as MOST_REGIONS,
    region_columns as region_columns,
    usual_region_column as usual_region_column,
)
from tuflp_core.analysis.sensitivity.sampling import describe_samples as describe_samples
from tuflp_core.analysis.sensitivity.sweeps import (
    DC_COUNT as DC_COUNT,
    parse_sweep_values as parse_sweep_values,
    sweep_keys as sweep_keys,
    sweep_label as sweep_label,
    sweep_values_text as sweep_values_text,
    usual_sweep_values as usual_sweep_values,
)

__all__ = [
    "Advice",
    "Batch",
    "ClusterExecutor",
    "Edit",
    "Executor",
    "LocalExecutor",
    "Project",
    "Regions",
    "Remedy",
    "Scenario",
    "Today",
    "Uncertainty",
    "advise",
    "alternatives_table",
    "capacity_values",
    "change_curve",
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
    "service_curve",
    "share_within",
    "site_changes",
    "summary",
    "sweep",
    "to_geojson",
    "to_graph",
    "to_graphml",
    "today",
    "tornado",
]
