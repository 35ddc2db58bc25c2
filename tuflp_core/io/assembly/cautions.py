"""Rates, sizes and existing sites that are valid, but may not do what the user expects."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from tuflp_core.io.feedback.report import Report, quoted
from tuflp_core.io.language.vocabulary import counts_loads
from tuflp_core.io.recognition.records import Records
from tuflp_core.model import ANY_PRODUCT, Network, Problem
from tuflp_core.model.arrays import Bools, Ints, where
from tuflp_core.model.leg import Leg
from tuflp_core.model.schema import NOUNS
from tuflp_core.model.schema.rates import CHARGES
from tuflp_core.text import Message, counted, names, number

Cautions = Iterator[Problem]
PER_SHIPMENT = ("per_distance", "per_shipment", "minimum")
NO_LOAD = "no_load"


def warn_of_cautions(network: Network, tables: Mapping[str, Records], report: Report) -> None:
    """`tables` are the records that the network was read from. A project has none."""
    for caution in cautions(network):
        place, rows = caution.place, tables.get(caution.table)
        if rows is not None:
            place = rows.where(caution.position, caution.column)
        report.warn(place, caution.as_message())


def cautions(network: Network) -> Cautions:
    yield from _one_off_costs(network)
    yield from _existing_sites(network)
    yield from _unpaid_openings(network)
    yield from _rates(network)
    yield from _nearer_modes(network)
    yield from _sizes(network)


def why_no_rate(network: Network, leg: Leg) -> str:
    """Why the leg's rate, or its rows of `rates`, price no lane. Blank if they may price some."""
    if network.routes is not None and leg.name != "direct":
        return "routes has the costs."
    if not leg.origins:
        return "there are no plants."
    if leg.lanes and not leg.has_every_lane and not np.isnan(leg.lanes.unit_cost).any():
        return "every lane has its own cost. Set unlisted_lanes to by_rate to add the others."
    return ""


def _caution(kind: str, text: str, table: str, row: int | None = None, column: str = "") -> Problem:
    return Problem(text, table, row, column, message=Message(text, kind))


def _one_off_costs(network: Network) -> Cautions:
    if network.has_one_off_costs and network.settings.write_off_periods is None:
        text = (
            "opening and closing costs are reported, but play no part in choosing the plan. "
            "To weigh them, set write_off_periods: the number of periods to spread them over."
        )
        yield _caution("no_write_off", text, "settings")


def _existing_sites(network: Network) -> Cautions:
    dcs, existing = network.dcs, network.existing_dcs
    if not existing.any():
        remedy = "Mark today's DCs in a column existing, or name them in the clients' current_dc."
        for key in ("max_openings", "max_closures", "max_changes"):
            if getattr(network.settings, key) is not None:
                effect = "has no effect" if key == "max_closures" else "limits all open DCs"
                text = f"{key} {effect}, as no DC exists today. {remedy}"
                yield _caution("nothing_exists", text, "settings")
        if dcs.has("closing_cost"):
            text = f"no closing cost is ever paid, as no DC exists today. {remedy}"
            yield _caution("nothing_exists", text, "dcs", column="closing_cost")
    current = set(network.clients.current_dc)
    unbuilt = [dc for dc in where(~existing) if dcs.ids[dc] in current]
    if unbuilt:
        text = (
            f"the clients' current_dc has {names([dcs.ids[dc] for dc in unbuilt])}, which is not "
            "marked as existing. So a plan that keeps it counts that as an opening."
        )
        yield _caution("current_dc_not_existing", text, "dcs", unbuilt[0], "existing")


def _unpaid_openings(network: Network) -> Cautions:
    for table, existing in (("plants", network.existing_plants), ("dcs", network.existing_dcs)):
        if getattr(network, table).has("opening_cost") and existing.all():
            text = (
                f"no opening cost is ever paid, as every {NOUNS[table]} counts as existing today. "
                "Say which do not, in a column existing."
            )
            yield _caution("everything_exists", text, table, column="opening_cost")


def _nearer_modes(network: Network) -> Cautions:
    """A lane goes by its cheapest mode, even where only a dearer one would count as near."""
    for leg in network.legs:
        lanes, near = leg.lanes, leg.service_distance
        if near is None or lanes is None or not lanes.has_twins:
            continue
        taken = leg.freight(lanes.origin, lanes.destination, lanes.product)
        is_near = leg.listed_distances(np.arange(len(lanes))) <= near
        for row in where(is_near & (taken.distance > near))[:1]:
            text = (
                f"{_lane(leg, row)} is within service_distance, but the lane goes by a cheaper "
                "mode that is not. To have it count as near, delete the cheaper mode's row."
            )
            yield _caution("nearer_mode", text, leg.name, row)


