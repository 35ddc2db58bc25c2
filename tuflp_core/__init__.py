"""Design a plant, distribution centre and client network.

The most used names of the supported API are offered here. They load on first use, so that importing
one subpackage, or asking the command line for help, does not wait for the compiler and the tables.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tuflp_core import old_paths

if TYPE_CHECKING:
    from tuflp_core.examples import generate_geo, generate_paper
    from tuflp_core.io import ImportMapping, from_tables, read, to_tables, write
    from tuflp_core.model import (
        InputError,
        InputWarning,
        Network,
        Progress,
        Result,
        Solution,
        SolverError,
    )
    from tuflp_core.solvers import Bound, Options, lp_bound, solve, write_model

__all__ = [
    "Bound",
    "ImportMapping",
    "InputError",
    "InputWarning",
    "Network",
    "Options",
    "Progress",
    "Result",
    "Solution",
    "SolverError",
    "from_tables",
    "generate_geo",
    "generate_paper",
    "lp_bound",
    "read",
    "solve",
    "to_tables",
    "write",
    "write_model",
]

old_paths.install()


def __getattr__(name: str) -> Any:
    if name in __all__:
        for package in ("model", "examples", "io", "solvers"):
            module = import_module(f"{__name__}.{package}")
            if name in module.__all__:
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
