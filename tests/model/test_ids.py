import dataclasses

import numpy as np
import pandas as pd
import pytest

from tuflp_core import InputError, plots, solve
from tuflp_core.analysis import Edit, Project, today
from tuflp_core.classroom import cost_of
from tuflp_core.model import Demand

TWELVES = [12, np.int32(12), 12.0, np.float64(12), "12"]
LISTS = [*TWELVES, [12], {12}, np.array([12.0]), np.array(12), pd.Series([12]), range(12, 13)]


def with_dc_ids(network, *ids):
    return network.replace(dcs=dataclasses.replace(network.dcs, ids=ids))


@pytest.fixture
def numbered(two_dcs):
    """DC 12 alone costs 39, and DC 1 alone 33."""
    return with_dc_ids(two_dcs, 12, 1)


@pytest.mark.parametrize("twelve", TWELVES, ids=repr)
def test_a_number_finds_its_id(numbered, twelve):
    assert numbered.with_status({twelve: "closed"}).dcs.status == ("closed", "candidate")


@pytest.mark.parametrize("twelve", LISTS, ids=repr)
def test_whatever_takes_ids_takes_numbers_and_a_bare_one(numbered, twelve):
    closed = Edit("dcs.status", to="closed", among=twelve).apply(numbered)
    assert closed.dcs.status == ("closed", "candidate")
    assert today(numbered, twelve).cost == cost_of(numbered, twelve).cost == 39
    assert solve(numbered, start=twelve).cost == 33
    assert Project(numbered, today_dcs=twelve).today_dcs == ("12",)


def test_seven_is_not_taken_for_007(two_dcs):
    asked = 'Did you mean "007"'
    with pytest.raises(InputError, match=asked):
        with_dc_ids(two_dcs, "007", "8").with_status({7: "closed"})
    with pytest.raises(InputError, match=asked):
        Edit("demand", times=2, among=[7.0]).apply(two_dcs)
    with pytest.raises(InputError, match=asked):
        plots.route_map(solve(two_dcs).solution, 7)
    assert with_dc_ids(two_dcs, "007", "7").dc_position(7) == 1
    assert with_dc_ids(two_dcs, "7", "7.0").dc_position(7.0) == 1


@pytest.mark.parametrize("statuses", [{True: "open"}, {1.5: "open"}, {0: "open"}, [12]], ids=repr)
def test_what_is_no_id_is_refused(numbered, statuses):
    with pytest.raises(InputError, match=r"no DC|a status for each id"):
        numbered.with_status(statuses)


def test_product_zero_is_one_product_and_not_all(two_dcs):
    demand = Demand(client=[0, 0], product=[0, 1], quantity=[2, 3])
    network = two_dcs.replace(products=[0, 1], demand=demand)
    assert Edit("demand", times=2, product=0).apply(network).orders.quantity.tolist() == [4, 3]
