import dataclasses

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


def with_current_dcs(network, *dcs):
    return network.replace(clients=dataclasses.replace(network.clients, current_dc=dcs))


def test_marking_what_exists_starts_from_what_counts_as_existing_already(two_dcs):
    draft = Draft(with_current_dcs(two_dcs, "South", ""))
    assert draft.commit().dcs.existing is None
    draft.mark_existing("dcs", True)
    assert list(draft.commit().dcs.existing) == [False, True]


def test_no_box_ticked_is_not_the_same_as_no_column(two_dcs):
    draft = Draft(with_current_dcs(two_dcs, "South", ""))
    draft.mark_existing("dcs", True)
    window(draft, "dcs").write({"edited_rows": {1: {"existing": False}}})
    unticked = Draft(draft.commit())
    assert list(unticked.commit().existing_dcs) == [False, False]
    unticked.mark_existing("dcs", False)
    assert list(unticked.commit().existing_dcs) == [False, True]


def test_marks_that_were_turned_off_come_back_and_are_no_change(two_dcs):
    draft = Draft(two_dcs.replace(dcs=dataclasses.replace(two_dcs.dcs, existing=[True, False])))
    draft.mark_existing("dcs", False)
    assert draft.is_changed
    draft.mark_existing("dcs", True)
    assert not draft.is_changed


def test_a_new_dc_does_not_exist_and_an_unticked_box_alone_is_no_dc(two_dcs):
    draft = Draft(with_current_dcs(two_dcs, "North", "South"))
    draft.mark_existing("dcs", True)
    window(draft, "dcs").write({"added_rows": [{"id": "East"}, {"existing": False}]})
    assert list(draft.commit().dcs.existing) == [True, True, False]


def test_a_note_that_is_headed_existing_stays_a_note(two_dcs):
    noted = dataclasses.replace(two_dcs.dcs, extra={"existing": ["true", "false"]})
    dcs = Draft(two_dcs.replace(dcs=noted)).commit().dcs
    assert (dcs.existing, dcs.extra["existing"]) == (None, ("true", "false"))


def test_names_under_a_heading_of_the_users_are_not_offered_a_second_column(two_dcs):
    names = ["Upper", "Lower"]
    named = dataclasses.replace(two_dcs.dcs, name=names, extra={"DC name": names})
    draft = Draft(two_dcs.replace(dcs=named))
    assert "name" not in draft.tables["dcs"]
    assert draft.dc_titles() == {"North": "Upper", "South": "Lower"}


def test_an_opening_cost_beside_blank_fixed_costs_stays_an_opening_cost(two_dcs):
    draft = Draft(two_dcs)
    window(draft, "plants").write({"added_rows": [{"id": "Mill", "opening_cost": 7}]})
    draft.settings["inbound_rate"] = 0.0
    plants = draft.commit().plants
    assert (plants.fixed_cost[0], plants.opening_cost[0]) == (0, 7)


def test_sizes_and_rates_can_be_added_and_deleted_again(two_dcs):
    draft = Draft(two_dcs)
    window(draft, "sizes").write({"added_rows": [{"dc": "South", "size": "big", "capacity": 9}]})
    rate = {"leg": "outbound", "mode": "van", "per_shipment": 12, "load": 4}
    window(draft, "rates").write({"added_rows": [rate]})
    window(draft, "outbound").write({"edited_rows": {0: {"unit_cost": None, "mode": "van"}}})
    network = draft.commit()
    assert list(network.largest_dcs.capacity) == [np.inf, 9]
    assert network.outbound_leg.unit_cost(np.array([0]), np.array([0]), 0) == [12 / 4]

    draft = Draft(network)
    window(draft, "outbound").write({"edited_rows": {0: {"unit_cost": 1}}})
    for name in ("sizes", "rates"):
        window(draft, name).write({"deleted_rows": [0]})
    network = draft.commit()
    assert not network.sizes
    assert not network.rates


@pytest.mark.parametrize(
    ("name", "row", "place"),
    [
        ("rates", {"leg": "outbound", "per_unit": 1, "load": 0}, 'row 2, column "load"'),
        ("rates", {"per_unit": 1}, 'row 2, column "leg"'),
        ("sizes", {"dc": "North", "capacity": 1}, 'row 2, column "size"'),
        ("sizes", {"dc": "North", "size": "S", "capacity": 1, "min_throughput": 2}, "row 2"),
    ],
)
def test_a_wrong_row_of_a_new_table_is_kept_and_named(two_dcs, name, row, place):
    draft = Draft(two_dcs)
    window(draft, name).write({"added_rows": [row]})
    assert draft.commit() is None
    assert f"{name}, {place}" in draft.error
    assert len(draft.tables[name]) == 1


def test_a_share_with_no_distance_is_named_by_its_field(two_dcs):
    draft = Draft(two_dcs)
    draft.settings["service_share"] = 0.9
    assert draft.commit() is None
    assert draft.error.startswith("Service share: a share needs a distance")
