import csv
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def recost(folder, flows):
    """The cost of the flows by the input files alone, having checked demand and capacity."""
    plants, dcs, clients = (
        {row["id"]: row for row in rows(folder / f"{name}.csv")}
        for name in ("plants", "dcs", "clients")
    )
    inbound = {(row["plant"], row["dc"]): row for row in rows(folder / "inbound.csv")}
    outbound = {(row["dc"], row["client"]): row for row in rows(folder / "outbound.csv")}

    def total(column, site):
        return sum(float(flow["quantity"]) for flow in flows if flow[column] == site)

    for client, row in clients.items():
        assert total("client", client) == pytest.approx(float(row["demand"]))
    for plant, row in plants.items():
        assert total("plant", plant) <= float(row["capacity"]) + 1e-9
    cost = sum(float(dcs[dc]["fixed_cost"]) for dc in {flow["dc"] for flow in flows})
    for flow in flows:
        plant, dc, client = flow["plant"], flow["dc"], flow["client"]
        steps = plants[plant], inbound[plant, dc], outbound[dc, client]
        cost += float(flow["quantity"]) * sum(float(step["unit_cost"]) for step in steps)
    return cost


def test_upload_set_alpha_solve_look_and_download(server, visit, cases):
    folder = cases / "core" / "base"
    user = visit(server + "/import")
    user.load(*folder.iterdir())
    user.go("Solve")
    user.choose("Method", "GRASP")
    user.enter("α (randomness)", 0.3)
    user.enter("Iterations", 7)
    user.press("Solve")
    expect(user.text("GRASP reached the iteration limit")).to_contain_text("7 iterations")
    expect(user.chart("convergence")).to_contain_text("Constructed")
    assert len(rows(user.download("trace.csv").path())) >= 7

    user.press("See the plan")
    expect(user.chart("network_map")).to_contain_text("Ibagué")
    user.press("Download plan")
    flows = user.download("flows.csv")
    assert flows.suggested_filename == "flows.csv"
    cost = recost(folder, rows(flows.path()))
    assert cost == pytest.approx(25955.25)
    assert user.number("Total cost") == pytest.approx(cost)
    with zipfile.ZipFile(user.download("All CSV files (.zip)").path()) as archive:
        assert archive.read("flows.csv") == flows.path().read_bytes()
    with user.download("Workbook (.xlsx)").path().open("rb") as file:
        assert openpyxl.load_workbook(file)["flows"].max_row == 1 + len(rows(flows.path()))


def test_an_or_library_upload_reaches_its_published_optimum(server, visit, public_data):
    folder = public_data / "orlib-uncap"
    published = {row["name"]: float(row["value"]) for row in rows(folder / "optima.csv")}
    data = (folder / "cap131.txt").read_bytes()
    user = visit(server + "/import")
    user.load({"name": "cap131", "mimeType": "application/octet-stream", "buffer": data})
    expect(user.page.get_by_role("heading", name="cap131")).to_be_visible()
    expect(user.text("Proven optimal")).to_be_visible()
    assert user.number("Total cost") == pytest.approx(published["cap131"], rel=1e-7)


def test_a_solve_survives_a_refresh_and_a_page_switch_and_stop_keeps_its_plan(server, visit):
    user = visit(server + "/solve")
    user.choose("Method", "Classic GRASP")
    user.enter("Iterations", 10**9)
    expect(user.field("Time limit (s)")).to_have_attribute("placeholder", "no limit")
    user.press("Solve")
    canvas = user.chart("live").locator(".main-svg").first.element_handle()
    for _ in range(2):
        expect(user.stat("Iterations")).not_to_have_text(user.stat("Iterations").inner_text())
    assert canvas.evaluate("canvas => canvas.isConnected"), "a chart that is rebuilt flickers"
    user.enter("Seed", 5)
    user.settle()
    so_far = user.number("Best cost so far")

    user.page.reload()
    expect(user.text("Solving with Classic GRASP")).to_be_visible()
    user.go("Plan")
    expect(user.chart("network_map")).to_be_visible()
    user.press("Stop")
    expect(user.text("Classic GRASP was stopped")).to_be_visible()
    kept = user.number("Total cost")
    assert kept <= so_far

    user.go("Solve")
    expect(user.text("This result is from other options")).to_be_visible()
    assert user.number("Total cost") == kept
    expect(user.field("Iterations")).to_have_value(str(10**9))
    expect(user.field("Seed")).to_have_value("5")


def test_one_click_compares_the_methods_and_bounds(server, visit, cases):
    user = visit(server + "/import")
    user.load(*(cases / "core" / "base").iterdir())
    user.go("Solve")
    user.press("Compare methods")
    user.press("Compare")
    costs = {
        row["method"]: float(row["cost"]) for row in rows(user.download("comparison.csv").path())
    }
    assert costs["MILP"] == costs["GRASP"] == pytest.approx(25955.25)
    assert costs["Weak LP"] <= costs["Strong LP"] + 1e-6 <= costs["Classic GRASP"] + 2e-6
    expect(user.page.get_by_role("row", name="MILP")).to_contain_text("25,955.25")
    expect(user.chart("comparison")).to_be_visible()
