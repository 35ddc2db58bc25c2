import dataclasses
import io
import json

import networkx
import openpyxl
import pytest

from tests.analysis.test_project import VERSION_1
from tests.support.rule_networks import random_rules
from tuflp_core import InputError, analysis
from tuflp_core.analysis import Edit, Project, Scenario
from tuflp_core.io import Upload
from tuflp_core.reports import report_bytes


@pytest.fixture(scope="module")
def project():
    return Project.open(VERSION_1)


def test_workbook_has_every_plan_formatted_and_text_as_text(project):
    book = openpyxl.load_workbook(io.BytesIO(report_bytes(project, ".xlsx")))
    heading, *rows = book["scenarios"].values
    costs = {row[0]: row[heading.index("cost")] for row in rows}
    assert costs == {
        "Base": 38,
        "Today": 39,
        "No South": 39,
        "Cheap to skip": 25,
        "Impossible": None,
    }
    assert book["scenarios"]["C2"].number_format == "#,##0"
    assert (book["clients"]["B2"].value, book["clients"]["B2"].data_type) == ("=west", "s")


def test_geojson_has_longitude_first_and_a_line_for_each_lane(project):
    features = json.loads(report_bytes(project, ".geojson"))["features"]
    lines = {f["properties"]["to"]: f for f in features if "leg" in f["properties"]}
    assert lines["b"]["geometry"]["coordinates"] == [[-76.5, 3.4], [-76.6, 2.4]]
    assert lines["b"]["properties"]["quantity"] == 3
    assert lines["South"]["geometry"] is None  # the plant has no coordinates


def test_geojson_of_a_network_with_no_places_is_refused(two_dcs):
    with pytest.raises(InputError, match="latitudes"):
        report_bytes(Project(two_dcs).solved(), ".geojson")


def test_graphml_reads_back_with_flow_conserved(project):
    graph = networkx.read_graphml(io.BytesIO(report_bytes(project, ".graphml")))
    assert graph.in_degree("dc:South", "quantity") == graph.out_degree("dc:South", "quantity") == 5
    assert graph.nodes["dc:North"]["open"] is False


def test_graphml_survives_any_name(two_dcs):
    network = two_dcs.replace(dcs=dataclasses.replace(two_dcs.dcs, ids=["<b>&\x01", "שלום"]))
    graph = networkx.read_graphml(io.BytesIO(report_bytes(Project(network).solved(), ".graphml")))
    assert {"dc:<b>&\\x01", "dc:שלום"} <= set(graph)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", [1, 2, 4, 5, 8, 11])
def test_any_mix_of_rules_has_a_report_with_every_finding(seed):
    network = random_rules(seed).network.with_settings(unmet_cost=50, min_dcs=None, max_dcs=None)
    scenarios = [
        Scenario("Less", [Edit("demand", times=0.5)]),
        Scenario("None", [Edit("min_dcs", to=9)]),
    ]
    project = Project(network, scenarios).solved()
    result = project.results["Base"]
    names = ("dc_values", "capacity_values", "losses", "tornado")
    findings = {name: getattr(analysis, name)(result) for name in names}
    findings["robustness"] = analysis.robustness(result, 3)
    for key, values in {"dc_count": [1, 9], "co2_price": [0, 1], "max_distance": [None, 5]}.items():
        findings[f"sweep_{key}"] = analysis.sweep(network, {key: values})
    saved = dataclasses.replace(project, findings=findings).to_bytes()
    page = report_bytes(Project.open(Upload("saved", saved))).decode()
    assert page.count("<h2>") >= 7 + len(findings)
    assert "No plan exists" in page
