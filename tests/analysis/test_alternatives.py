from dataclasses import replace

import pytest

from tests.support.worked_plan import plan_of, result_of
from tuflp_core.analysis import alternatives_table
from tuflp_core.model import Clients, Dcs, Lanes, Network


def rows(fixed_costs, *alternatives):
    """One unit goes free of charge through the first open DC. The best plan opens "a"."""
    network = Network(
        dcs=Dcs(ids=["a", "b", "c"], fixed_cost=fixed_costs),
        clients=Clients(ids=["client"], demand=[1]),
        outbound=Lanes(origin=[0, 1, 2], destination=[0, 0, 0], unit_cost=[0, 0, 0]),
    )
    best, *others = (
        plan_of(network, is_open, [(-1, is_open.index(1), 0, 1)])
        for is_open in ([1, 0, 0], *alternatives)
    )
    table = alternatives_table(replace(result_of(best), runners_up=others))
    return table.loc[:, :"closes"].to_numpy().tolist()


def test_each_alternative_says_what_it_adds_opens_and_closes():
    assert rows([100, 102, 3], [0, 1, 0], [1, 0, 1]) == [
        [102, 2, pytest.approx(0.02), 1, ["b"], ["a"]],
        [103, 3, pytest.approx(0.03), 2, ["c"], []],
    ]


def test_a_tie_with_a_free_plan_costs_nothing_extra():
    assert rows([0, 0, 0], [0, 0, 1]) == [[0, 0, 0, 1, ["c"], ["a"]]]


def test_no_plan_has_no_alternatives():
    table = alternatives_table(result_of(None, "infeasible"))
    assert table.empty
    assert "extra_cost" in table
