"""Notes that the released code stored stay notes, though their headings now mean something.

Two clients need 2 and 3, made at 1 a unit by a plant that costs 4. North costs 10, and 1 and 9 a
unit; South costs 20, and 5 and 1. South alone costs 4 + 5 + 20 + 13 = 42, and both 44. As rules,
the notes would let all demand go unmet for 5.
"""

import json
import warnings
from pathlib import Path

import pytest

from tuflp_core import InputError, from_tables, read, solve, to_tables, write
from tuflp_core.analysis import Project
from tuflp_core.io import ImportMapping, Upload, fingerprint, load, survey
from tuflp_core.io.writing.project_file import ProjectFile
from tuflp_ui.state.work.draft import Draft

HERE = Path(__file__).parent
COSTS = {"Base": 42, "More by road": 48, "Only today's": 48, "Cheap Northgate": 34, "No Birch": 18}
# As the released code gave them.
FINGERPRINT = "727fec1eb78c44ccb0cbe342b7549d3d72debdcc7e67c0a4db922583c65f5ca2"
NOTES = {
    "plants": ["existing", "closing_cost"],
    "dcs": [
        *("Warehouse name", "existing", "opening_cost (not used)", "Cost to close"),
        *("min_throughput", "mode"),
    ],
    "clients": ["name", "load (not used)", "unmet_cost", "mode"],
    "outbound": ["mode"],
}


@pytest.fixture(scope="module")
def project():
    return Project.open(HERE / "noted.tuflp")


def saved_again(network, _):
    return Project.open(Upload("again.tuflp", Project(network).to_bytes())).network


def through_frames(network, _):
    return from_tables(to_tables(network))


def through_the_editor(network, _):
    return Draft(network).commit()


def through_a_folder(network, folder):
    write(network, folder)
    return read(folder)


def through_a_workbook(network, folder):
    write(network, folder / "book.xlsx")
    return read(folder / "book.xlsx")


def notes_of(network):
    return {table: list(getattr(network, table).extra) for table in NOTES}


def test_the_project_keeps_its_results_notes_and_fingerprint(project):
    assert {name: result.cost for name, result in project.results.items()} == COSTS
    assert notes_of(project.network) == NOTES
    assert fingerprint(project.network) == FINGERPRINT
    assert project.network.dcs.name == ("Northgate", "Southgate")


def test_saved_again_it_is_of_version_2_and_keeps_its_results(project):
    upload = Upload("again.tuflp", project.to_bytes())
    assert ProjectFile.unpack(upload).index["version"] == 2
    assert {name: result.cost for name, result in Project.open(upload).results.items()} == COSTS


@pytest.mark.parametrize(
    "way", [saved_again, through_frames, through_the_editor, through_a_folder, through_a_workbook]
)
def test_notes_and_the_scenarios_that_pick_by_them_survive(project, way, tmp_path):
    with warnings.catch_warnings(action="ignore"):
        network = way(way(project.network, tmp_path), tmp_path)
    assert {table: set(notes) for table, notes in notes_of(network).items()} == {
        table: set(notes) for table, notes in NOTES.items()
    }
    again = Project(network, project.scenarios)
    assert {name: solve(again.network_of(name)).cost for name in again.names} == COSTS


def test_a_note_can_stand_beside_the_column_of_its_name(project):
    tables = to_tables(project.network)
    tables["dcs"]["existing"] = ["no", "yes"]
    with warnings.catch_warnings(action="ignore"):
        dcs = saved_again(from_tables(tables), None).dcs
    assert dcs.existing.tolist() == [False, True]
    assert dcs.extra["existing"] == ("true", "false")


def test_the_mapping_reads_what_it_read_also_once_saved_again():
    mapping = ImportMapping.read(HERE / "noted.json")
    saved = mapping.changed(survey(HERE / "noted", mapping=mapping).choices).to_json()
    assert json.loads(saved)["version"] == 2
    for each in (mapping, ImportMapping.from_json(saved)):
        found = survey(HERE / "noted", mapping=each)
        assert fingerprint(found.network) == FINGERPRINT
        unread = [source.key for source in found.sources if not source.tables]
        assert unread == ["carriers.csv", "goals.csv", "sizes.csv"]


def test_the_mapping_says_what_it_holds_back_and_a_choice_overrules_that():
    mapping = ImportMapping.read(HERE / "noted.json")
    found = load(HERE / "noted", mapping=mapping)
    assert any("--table carriers.csv=rates" in warning for warning in found.warnings)
    assert any('"unmet_cost": it stays a note' in note for note in found.notes)
    chosen = mapping.changed({"files": {"clients.csv": {"columns": {"unmet_cost": "unmet_cost"}}}})
    assert load(HERE / "noted", mapping=chosen).network.clients.unmet_cost.tolist() == [1, 1]


def test_with_no_mapping_the_same_columns_have_their_meaning():
    files = [HERE / "noted" / f"{table}.csv" for table in (*NOTES, "inbound")]
    found = load(*files)
    assert found.network.dcs.closing_cost.tolist() == [300, 4]
    assert found.network.clients.unmet_cost.tolist() == [1, 1]
    assert found.network.plants.fixed_cost.tolist() == [4]
    assert any('"Cost to close": it counts as closing_cost' in note for note in found.notes)


def test_a_mapping_of_a_later_version_is_refused():
    with pytest.raises(InputError, match="version 3, from a newer"):
        ImportMapping.from_json('{"version": 3}')
