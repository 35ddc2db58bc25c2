import contextlib
import time

from playwright.sync_api import expect

from tests.support.dashboard import TIMEOUT, serve
from tests.support.uploads import TWO_DCS, files
from tuflp_core.analysis import Project

TODAY_NORTH = TWO_DCS | {
    "clients": [["id", "demand", "current_dc"], ["a", 2, "North"], ["b", 3, "North"]]
}


def wait_until_saved(home, has_it):
    deadline = time.monotonic() + TIMEOUT
    while not any(has_it(Project.open(file)) for file in home.glob("work/[!.]*.tuflp")):
        assert time.monotonic() < deadline, "the work was never saved"
        time.sleep(0.1)


def test_the_whole_story_outlives_the_server(port, visit, tmp_path):
    """South alone costs 33 and North alone 39. With 20% more demand, North is 10 + 1.2 × 29."""
    with contextlib.ExitStack() as first:
        url, _ = first.enter_context(serve(tmp_path, port))
        user = visit(url + "/import")
        user.load(*files(**TODAY_NORTH))
        expect(user.stat("Saving")).to_have_text("6")
        user.press("Compare with today")
        expect(user.stat("Against Today")).to_contain_text("−6")
        user.press("Change")
        user.click_site("scenario_map", "Open DC", "South")
        expect(user.stat("Against the base")).to_contain_text("+6")
        user.press("Save as a scenario")
        user.enter("Name", "No South")
        expect(user.field("Scenario")).to_have_value("No South")
        user.press("Add a change")
        user.enter("Change (%)", 20)
        user.settle()
        user.press("Add")
        expect(user.stat("Total cost")).to_have_text("44.8")
        user.press("Compare")
        expect(user.stat("Against Base")).to_contain_text("+11.8")
        user.press("Save and share")
        user.download("Report (.html)").save_as(tmp_path / "report.html")
        wait_until_saved(tmp_path, lambda saved: 44.8 in (r.cost for r in saved.results.values()))
        address = user.page.url
        user.page.goto("about:blank")
    report = visit((tmp_path / "report.html").as_uri()).page
    expect(report.get_by_role("heading", name="Scenario: No South")).to_be_visible()
    expect(report.locator(".chart:not(:has(.main-svg))")).to_have_count(0)
    expect(report.locator(".chart").first).to_contain_text("South")
    expect(report.locator('.modebar-btn[data-title*="Download"]').first).to_be_attached()
    expect(report.locator('.modebar-btn[data-title*="Share"]')).to_have_count(0)
    with serve(tmp_path, port):
        user.page.goto(address)
        expect(user.field("Scenario")).to_have_value("No South")
        expect(user.stat("Total cost")).to_have_text("44.8")
        expect(user.page.locator(".st-key-edits")).to_contain_text("Demand +20%")
        user.go("Plan")
        expect(user.stat("Today's cost")).to_have_text("39")
        user.page.goto("about:blank")


def test_a_click_is_undone_and_a_client_shows_its_route(server, visit):
    user = visit(server + "/import")
    user.load(*files(**TWO_DCS))
    user.go("Scenarios")
    user.click_site("scenario_map", "Closed DC", "North")
    expect(user.stat("Total cost")).to_have_text("35")
    user.press("Undo")
    expect(user.stat("Total cost")).to_have_text("33")
    user.click_site("scenario_map", "Client", "b")
    expect(user.text("South → b: 3 at 1")).to_be_visible()
    expect(user.stat("Cost to serve")).to_have_text(str(3 * 1 + 20 * 3 // 5))


def test_a_sweep_shows_its_points_and_a_project_file_brings_it_back(server, visit, tmp_path):
    user = visit(server + "/import")
    user.load(*files(**TWO_DCS))
    user.go("Explore")
    user.tab("Sweep")
    user.enter("Values", "1..3")
    user.settle()
    user.press("Run")
    expect(user.chart("sweep_dc_count_0")).to_contain_text("No plan")
    user.press("Save and share")
    user.download("Project (.tuflp)").save_as(tmp_path / "kept.tuflp")
    other = visit(server + "/import")
    other.load(tmp_path / "kept.tuflp")
    other.go("Explore")
    other.tab("Sweep")
    rows = other.download("sweep_dc_count.csv").path().read_text("utf-8").splitlines()[1:]
    assert [row.split(",")[1:3] for row in rows] == [
        ["optimal", "33"],
        ["optimal", "35"],
        ["infeasible", ""],
    ]


def test_a_click_takes_the_dc_and_not_the_client_that_it_hides(server, visit):
    user = visit(server + "/network")
    user.page.locator(".st-key-example_europe button").click()
    expect(user.text("Proven optimal")).to_be_visible()
    user.go("Scenarios")
    user.click_site("scenario_map", "Open DC", "Barcelona")
    expect(user.page.locator(".st-key-edits")).to_contain_text('Close DC "Barcelona"')
