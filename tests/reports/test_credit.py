"""GeoNames' credit goes wherever its coordinates go, and nowhere else."""

import io
import json
import zipfile

import networkx
import pytest

from tests.support.table_files import uploads
from tuflp_core.analysis import Project, result_tables
from tuflp_core.examples import generate_geo
from tuflp_core.io import ImportMapping, Upload, from_tables, load, read, to_tables, write
from tuflp_core.plots import network_map
from tuflp_core.reports import report_bytes

CREDIT = "Places from GeoNames (geonames.org), CC BY 4.0"
TABLES = {
    "plants": None,
    "inbound": None,
    "outbound": None,
    "dcs": "id,fixed_cost,lat,lon\nmine,5,4.6,-74.1",
    "clients": "id,demand,city,country,lat,lon\nlooked up,1,Cali,CO,,\ngiven,2,Pasto,CO,1.2,-77.3",
    "settings": "key,value\noutbound_rate,1",
}


def network_of(mapping=None, **changes):
    return read(*uploads(**TABLES | changes), mapping=mapping)


def has_credit(data):
    if not data.startswith(b"PK"):
        return CREDIT.encode() in data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return any(CREDIT.encode() in archive.read(name) for name in archive.namelist())


@pytest.fixture(scope="module")
def project():
    """It has been saved and opened again."""
    return Project.open(Upload("saved", Project(network_of()).solved().to_bytes()))


def test_only_the_sites_that_were_looked_up_have_the_credit():
    network = network_of()
    assert network.clients.extra["attribution"] == (CREDIT, "")
    assert "attribution" not in network.dcs.extra


def test_users_own_attribution_is_kept():
    clients = "id,demand,city,country,attribution\nc,1,Cali,CO,Sales"
    assert network_of(clients=clients).clients.extra["attribution"] == (f"Sales; {CREDIT}",)


@pytest.mark.parametrize("name", ["colombia", "rules", "europe", "generated"])
def test_every_site_of_a_bundled_or_generated_network_has_the_credit(name):
    network = generate_geo(1, 2, 3) if name == "generated" else read(f"example:{name}")
    for sites in (network.plants, network.dcs, network.clients):
        assert set(sites.extra["attribution"]) == {CREDIT}


@pytest.mark.parametrize(
    ("source", "credits"),
    [("cities", {CREDIT}), ("clients", {CREDIT, ""})],
)
def test_proposed_dcs_have_the_credit_of_their_places(source, credits):
    mapping = ImportMapping(candidates=source, fill={"dcs.fixed_cost": 1})
    assert set(network_of(mapping, dcs=None).dcs.extra["attribution"]) == credits


@pytest.mark.slow
@pytest.mark.parametrize("name", ["folder", "net.zip", "net.xlsx"])
def test_written_network_reads_back_with_its_credit_and_no_warning(project, tmp_path, name):
    write(project.network, tmp_path / name)
    reading = load(tmp_path / name)
    assert (reading.network.clients.extra["attribution"], reading.warnings) == ((CREDIT, ""), ())


def test_edited_tables_keep_the_credit(project):
    assert from_tables(to_tables(project.network)).clients.extra["attribution"] == (CREDIT, "")


def test_result_table_has_the_credit_after_the_coordinates(project):
    clients = result_tables(project.results["Base"])["clients"]
    assert clients.columns[-3:].tolist() == ["lat", "lon", "attribution"]
    assert clients["attribution"].tolist() == [CREDIT, ""]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".html", ".xlsx", ".geojson", ".graphml", ".tuflp"])
def test_report_has_the_credit_only_if_it_needs_it(project, suffix):
    own_places = network_of(clients="id,demand,lat,lon\nc,2,1.2,-77.3")
    assert has_credit(report_bytes(project, suffix))
    assert not has_credit(report_bytes(Project(own_places).solved(), suffix))


def test_geojson_and_graphml_have_the_credit_where_programs_look(project):
    layer = json.loads(report_bytes(project, ".geojson"))
    points = [each["properties"] for each in layer["features"] if "kind" in each["properties"]]
    assert [each["label"] for each in points if each.get("attribution") == CREDIT] == ["looked up"]
    graph = networkx.read_graphml(io.BytesIO(report_bytes(project, ".graphml")))
    assert layer["attribution"] == graph.graph["attribution"] == CREDIT


def test_map_has_the_credit_in_its_caption_only(project):
    figure = network_map(project.network)
    assert "Places: GeoNames, CC BY 4.0" in figure.layout.annotations[0].text
    assert figure.to_json().count("GeoNames") == 1
