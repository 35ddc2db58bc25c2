"""The network, plans for it, and the check that holds every plan to its rules."""

from tuflp_core.model.errors import InputError, InputWarning, Problem, SolverError
from tuflp_core.model.lanes import ANY_PRODUCT, Demand, Lanes, Routes, Supply
from tuflp_core.model.network import NO_DC, NO_PLANT, Network
from tuflp_core.model.progress import Progress
from tuflp_core.model.result import Result
from tuflp_core.model.settings import Settings
from tuflp_core.model.sites import Clients, Dcs, Plants
from tuflp_core.model.solution import Solution

__all__ = [
    "ANY_PRODUCT",
    "NO_DC",
    "NO_PLANT",
    "Clients",
    "Dcs",
    "Demand",
    "InputError",
    "InputWarning",
    "Lanes",
    "Network",
    "Plants",
    "Problem",
    "Progress",
    "Result",
    "Routes",
    "Settings",
    "Solution",
    "SolverError",
    "Supply",
]