def _rates(network: Network) -> Cautions:
    rates = network.rates
    priced = []
    for leg in network.legs:
        if rates is None or leg.name not in rates.leg:
            continue
        if reason := why_no_rate(network, leg):
            text = f"the {leg.name} rates are not used: {reason}"
            yield _caution("unused_rates", text, "rates", rates.leg.index(leg.name), "leg")
            continue
        priced.append(leg.name)
        yield from _lacking_loads(network, leg)
        yield from _free_rows(leg)
        yield from _rival_rows(leg)
        yield from _uncovered_lanes(network, leg)
    if network.clients.has("load") and not {"outbound", "direct"} & set(priced):
        text = "it is not used, as no lane to a client is priced by a rates table."
        yield _caution("unused_load", text, "clients", column="load")


def _lacking_loads(network: Network, leg: Leg) -> Cautions:
    """With no load a shipment is one unit, so that a truck's price is paid for each."""
    assert leg.tariff is not None
    rates, rows = leg.tariff.rates, leg.tariff.rows
    is_lacking = np.isnan(leg.drops(np.arange(len(leg.destinations))))
    if leg.name != "inbound":
        is_lacking &= network.clients.demand > 0
    if not is_lacking.any() or counts_loads(network.settings.unit):
        return
    lanes, remedy = f"{leg.name} lanes", "Enter the units in one shipment as its load."
    if leg.name != "inbound" and network.clients.has("load"):
        lanes = f"lanes to {names([network.clients.ids[at] for at in where(is_lacking)])}"
        remedy = "Enter a load here, or for those clients."
    for charge in PER_SHIPMENT:
        is_charged = (getattr(rates, charge)[rows] > 0) & np.isnan(rates.load[rows])
        if is_charged.any():
            text = (
                f"this is charged for a shipment, but there is no load. So on {lanes} every "
                f"single unit pays it. {remedy}"
            )
            yield _caution(NO_LOAD, text, "rates", int(rows[is_charged.argmax()]), charge)


def _free_rows(leg: Leg) -> Cautions:
    """A leg may well be free. One free row among others is more likely a forgotten price."""
    assert leg.tariff is not None
    rates, rows = leg.tariff.rates, leg.tariff.rows
    is_free = ~np.any([getattr(rates, charge)[rows] for charge in CHARGES], axis=0)
    if is_free.any() and not is_free.all():
        text = "it has no charge, so every lane that it covers is free. Enter one, or delete it."
        yield _caution("free_rate", text, "rates", int(rows[is_free.argmax()]))


def _rival_rows(leg: Leg) -> Cautions:
    """Rows that only a note such as a zone tells apart. The cheapest would price every zone."""
    assert leg.tariff is not None
    rates, rows = leg.tariff.rates, leg.tariff.rows
    modes, _ = rates.variants
    terms = (modes, rates.product, rates.load, rates.min_distance, rates.max_distance)
    is_again = pd.DataFrame(np.column_stack(terms)[rows]).duplicated().to_numpy()
    if is_again.any():
        text = (
            "an earlier row has the same leg, mode, product, load and distances. A lane takes "
            "whichever is cheaper: their charges are not added up."
        )
        yield _caution("rival_rates", text, "rates", int(rows[is_again.argmax()]))


def _uncovered_lanes(network: Network, leg: Leg) -> Cautions:
    if not leg.lanes:
        return
    rows = np.flatnonzero(np.isinf(leg.listed_costs()))
    rows = rows[~_is_priced_by_product(network, leg, rows)]
    if not len(rows):
        return
    row = int(rows[0])
    others = f", nor {counted(len(rows) - 1, 'more lane')} here" if len(rows) > 1 else ""
    text = (
        f"no rate covers {_lane(leg, row)}{others}, so it cannot be used. "
        "Enter a cost, or add a rate for its distance, mode and product."
    )
    yield _caution("lane_without_rate", text, leg.name, row)


def _lane(leg: Leg, row: int) -> str:
    lanes = leg.lanes
    assert lanes is not None
    ends = leg.origins.ids[lanes.origin[row]], leg.destinations.ids[lanes.destination[row]]
    mode = f" by {quoted(lanes.mode[row])}" if lanes.mode[row] else ""
    return " → ".join(map(quoted, ends)) + mode


def _is_priced_by_product(network: Network, leg: Leg, rows: Ints) -> Bools:
    """Which of these rows are for all products, on a lane that a product's own rate covers."""
    assert leg.lanes is not None
    assert network.rates is not None
    is_priced = np.zeros(len(rows), bool)
    for product in set(network.rates.product.tolist()) - {ANY_PRODUCT}:
        cost = leg.unit_cost(leg.lanes.origin[rows], leg.lanes.destination[rows], product)
        is_priced |= np.isfinite(cost)
    return is_priced & (leg.lanes.product[rows] == ANY_PRODUCT)


def _sizes(network: Network) -> Cautions:
    if (sizes := network.sizes) is None:
        return
    least = network.at_each_size("min_throughput")
    capacity = network.at_each_size("capacity")
    for row in where(least > capacity):
        size, dc = quoted(sizes.size[row]), quoted(network.dcs.ids[sizes.dc[row]])
        text = (
            f"size {size} is never taken: it holds {number(capacity[row])}, and {dc} has a minimum "
            f"throughput of {number(least[row])}. To allow it, give it a minimum of its own."
        )
        yield _caution("size_ruled_out", text, "sizes", row, "capacity")
