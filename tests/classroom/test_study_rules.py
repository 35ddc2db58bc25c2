"""The classroom on networks with names, existing sites and sizes."""

from dataclasses import replace

import pytest

from tests.support.curve_networks import three_sites
from tuflp_core.classroom import bounds, cost_of, lesson
from tuflp_core.model import InputError, Sizes


def sized():
    """Provo's cheaper size is too small for both clients."""
    sizes = Sizes(dc=[2, 2], size=["small", "large"], capacity=[100, 200], fixed_cost=[200, 300])
    return three_sites().replace(sizes=sizes)


def test_lesson_refuses_costs_that_its_draws_would_not_add_up_to():
    with pytest.raises(InputError, match="opening and closing costs"):
        lesson(three_sites())
    with pytest.raises(InputError, match="sizes"):
        lesson(sized().with_settings(write_off_periods=None))


def test_lesson_calls_sites_by_their_names():
    network = three_sites().with_settings(write_off_periods=None)
    network = network.replace(dcs=replace(network.dcs, name=["Nevada", "Oklahoma", "Utah"]))
    said = " ".join(step.sentence for step in lesson(network, alpha=0))
    assert "opens Utah for 300" in said
    assert not any(dc in said for dc in network.dcs.ids)


def test_a_students_choice_takes_its_best_size_and_pays_to_open_and_close():
    assert cost_of(sized(), ["Provo"]).cost == pytest.approx(300 + 700 + 1800 / 5)
    assert cost_of(sized(), ["Provo", "Tulsa"]).cost == pytest.approx(600 + 500 + 1500 / 5)


@pytest.mark.slow
def test_bounds_give_a_dc_with_sizes_one_share():
    found = bounds(sized())
    assert found.costs["Optimum"] == pytest.approx(1360)
    assert found.costs["Weak LP"] <= found.costs["Strong LP"] + 1e-6 <= 1360.001
    assert found.strong.open_shares["Provo"] == pytest.approx(1)
