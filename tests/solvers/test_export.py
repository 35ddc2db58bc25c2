import highspy
import pytest

from tests.support.small_networks import INF, random_case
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
