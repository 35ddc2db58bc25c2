"""What a version offers to programs, as plain data.

To freeze a release, run this file with that release's code first on the path:

    python tests/support/surface.py > tests/released/surface.json
"""

import dataclasses
import inspect
import json
import re
from importlib import import_module

PACKAGES = [
    "tuflp_core",
    "tuflp_core.analysis",
    "tuflp_core.classroom",
    "tuflp_core.cli",
    "tuflp_core.examples",
    "tuflp_core.io",
    "tuflp_core.model",
    "tuflp_core.places",
    "tuflp_core.plots",
    "tuflp_core.reports",
    "tuflp_core.solvers",
    "tuflp_ui.safe_text",
]
NAMED_IN_THE_DOCS = [
    "tuflp_core.analysis.remedies.advise",
    "tuflp_core.plots.style.CONFIG",
    "tuflp_core.plots.text.safe",
    "tuflp_ui.shell.current_workspace",
]
EMPTY = inspect.Parameter.empty


def is_ours(value):
    return getattr(value, "__module__", "").startswith("tuflp_")


def parameters(function):
    """Each as [name, how it is passed, default]. A required one has no third item."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception with no __init__ of its own
        return []
    described = []
    for each in signature.parameters.values():
        entry = [each.name, each.kind.name]
        if each.default is not EMPTY:
            entry.append(re.sub(r" at 0x\w+", "", repr(each.default)))
        described.append(entry)
    return described


def members(cls):
    """Methods with their parameters, and None for fields and properties."""
    found = {}
    if dataclasses.is_dataclass(cls):
        found |= {field.name: None for field in dataclasses.fields(cls)}
    for base in filter(is_ours, reversed(cls.__mro__)):
        for name in vars(base):
            member = getattr(cls, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            found[name] = parameters(member) if is_method else None
    return {name: found[name] for name in sorted(found) if not name.startswith("_")}


def constant(value):
    """A number or a text as it is, and a collection by its keys."""
    if isinstance(value, str | int | float):
        return value
    return [str(key) for key in value]


def describe(value):
    if inspect.isclass(value):
        return {"home": value.__module__, "takes": parameters(value), "members": members(value)}
    if callable(value):
        return {"home": value.__module__, "takes": parameters(value)}
    return {"value": constant(value)}


def lookup(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


def commands():
    """For each command, each spelling of a flag with its default and whether it takes a value."""
    from typer.main import get_command

    program = get_command(lookup("tuflp_core.cli.program.program"))
    return {
        name: {
            spelling: {"is_switch": flag.is_flag, "repeats": flag.multiple}
            | {"default": repr(flag.default)}
            for flag in command.params
            for spelling in flag.opts + flag.secondary_opts
            if spelling.startswith("-")
        }
        for name, command in program.commands.items()
    }


def surface():
    paths = [f"{each}.{name}" for each in PACKAGES for name in import_module(each).__all__]
    names = {path: describe(lookup(path)) for path in [*paths, *NAMED_IN_THE_DOCS]}
    return {"names": names, "commands": commands()}


if __name__ == "__main__":
    sections = []
    for section, entries in surface().items():
        lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(entries[key])}" for key in entries)
        sections.append(f' "{section}": {{\n{lines}\n }}')
    print("{\n" + ",\n".join(sections) + "\n}")
