"""What a tab opens on, and whose work it can reach."""

import shutil

import pytest

from tests.support.saved_work import (
    ME,
    RELEASED,
    RELEASED_ID,
    RELEASED_KEY,
    YOU,
    Server,
    listed,
    scenarios,
)
from tuflp_core.analysis import Edit
from tuflp_core.hosting import START_NETWORK
from tuflp_core.hosting.home import ensure_owner_key
from tuflp_core.io import write
from tuflp_core.model import InputError
from tuflp_core.solvers import Options
from tuflp_ui.state.background import jobs
from tuflp_ui.state.saved import keys

ENDLESS = Options(method="classic", iterations=10**9)
THIRD = "c" * 32


@pytest.fixture
def saved(two_dcs):
    server = Server()
    tab = server.load(two_dcs)
    tab.loaded.scenario_set.add_edit(Edit("min_dcs", to=2))
    assert tab.loaded.scenario_set.current().job.wait(60)
    return server.draw(tab)


@pytest.fixture
def start_with(tmp_path, monkeypatch):
    def start_with(network):
        write(network, tmp_path / "ours.zip")
        monkeypatch.setenv(START_NETWORK, str(tmp_path / "ours.zip"))
        return Server()

    return start_with


def costs(tab):
    return {name: result.cost for name, result in tab.loaded.project().results.items()}


@pytest.mark.parametrize("has_link", [True, False])
def test_work_comes_back_on_a_new_server_and_is_not_copied(saved, has_link):
    tab = Server().tab(link=saved.id if has_link else "")
    assert costs(tab) == {"Base": 33, "Unsaved changes": 35}
    assert tab.id == saved.id
    assert listed(tab) == ["Two DCs"]


def test_a_link_alone_opens_nobodys_work(saved):
    server = Server()
    server.tab()
    stranger = server.tab(YOU, link=saved.id)
    assert "Colombia" in stranger.loaded.network.name
    assert listed(stranger) == []
    assert stranger.projects.of_others() == {}


def test_a_visit_saves_nothing_even_if_the_example_is_solved_late(home, monkeypatch, gate):
    monkeypatch.setattr(jobs, "compile_kernels", lambda on_compile: gate.wait())
    monkeypatch.setattr("tuflp_ui.state.work.base_network.PATIENCE", 0)
    server = Server()
    tab = server.registry.open("", ME, server.start_network)
    gate.set()
    assert listed(server.draw(tab)) == []
    assert list(home.iterdir()) == []
    assert listed(server.add_scenario(tab)) == ["Colombia (illustrative)"]


@pytest.mark.parametrize("link", [RELEASED_ID, ""])
def test_what_the_release_saved_is_listed_opened_and_kept_as_a_version(home, link):
    (home / "work").mkdir()
    shutil.copy(RELEASED, home / "work")
    server = Server()
    tab = server.tab(RELEASED_KEY, link)
    assert tab.id == RELEASED_ID
    assert listed(tab) == ["Two DCs"]
    assert costs(tab) == {"Base": 33, "Both": 35}
    server.add_scenario(tab)
    (version,) = home.glob("work/history/*/*.tuflp")
    assert version.read_bytes() == RELEASED.read_bytes()


def test_an_input_opens_first_and_leaves_saved_work_in_reach(saved, two_dcs, start_with):
    server = start_with(two_dcs.with_status({"South": "closed"}))
    assert server.tab(link=saved.id).id == saved.id  # a tab that was left open
    tab = server.tab()
    assert costs(tab) == {"Base": 39}
    assert listed(tab) == ["Two DCs", "ours"]


@pytest.mark.slow
def test_the_same_input_goes_on_with_its_project_until_its_base_is_edited(two_dcs, start_with):
    server = start_with(two_dcs)
    server.add_scenario(server.tab())
    server = start_with(two_dcs)
    tab = server.tab()
    assert listed(tab) == ["ours"]
    assert scenarios(tab) == ["Scenario 1"]
    tab.loaded.change(tab.loaded.network.with_status({"South": "closed"}), "Close South")
    server.draw(tab)
    for _ in range(2):
        tab = start_with(two_dcs).tab()
        assert listed(tab) == ["ours", "ours (2)"]
        assert costs(tab) == {"Base": 33}


