"""Nothing replaces work unasked, and whatever is replaced or deleted can be had back."""

import pytest

from tests.support.saved_work import Server, listed, scenarios
from tuflp_core.analysis import Edit, Project
from tuflp_core.io import Upload
from tuflp_core.model import InputError
from tuflp_ui.state.saved import versions
from tuflp_ui.state.saved.layout import Place
from tuflp_ui.state.saved.versions import MOST_VERSIONS, Change, Version


@pytest.fixture
def server():
    return Server()


@pytest.fixture
def tab(server, two_dcs):
    return server.add_scenario(server.load(two_dcs), "Mine")


@pytest.fixture
def cheaper(two_dcs):
    return Edit("dcs.fixed_cost", to=1).apply(two_dcs)


@pytest.mark.parametrize(
    ("load", "carried"),
    [
        (lambda tab, network: tab.load(network), ["Mine 1"]),
        (lambda tab, network: tab.start_afresh(network), []),
        (lambda tab, network: tab.drop([Upload("a.tuflp", Project(network).to_bytes())]), []),
    ],
    ids=["import", "example", "project file"],
)
def test_loading_makes_a_new_project_and_leaves_the_old(server, tab, cheaper, load, carried):
    old, second_tab = tab.project.place, server.tab()
    before = old.file.read_bytes()
    load(tab, cheaper)
    server.draw(tab)
    assert tab.loaded.solved.result.cost == 1 + 1 + 2 + 3
    assert scenarios(tab) == carried
    assert listed(tab) == ["Two DCs", "Two DCs (2)"]
    assert old.file.read_bytes() == before
    assert server.draw(second_tab).id == old.id
    refreshed = server.tab(link=tab.id)
    refreshed.go_back()
    assert refreshed.id == old.id
    assert scenarios(refreshed) == ["Mine 1"]


def test_an_example_that_is_opened_again_is_copied_only_if_it_was_touched(server, two_dcs):
    for _ in range(2):
        server = Server()
        tab = server.tab()
        tab.start_afresh(two_dcs)
        assert listed(server.draw(tab)) == ["Two DCs"]
    assert [each.change for each in versions.earlier(tab.project.place)] == [Change.RESULTS]
    tab.loaded.scenario_set.create()  # and not yet saved
    tab.start_afresh(two_dcs)
    assert listed(server.draw(tab)) == ["Two DCs", "Two DCs (2)"]
    assert scenarios(tab) == []


def test_two_tabs_on_one_project_both_add_to_it(server, tab):
    other = server.tab(link=tab.id)
    server.add_scenario(other, "Other")
    server.add_scenario(tab, "Last")
    assert scenarios(Server().tab()) == ["Mine 1", "Other 1", "Last 1"]


def test_two_servers_that_change_one_project_keep_both(server, tab):
    second = Server()
    theirs = second.add_scenario(second.tab(), "Theirs")
    server.add_scenario(tab, "Ours")
    assert listed(tab) == ["Two DCs", "Two DCs, conflicting copy"]
    assert [alert.kind for alert in tab.alerts()] == ["conflict"]
    assert scenarios(Server().tab(link=theirs.id)) == ["Mine 1", "Theirs 1"]
    assert scenarios(Server().tab(link=tab.id)) == ["Mine 1", "Ours 1"]


def test_a_refresh_takes_up_what_another_server_has_saved(server, tab):
    second = Server()
    theirs = second.add_scenario(second.tab(), "Theirs")
    theirs.projects.rename(theirs.project.place, "Budget")
    again = server.add_scenario(server.tab(link=tab.id), "Ours")
    assert listed(again) == ["Budget"]
    assert scenarios(again) == ["Mine 1", "Theirs 1", "Ours 1"]


def test_work_on_a_project_that_another_server_deleted_is_kept(server, tab):
    Server().tab().projects.delete(tab.project.place)
    server.add_scenario(tab, "Ours")
    assert scenarios(Server().tab()) == ["Mine 1", "Ours 1"]
    assert len(tab.projects.deleted()) == 1


