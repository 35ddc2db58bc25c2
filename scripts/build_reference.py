"""Write docs/reference/ from the docstrings of the supported API.

python scripts/build_reference.py
"""

import dataclasses
import inspect
import re
import sys
import types
import typing
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))  # so that the pages are of this clone, whatever is installed

from scripts import supported_api as api  # noqa: E402
from tuflp_core.model.schema.spec import specs_of  # noqa: E402

FOLDER = ROOT / "docs" / "reference"
NOTICE = "<!-- Written by scripts/build_reference.py. Edit the docstrings, and run it again. -->"

# An indented line under "Args:" or "Raises:", such as "    seed: fixes every random draw."
DESCRIBED_ARGUMENT = re.compile(r"\n {4}([*\w]+(?:, \w+)*): ")

# These are spelt out by their packages in ways that are long, and that differ between versions.
SHORT_TYPES = [
    (NDArray[np.float64], "Floats"),
    (NDArray[np.int64], "Ints"),
    (NDArray[np.bool_], "Bools"),
    (ArrayLike, "ArrayLike"),
    (Any, "Any"),
    (type(None), "None"),
    (None, "None"),
    (..., "..."),
]

INTRODUCTION = """# API reference

Every name that programs may rely on. [Python](../python.md) shows how they fit together, and says
what is promised. In the signatures, `Floats`, `Ints` and `Bools` are numpy arrays, `DataFrame` is
pandas', `Figure` Plotly's and `Event` that of `threading`. A default of `...` is made anew for each
object."""


def pages() -> dict[str, str]:
    """The text of each file of the reference, by its name."""
    blocks = {"README.md": index_page()}
    blocks |= {file_of(package): package_page(package) for package in api.PACKAGES}
    return {name: "\n\n".join([NOTICE, *parts]) + "\n" for name, parts in blocks.items()}


def file_of(package: str) -> str:
    return f"{package.removeprefix('tuflp_core.')}.md"


def index_page() -> list[str]:
    rows = ["| package | is |", "|---|---|"]
    rows += [f"| [`{each}`]({file_of(each)}) | {purpose(each)} |" for each in api.PACKAGES]
    links = []
    for name in api.supported("tuflp_core"):
        home = next(each for each in api.PACKAGES if name in api.supported(each))
        links.append(link(name, file_of(home)))
    shortcuts = f"These can also be imported from `tuflp_core` itself: {', '.join(links)}."
    return [INTRODUCTION, "\n".join(rows), shortcuts]


def package_page(package: str) -> list[str]:
    names = api.supported(package)
    contents = ", ".join(link(name) for name in names)
    entries = [entry(package, name, value) for name, value in names.items()]
    return [f"# {package}", f"{purpose(package)} [All packages](README.md).", contents, *entries]


def purpose(package: str) -> str:
    """The rest of a package's docstring is about its modules, which are not supported."""
    return paragraphs(inspect.getdoc(import_module(package)))[0]


def link(name: str, file: str = "") -> str:
    return f"[`{name}`]({file}#{heading(name).lower().replace(' ', '-')})"


def heading(name: str) -> str:
    """Anchors ignore case, so that `Survey` needs another word to differ from `survey`."""
    is_class = name[0].isupper() and not name.isupper()
    return f"class {name}" if is_class else name


def entry(package: str, name: str, value: Any) -> str:
    blocks = paragraphs(api.docstring(package, name))
    if inspect.isclass(value):
        blocks = [class_line(name, value), *blocks, member_list(value)]
    elif callable(value):
        blocks = [f"`{function_text(name, value)}`", *blocks]
    else:
        blocks = [constant_line(value), *blocks]
    return f"## {heading(name)}\n" + "\n\n".join(block for block in blocks if block)


def constant_line(value: Any) -> str:
    if isinstance(value, Mapping):
        return "A mapping with the keys " + ", ".join(f"`{key!r}`" for key in value) + "."
    return f"`{value!r}`"


