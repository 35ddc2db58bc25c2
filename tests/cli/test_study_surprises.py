"""Input that is valid, but whose answer would surprise a planner who was told nothing."""

import pandas as pd
import pytest

from tests.support.table_files import folder_of

MEASURED = "dc,client,unit_cost,distance\nnear,c,4,10\nfar,c,9,90\n"
UNPRICED = "dc,client,distance\nnear,c,10\nfar,c,90\n"


def swept(tuflp, folder, *flags):
    assert tuflp("sweep", folder, *flags, "--out", folder.parent / "out").code == 0
    return pd.read_csv(folder.parent / "out" / "sweep.csv")


def test_a_swept_write_off_makes_a_lone_opening_cost_a_one_off(tuflp, tmp_path):
    """Near's flows cost 70, and it costs 25 to open."""
    folder = folder_of(tmp_path / "in", dcs="id,opening_cost\nnear,25\nfar,5\n")
    assert swept(tuflp, folder, "--over", "write_off_periods=5,25")["cost"].tolist() == [75, 71]


def test_a_service_distance_may_come_from_the_sweep_alone(tuflp, tmp_path):
    folder = folder_of(tmp_path / "in", outbound=MEASURED)
    table = swept(tuflp, folder, "--set", "service_share=95%", "--over", "service_distance=5,10")
    assert table["status"].tolist() == ["infeasible", "optimal"]


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            {"outbound": UNPRICED, "rates": "leg,mode,per_unit\noutbound,road,2\noutbound,rail,\n"},
            "rates.csv, row 3: it has no charge",
        ),
        (
            {"plants": "id,fixed_cost,opening_cost\np,0,900\n"},
            "every plant counts as existing",
        ),
        (
            {
                "outbound": "dc,client,mode,unit_cost,distance\nnear,c,road,4,9\nnear,c,sea,1,90\n",
                "settings": "key,value\nservice_distance,10\nservice_share,0.9\n",
            },
            'outbound.csv, row 2: "near" → "c" by "road" is within service_distance',
        ),
        (
            {
                "clients": "id,demand,current_dc\nc,10,far\n",
                "outbound": UNPRICED,
                "rates": "leg,per_unit,max_distance\noutbound,2,50\n",
            },
            'No rate covers today\'s lane to "c", of up to 90 km',
        ),
    ],
)
def test_solve_tells_of_it(tuflp, tmp_path, tables, said):
    run = tuflp("solve", folder_of(tmp_path / "in", **tables))
    assert said in run.out + run.err


def test_a_name_given_for_an_id_is_answered_with_the_id(tuflp, tmp_path):
    folder = folder_of(tmp_path / "in", dcs="id,name,fixed_cost\nnear,Lyon,25\nfar,Metz,5\n")
    assert 'Use its id, "far"' in tuflp("solve", folder, "--close", "Metz").err
