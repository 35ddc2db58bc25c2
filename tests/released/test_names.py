"""A program written against the released code still finds all that it calls."""

import json
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from tests.support import surface
from tuflp_ui import shell

RELEASED = json.loads(Path(__file__).with_name("surface.json").read_text("utf-8"))
APP = Path(__file__).parents[2] / "app.py"
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def broken_calls(released, current):
    """Why a call that fitted the released parameters would now fail, or mean something else."""
    faults = [f"{each[0]} is gone or changed" for each in released if each not in current]
    positional = [each for each in released if each[1] in BY_POSITION]
    if current[: len(positional)] != positional:
        faults.append("the order has changed")
    for name, kind, *default in current:
        is_new = name not in [each[0] for each in released]
        if is_new and not default and not kind.startswith("VAR_"):
            faults.append(f"{name} is new and required")
    return faults


def broken_uses(released, current):
    if "value" in released:
        was, now = released["value"], current["value"]
        is_kept = set(was) <= set(now) if isinstance(was, list) else was == now
        return [] if is_kept else [f"it was {was}"]
    faults = broken_calls(released["takes"], current["takes"])
    for name, takes in released.get("members", {}).items():
        if name not in current["members"]:
            faults.append(f".{name} is gone")
        elif takes is not None:
            faults += [f".{name}: {each}" for each in broken_calls(takes, current["members"][name])]
    return faults


def test_the_comparison_sees_each_kind_of_break():
    def before(a, b=1): ...
    def extended(a, b=1, c=2): ...
    def renamed(a, c=1): ...
    def reordered(a, c=2, b=1): ...
    def other_default(a, b=2): ...
    def needs_more(a, b=1, *, c): ...

    def breaks(after):
        return bool(broken_calls(surface.parameters(before), surface.parameters(after)))

    assert not breaks(extended)
    assert all(map(breaks, [renamed, reordered, other_default, needs_more]))


def test_every_released_name_takes_the_same_calls():
    faults = {
        path: broken_uses(released, surface.describe(surface.lookup(path)))
        for path, released in RELEASED["names"].items()
    }
    assert {path: found for path, found in faults.items() if found} == {}


def test_star_imports_give_every_released_name():
    for path in RELEASED["names"].keys() - surface.NAMED_IN_THE_DOCS:
        package, _, name = path.rpartition(".")
        assert name in surface.lookup(f"{package}.__all__"), path


def test_every_released_name_imports_from_the_module_that_defined_it():
    """That is where an editor's automatic import and a pickle look for it."""
    for path, released in RELEASED["names"].items():
        if "home" in released:
            name = path.rpartition(".")[2]
            assert surface.lookup(f"{released['home']}.{name}") is surface.lookup(path), path


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_every_released_flag_is_used_as_before(command):
    released, current = RELEASED["commands"][command], surface.commands()[command]
    assert {flag: current.get(flag) for flag in released} == released


def test_every_released_address_has_a_page(monkeypatch):
    pages = []
    monkeypatch.setattr(shell, "run", lambda *given: pages.extend(given))
    assert not AppTest.from_file(APP).run().exception
    released = {"", "plan", "scenarios", "explore", "import", "network", "solve", "classroom"}
    assert released <= {page.url_path for page in pages}
