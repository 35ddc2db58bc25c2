import dataclasses

import pytest

from tests.support.small_networks import INF, build
from tuflp_core.model import NO_PLANT, Solution
from tuflp_core.model.check import violations

NETWORK = build(
    demand=[10],
    fixed=[100, 20, 7, 1],
    status=["candidate", "candidate", "open", "closed"],
    capacity=[6, 10],
    making=[1, 2],
    handling=0.5,
    inbound=[[1, 1, 1, 1], [2, INF, 2, 2]],
    outbound=[[3], [3], [3], [3]],
)
RIGHT = Solution(
    network=NETWORK,
    is_open=[True, False, True, False],
    plant=[0, 1],
    dc=[0, 0],
    client=[0, 0],
    quantity=[6, 4],
    unit_cost=[5.5, 7.5],
)


def test_a_right_plan_passes_and_costs_what_was_worked_out_by_hand():
    assert violations(RIGHT) == []
    assert RIGHT.cost == 100 + 7 + 6 * 5.5 + 4 * 7.5


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"quantity": [6, 3.99]}, "gets 9.99 but needs 10"),
        ({"quantity": [6.001, 3.999]}, "makes 6.001 but has capacity for 6"),
        ({"quantity": [-1, 11]}, "no positive quantity"),
        ({"unit_cost": [5.5, 7.4999]}, "wrong unit cost"),
        ({"dc": [1, 0]}, "not open"),
        ({"dc": [0, 1], "is_open": [True, True, True, False]}, "does not exist"),
        ({"is_open": [True, False, False, False]}, '"d2" has to be open'),
        ({"is_open": [True, False, True, True]}, '"d3" has to be closed'),
        ({"plant": [0, NO_PLANT]}, "no proper source"),
    ],
)
def test_each_broken_rule_is_caught(change, words):
    assert words in " ".join(violations(dataclasses.replace(RIGHT, **change)))
