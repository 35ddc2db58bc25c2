"""Tables that are valid, but probably do not say what their author meant."""

from collections.abc import Iterator, Mapping

import numpy as np

from tuflp_core.io.cells import numbers
from tuflp_core.io.grid import TextTable
from tuflp_core.io.report import Report
from tuflp_core.io.schema import squash
from tuflp_core.model import Network
from tuflp_core.model.arrays import Ints, where
from tuflp_core.model.leg import Leg
from tuflp_core.model.sites import Sites
from tuflp_core.model.wording import names

TOTALS = ("total", "totals", "grandtotal", "sum")
SUMMED = {"plants": "capacity", "dcs": "fixed_cost", "clients": "demand"}


def refuse_totals(tables: Mapping[str, TextTable], report: Report) -> None:
    """A last row called Total, which adds up the others and has no lane, is not a site."""
    for name, column in SUMMED.items():
        table = tables.get(name)
        if table is None or len(table) < 2:
            continue
        last = table.text("id").iloc[-1]
        if squash(last).rstrip(":") not in TOTALS:
            continue
        has_lane = any((other.text(name[:-1]) == last).any() for other in tables.values())
        values = numbers(table, column, Report(), blank=0.0)
        if not has_lane and np.isclose(values[-1], values[:-1].sum(), rtol=1e-3):
            text = f'"{last}" adds up the rows above it. Delete the row.'
            report.refuse(table.where(len(table) - 1), text)


def warn_of_unused(network: Network, tables: Mapping[str, TextTable], report: Report) -> None:
    if "fixed_cost" not in tables["dcs"].columns:
        report.warn(tables["dcs"].where(), "no fixed_cost column, so every DC is free to open.")
    for leg in (network.inbound_leg, network.outbound_leg):
        if leg.rate and (reason := _why_no_rate(network, leg)):
            report.warn("settings", f"{leg.name}_rate is not used: {reason}")
    for name, sites, listed in _listed_sites(network):
        if idle := [sites.ids[site] for site in where(np.bincount(listed, None, len(sites)) == 0)]:
            report.warn(tables[name].where(), f"no row has {names(idle)}, so no flow passes there.")


def _why_no_rate(network: Network, leg: Leg) -> str:
    if network.routes is not None:
        return "routes has the costs."
    if not leg.origins:
        return "there are no plants."
    if leg.lanes and not leg.has_every_lane and not np.isnan(leg.lanes.unit_cost).any():
        return "every lane has its own cost. Set unlisted_lanes to by_rate to add the others."
    return ""


def _listed_sites(network: Network) -> Iterator[tuple[str, Sites, Ints]]:
    """Each column of a cost table that a plant or DC has to be in to carry flow."""
    if network.routes is not None:
        yield "routes", network.plants, network.routes.plant
        yield "routes", network.dcs, network.routes.dc
    if network.inbound is not None and not network.inbound_leg.has_every_lane:
        yield "inbound", network.plants, network.inbound.origin
        yield "inbound", network.dcs, network.inbound.destination
    if network.outbound is not None and not network.outbound_leg.has_every_lane:
        yield "outbound", network.dcs, network.outbound.origin
