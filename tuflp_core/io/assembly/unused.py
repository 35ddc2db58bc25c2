"""Settings and sites that are valid, but can have no effect on a plan."""

from collections.abc import Iterator, Mapping

import numpy as np

from tuflp_core.io.assembly.cautions import why_no_rate
from tuflp_core.io.feedback.report import Report
from tuflp_core.io.recognition.records import Records
from tuflp_core.model import Network
from tuflp_core.model.arrays import Ints, where
from tuflp_core.model.schema import Sites
from tuflp_core.text import names


def warn_of_unused(network: Network, tables: Mapping[str, Records], report: Report) -> None:
    settings = network.settings
    for leg in (network.inbound_leg, network.outbound_leg, network.direct_leg):
        if leg.rate and (reason := why_no_rate(network, leg)):
            report.warn("settings", f"{leg.name}_rate is not used: {reason}")
    if settings.co2_price and not any(leg.counts_co2 for leg in network.legs):
        report.warn("settings", "co2_price is not used: set co2_outbound or another leg's factor.")
    for name, sites, listed in _listed_sites(network):
        rows_by_site = np.bincount(listed, minlength=len(sites))
        idle = [sites.ids[site] for site in where(rows_by_site == 0)]
        if idle:
            report.warn(tables[name].where(), f"no {name} row has {names(idle)}.")


def _listed_sites(network: Network) -> Iterator[tuple[str, Sites, Ints]]:
    """Each column of a cost table that a plant or DC has to be in to carry flow through a DC."""
    if network.routes is not None:
        yield "routes", network.plants, network.routes.plant
        yield "routes", network.dcs, network.routes.dc
    if network.inbound is not None and not network.inbound_leg.has_every_lane:
        yield "inbound", network.plants, network.inbound.origin
        yield "inbound", network.dcs, network.inbound.destination
    if network.outbound is not None and not network.outbound_leg.has_every_lane:
        yield "outbound", network.dcs, network.outbound.origin
