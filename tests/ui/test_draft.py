import numpy as np
import pandas as pd
import pytest

from tuflp_core.examples import EXAMPLES
from tuflp_core.io import read, to_tables
from tuflp_ui.state.work.draft import ROW, Draft, Window, matching


def window(draft, name, positions=None):
    every_row = range(len(draft.tables[name]))
    return Window(draft, name, np.array(positions or every_row, int))


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES)
def test_an_unedited_draft_gives_the_same_network(example):
    network = read(f"example:{example}")
    before, after = to_tables(network), to_tables(Draft(network).commit())
    assert list(after) == list(before)
    for name, table in before.items():
        pd.testing.assert_frame_equal(after[name], table)


def test_a_second_edit_keeps_the_first(two_dcs):
    draft = Draft(two_dcs)
    dcs = window(draft, "dcs")
    dcs.write({"edited_rows": {0: {"fixed_cost": 1}}})
    dcs.write({"edited_rows": {0: {"fixed_cost": 1}, 1: {"status": "closed"}}})
    window(draft, "clients").write({"edited_rows": {1: {"demand": 0.5}}})
    network = draft.commit()
    assert list(network.dcs.fixed_cost) == [1, 20]
    assert list(network.dcs.status) == ["candidate", "closed"]
    assert list(network.clients.demand) == [2, 0.5]
    assert not draft.is_changed


def test_edits_in_a_part_of_a_table_land_on_its_own_rows(two_dcs):
    draft = Draft(two_dcs)
    part = window(draft, "outbound", [1, 3])
    assert list(part.rows[ROW]) == [3, 5]
    part.write({"edited_rows": {1: {"unit_cost": 7}}, "deleted_rows": [0]})
    assert list(draft.commit().outbound.unit_cost) == [1, 5, 7]


def test_added_rows_join_the_table_and_empty_ones_do_not(two_dcs):
    draft = Draft(two_dcs)
    window(draft, "clients").write({"added_rows": [{"id": "08", "demand": 0}, {}]})
    assert draft.commit().clients.ids == ("007", "NA", "08")


def test_a_table_that_the_network_lacks_can_be_filled(two_dcs):
    draft = Draft(two_dcs)
    window(draft, "plants").write({"added_rows": [{"id": "Mill", "capacity": 9}]})
    draft.settings["inbound_rate"] = 0.0
    network = draft.commit()
    assert network.plants.ids == ("Mill",)
    assert list(network.plants.capacity) == [9]


def test_an_edit_that_is_taken_back_is_no_change(two_dcs):
    draft = Draft(two_dcs)
    dcs = window(draft, "dcs")
    dcs.write({"edited_rows": {0: {"fixed_cost": 1}}})
    assert draft.is_changed
    dcs.write({"edited_rows": {0: {"fixed_cost": 10}}})
    assert not draft.is_changed


@pytest.mark.parametrize("demand", [-1, None])
def test_a_wrong_edit_is_kept_and_named_by_the_row_on_screen(two_dcs, demand):
    draft = Draft(two_dcs)
    clients = window(draft, "clients")
    clients.write({"edited_rows": {0: {"demand": 4}, 1: {"demand": demand}}})
    assert draft.commit() is None
    assert f'row {clients.rows[ROW][1]}, column "demand"' in draft.error
    assert draft.tables["clients"]["demand"][0] == 4


def test_a_deleted_dc_can_take_its_lanes_with_it(two_dcs):
    draft = Draft(two_dcs)
    window(draft, "dcs").write({"deleted_rows": [1]})
    assert draft.commit() is None
    draft.drop_orphans()
    assert list(draft.commit().outbound.unit_cost) == [1, 9]


def test_a_window_ends_when_something_else_changes_its_table(two_dcs):
    draft = Draft(two_dcs)
    first, second = window(draft, "dcs"), window(draft, "dcs")
    first.write({"deleted_rows": [0]})
    assert first.is_onto(draft, "dcs")
    assert not second.is_onto(draft, "dcs")


def test_search_is_literal_and_ignores_letter_case():
    table = pd.DataFrame({"id": ["a.c", "abc", "A.C (2)", None], "demand": [1.0, 2, 3, 4]})
    assert list(matching(table, "a.c")) == [0, 2]
    assert list(matching(table.assign(attribution="a.c"), "a.c")) == [0, 2]
    assert list(matching(table, "")) == [0, 1, 2, 3]
