"""Random futures for a network's demand and rates."""

from dataclasses import dataclass
from numbers import Integral
from weakref import WeakKeyDictionary

import numpy as np

from tuflp_core.analysis.scenarios.edits import Edit, apply_edits, priced_legs, with_demand
from tuflp_core.analysis.sensitivity.regions import MOST_REGIONS, Regions, regions_of
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import Floats

# Every sample of a network needs its regions, and finding them can take longer than solving it.
_known_regions: WeakKeyDictionary[Network, dict[tuple[str | None, int], Regions]]
_known_regions = WeakKeyDictionary()


@dataclass(frozen=True)
class _Draw:
    """`demand` is each client's product of factors. `rates` are by the target of an `Edit`."""

    market: float
    regions: dict[str, float]
    demand: Floats
    rates: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """How far demand and rates may stray, for `robustness`.

    Each spread is a share s from 0 to 1, for a factor drawn uniformly from 1 − s to 1 + s. A
    client's demand is multiplied by three: one for the whole `market`, one for its `region`, and
    one for the `client` alone. Each leg has one for its `rates`. Unless it is given, the spread of
    a region is that of a client.

    The regions are the cells of the clients' `region_column`. None takes a column with a heading
    such as "region" or "country". With no such column, or with "", `region_count` regions (1 to
    100) are made from the clients' locations, or else from their cheapest DCs.

    Raises `InputError` for a spread or a count that is out of range.
    """

    client: float = 0.3
    market: float = 0.1
    rates: float = 0.15
    region: float | None = None
    region_column: str | None = None
    region_count: int = 5

    def __post_init__(self) -> None:
        spreads = {
            "client": self.client,
            "market": self.market,
            "rates": self.rates,
            "region": self._region_spread,
        }
        for name, share in spreads.items():
            if not 0 <= share <= 1:
                raise InputError(f"The spread of {name} is {share!r}. Enter a share from 0 to 1.")
        count = self.region_count
        if not (isinstance(count, Integral) and 1 <= count <= MOST_REGIONS):
            raise InputError(
                f"The number of regions is {count!r}. Enter a whole number, 1 to {MOST_REGIONS}."
            )

    def sample(self, network: Network, seed: int, number: int) -> Network:
        """One random future of the network: that of row `number` of `robustness` with `seed`.

        The same seed and number give the same network.
        """
        draw = self._draw(network, seed, number)
        orders = network.orders
        edits = [Edit(target, times=factor) for target, factor in draw.rates.items()]
        quantity = orders.quantity * draw.demand[orders.client]
        return apply_edits(with_demand(network, quantity), edits)

    def factors(self, network: Network, seed: int, number: int) -> dict[str, float]:
        """The factors that `sample` draws for this seed and number, by name.

        - `demand_factor`: what they all make of total demand.
        - `market_factor`, and for each region one such as "region_factor: North".
        - One for each leg with a price, such as `outbound_rate_factor`; with a routes table, just
          `transport_rate_factor`.
        """
        draw = self._draw(network, seed, number)
        demand = network.clients.demand
        total = float(demand @ draw.demand / demand.sum()) if demand.any() else 1.0
        factors = {"demand_factor": total, "market_factor": draw.market}
        for target, factor in draw.rates.items():
            factors[f"{target.removeprefix('transport.')}_rate_factor"] = factor
        for region, factor in draw.regions.items():
            factors[f"region_factor: {region}"] = factor
        return factors

    def regions(self, network: Network) -> Regions:
        """The network's regions: those of `region_column`, or else those that are made.

        Raises `InputError` if the clients lack that column, or it names more than 100 regions.
        """
        known = _known_regions.setdefault(network, {})
        key = (self.region_column, self.region_count)
        if key not in known:
            known[key] = regions_of(network, self.region_column, self.region_count)
        return known[key]

    def describe(self, network: Network) -> str:
        """What is drawn for this network, and which its regions are, in a sentence or two."""
        spreads = {
            "all demand together": self.market,
            "each region's demand": self._region_spread,
            "each client's demand": self.client,
            "each leg's rates": self.rates,
        }
        drawn = [f"{what} ±{100 * share:.4g}%" for what, share in spreads.items() if share]
        if not drawn:
            return "Nothing varies."
        said = f"Drawn evenly and multiplied: {', '.join(drawn)}."
        if self._region_spread:
            said += f" Regions are {self.regions(network)}."
        return said

    @property
    def _region_spread(self) -> float:
        return self.client if self.region is None else self.region

    def _draw(self, network: Network, seed: int, number: int) -> _Draw:
        """The regions are drawn last, so that a seed's other factors do not depend on them."""
        # A stream for each sample, so that any worker can draw it without those before.
        rng = np.random.default_rng([seed, number])
        demand = 1 + self.client * rng.uniform(-1, 1, len(network.clients))
        market = 1 + self.market * rng.uniform(-1, 1)
        demand *= market
        if network.routes is None:
            targets = [f"transport.{leg}" for leg in priced_legs(network)]
        else:
            targets = ["transport"]
        rates = {target: 1 + self.rates * rng.uniform(-1, 1) for target in targets}
        by_region = {}
        if self._region_spread:
            regions = self.regions(network)
            factors = 1 + self._region_spread * rng.uniform(-1, 1, len(regions.names))
            demand *= factors[regions.of_client]
            by_region = dict(zip(regions.names, factors.tolist(), strict=True))
        return _Draw(market, by_region, demand, rates)
