"""What programs may rely on. A name can be added here, and never taken away."""

import re

import pytest
from typer.main import get_command

import tuflp_core
from tests.support.manual import MANUAL
from tuflp_core import analysis, classroom, plots, reports
from tuflp_core.cli.program import program

NAMES = {
    tuflp_core: """Bound InputError InputWarning Network Progress Result Solution SolverError
        from_tables generate_geo generate_paper lp_bound read solve to_tables write write_model""",
    analysis: """Batch ClusterExecutor Edit LocalExecutor Project Scenario Today Uncertainty advise
        alternatives_table capacity_values compare_methods compare_plans cost_changes cost_parts
        cost_to_serve dc_changes dc_frequency dc_grid dc_values emissions gap_text kpis losses
        moved_clients quality reach regret_summary result_tables robustness share_within summary
        sweep to_geojson to_graph to_graphml today tornado""",
    classroom: """Design alpha_lab bounds cost_of demonstration lab_summary lesson rivals study
        study_tables""",
    plots: """change_map co2_by_leg co2_curve comparison convergence cost_breakdown cost_to_serve
        dc_frequency dc_grid dc_utilisation dc_values losses network_map plant_utilisation
        reach_curve regret route_map sankey sweep_curve tornado waterfall""",
    reports: "report_bytes write_report",
}
INPUT = "set open close format decimal encoding table column choose mapping scenario"
FLAGS = {
    "app": f"port address browser no-browser password scheduler {INPUT}",
    "generate": "out plants dcs clients seed region spare fixed-cost-level",
    "check": f"save-mapping {INPUT}",
    "solve": f"""method alpha stall iterations time-limit target seed threads formulation k-best
        score draw out decimal-comma json {INPUT}""",
    "bound": f"formulation time-limit json {INPUT}",
    "convert": f"out formulation decimal-comma {INPUT}",
    "sweep": f"over method iterations time-limit seed out scheduler decimal-comma {INPUT}",
    "study": "sizes settings replicas networks seed score time-limit out scheduler decimal-comma",
    "report": f"out time-limit {INPUT}",
}


@pytest.mark.parametrize("package", NAMES, ids=lambda package: package.__name__)
def test_supported_names_exist_and_are_in_the_docs(package):
    assert sorted(package.__all__) == sorted(NAMES[package].split())
    for name in package.__all__:
        assert callable(getattr(package, name))
        assert re.search(rf"`(\w+\.)?{name}\b", MANUAL), f"{name} is not in the docs"


def test_flags_exist_and_are_in_the_docs():
    commands = get_command(program).commands
    assert commands.keys() == FLAGS.keys()
    for name, command in commands.items():
        spellings = [flag for each in command.params for flag in each.opts + each.secondary_opts]
        flags = {flag for flag in spellings if flag.startswith("--")}
        assert flags == {f"--{flag}" for flag in FLAGS[name].split()}
        assert not {flag for flag in flags - {"--browser"} if flag not in MANUAL}
