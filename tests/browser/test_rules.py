from playwright.sync_api import expect

from tests.browser.test_solving import rows
from tuflp_core import read

LIMIT = 400  # km: four DCs cannot bring every client of the example this close


def with_no_plan(server, visit):
    user = visit(server)
    expect(user.text("Proven optimal")).to_be_visible()
    user.settle()
    user.press("Rules")
    user.field("Most DCs").fill("4")
    user.field("Longest delivery (km)").fill(str(LIMIT))
    user.press("Apply the rules")
    expect(user.page.get_by_role("alert")).to_contain_text("“Most DCs” = 4")
    expect(user.text("These rules conflict")).to_contain_text(f"“Longest delivery” = {LIMIT} km")
    expect(user.field("Most DCs")).to_have_count(0)
    return user


def remedy(user, words):
    return user.page.locator(".st-key-remedies button:visible").filter(has_text=words)


def test_a_rule_leaves_no_plan_a_remedy_gives_one_and_undo_takes_both_back(server, visit):
    user = with_no_plan(server, visit)
    remedy(user, "Raise “Most DCs”").click()
    expect(user.stat("Open DCs")).to_have_text("5")
    expect(user.chart("network_map")).to_contain_text("DC → client")
    expect(user.chart("network_map")).to_be_in_viewport(ratio=1)
    expect(user.text("at most 5 DCs")).to_be_visible()
    user.press("Download plan")
    clients = rows(user.download("clients.csv").path())
    assert max(float(client["distance"]) for client in clients) <= LIMIT
    user.page.keyboard.press("Escape")

    user.press("Undo")
    expect(remedy(user, "Raise “Longest delivery”")).to_be_in_viewport()
    user.settle()
    user.press("Undo")
    expect(user.stat("Open DCs")).to_have_text("9")
    expect(user.button("Undo")).to_have_count(0)


def test_the_unmet_run_marks_who_goes_short(server, visit):
    user = with_no_plan(server, visit)
    remedy(user, "Allow unmet demand").click()
    expect(user.stat("Open DCs")).to_have_text("4")
    expect(user.chart("network_map")).to_contain_text("Unmet demand")
    unmet, on_map = user.number("Unmet demand"), user.chart("network_map").text_content()
    user.tab("Unmet")
    short = rows(user.download("unmet.csv").path())
    assert sum(float(client["unmet"]) for client in short) == unmet > 0
    assert f"Unmet: {unmet:,.0f} t at {len(short)} clients" in on_map
    assert short[0]["id"] in on_map
    user.press("Download plan")
    delivered = sum(float(flow["quantity"]) for flow in rows(user.download("flows.csv").path()))
    assert delivered + unmet == read("example:colombia").clients.demand.sum()
    user.page.keyboard.press("Escape")

    user.press("Rules (3)")
    expect(user.field("Longest delivery (km)")).to_have_value(str(LIMIT))
    user.enter("Most DCs", "")
    expect(user.stat("Unmet demand")).to_have_text("0")
    expect(user.text(f"deliveries within {LIMIT} km")).to_be_visible()
    expect(user.chart("network_map")).to_contain_text("DC → client")
