import re

from playwright.sync_api import expect

from tuflp_core.io import read, write
from tuflp_core.solvers import solve


def test_it_opens_solved_with_the_answer_and_the_map_in_one_screen(server, visit):
    best = solve(read("example:colombia"), "milp")
    user = visit(server)
    expect(user.text("Proven optimal")).to_be_in_viewport(ratio=1)
    assert user.number("Total cost") == round(best.cost, 2)
    assert user.number("Open DCs") == len(best.solution.open_dcs)
    expect(user.chart("network_map")).to_be_in_viewport(ratio=1)
    expect(user.chart("network_map")).to_contain_text(best.solution.open_dcs[0])


def test_a_deep_link_on_a_fresh_server_opens_the_start_network(
    start_server, visit, cases, tmp_path
):
    write(read(cases / "core" / "base"), tmp_path / "ours.zip")
    user = visit(start_server(TUFLP_START_NETWORK=str(tmp_path / "ours.zip")) + "/solve")
    expect(user.stat("Total cost")).to_have_text("25,955.25")
    expect(user.button("Solve")).to_be_visible()
    user.go("Plan")
    expect(user.page.get_by_role("heading", name="ours")).to_be_visible()


def test_a_link_does_not_give_another_browser_the_workspace(server, visit, cases):
    user = visit(server + "/import")
    user.load(*(cases / "core" / "base").iterdir())
    expect(user.stat("Total cost")).to_have_text("25,955.25")
    expect(user.page).to_have_url(re.compile(r"\?w="))
    other = visit(user.page.url)
    expect(other.page.get_by_role("heading", name="Colombia")).to_be_visible()
    user.page.reload()
    expect(user.stat("Total cost")).to_have_text("25,955.25")


def test_charts_follow_a_change_of_theme(server, visit):
    user = visit(server, color_scheme="light")
    legend = user.chart("network_map").locator(".legendtext").first
    expect(user.text("Proven optimal")).to_be_visible()
    light = legend.evaluate("text => getComputedStyle(text).fill")
    user.page.emulate_media(color_scheme="dark")
    expect(legend).not_to_have_css("fill", light)


def test_a_password_guards_every_page_and_is_asked_once(start_server, visit, cases):
    settings = {"TUFLP_PASSWORD": "open sesame", "STREAMLIT_SERVER_BASE_URL_PATH": "tuflp"}
    url = start_server(script="serve.py", **settings) + "/tuflp"
    user, label = visit(url + "/plan"), "This dashboard needs a password"
    user.enter(label, "guess")
    expect(user.text("That is not the password")).to_be_visible()
    expect(user.stat("Total cost")).to_have_count(0)
    user.enter(label, "open sesame")
    expect(user.stat("Total cost")).to_be_visible()
    user.page.reload()
    expect(user.stat("Total cost")).to_be_visible()
    user.go("Import")
    user.load(*(cases / "core" / "base").iterdir())
    expect(user.stat("Total cost")).to_have_text("25,955.25")
    user.press("Save and share")
    download = user.download("Project (.tuflp)")
    assert download.path().read_bytes().startswith(b"PK")
    stranger = visit(url + "/classroom")
    expect(stranger.field(label)).to_be_visible()
    requests = stranger.page.request
    assert requests.get(download.url).status == 401
    assert requests.get(url + "/_stcore/metrics").status == 401
    assert requests.put(url + "/_stcore/upload_file/tab/file").status == 401
    assert requests.get(url + "/_stcore/health").ok
