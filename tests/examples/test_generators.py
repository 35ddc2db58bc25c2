import numpy as np
import pytest
from scipy import stats
from scipy.spatial import KDTree

from tuflp_core.examples import REGIONS, generate_geo, generate_paper
from tuflp_core.examples.regions import load_region
from tuflp_core.model import InputError
from tuflp_core.solvers import solve, why_infeasible


def is_uniform(values, low, high):
    return stats.kstest(values, "uniform", (low, high - low)).pvalue > 0.001


def open_dcs(network):
    return len(solve(network, "grasp", iterations=2).solution.open_dcs)


def test_paper_draws_from_the_articles_distributions():
    wide, deep = generate_paper(1, 500, 2), generate_paper(400, 1, 400)
    assert is_uniform(wide.dcs.fixed_cost, 7500, 25000)
    assert is_uniform(wide.routes.unit_cost, 25, 150)
    assert is_uniform(deep.clients.demand, 0, 200)
    assert is_uniform(deep.plants.capacity / (deep.clients.demand.sum() / 400), 1, 2)


def test_paper_lists_every_route():
    routes = generate_paper(2, 3, 4).routes
    assert len(set(zip(*routes.sites, strict=True))) == 2 * 3 * 4


@pytest.mark.parametrize("generate", [generate_paper, generate_geo])
def test_seed_decides_the_network(generate):
    first, again, other = (generate(3, 5, 20, seed) for seed in (1, 1, 2))
    assert first.clients.demand.tolist() == again.clients.demand.tolist()
    assert first.dcs.fixed_cost.tolist() == again.dcs.fixed_cost.tolist()
    assert first.clients.demand.tolist() != other.clients.demand.tolist()


@pytest.mark.parametrize("generate", [generate_paper, generate_geo])
@pytest.mark.parametrize("demand", [(0, 0), (7.25, 7.25), (0.001, 0.002), (1e9, 1e12)])
def test_any_demand_interval_is_kept_and_can_be_met(generate, demand):
    network = generate(3, 4, 30, demand=demand)
    assert demand[0] <= network.clients.demand.min() <= network.clients.demand.max() <= demand[1]
    assert why_infeasible(network) == ""


@pytest.mark.parametrize("spare", [0, 0.01, 0.15, 2])
def test_plants_share_demand_plus_spare_unevenly(spare):
    network = generate_geo(10, 20, 300, spare=spare)
    capacity = network.plants.capacity
    assert capacity.sum() == pytest.approx((1 + spare) * network.clients.demand.sum(), abs=1)
    assert capacity.max() > 1.5 * capacity.min()


@pytest.mark.slow
@pytest.mark.parametrize("demand", [(10, 1000), (0, 1), (1 / 3, 1 / 3), (1e9, 1e12)])
def test_no_spare_capacity_is_still_enough(demand):
    for seed in range(20):
        assert why_infeasible(generate_geo(7, 3, 11, seed, spare=0, demand=demand)) == ""


def test_geo_demand_is_skewed():
    demand = generate_geo(clients=2000).clients.demand
    assert demand.mean() > 1.2 * np.median(demand)


@pytest.mark.parametrize(
    ("place", "location", "is_land"),
    [
        ("Madrid", (-3.7, 40.4), True),
        ("Warsaw", (21.0, 52.2), True),
        ("the North Sea", (3.0, 56.0), False),
        ("the Adriatic", (15.5, 42.8), False),
        ("beyond the grid", (100.0, 0.0), False),
    ],
)
def test_land_mask_knows_europe(place, location, is_land):
    assert load_region("europe").is_land(np.array([location]))[0] == is_land, place


@pytest.mark.parametrize("region", REGIONS)
def test_clients_are_on_land_and_most_are_near_a_city(region):
    area, location = load_region(region), generate_geo(2, 5, 2000, region=region).clients.location
    degrees_to_city, _ = KDTree(area.location).query(location)
    assert (area.is_land(location) | (degrees_to_city == 0)).all()
    assert np.median(degrees_to_city) < 0.4
    assert len(np.unique(location, axis=0)) > 1950


def test_largest_city_draws_the_most_clients():
    near = generate_geo(clients=2000, region="colombia").clients.extra["near"]
    assert max(set(near), key=near.count) == "Bogotá"


def test_more_dcs_leave_clients_and_plants_where_they_were():
    few, many = generate_geo(4, 10, 50), generate_geo(4, 3000, 50)
    assert few.clients.location.tolist() == many.clients.location.tolist()
    assert few.plants.ids == many.plants.ids


def test_geo_needs_no_plants():
    assert open_dcs(generate_geo(0, 20, 100)) > 1


@pytest.mark.parametrize("region", REGIONS)
def test_a_few_dozen_dcs_open_at_the_usual_fixed_cost(region):
    assert 15 <= open_dcs(generate_geo(10, 100, 1000, region=region)) <= 50


def test_a_handful_of_dcs_open_in_a_small_network():
    assert 3 <= open_dcs(generate_geo()) <= 12


def test_about_half_the_dcs_open_at_a_low_fixed_cost():
    assert 40 <= open_dcs(generate_geo(10, 100, 1000, fixed_cost_level=0.25)) <= 60


@pytest.mark.parametrize(
    ("generate", "arguments", "message"),
    [
        (generate_paper, {"plants": 0}, "plants is 0"),
        (generate_paper, {"dcs": 2.5}, "dcs is 2.5"),
        (generate_paper, {"seed": -1}, "seed is -1"),
        (generate_paper, {"fixed_cost": (9, 1)}, "lowest value and then the highest"),
        (generate_paper, {"unit_cost": 5}, "unit_cost is 5"),
        (generate_paper, {"plants": 20, "dcs": 500, "clients": 5000}, "50,000,000 routes"),
        (generate_geo, {"clients": 10**9}, "from 1 to 1,000,000"),
        (generate_geo, {"clients": "9"}, "clients is '9'"),
        (generate_geo, {"region": "columbia"}, 'Did you mean "colombia"'),
        (generate_geo, {"spare": -0.1}, "spare is -0.1"),
        (generate_geo, {"fixed_cost_level": float("nan")}, "fixed_cost_level is nan"),
        (generate_geo, {"demand": (-1, 5)}, "demand is"),
    ],
)
def test_bad_argument_is_named(generate, arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**arguments)
