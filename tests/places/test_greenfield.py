import dataclasses

import numpy as np
import pytest

from tuflp_core.examples import generate_geo
from tuflp_core.model import Clients, InputError
from tuflp_core.places import propose_dcs
from tuflp_core.solvers import solve


def clients_at(location, demand=1):
    return Clients(ids=range(len(location)), location=location, demand=demand)


def test_suburbs_get_their_city():
    around_paris = [(2.25, 48.9), (2.45, 48.8), (2.4, 48.92)]
    around_madrid = [(-3.75, 40.35), (-3.62, 40.47)]
    assert propose_dcs(clients_at(around_paris + around_madrid), 2).ids == ("DC Paris", "DC Madrid")


def test_lone_candidate_is_at_the_weighted_median():
    clients = clients_at([(0, 0), (1, 0), (2, 0), (10, 0)], demand=[1, 1, 1, 4])
    assert propose_dcs(clients, 1, geographic=False).location.tolist() == [[10, 0]]


def test_heavy_side_gets_more_candidates_and_light_side_some():
    x = np.arange(1000.0)
    clients = clients_at(np.column_stack([x, 0 * x]), demand=np.where(x < 500, 27, 1))
    on_heavy_side = (propose_dcs(clients, 20, geographic=False).location[:, 0] < 500).sum()
    assert 13 <= on_heavy_side <= 17  # k-means on a line: density ∝ ∛weight, so 15


def test_row_order_does_not_matter():
    clients = generate_geo(clients=300).clients
    backwards = Clients(
        ids=clients.ids[::-1], location=clients.location[::-1], demand=clients.demand[::-1]
    )
    one, other = propose_dcs(clients), propose_dcs(backwards)
    assert one.ids == other.ids
    assert (one.location == other.location).all()


@pytest.mark.parametrize("source", ["cities", "clients"])
def test_few_candidates_do_nearly_as_well_as_one_at_every_client(source):
    network = generate_geo(0, 20, 250, region="usa")
    fixed_cost = network.dcs.fixed_cost.mean()

    def cost(dcs):
        return solve(network.replace(dcs=dataclasses.replace(dcs, fixed_cost=fixed_cost))).cost

    everywhere = propose_dcs(network.clients, 250, "clients")
    assert len(everywhere) == 250
    assert cost(propose_dcs(network.clients, source=source)) < 1.03 * cost(everywhere)


def test_shared_spots_idle_clients_and_unknown_places_add_no_candidate():
    clients = clients_at([(1, 1), (1, 1), (5, 5), (np.nan, np.nan)], demand=[1, 1, 0, 1])
    assert propose_dcs(clients, 9, "clients").location.tolist() == [[1, 1]]


def test_client_far_from_any_city_is_its_own_candidate():
    assert propose_dcs(clients_at([(-40, 30)])).location.tolist() == [[-40, 30]]


def test_namesakes_get_different_ids():
    portlands = clients_at([(-122.68, 45.52), (-70.26, 43.66)])
    assert propose_dcs(portlands).ids == ("DC Portland", "DC Portland (2)")


@pytest.mark.parametrize("options", [{"count": 0}, {"count": 2.5}, {"source": "towns"}])
def test_wrong_option_is_an_input_error(options):
    with pytest.raises(InputError, match="of candidates is"):
        propose_dcs(clients_at([(1, 1)]), **options)


def test_clients_without_coordinates_are_an_input_error():
    with pytest.raises(InputError, match="Add lat and lon"):
        propose_dcs(Clients(ids=["a"], demand=1))
