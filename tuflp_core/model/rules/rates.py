"""Rows of `rates` price a leg's lanes, in place of its rate. The rule `lanes` tests the costs."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.errors import Problem
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Dial, Rule, longer_distances
from tuflp_core.model.schema.rates import RATED_LEGS, Rates
from tuflp_core.text import counted, number


class FreightRates(Rule):
    name = "rates"
    rank = 125

    def applies(self, network: NetworkData) -> bool:
        return bool(network.rates)

    def problems(self, network: NetworkData) -> Iterator[Problem]:
        if (rates := network.rates) is None:
            return
        for leg in RATED_LEGS:
            if leg in rates.leg and getattr(network.settings, f"{leg}_rate") is not None:
                text = (
                    f"the {leg} lanes have a rate here, and the setting {leg}_rate too. "
                    f"Keep one: remove {leg}_rate, or the {leg} rows."
                )
                yield Problem(text, "rates", rates.leg.index(leg), "leg")
        for row in where(rates.min_distance > rates.max_distance):
            text = (
                f"min_distance {number(rates.min_distance[row])} is above max_distance "
                f"{number(rates.max_distance[row])}, so the row prices no lane. Are they swapped?"
            )
            yield Problem(text, "rates", row, "min_distance")

    def words(self, network: NetworkData) -> Iterator[str]:
        yield counted(len(network.rates or ()), "freight rate")

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        """The farthest bands come first, as those are the least stretched to reach a client."""
        assert network.rates is not None
        rates, unit = network.rates, network.settings.distance_unit
        for row in np.argsort(-rates.max_distance, kind="stable").tolist():
            if rates.max_distance[row] < np.inf:
                yield _farther(rates, row, unit)
        for row in np.argsort(rates.min_distance, kind="stable").tolist():
            if rates.min_distance[row] > 0:
                yield _nearer(rates, row, unit)


def _called(rates: Rates, row: int) -> str:
    mode = f' "{rates.mode[row]}"' if rates.mode[row] else ""
    return f"the {rates.leg[row]} rate{mode} (entry {row + 1})"


def _farther(rates: Rates, row: int, unit: str) -> Dial:
    longest = float(rates.max_distance[row])

    def action(to: float) -> str:
        reach = "any distance" if to == np.inf else f"{number(to)} {unit}"
        return f"extend {_called(rates, row)} from {number(longest)} {unit} to {reach}"

    values = [*longer_distances(longest), np.inf]
    return Dial("rates.max_distance", "rates", "max_distance", row, values, action)


def _nearer(rates: Rates, row: int, unit: str) -> Dial:
    action = f"let {_called(rates, row)} price lanes below {number(rates.min_distance[row])} {unit}"
    return Dial("rates.min_distance", "rates", "min_distance", row, [0.0], lambda _: action)


RULE = FreightRates()
