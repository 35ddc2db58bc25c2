import dataclasses

import pytest

from tuflp_core.analysis import today
from tuflp_core.examples import EXAMPLES, generate_paper
from tuflp_core.io import load, read
from tuflp_core.solvers import solve


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_example_reads_cleanly_and_is_as_described(name):
    reading = load(EXAMPLES[name].folder)
    network, description = reading.network, EXAMPLES[name].description
    assert reading.warnings == ()
    assert f"{len(network.plants)} plants" in description
    assert f"{len(network.dcs)} candidate DCs" in description
    assert f" {len(network.clients)} " in description
    assert "illustrative" in description


def test_colombian_cities_have_their_accents_and_places():
    clients = read("example:colombia").clients
    assert {"Bogotá", "Medellín", "Cúcuta", "Ibagué", "Popayán", "Quibdó"} <= set(clients.ids)
    assert clients.location[clients.positions["Bogotá"]] == pytest.approx((-74.08, 4.61), abs=0.05)


def test_paper_example_is_the_generators_default():
    example, generated = read("example:paper"), generate_paper()
    assert example.routes.unit_cost.tolist() == generated.routes.unit_cost.tolist()
    assert example.plants.capacity.tolist() == generated.plants.capacity.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["colombia", "europe"])
def test_best_plan_opens_several_dcs_and_a_capacity_binds(name):
    network = read(f"example:{name}")
    best = solve(network, time_limit=120)
    unlimited = network.replace(plants=dataclasses.replace(network.plants, capacity=float("inf")))
    assert best.status == "optimal"
    assert 5 <= len(best.solution.open_dcs) <= len(network.dcs) / 2
    assert solve(unlimited, "grasp").cost < 0.999 * best.cost


@pytest.mark.slow
def test_study_is_as_the_manual_tells_it():
    """The costs are those of a plain MILP, written apart from the product."""
    network = read("example:study")
    best, now = solve(network), today(network)
    assert (best.status, now.notes) == ("optimal", ())
    assert (best.cost, now.cost) == pytest.approx((21_863_750.20, 22_755_452.12))
    assert now.payback(best.solution) == pytest.approx(4_650_000 / (22_755_452.12 - 20_933_750.20))
    assert solve(network.with_settings(service_share=None)).cost == pytest.approx(21_761_514.55)
    assert solve(network.with_settings(max_changes=1)).cost == pytest.approx(22_350_195.35)
