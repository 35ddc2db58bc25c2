"""What programs may rely on, read from the code: for the reference, and for its tests."""

import ast
import dataclasses
import inspect
import sys
import typing
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from typing import Any, NamedTuple

import networkx

# In the order in which a program meets them. `tuflp_core` itself only repeats names of these.
PACKAGES = [
    "tuflp_core.model",
    "tuflp_core.io",
    "tuflp_core.examples",
    "tuflp_core.places",
    "tuflp_core.solvers",
    "tuflp_core.analysis",
    "tuflp_core.plots",
    "tuflp_core.reports",
    "tuflp_core.classroom",
    "tuflp_core.cli",
]

# Classes that a program only gets from the solver or the network, or passes to the solver. These
# members are promised. The rest are the engine's own, and so is the way in which most are built.
PROMISED_IN_PART = {
    "Leg": ["name", "exists", "distance", "unit_cost"],
    "Metric": ["between"],
    "Reached": ["iteration", "phase", "solution"],
    "Recorder": ["__init__", "events"],
}

# Members that serve the core and the dashboard, and may change. Subclasses are meant too.
NOT_PROMISED = {
    "Table": ["has"],
    "KeyedTable": ["site_fields"],
    "Network": ["legs"],
    # Messages as data, whose types are in `tuflp_core.text`. Programs have the same in words.
    "Problem": ["message", "as_message"],
    "Question": ["message", "as_message"],
    "Missing": ["as_remedy"],
    "Survey": ["warning_messages"],
}

# Annotations name this package, which the core imports only when it is needed.
LATE_IMPORTS = {"networkx": networkx}


class Member(NamedTuple):
    """`function` is what a method or a property runs."""

    name: str
    function: Any
    is_property: bool


def supported(package: str) -> dict[str, Any]:
    module = import_module(package)
    return {name: getattr(module, name) for name in module.__all__}


def is_ours(value: Any) -> bool:
    return getattr(value, "__module__", "").startswith("tuflp_")


def is_promised(cls: type, member: str) -> bool:
    if cls.__name__ in PROMISED_IN_PART:
        return member in PROMISED_IN_PART[cls.__name__]
    if any(member in NOT_PROMISED.get(base.__name__, ()) for base in cls.__mro__):
        return False
    return member == "__init__" or not member.startswith("_")


def hints(value: Any) -> dict[str, Any]:
    """The annotations of a function, or of a class's fields, as objects and not as text."""
    return typing.get_type_hints(value, localns=LATE_IMPORTS)


def fields(cls: type) -> dict[str, Any]:
    """The type of each promised field, those of base classes too."""
    return {name: hint for name, hint in hints(cls).items() if is_promised(cls, name)}


def constructor(cls: type) -> tuple[inspect.Signature, dict[str, Any]] | None:
    """What the class is called with, and the types. None if a program has no call to make."""
    if not is_promised(cls, "__init__") or typing.Protocol in cls.__bases__:
        return None
    if dataclasses.is_dataclass(cls) or issubclass(cls, tuple):
        signature = inspect.signature(cls)
        promised = [each for name, each in signature.parameters.items() if is_promised(cls, name)]
        return signature.replace(parameters=promised), fields(cls)
    if is_ours(cls.__init__):
        return inspect.signature(cls), hints(cls.__init__)
    return None


def members(cls: type) -> list[Member]:
    """The promised methods and properties, those of our own base classes too."""
    found = {}
    for base in reversed(cls.__mro__):
        if is_ours(base):
            found |= vars(base)
    promised = []
    for name, value in found.items():
        if name == "__init__" or not is_promised(cls, name) or name in hints(cls):
            continue
        if isinstance(value, property):
            promised.append(Member(name, value.fget, is_property=True))
        elif isinstance(value, cached_property):
            promised.append(Member(name, value.func, is_property=True))
        elif isinstance(value, classmethod | staticmethod):
            promised.append(Member(name, value.__func__, is_property=False))
        elif inspect.isfunction(value):
            promised.append(Member(name, value, is_property=False))
    return promised


def types_used(value: Any) -> Iterator[tuple[str, type]]:
    """Each class of ours that a function or class takes, holds or gives, and in which member."""
    annotated = {}
    if inspect.isclass(value):
        annotated |= {f".{name}": [hint] for name, hint in fields(value).items()}
        annotated |= {f".{each.name}": hints(each.function).values() for each in members(value)}
        if call := constructor(value):
            annotated["()"] = call[1].values()
    elif callable(value):
        annotated["()"] = hints(value).values()
    for member, annotations in annotated.items():
        for cls in _classes_in(list(annotations)):
            yield member, cls


def _classes_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, list):  # such as the arguments of a Callable
        parts = hint
    else:
        parts = typing.get_args(hint)
        outer = typing.get_origin(hint) or hint
        if inspect.isclass(outer) and is_ours(outer):
            yield outer
    for part in parts:
        yield from _classes_in(part)


def docstring(package: str, name: str) -> str:
    """Blank if there is none. That of a constant is the string after its assignment."""
    value = supported(package)[name]
    if not callable(value):
        return _constant_docstring(package, name)
    text = value.__doc__ or ""
    if text.startswith(f"{name}("):  # a dataclass with no docstring is given its signature as one
        return ""
    return inspect.cleandoc(text)


def member_docstring(cls: type, member: Member) -> str:
    """Its own, or else that of the member that it overrides."""
    for base in cls.__mro__:
        for each in members(base):
            if each.name == member.name and each.function.__doc__:
                return inspect.cleandoc(each.function.__doc__)
    return ""


def _constant_docstring(module: str, name: str) -> str:
    """Follows the imports of `name` to the module that assigns it."""
    statements = ast.parse(inspect.getsource(sys.modules[module])).body
    for statement, following in pairwise([*statements, None]):
        match statement:
            case ast.ImportFrom(module=source, names=imported):
                for alias in imported:
                    if name == (alias.asname or alias.name):
                        return _constant_docstring(source, alias.name)
            case ast.Assign(targets=[ast.Name(id=target)]) | ast.AnnAssign(ast.Name(id=target)):
                if target == name:
                    return _text_of(following)
    return ""


def _text_of(statement: ast.stmt | None) -> str:
    match statement:
        case ast.Expr(ast.Constant(str(text))):
            return inspect.cleandoc(text)
    return ""


def undocumented() -> Iterator[str]:
    """A property also counts as documented if its class's docstring names it."""
    for package in PACKAGES:
        for name, value in supported(package).items():
            text = docstring(package, name)
            if not text:
                yield f"{package}.{name}"
            if not inspect.isclass(value):
                continue
            for member in members(value):
                is_in_class = member.is_property and f"`{member.name}`" in text
                if not is_in_class and not member_docstring(value, member):
                    yield f"{package}.{name}.{member.name}"
