"""A column, a setting or a rule is declared once, and the rest follows."""

import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from scripts.build_tables import PAGE, page
from tuflp_core.model.rules import RULES
from tuflp_core.model.schema import SETTINGS, TABLES

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_one_declaration_goes_from_a_file_to_the_editor_and_the_export():
    command = [sys.executable, "-m", "tests.schema.with_more_declared"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.stdout == "Every declaration went the whole way.\n", run.stderr


def test_the_docs_have_the_tables_of_the_schema():
    text = PAGE.read_text("utf-8")
    assert text == page(text), "Run python scripts/build_tables.py"


def test_a_name_means_one_kind_of_value_in_every_table():
    """The reader relies on it: it turns text into numbers before it knows a row's table."""
    meanings = defaultdict(set)
    for table in TABLES.values():
        for name, spec in table.columns.items():
            meanings[name].add((spec.kind, spec.dimension, spec.is_limit or spec.may_be_unlimited))
    assert [name for name in meanings if len(meanings[name]) > 1] == []


def test_each_rule_has_its_own_name_rank_and_settings():
    settings = [key for rule in RULES for key in rule.settings]
    assert len(set(settings)) == len(settings)
    assert set(settings) <= SETTINGS.keys()
    assert len({rule.rank for rule in RULES}) == len(RULES)
    assert [type(rule).__module__.rpartition(".")[2] for rule in RULES] == [r.name for r in RULES]
