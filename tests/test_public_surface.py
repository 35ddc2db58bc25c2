"""What is offered today is whole, and is in the docs. tests/released holds what a release had."""

import dataclasses
import re
import subprocess
import sys
from collections.abc import Callable, Mapping

import pytest
from typer.main import get_command

import tuflp_core
from scripts import supported_api as api
from tests.support.manual import MANUAL, ROOT
from tuflp_core.cli.program import program
from tuflp_core.model import Network, Result, Settings, Solution


@pytest.mark.parametrize("package", api.PACKAGES)
def test_every_type_that_a_supported_name_takes_or_gives_is_supported(package):
    everything = [value for each in api.PACKAGES for value in api.supported(each).values()]
    unsupported = [
        f"{name}{member} uses {cls.__module__}.{cls.__name__}"
        for name, value in api.supported(package).items()
        for member, cls in api.types_used(value)
        if not any(cls is each for each in everything)
    ]
    assert unsupported == []


def test_the_walk_finds_types_in_fields_callbacks_properties_and_quotes():
    @dataclasses.dataclass
    class Sample:
        __module__ = "tuflp_sample"
        plans: Mapping[str, tuple[Solution, ...] | None]

        def watch(self, callback: Callable[[Result], None]) -> None: ...
        @property
        def settings(self) -> "Settings": ...
        def _hidden(self) -> Network: ...

    assert set(api.types_used(Sample)) == {
        ("()", Solution),
        (".plans", Solution),
        (".watch", Result),
        (".settings", Settings),
    }


def test_no_other_package_makes_a_promise():
    promising = {
        f"tuflp_core.{face.parent.name}"
        for face in ROOT.glob("tuflp_core/*/__init__.py")
        if re.search(r"^__all__", face.read_text("utf-8"), re.MULTILINE)
    }
    assert promising == set(api.PACKAGES)


def test_the_top_package_has_options_and_mappings_and_loads_nothing_until_asked():
    assert tuflp_core.Options is tuflp_core.solvers.Options
    assert tuflp_core.ImportMapping is tuflp_core.io.ImportMapping
    code = "import sys, tuflp_core; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_every_flag_is_in_the_docs():
    flags = {
        spelling
        for command in get_command(program).commands.values()
        for flag in command.params
        for spelling in flag.opts + flag.secondary_opts
        if spelling.startswith("--")
    }
    flags.remove("--browser")  # the default, of which the docs give the opposite
    assert {flag for flag in flags if flag not in MANUAL} == set()
