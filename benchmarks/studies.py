"""A geographic network with the costs and rules of a real study, each set so that it binds."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from tuflp_core import Network, generate_geo
from tuflp_core.model import Rates, Sizes

USUAL_DCS = 12  # about so many open in the plain network, which sets the scale of a DC
# Each size's capacity as a share of a usual DC's load, and its fixed cost as a share of the DC's.
SIZES = {"small": (0.5, 0.65), "medium": (1.0, 1.0), "large": (2.0, 1.6)}
MINIMUM = (0.8, 1.2)  # the range of minimum throughputs, as shares of a usual DC's load
SERVICE_SHARE = 0.9
REACHABLE_SHARE = 0.96  # within the service distance of some candidate
EXISTING_DCS = 10
WRITE_OFF_PERIODS = 5


def generate_study(rules: Sequence[str], **geo: Any) -> Network:
    """`generate_geo` with some of the `RULES`, each the same whatever the others are."""
    network = generate_geo(**geo)
    for name in rules:
        network = RULES[name](network, np.random.default_rng([geo["seed"], *name.encode()]))
    return network


def with_rates(network: Network, rng: Generator) -> Network:
    """Truck or rail inbound. Outbound, truckloads or part loads in two bands, by drop size."""
    rates = Rates(
        leg=["inbound", "inbound", "outbound", "outbound", "outbound"],
        mode=["truck", "rail", "truck", "part load", "part load"],
        load=[24, 600, 16, 4, 4],
        per_distance=[1.0, 15, 1.5, 0, 0],
        per_shipment=[0, 6000, 0, 10, 25],
        per_unit_distance=[0, 0, 0, 0.16, 0.14],
        minimum=[120, 0, 120, 20, 0],
        min_distance=[0, 400, 0, 0, 200],
        max_distance=[np.inf, np.inf, np.inf, 200, np.inf],
    )
    drops = rng.choice([4, 12, np.nan], len(network.clients))
    return network.replace(
        rates=rates,
        clients=dataclasses.replace(network.clients, load=drops),
        settings=dataclasses.replace(network.settings, inbound_rate=None, outbound_rate=None),
    )


def with_existing_sites(network: Network, rng: Generator) -> Network:
    """Opening costs two to four periods' fixed costs, and closing one or two."""
    dcs = network.dcs
    dcs = dataclasses.replace(
        dcs,
        existing=rng.permutation(len(dcs)) < EXISTING_DCS,
        opening_cost=(dcs.fixed_cost * rng.uniform(2, 4, len(dcs))).round(),
        closing_cost=(dcs.fixed_cost * rng.uniform(1, 2, len(dcs))).round(),
    )
    return network.replace(dcs=dcs).with_settings(write_off_periods=WRITE_OFF_PERIODS)


def with_sizes(network: Network, rng: Generator) -> Network:
    dc, size = np.indices((len(network.dcs), len(SIZES))).reshape(2, -1)
    capacity, cost = np.array(list(SIZES.values()))[size].T
    sizes = Sizes(
        dc=dc,
        size=np.array(list(SIZES))[size],
        capacity=(capacity * _usual_load(network) * rng.uniform(0.9, 1.1, len(dc))).round(),
        fixed_cost=(cost * network.dcs.fixed_cost[dc]).round(),
    )
    return network.replace(sizes=sizes)


def with_minimums(network: Network, rng: Generator) -> Network:
    """A size has 60% of its capacity as its minimum."""
    if (sizes := network.sizes) is not None:
        least = (0.6 * sizes.capacity).round()
        return network.replace(sizes=dataclasses.replace(sizes, min_throughput=least))
    least = (_usual_load(network) * rng.uniform(*MINIMUM, len(network.dcs))).round()
    return network.replace(dcs=dataclasses.replace(network.dcs, min_throughput=least))


def with_service(network: Network, _: Generator) -> Network:
    clients = network.clients
    nearest = network.metric.between(network.dcs.location[:, None], clients.location).min(axis=0)
    reach = np.quantile(nearest, REACHABLE_SHARE, weights=clients.demand, method="inverted_cdf")
    return network.with_settings(service_distance=np.ceil(reach), service_share=SERVICE_SHARE)


def _usual_load(network: Network) -> float:
    return float(network.clients.demand.sum() / USUAL_DCS)


RULES: dict[str, Callable[[Network, Generator], Network]] = {
    "rates": with_rates,
    "existing": with_existing_sites,
    "sizes": with_sizes,
    "minimums": with_minimums,
    "service": with_service,
}
