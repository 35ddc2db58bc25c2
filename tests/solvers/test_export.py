import re
import shutil
import subprocess

import highspy
import pytest

from tests.support.small_networks import INF, random_case
from tuflp_core.model import Clients, Dcs, Network, Settings
from tuflp_core.solvers import write_model


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@pytest.mark.parametrize("formulation", ["strong", "weak"])
def test_an_exported_model_has_the_enumerated_optimum(tmp_path, suffix, formulation):
    for seed in range(25):
        case = random_case(seed, costs="plain")
        write_model(case.network, tmp_path / f"model{suffix}", formulation)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0)
        highs.readModel(str(tmp_path / f"model{suffix}"))
        highs.run()
        is_infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        value = INF if is_infeasible else highs.getObjectiveValue()
        assert value == pytest.approx(case.optimum()), seed


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")
@pytest.mark.parametrize("fixed_cost", [0, 7])
def test_glpsol_reads_a_model_with_an_empty_row_or_objective(tmp_path, fixed_cost):
    """No DC exists, so the limit on closures has no terms."""
    network = Network(
        dcs=Dcs(ids=["a", "b"], fixed_cost=fixed_cost),
        clients=Clients(ids=["c"], demand=3),
        settings=Settings(outbound_rate=0, max_changes=1),
    )
    write_model(network, tmp_path / "model.lp")
    command = ["glpsol", "--lp", "model.lp", "--output", "out.txt"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found = re.search(r"Objective: +obj = (\S+)", (tmp_path / "out.txt").read_text())
    assert float(found[1]) == fixed_cost
