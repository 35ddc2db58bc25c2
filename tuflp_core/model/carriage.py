"""How a plan's flows travel: over which lanes, by which mode, and in how many shipments."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.leg import Freight, Leg
from tuflp_core.model.network_data import NetworkData


@dataclass(frozen=True, eq=False)
class Carriage:
    """The flows that travel one leg. `travels` is by flow, and the rest by those that do."""

    leg: Leg
    travels: Bools
    origin: Ints
    destination: Ints
    product: Ints
    quantity: Floats
    freight: Freight

    @property
    def modes(self) -> NDArray[Any]:
        return self.leg.modes(self.freight)

    @property
    def loads(self) -> Floats:
        """The units in a shipment. NaN where no rate prices the lane, or no load is given."""
        return self.leg.loads(self.freight, self.destination)

    @property
    def shipments(self) -> Floats:
        """In a period. They are not rounded up, as their cost is not."""
        return self.quantity / self.loads

    @property
    def emitted(self) -> Floats:
        """Kg of CO2: 0 on a lane that has no factor, and NaN over a distance that is not known."""
        return self.quantity * np.where(np.isnan(self.freight.co2), 0.0, self.freight.emitted)


def carriages(network: NetworkData, flows: Flows) -> Iterator[Carriage]:
    """One for each leg that any flow travels, in order of travel."""
    for leg, travels, start, end in network.legs_of(flows.plant, flows.dc, flows.client):
        product = flows.product[travels]
        freight = leg.freight(start, end, product)
        yield Carriage(leg, travels, start, end, product, flows.quantity[travels], freight)


def has_modes(leg: Leg) -> bool:
    """Whether any of its listed lanes or rates names a mode."""
    if leg.lanes is not None and leg.lanes.has("mode"):
        return True
    return leg.tariff is not None and any(leg.tariff.rates.mode[row] for row in leg.tariff.rows)


def has_loads(leg: Leg) -> bool:
    """Whether its rates, or the clients that they deliver to, say how large a shipment is."""
    if leg.tariff is None:
        return False
    drops = leg.drops(np.arange(len(leg.destinations)))
    return not (np.isnan(leg.tariff.rates.load[leg.tariff.rows]).all() and np.isnan(drops).all())


def freight_columns(network: NetworkData, flows: Flows) -> dict[str, Any]:
    """The columns of `Solution.flows` on modes and shipments, for the legs that have them."""
    count = len(flows.quantity)
    inbound, *last = network.legs
    columns: dict[str, Any] = {}
    for prefix, legs in (("inbound_", [inbound]), ("", last)):
        if any(leg.exists and has_modes(leg) for leg in legs):
            columns[f"{prefix}mode"] = np.full(count, "", object)
        if any(leg.exists and has_loads(leg) for leg in legs):
            columns[f"{prefix}shipments"] = np.full(count, np.nan)
    if not columns:
        return columns
    for each in carriages(network, flows):
        prefix = "inbound_" if each.leg.name == "inbound" else ""
        for name, cells in (("mode", each.modes), ("shipments", each.shipments)):
            if prefix + name in columns:
                columns[prefix + name][each.travels] = cells
    return {
        name: pd.array(cells, dtype="str") if name.endswith("mode") else cells
        for name, cells in columns.items()
    }
