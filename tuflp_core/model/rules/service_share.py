"""At least `service_share` of all demand arrives over a last lane within `service_distance`."""

from collections.abc import Iterator

from tuflp_core.model.errors import Problem
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import (
    TOLERANCE,
    Changes,
    Dial,
    Rule,
    longer_distances,
    setting_dial,
)
from tuflp_core.text import number

SHARE_STEPS = 1000  # a remedy gives the share to a tenth of a percent


class ServiceShare(Rule):
    name = "service_share"
    rank = 25
    settings = ("service_distance", "service_share")

    def applies(self, network: NetworkData) -> bool:
        return bool(network.settings.service_share)

    def problems(self, network: NetworkData) -> Iterator[Problem]:
        settings = network.settings
        if settings.service_share is not None and settings.service_distance is None:
            text = (
                "service_share is set, but there is no service_distance. Set the distance within "
                "which that share has to be delivered, or remove service_share."
            )
            yield Problem(text, "settings")

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        share, distance = _terms(network)
        demand, near = network.clients.demand.sum(), 0.0
        for leg, travels, start, end in network.legs_of(flows.plant, flows.dc, flows.client):
            if leg.service_distance is not None:
                length = leg.distance(start, end, flows.product[travels])
                near += flows.quantity[travels][length <= distance * (1 + TOLERANCE)].sum()
        if near < (share - TOLERANCE) * demand:
            within = f"{number(distance)} {network.settings.distance_unit}"
            yield (
                f"{_percent(near / demand)} of demand is delivered within {within}, "
                f"but service_share is {_percent(share)}."
            )

    def words(self, network: NetworkData) -> Iterator[str]:
        share, distance = _terms(network)
        unit = network.settings.distance_unit
        yield f"{_percent(share)} of demand within {number(distance)} {unit}"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        share, distance = _terms(network)
        unit = network.settings.distance_unit
        steps = (step / SHARE_STEPS for step in reversed(range(SHARE_STEPS)))
        yield setting_dial(
            "service_share",
            _percent(share),
            [lower for lower in steps if lower < share],
            lambda to: f"lower service_share from {_percent(share)} to {_percent(to)}",
        )
        yield setting_dial(
            "service_distance",
            f"{number(distance)} {unit}",
            longer_distances(distance),
            lambda to: f"raise service_distance from {number(distance)} to {number(to)} {unit}",
        )

    def lifted_for_today(self) -> Changes:
        return {"settings": {"service_share": None}}


def _terms(network: NetworkData) -> tuple[float, float]:
    return network.settings.service_share or 0.0, network.settings.service_distance or 0.0


def _percent(share: float) -> str:
    return f"{100 * share:.6g}%"


RULE = ServiceShare()
