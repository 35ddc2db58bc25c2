import dataclasses
import io
import json
import os
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

from tests.io.test_writing import fields, networks
from tests.support.rule_networks import random_rules
from tests.support.table_files import zipped
from tuflp_core import InputError, analysis, read
from tuflp_core.analysis import Edit, Project, Scenario
from tuflp_core.io import Upload

VERSION_1 = Path(__file__).with_name("version-1.tuflp")


def reopened(project):
    return Project.open(Upload("saved.tuflp", project.to_bytes()))


def changed(name, change):
    with zipfile.ZipFile(VERSION_1) as archive:
        files = {member: archive.read(member) for member in archive.namelist()}
    return zipped(files | {name: change(files[name])})


def test_version_1_opens_whole():
    """The two DCs of docs/rules.md, with products. Its costs are worked out there."""
    project = Project.open(VERSION_1)
    costs = {name: result.cost for name, result in project.results.items()}
    assert costs == {"Base": 38, "No South": 39, "Cheap to skip": 25, "Impossible": None}
    assert project.scenarios[0].edits == (Edit("dcs.status", to="closed", among=["South"]),)
    assert project.results["Cheap to skip"].solution.unmet.sum() == 5
    assert project.results["Impossible"].status == "infeasible"
    assert project.network.clients.extra == {"region": ("=west", "east")}
    assert (project.today_dcs, project.network.name) == (("North",), "Two DCs")
    assert project.findings["sweep_dc_count"]["cost"].tolist() == [38, 40]
    assert read(VERSION_1).products == ("dry", "frozen")


@settings(max_examples=30, deadline=None, derandomize=True)
@given(networks())
def test_any_network_comes_back_exactly(network):
    np.testing.assert_equal(fields(reopened(Project(network)).network), fields(network))


def test_names_that_an_import_would_question_come_back(two_dcs):
    extra = {"Rent": ["1,200", "5"], "city": ["Springfield", ""]}
    network = two_dcs.replace(
        dcs=dataclasses.replace(two_dcs.dcs, ids=["id", "Total"], extra=extra)
    )
    dcs = reopened(Project(network)).network.dcs
    assert (dcs.ids, dcs.extra) == (network.dcs.ids, network.dcs.extra)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_results_come_back_with_any_mix_of_rules(seed):
    scenarios = [Scenario("More", [Edit("demand", times=1.1)])]
    project = Project(random_rules(seed).network, scenarios).solved()
    copy = reopened(project)
    assert (copy.scenarios, list(copy.results)) == (project.scenarios, ["Base", "More"])
    for name, result in project.results.items():
        for table in ("flows", "clients", "summary", "trace"):
            own, other = (analysis.result_tables(r)[table] for r in (result, copy.results[name]))
            pd.testing.assert_frame_equal(other, own)
        assert [p.cost for p in copy.results[name].alternatives] == [
            p.cost for p in result.alternatives
        ]


def test_newer_version_is_refused_clearly():
    newer = changed("project.json", lambda data: json.dumps(json.loads(data) | {"version": 3}))
    for opener in (Project.open, read):
        with pytest.raises(InputError, match=r"format version 3.*Update TUFLP"):
            opener(newer)


def test_results_go_when_the_tables_were_edited_in_the_file():
    project = Project.open(
        changed("network/dcs.csv", lambda data: data.replace(b"North,10", b"North,1"))
    )
    assert (project.results, project.network.dcs.fixed_cost[0]) == ({}, 1)


def test_plan_that_fails_the_check_is_not_shown():
    with pytest.raises(InputError, match="damaged"):
        Project.open(
            changed("results/0/flows-0.csv", lambda data: data.replace(b"South", b"North"))
        )


@settings(max_examples=120, deadline=None, derandomize=True)
@given(st.integers(0, 99), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=3))
def test_damage_gives_a_project_or_a_clear_error(member, share, cut, inserted):
    def damage(data):
        return data[: (at := int(share * len(data)))] + inserted + data[at + cut :]

    names = zipfile.ZipFile(io.BytesIO(VERSION_1.read_bytes())).namelist()
    file = Upload("a.tuflp", damage(VERSION_1.read_bytes()))
    try:
        outcome = Project.open(
            changed(names[member], damage) if member < len(names) else file
        ).names
    except InputError as error:
        outcome = error.problems[0].where
    assert outcome


def test_full_disk_leaves_the_last_save(two_dcs, tmp_path, monkeypatch):
    def fill_disk(_):
        raise OSError(28, "No space left on device")

    Project(two_dcs).save(path := tmp_path / "work.tuflp")
    monkeypatch.setattr(os, "fsync", fill_disk)
    with pytest.raises(InputError, match="No space left"):
        Project(two_dcs, [Scenario("New")]).save(path)
    assert (Project.open(path).names, list(tmp_path.iterdir())) == (["Base"], [path])
