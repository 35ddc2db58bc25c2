import shlex

import pytest

from tests.support.table_files import folder_of


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "costs"),
    [
        # near alone: 25 + 7 for each unit of demand; far alone: 5 + 12
        ({"plants": None, "clients": "id;demand\nc;1,200\n"}, [25 + 6 * 1200, 5 + 11 * 1.2]),
        ({"dcs": "id,fixed_cots\nnear,25\nfar,5\n"}, [95, 170, 70]),
        ({"clients": "id,demand\nc,4\nc,6\n"}, [95]),
        ({"clients": "id,First demand,Second demand\nc,10,1\n"}, [95, 17]),
        ({"clients": "id,demand\n007,10\n", "outbound": "dc,client,cost\nnear,7,4\n"}, [95]),
    ],
)
def test_each_flag_that_a_question_offers_settles_it(tuflp, tmp_path, changes, costs):
    net = folder_of(tmp_path / "net", **changes)
    asked = tuflp("solve", net)
    assert asked.code == 2
    offered = [line[line.index("--") :] for line in asked.err.splitlines() if ": --" in line]
    assert len(offered) >= len(costs)
    for flag, cost in zip(offered, costs, strict=False):
        assert tuflp("solve", net, "--json", *shlex.split(flag)).json["cost"] == pytest.approx(cost)


def test_saved_mapping_reads_next_months_export(tuflp, tmp_path):
    def export(month, rent):
        return folder_of(tmp_path / month, dcs=f"id,Budget\nnear,{rent}\nfar,5\n")

    saved, flag = tmp_path / "mapping.json", "dcs.csv:Budget=fixed_cost"
    assert tuflp("check", export("may", 25), "--column", flag, "--save-mapping", saved).code == 0
    assert tuflp("solve", export("june", 40), "--mapping", saved, "--json").json["cost"] == 110


def test_choice_for_a_file_that_is_not_there_is_refused(tuflp, net):
    run = tuflp("solve", net, "--table", "sites.csv=dcs")
    assert (run.code, 'No one file or sheet is "sites.csv"' in run.err) == (2, True)


def test_decimal_comma_is_written_and_read_back(tuflp, tmp_path):
    net, copy = folder_of(tmp_path / "net", clients="id,demand\nc,1.125\n"), tmp_path / "copy"
    assert tuflp("convert", net, "--out", copy, "--decimal-comma").code == 0
    assert "c;1,125" in (copy / "clients.csv").read_text("utf-8-sig")
    assert tuflp("solve", copy, "--json").json["cost"] == pytest.approx(5 + 12 * 1.125)


def test_todays_cost_stands_beside_the_best(tuflp, tmp_path):
    run = tuflp("solve", folder_of(tmp_path / "net", clients="id,demand,current_dc\nc,10,far\n"))
    assert "125" in run.out.partition("Today")[2]  # 5 + 10 × 12