def class_line(name: str, cls: type) -> str:
    parts = []
    if call := api.constructor(cls):
        parts.append(f"`{name}({parameters_text(*call)})`")
    if issubclass(cls, Exception):
        parts.append(f"A kind of `{cls.__base__.__name__}`.")
    return " ".join(parts)


def member_list(cls: type) -> str:
    """Columns and settings, any other fields that the call does not show, and then the rest."""
    call = api.constructor(cls)
    shown = call[0].parameters if call else ()
    specs = specs_of(cls) if dataclasses.is_dataclass(cls) else {}
    lines = [f"- `{spec.field}`: {spec.help}" for spec in specs.values()]
    lines += [
        f"- `{name}: {type_text(hint)}`"
        for name, hint in api.fields(cls).items()
        if name not in shown
    ]
    for member in api.members(cls):
        if member.is_property:
            title = f"{member.name}: {type_text(api.hints(member.function)['return'])}"
        else:
            title = function_text(member.name, member.function)
        if "cls" in inspect.signature(member.function).parameters:
            title = f"{cls.__name__}.{title}"
        text = "\n\n".join(paragraphs(api.member_docstring(cls, member)))
        item = f"- `{title}`: {text}" if text else f"- `{title}`"
        lines.append(re.sub(r"\n(?=.)", "\n  ", item))  # further lines stay inside the item
    if not lines:
        return ""
    return "\n".join(["Members:", *lines])  # or they would run on from a list in the docstring


def function_text(name: str, function: Any) -> str:
    hints = api.hints(function)
    parameters = parameters_text(inspect.signature(function), hints)
    return f"{name}({parameters}) -> {type_text(hints['return'])}"


def parameters_text(signature: inspect.Signature, hints: Mapping[str, Any]) -> str:
    texts = []
    has_star = False
    for each in signature.parameters.values():
        if each.name in ("self", "cls"):
            continue
        text = f"{each.name}: {type_text(hints[each.name])}"
        if each.default is not each.empty:
            text += f" = {default_text(each.default)}"
        if each.kind is each.VAR_KEYWORD:
            text = f"**{text}"
        elif each.kind is each.VAR_POSITIONAL:
            text = f"*{text}"
            has_star = True
        elif each.kind is each.KEYWORD_ONLY and not has_star:
            texts.append("*")
            has_star = True
        texts.append(text)
    return ", ".join(texts)


def default_text(value: Any) -> str:
    """A factory or a function has no text that is the same on every run."""
    text = repr(value)
    return "..." if text.startswith("<") else text


def type_text(hint: Any) -> str:
    """As source code would have it, with no module names."""
    if isinstance(hint, list):
        return f"[{', '.join(map(type_text, hint))}]"
    for known, text in SHORT_TYPES:
        if hint == known:
            return text
    outer, parts = typing.get_origin(hint), typing.get_args(hint)
    if outer in (typing.Union, types.UnionType):
        return " | ".join(map(type_text, parts))
    if outer is typing.Literal:
        return " | ".join(map(repr, parts))
    if outer is np.ndarray:
        return "ndarray"
    if parts:
        return f"{outer.__name__}[{', '.join(map(type_text, parts))}]"
    return hint.__name__


def paragraphs(docstring: str) -> list[str]:
    """Each paragraph or item of a list on one line. Tables and indented code stay as they are."""
    blocks = []
    for block in re.split(r"\n\s*\n", docstring):
        if block.startswith(("    ", "|", "```")):
            blocks.append(block)
        elif block:
            listed = DESCRIBED_ARGUMENT.sub(r"\n- `\1`: ", block)
            blocks.append(re.sub(r"\n(?!- ) *", " ", listed))
    return blocks


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    texts = pages()
    for stale in FOLDER.glob("*.md"):
        if stale.name not in texts:
            stale.unlink()
    for name, text in texts.items():
        (FOLDER / name).write_text(text, "utf-8", newline="\n")
    for name in api.undocumented():
        print(f"{name} has no docstring.")


if __name__ == "__main__":
    main()
