import re

from playwright.sync_api import expect

from tests.support.dashboard import serve
from tests.support.uploads import TWO_DCS, files

NAME = "<b>Budget</b> **27**"


def row(user, name):
    title = user.page.get_by_text(name, exact=True)
    return user.page.locator('[class*="st-key-project_"]').filter(has=title)


def press_in_row(user, name, label):
    user.settle()
    row(user, name).get_by_role("button", name=label).click()


def expect_projects(user, *names):
    expect(user.page.locator(".st-key-projects .tuflp-project strong")).to_have_text(list(names))


def test_a_project_is_renamed_restored_and_deleted_with_a_way_back(server, visit):
    user = visit(server + "/import")
    user.load(*files(**TWO_DCS))
    user.go("Scenarios")
    user.press("Manage")
    user.press("New")
    expect(user.field("Scenario")).to_have_value("Scenario 1")
    user.go("Projects")
    press_in_row(user, "Your network", "Rename")
    user.enter("Name", NAME)
    expect(row(user, NAME)).to_contain_text("Total cost 33 · 1 scenario")
    press_in_row(user, NAME, "Duplicate")
    expect_projects(user, f"{NAME}, copy", NAME)
    press_in_row(user, NAME, "Versions")
    user.press("Restore")
    expect(row(user, NAME)).not_to_contain_text("1 scenario")
    press_in_row(user, NAME, "Delete")
    expect_projects(user, f"{NAME}, copy")
    user.press("Undo")
    press_in_row(user, NAME, "Open")
    expect(user.stat("Total cost")).to_have_text("33")
    expect(user.page.get_by_role("heading", level=1)).to_have_text(NAME)


def test_work_outlives_a_failing_disk_a_kill_and_a_cleared_browser(port, visit, tmp_path):
    obstacle = tmp_path / "work"
    obstacle.touch()
    with serve(tmp_path, port) as (url, _):
        user = visit(url + "/import")
        user.load(*files(**TWO_DCS))
        alert = user.page.get_by_role("alert")
        expect(alert).to_contain_text("Your work is not being saved")
        expect(alert).not_to_contain_text(tmp_path.name)
        obstacle.unlink()
        expect(alert).to_have_count(0)  # with no click
        user.go("Projects")
        user.press("Recovery key")
        recovery_key = user.page.get_by_test_id("stCode").inner_text()
        user.page.goto("about:blank")
    (tmp_path / "owner-key").write_text("f" * 32)
    with serve(tmp_path, port):
        user.page.context.clear_cookies()
        user.page.goto(url + "/projects")
        expect_projects(user, "Your network")
        user.page.context.add_cookies([{"name": "tuflp_browser", "value": "e" * 32, "url": url}])
        user.page.reload()  # as after a visit to another port, which shares only the cookie
        user.page.wait_for_function("localStorage.tuflp_browser.startsWith('eeeeeeee')")
        expect_projects(user, "Your network")
        other = visit(user.page.url)
        expect(other.text("No projects yet")).to_be_visible()
        other.enter("Enter a recovery key", recovery_key)
        expect_projects(other, "Your network")
        owner = visit(f"{url}/projects?owner={'f' * 32}")
        owner.press("Add to my list")
        expect(owner.page).not_to_have_url(re.compile("owner"))
        press_in_row(owner, "Your network", "Open")
        expect(owner.stat("Total cost")).to_have_text("33")
        for visitor in (user, other, owner):
            visitor.page.goto("about:blank")
