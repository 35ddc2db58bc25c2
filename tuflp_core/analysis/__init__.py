"""What a result means: its figures, its tables, and how the methods compare."""

from tuflp_core.analysis.alternatives import alternatives_table
from tuflp_core.analysis.compare import COMPARED_METHODS, compare_methods
from tuflp_core.analysis.costs import COST_LABELS, cost_parts
from tuflp_core.analysis.overview import gap_text, quality, summary
from tuflp_core.analysis.tables import result_tables
from tuflp_core.analysis.travel import emissions

__all__ = [
    "COMPARED_METHODS",
    "COST_LABELS",
    "alternatives_table",
    "compare_methods",
    "cost_parts",
    "emissions",
    "gap_text",
    "quality",
    "result_tables",
    "summary",
]
