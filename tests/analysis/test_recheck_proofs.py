"""The file was written by the first release, which called both of its plans optimal."""

from pathlib import Path

import pytest

from tuflp_core.analysis import Project
from tuflp_core.io import Upload

OLD = Path(__file__).with_name("version-1-false-proof.tuflp")


@pytest.fixture(scope="module")
def results():
    return Project.open(OLD).results


def test_a_false_proof_is_withdrawn_and_its_plan_kept(results):
    base = results["Base"]
    assert (base.status, len(base.solution.open_dcs)) == ("feasible", 1)
    assert base.lower_bound <= 691063515.24 * (1 + 1e-12) < base.cost
    assert "Solve it again" in base.message


def test_a_true_proof_stands(results):
    assert results["Mild"].status == "optimal"
    assert results["Mild"].spend == pytest.approx(64206.24)


def test_the_verdict_is_saved_and_not_sought_again(monkeypatch):
    data = Project.open(OLD).to_bytes()
    monkeypatch.setattr("tuflp_core.analysis.projects.recheck_proofs.solve", pytest.fail)
    assert Project.open(Upload("again.tuflp", data)).results["Base"].status == "feasible"
