"""`advise`, at the path that the released docs gave."""

from tuflp_core.analysis.infeasibility.remedies import Remedy, advise

__all__ = ["Remedy", "advise"]