def test_a_name_outlives_a_restart_and_a_copy_goes_its_own_way(server, tab):
    tab.projects.rename(tab.project.place, "  ../Budget   2027 ")
    tab.projects.duplicate(tab.project.place)
    server.add_scenario(tab, "Later")
    again = Server().tab()
    places = {entry.details.name: entry.place for entry in again.projects.entries()}
    again.open(places["../Budget 2027, copy"])
    assert len(places) == 2
    assert scenarios(again) == ["Mine 1"]
    for name in ("", "x" * 81, "../Budget 2027"):
        with pytest.raises(InputError, match="name"):
            again.projects.rename(again.project.place, name)


def test_a_deleted_project_comes_back_with_its_last_change_and_its_versions(server, tab):
    place, other_tab = tab.project.place, server.tab()
    tab.loaded.scenario_set.create(name="Unsaved")
    tab.projects.delete(place)
    assert server.draw(other_tab).id != place.id
    again = Server().tab()
    assert listed(again) == []
    (entry,) = again.projects.deleted()
    again.projects.undelete(entry.place)
    again.open(place)
    assert scenarios(again) == ["Mine 1", "Unsaved 1"]
    assert len(versions.earlier(place)) == 2


def test_deleting_for_good_leaves_no_file(tab, home):
    tab.projects.delete(tab.project.place)
    tab.projects.erase(tab.project.place)
    assert list(home.rglob(f"*{tab.id}*")) == []


@pytest.mark.slow
def test_a_burst_of_saves_leaves_the_state_before_a_mistake(server, tab):
    tab.loaded.scenario_set.delete()
    server.draw(tab)
    for _ in range(2 * MOST_VERSIONS):
        server.add_scenario(tab)
    kept = versions.earlier(tab.project.place)
    assert len(kept) == MOST_VERSIONS
    tab.projects.restore(next(each for each in kept if each.change == Change.SCENARIO_LOST))
    assert scenarios(tab) == scenarios(Server().tab()) == ["Mine 1"]
    tab.projects.restore(versions.earlier(tab.project.place)[-1])
    assert len(scenarios(tab)) == 2 * MOST_VERSIONS


def test_thinning_keeps_the_start_of_each_spell_of_work():
    hour, kept = 3600, []
    spells = [0, 24 * hour, 28 * hour, 30 * hour]
    for now in (start + 5 * step for start in spells for step in range(100)):
        kept.append(Version(Place("", ""), now * 10**9, Change.NETWORK))
        kept = [each for each in kept if each not in versions.surplus(kept, now)]
    assert len(kept) == MOST_VERSIONS
    assert {*spells, now} <= {each.ended for each in kept}


def test_a_damaged_project_is_reported_left_alone_and_mended_from_a_version(tab, home):
    place = tab.project.place
    place.file.unlink()
    place.file.write_bytes(b"PK half of a file")
    server = Server()
    again = server.add_scenario(server.tab(link=place.id))
    (alert,) = again.alerts()
    assert alert.words.startswith("Two DCs: this project file is damaged")
    assert place.file.read_bytes() == b"PK half of a file"
    again.projects.restore(versions.earlier(place)[-1])
    again.open(place)
    assert again.loaded.solved.result.cost == 33


@pytest.mark.parametrize("details", ["", "[]", '{"name": 1}'])
def test_damaged_details_cost_only_the_name(tab, details):
    tab.project.place.details.write_text(details)
    again = Server().tab()
    assert listed(again) == ["Two DCs"]
    assert scenarios(again) == ["Mine 1"]


def test_the_list_gives_spend_with_unmet_demand_beside_it(server, two_dcs):
    tab = server.load(two_dcs.with_settings(unmet_cost=2))  # 10 in penalties beats any DC
    (entry,) = tab.projects.entries()
    assert entry.details.summary == "Spend 0 · 5 units unmet"
