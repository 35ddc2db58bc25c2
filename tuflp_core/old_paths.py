"""Modules that a release had, and that have moved since.

Each still imports, and offers what its package offers. So an import of `Edit` from
`tuflp_core.analysis.edits` keeps working, and so does a pickle, which names the same path.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Never list a name that its package offers as a function: the import would replace that.
MOVED = {
    "tuflp_core.analysis": (
        "alternatives",
        "batch",
        "compare",
        "costs",
        "current",
        "differences",
        "edits",
        "executors",
        "geometry",
        "margins",
        "overview",
        "project",
        "sampling",
        "service",
        "sweeps",
        "tables",
        "travel",
        "uncertainty",
    ),
    "tuflp_core.io": ("export", "findings", "inputs", "serialise", "writer"),
    "tuflp_core.model": ("lanes", "settings", "sites"),
    "tuflp_core.places": ("fixes",),
    "tuflp_core.plots": (
        "bars",
        "changes",
        "curves",
        "findings",
        "flow_diagram",
        "maps",
        "methods",
        "search",
    ),
    "tuflp_core.solvers": ("feasibility",),
}


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = fullname.rpartition(".")
        return ModuleSpec(fullname, self) if module in MOVED.get(package, ()) else None

    def exec_module(self, module: ModuleType) -> None:
        package = import_module(module.__name__.rpartition(".")[0])
        vars(module).update({name: getattr(package, name) for name in package.__all__})


def install() -> None:
    """Python asks this finder last, so it never hides a module that exists."""
    sys.meta_path.append(_OldPaths())
