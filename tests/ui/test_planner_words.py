"""Keys as labels, ids as names, and settings as they are typed."""

import dataclasses
import re

import pandas as pd
import pytest

from tuflp_core.analysis import Edit
from tuflp_core.model import RULES, SETTINGS, Demand, InputError
from tuflp_ui import rule_wording, site_names, typed_settings
from tuflp_ui.message_wording import for_planners
from tuflp_ui.scenarios.edit_wording import described

SHARE = SETTINGS["service_share"]


@pytest.fixture
def named(two_dcs):
    """The id "007" is a client's and a DC's."""
    dcs = dataclasses.replace(two_dcs.dcs, ids=["max_dcs", "007"], name=["Upper", "Lower"])
    clients = dataclasses.replace(two_dcs.clients, name=["Bond", "Nadia"])
    return two_dcs.replace(dcs=dcs, clients=clients)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("Raise max_openings from 0 to 1.", "Raise “Most DCs to open” from 0 to 1."),
        ("Raise service_distance to 90 km.", "Raise “Service distance” to 90 km."),
        ("Allow it, at 9 a unit (unmet_cost).", "Allow it, at 9 a unit."),
        ("These conflict: dcs.capacity and dc_products.", None),
        ("The method classic cannot. Use auto or milp.", "Classic GRASP cannot. Use Auto or MILP."),
        ('Let DC "max_dcs" open.', 'Let DC "Upper" open.'),
        ('It reaches "NA".', 'It reaches "Nadia".'),
        ('Only DCs "max_dcs" and "007" can.', 'Only DCs "Upper" and "Lower" can.'),
        ('2 clients ("007" and "NA")', '2 clients ("Bond" and "Nadia")'),
        ('Either could be "007".', 'Either could be "007".'),
        ('No column "unmet_cost".', 'No column "unmet_cost".'),
    ],
)
def test_a_message_gets_labels_for_keys_and_names_for_ids(named, message, expected):
    expected = expected or "These conflict: “DC capacity” and DC limits by product."
    assert for_planners(message, named) == expected


def test_a_product_is_not_taken_for_the_client_with_its_id(named):
    demand = Demand(client=[0, 1], product=[0, 0], quantity=[2, 3])
    network = named.replace(products=["NA"], demand=demand)
    assert for_planners('client "NA" with "NA"', network) == 'client "Nadia" with "NA"'


def test_every_rule_setting_has_words_and_one_field(two_dcs):
    keys = [key for rule in RULES for key in rule.settings]
    assert not re.search("_", for_planners(" ".join(keys), two_dcs))
    assert sorted(key for group in rule_wording.RULE_GROUPS.values() for key in group) == sorted(
        keys
    )


@pytest.mark.parametrize(
    ("typed", "share"),
    [("95", 0.95), ("95%", 0.95), (" 99.9 % ", 0.999), ("100", 1), ("0", 0), ("1%", 0.01)],
)
def test_a_share_is_typed_as_a_percentage(typed, share):
    assert typed_settings.read(SHARE, typed) == share
    assert typed_settings.read(SHARE, typed_settings.written(SHARE, share)) == share


@pytest.mark.parametrize("typed", ["0.95", "1", "150", "-5", "95,5", "nan", "most"])
def test_a_share_that_is_doubtful_or_wrong_is_refused_as_it_was_typed(two_dcs, typed):
    chosen = {"service_share": typed_settings.read(SHARE, typed), "service_distance": 10}
    with pytest.raises(InputError, match=f'Service share: "{typed}" .* like 95%'):
        typed_settings.applied(two_dcs, chosen)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (Edit("dcs.status", to="closed", among=["007"]), 'Close DC "Lower"'),
        (Edit("demand", times=1.1, among=["007"]), 'Demand at "Bond" +10%'),
        (Edit("max_changes", to=None), "Most changes: no limit"),
        (Edit("service_share", to=0.9), "Service share: 90%"),
        (Edit("service_distance", times=0.5), "Service distance (km) -50%"),
    ],
)
def test_an_edit_is_described_by_names_and_labels(named, edit, expected):
    assert described(edit, named) == expected


def test_a_table_shows_names_and_keeps_each_sites_own_id_last(named):
    table = pd.DataFrame({"id": ["007", "NA"], "served_by": ["007; max_dcs", ""]})
    assert site_names.in_table(table, named, "clients").to_dict("split", index=False) == {
        "columns": ["name", "served_by", "id"],
        "data": [["Bond", "Lower; Upper", "007"], ["Nadia", "", "NA"]],
    }
