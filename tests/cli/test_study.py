"""The commands on the network of `study_plans`."""

import html
import re

import pandas as pd
import pytest

from tests.support.study_networks import network_of
from tests.support.study_plans import study, study_tables
from tuflp_core.io import write


@pytest.fixture
def folder(tmp_path):
    write(study(), tmp_path / "study")
    return tmp_path / "study"


def lines_of(run):
    """By label, the text of each line."""
    return dict(re.findall(r"^ *(\S.*?)  +(.*)$", run.out, re.MULTILINE))


def test_solve_says_by_name_what_changes_and_how_soon_that_pays(tuflp, folder):
    run = tuflp("solve", folder)
    said = lines_of(run)
    assert (said["Opens"], said["Closes"]) == ('"Provo" (large)', '"Reno"')
    assert said["One-off cost"] == "1,000.00, written off over 5 periods"
    assert said["Service"] == "83.3% of demand within 50"
    assert said["Outbound freight"] == (
        '100 units by "truck" in 5 shipments; 20 units by "van" in 10 shipments'
    )
    assert "saves 980.00 (59.8%) a period" in run.out
    assert "pays back in 1.02 periods" in run.out


def test_a_plan_that_saves_nothing_never_pays_back(tuflp, tmp_path):
    tables = study_tables()
    tables["sizes"][3]["fixed_cost"] = 2000
    write(network_of(tables), tmp_path / "dear")
    run = tuflp("solve", tmp_path / "dear", "--close", "old")
    assert "adds 820.00 (50.0%) a period" in run.out
    assert "is never paid back" in run.out
    figures = tuflp("solve", tmp_path / "dear", "--close", "old", "--json").json
    assert (figures["saving"], figures["payback_periods"]) == (-820, None)


@pytest.mark.parametrize(
    ("setting", "cost", "sizes"),
    [
        ("write_off_periods=10", 760, {"new": "large"}),
        ("write_off_periods=", 660, {"new": "large"}),
        ("max_openings=0", 1640, {"old": "small"}),
        ("max_closures=0", 910, {"old": "small", "new": "small"}),
        ("max_changes=1", 910, {"old": "small", "new": "small"}),
        ("service_share=90%", 910, {"old": "small", "new": "small"}),
        ("service_distance=90", 860, {"new": "large"}),
    ],
)
def test_each_setting_can_be_set_and_json_has_ids(tuflp, folder, setting, cost, sizes):
    figures = tuflp("solve", folder, "--set", setting, "--json").json
    assert (figures["cost"], figures["sizes"]) == (pytest.approx(cost), sizes)
    assert figures["today_cost"] == 1640


def test_a_share_of_95_is_refused_with_what_to_write(tuflp, folder):
    run = tuflp("solve", folder, "--set", "service_share=95")
    assert (run.code, "0.95 or 95%" in run.err) == (2, True)


def test_existing_dcs_alone_give_a_saving(tuflp, tmp_path):
    tables = study_tables()
    for client in tables["clients"]:
        del client["current_dc"]
    write(network_of(tables), tmp_path / "marked")
    assert tuflp("solve", tmp_path / "marked", "--json").json["saving"] == 980


def test_check_tells_existing_sites_sizes_and_rates(tuflp, folder):
    said = lines_of(tuflp("check", folder, "--set", "write_off_periods="))
    assert said["Existing DCs"] == '"Reno"'
    assert said["DC capacity"] == "625 at 2 DCs with a limit, each at its largest size"
    assert said["Sizes"] == '4 for 2 DCs: "small" and "large"'
    assert said["Outbound lanes"].endswith('2 freight rates, by "truck" and "van"')
    assert "only reported" in said["One-off costs"]


def test_out_writes_lanes_and_changes_but_never_over_an_input(tuflp, folder, tmp_path):
    assert tuflp("solve", folder, "--out", tmp_path / "plan").code == 0
    assert pd.read_csv(tmp_path / "plan/lanes.csv")["shipments"].tolist() == [10, 5]
    assert pd.read_csv(tmp_path / "plan/changes.csv")["change"].tolist() == ["closes", "opens"]

    (tmp_path / "mine").mkdir()
    rates = (folder / "rates.csv").rename(tmp_path / "mine/lanes.csv")
    inputs = [*folder.iterdir(), rates, "--table", "lanes.csv=rates"]
    run = tuflp("solve", *inputs, "--out", tmp_path / "mine")
    assert (run.code, "write over the input" in run.err) == (2, True)


def test_sweep_shows_names_and_writes_ids(tuflp, folder, tmp_path):
    run = tuflp("sweep", folder, "--over", "service_share=80%:90%:10%", "--out", tmp_path / "out")
    assert re.search(r"0\.8 .* 980 +1,000 +1\.02041 +Provo +Reno +Provo: large", run.out)
    table = pd.read_csv(tmp_path / "out/sweep.csv")
    assert table["sizes"].tolist() == ["new: large", "old: small; new: small"]
    assert table["saving"].tolist() == [980, 850]


@pytest.mark.slow
def test_report_has_the_changes_and_keeps_users_words_as_text(tuflp, tmp_path):
    tables = study_tables()
    tables["dcs"][1]["name"] = "<i>Provo</i>"
    tables["sizes"][3]["size"] = "<i>large</i>"
    tables["rates"][0]["mode"] = "<i>truck</i>"
    write(network_of(tables), tmp_path / "study")
    for name in ("report.html", "report.xlsx"):
        assert tuflp("report", tmp_path / "study", "--out", tmp_path / name).code == 0
    page = (tmp_path / "report.html").read_text("utf-8").partition("<script>")[0]
    assert "<i>" not in page
    said = html.unescape(re.sub(r"<[^>]*>", " ", page))
    for words in (
        "saves 980 a period",
        "pays back in 1.02 periods",
        "Opens <i>Provo</i> (<i>large</i>). Closes Reno.",
        "83.3% of demand within 50",
        "<i>truck</i>",
        "Running cost",
    ):
        assert words in said
    sheet = pd.read_excel(tmp_path / "report.xlsx", "against_today", index_col=0, engine="openpyxl")
    assert sheet["value"]["saving"] == 980