def test_a_recovery_key_brings_a_list_one_way(saved, two_dcs):
    server = Server()
    other = server.load(two_dcs.replace(name="Yours"), YOU)
    keys.recover(YOU, f" {keys.spelled_out(ME).upper()} ")
    assert listed(other) == ["Two DCs", "Yours"]
    assert listed(server.tab(ME)) == ["Two DCs"]


@pytest.mark.parametrize(("typed", "words"), [("", "no recovery key"), (THIRD, "No work is saved")])
def test_a_wrong_recovery_key_is_refused(saved, typed, words):
    with pytest.raises(InputError, match=words):
        keys.recover(YOU, typed)


def test_the_owner_is_offered_lost_work_and_finds_it_again_unasked(saved):
    server = Server()
    keys.recover(YOU, ensure_owner_key())
    owner = server.tab(YOU)
    (mark,) = owner.projects.of_others()
    assert listed(owner) == []
    keys.include(YOU, mark)
    keys.recover(THIRD, ensure_owner_key())
    assert server.tab(THIRD).id == saved.id
    assert not keys.is_owner(ME)


def test_a_new_owner_key_ends_the_old_ones_view_of_other_lists(saved, home):
    keys.recover(YOU, ensure_owner_key())
    (home / "owner-key").unlink()
    ensure_owner_key()
    assert Server().tab(YOU).projects.of_others() == {}


@pytest.mark.slow
def test_the_least_recently_used_drops_out_saved_and_stopped(two_dcs):
    server = Server(capacity=2)
    first, second = server.tab("1"), server.tab("2")
    second.loaded.scenario_set.create()
    second.loaded.solve(ENDLESS)
    server.registry.keep(first, first.session, server.start_network)
    server.tab("3")
    assert second.loaded.job.wait(60)
    again = server.tab("2", second.id)
    assert again.project is not second.project
    assert scenarios(again) == ["Scenario 1"]
    assert server.draw(second).project is again.project


def test_jobs_end_when_their_browser_has_left():
    connected = set()
    server = Server(is_connected=connected.__contains__)
    here, gone = server.tab(ME), server.tab(YOU)
    connected.add(here.session)
    for tab in (here, gone):
        tab.loaded.solve(ENDLESS)
    server.registry.tend(patience=0)
    assert gone.loaded.job.wait(60)
    assert here.loaded.is_solving
    here.loaded.stop()


def test_the_warnings_of_an_import_outlive_a_restart(two_dcs):
    server = Server()
    tab = server.tab(ME)
    tab.load(two_dcs, ["dcs.csv: no fixed_cost.", "A second one."])
    server.draw(tab)
    assert Server().tab(ME, tab.id).loaded.warnings == ("dcs.csv: no fixed_cost.", "A second one.")


def test_a_link_to_work_that_is_out_of_reach_says_how_to_get_it_back(saved):
    server = Server()
    assert [alert.kind for alert in server.tab(YOU, saved.id).alerts()] == ["elsewhere"]
    assert server.tab(ME, saved.id).alerts() == server.tab(THIRD).alerts() == []
    keys.recover(THIRD, ensure_owner_key())
    assert "Other work is saved" in server.tab(THIRD).work_elsewhere


def test_an_alert_that_ends_with_a_switch_of_project_asks_for_no_redraw(saved, two_dcs):
    """That redraw would land on the page that is being left, and keep the tab there."""
    redrawn = []
    server = Server(redraw=redrawn.append)
    tab = server.tab(YOU, saved.id)
    assert tab.alerts_shown
    redrawn.clear()
    tab.load(two_dcs)
    server.draw(tab)
    assert tab.alerts() == []
    assert redrawn == []
