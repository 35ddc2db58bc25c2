from dataclasses import replace

import numpy as np
import pytest

from tests.support.small_networks import INF, build
from tuflp_core import InputError, analysis, solve
from tuflp_core.analysis import Uncertainty
from tuflp_core.model import Clients, Dcs, Network, Settings

EACH = 40
WEST = np.arange(2 * EACH) < EACH


def two_coasts(**columns):
    """Forty clients of 10 units near x = 0, and forty near x = 1,000."""
    places = [(x + n % 7, n // 7) for x in (0, 1000) for n in range(EACH)]
    ids = [f"{coast}{n}" for coast in "we" for n in range(EACH)]
    return Network(
        geographic=False,
        dcs=Dcs(ids=["west", "east"], fixed_cost=[1, 380_000], location=[(0, 0), (1000, 0)]),
        clients=Clients(ids=ids, demand=10, location=places, extra=columns),
        settings=Settings(outbound_rate=1),
    )


def demands(uncertainty, network, samples=150):
    return np.array([uncertainty.sample(network, 0, n).clients.demand for n in range(samples)])


def test_demand_moves_together_within_a_region_and_not_between_regions():
    drawn = demands(Uncertainty(market=0, region_count=2), two_coasts())
    together = np.corrcoef(drawn.T)
    # Two equal spreads: half of a client's variance is its region's.
    within = together[np.ix_(WEST, WEST)][~np.eye(EACH, dtype=bool)]
    assert within.mean() == pytest.approx(0.5, abs=0.08)
    assert together[np.ix_(WEST, ~WEST)].mean() == pytest.approx(0, abs=0.12)
    # A uniform ±30% has a deviation of 0.3 ÷ √3. Forty clients alone would have a sixth of that.
    assert (drawn[:, WEST].mean(axis=1) / 10).std() == pytest.approx(0.3 / 3**0.5, rel=0.15)


def test_the_market_moves_every_client_alike():
    drawn = demands(Uncertainty(client=0, market=0.2), two_coasts(), 60)
    assert np.ptp(drawn, axis=1).max() == 0
    assert 8 <= drawn.min() < 8.4 < 11.6 < drawn.max() <= 12


def test_a_close_call_shows_and_each_row_says_what_was_drawn():
    """The east DC pays while the east has more than 380,000 ÷ 1,000 units, 95% of its 400."""
    network = two_coasts(region=np.where(WEST, "West", "East"))
    result = solve(network)
    spreads = Uncertainty(client=0, market=0.1, region=0.3, rates=0)
    samples = analysis.robustness(result, 12, spreads)
    east, west = (
        samples["market_factor"] * samples[f"region_factor: {x}"] for x in ("East", "West")
    )
    assert ["east" in dcs for dcs in samples["open_dcs"]] == (east > 0.95).tolist()
    assert 0 < (east > 0.95).sum() < 12
    np.testing.assert_allclose(samples["demand"], 400 * (east + west))
    np.testing.assert_allclose(samples["demand_factor"], (east + west) / 2)
    assert samples.attrs["about"] == (
        "12 samples with seed 0. Drawn evenly and multiplied: all demand together ±10%, "
        'each region\'s demand ±30%. Regions are by the clients\' "region": "West" and "East".'
    )


def test_the_rate_factor_is_the_one_that_the_sample_has():
    network, spreads = two_coasts(), Uncertainty()
    factor = spreads.factors(network, 4, 2)["outbound_rate_factor"]
    assert spreads.sample(network, 4, 2).settings.outbound_rate == factor != 1


def test_without_regions_a_seed_draws_clients_then_the_market(two_dcs):
    first, second, market = np.random.default_rng([3, 7]).uniform(-1, 1, 3)
    expected = np.array([2 * (1 + 0.3 * first), 3 * (1 + 0.3 * second)]) * (1 + 0.1 * market)
    np.testing.assert_allclose(Uncertainty(region=0).sample(two_dcs, 3, 7).clients.demand, expected)


def test_no_spread_leaves_the_network_as_it_is(two_dcs):
    sample = Uncertainty(client=0, market=0, rates=0).sample(two_dcs, 0, 0)
    assert sample.clients.demand.tolist() == [2, 3]


def groups(network, **options):
    regions = Uncertainty(**options).regions(network)
    return [regions.names[region] for region in regions.of_client]


def test_a_column_of_regions_is_found_and_its_spellings_are_joined():
    cells = ["North", " north ", "", "South"] * (EACH // 2)
    network = two_coasts(**{"colour": ["red", "blue"] * EACH, "Sales Region": cells})
    assert groups(network)[:4] == ["North", "North", "(blank)", "South"]
    assert groups(network, region_column="colour")[:2] == ["red", "blue"]
    assert set(groups(network, region_column="", region_count=2)) == {"around w0", "around e0"}


def test_a_column_with_a_value_for_each_client_is_not_taken_for_regions():
    network = two_coasts(area=list(map(str, range(2 * EACH))))
    assert len(set(groups(network))) == 5


def test_clients_with_no_location_join_the_cheapest_of_the_leading_dcs():
    costs = [[1, 1, 9, 4, INF], [9, 9, 1, 3, INF], [5, 5, 5, 1, 1]]
    network = build(demand=[5, 5, 8, 1, 1], fixed=[0, 0, 0], outbound=costs)
    assert groups(network) == ["near d0", "near d0", "near d1", "near d2", "near d2"]
    assert groups(network, region_count=2)[2:] == ["near d1", "near d1", "elsewhere"]
    location = [(0, 0), *[(np.nan, np.nan)] * 4]
    partly = network.replace(clients=replace(network.clients, location=location))
    assert groups(partly)[:3] == ["around c0", "near d0", "near d1"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"region": 1.5}, "from 0 to 1"),
        ({"region_count": 0}, "number of regions"),
        ({"region_column": "regoin"}, 'Did you mean "region"'),
    ],
)
def test_bad_regions_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Uncertainty(**options).describe(two_coasts(region=["a", "b"] * EACH))
