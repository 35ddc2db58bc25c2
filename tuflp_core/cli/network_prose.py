"""A network in words, as `tuflp check` shows it."""

from collections.abc import Iterable, Iterator

import numpy as np

from tuflp_core.analysis.results.changes import describes_changes
from tuflp_core.analysis.scenarios.targets import priced_legs
from tuflp_core.cli.prose import aligned, sizes
from tuflp_core.model import Leg, Network
from tuflp_core.model.arrays import Bools, where
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.schema import SETTINGS, Kind, Sites
from tuflp_core.model.schema.lanes import plain_word
from tuflp_core.text import counted, names, number

# Rules whose tables or lanes have lines of their own in `describe_network`.
DESCRIBED_RULES = ("dc_capacity", "lanes", "plant_costs", "products", "rates", "sizes")


def describe_network(network: Network) -> str:
    demand = f"{number(network.clients.demand.sum())} {network.settings.unit}"
    rows = {"Network": f"{network.name}: {sizes(network)}", "Demand": demand}
    rows |= _site_rows(network) | _change_rows(network)
    if rules := list(_rules(network)):
        rows["Rules"] = ", ".join(rules)
    return aligned(rows | _lane_rows(network))


def _site_rows(network: Network) -> dict[str, str]:
    dcs, unit = network.largest_dcs, network.settings.unit
    rows = {}
    if network.plants:
        capacity = network.plants.capacity.sum()
        rows["Plant capacity"] = "unlimited" if np.isinf(capacity) else f"{number(capacity)} {unit}"
    for status, label in (("open", "Forced open"), ("closed", "Kept closed")):
        if dcs.has_status(status).any():
            rows[label] = _named(dcs, dcs.has_status(status))
    if network.products:
        rows["Products"] = names(network.products)
    if network.supply is not None:
        rows["Supply"] = f"{counted(len(network.supply), 'row')} by plant and product"
    if (is_limited := np.isfinite(dcs.capacity)).any():
        total = f"{number(dcs.capacity[is_limited].sum())} {unit}".rstrip()
        rows["DC capacity"] = f"{total} at {counted(int(is_limited.sum()), 'DC')} with a limit"
        if network.sizes:
            rows["DC capacity"] += ", each at its largest size"
    if network.sizes:
        sized = counted(int(network.has_sizes.sum()), "DC")
        rows["Sizes"] = f"{len(network.sizes):,} for {sized}: {_distinct(network.sizes.size)}"
    return rows


def _change_rows(network: Network) -> dict[str, str]:
    if not describes_changes(network):
        return {}
    rows = {"Existing DCs": _named(network.dcs, network.existing_dcs)}
    if network.plants:
        rows["Existing plants"] = _named(network.plants, network.existing_plants)
    if network.has_one_off_costs and network.settings.write_off_periods is None:
        rows["One-off costs"] = "only reported, as write_off_periods is not set"
    return rows


def _named(sites: Sites, is_marked: Bools) -> str:
    return names([sites.labels[site] for site in where(is_marked)]) or "none"


def _distinct(words: Iterable[str]) -> str:
    """Each in its first spelling. Blanks are left out."""
    first: dict[str, str] = {}
    for word in dict.fromkeys(words):
        first.setdefault(plain_word(word), word)
    return names([word for word in first.values() if word])


def _rules(network: Network) -> Iterator[str]:
    """A setting is told by its key, as `--set` takes it. Any other rule words itself."""
    rules = rules_in_force(network)
    specs = [SETTINGS[key] for rule in rules for key in rule.settings]
    for spec in specs:
        value = getattr(network.settings, spec.name)
        is_about_lanes = spec.dimension.distance < 0
        if spec.kind is not Kind.SWITCH and value is not None and not is_about_lanes:
            yield f"{spec.name} {number(value) if spec.is_number else value}"
    for spec in specs:
        if spec.kind is Kind.SWITCH and getattr(network.settings, spec.name):
            yield spec.name
    for rule in rules:
        if not rule.settings and rule.name not in DESCRIBED_RULES:
            yield from rule.words(network)


def _lane_rows(network: Network) -> dict[str, str]:
    rows = {}
    if network.routes is not None:
        rows["Routes"] = f"{len(network.routes):,} listed"
    unit = network.settings.distance_unit if network.geographic else "distance unit"
    for leg in network.legs:
        if leg.name not in priced_legs(network):
            continue
        rows[f"{leg.name.capitalize()} lanes"] = _lanes(leg, unit)
    return rows


def _lanes(leg: Leg, distance_unit: str) -> str:
    said = [] if leg.lanes is None else [f"{len(leg.lanes):,} listed"]
    modes = [] if leg.lanes is None else list(leg.lanes.mode)
    which = "the others" if said else "all"
    if leg.tariff is not None:
        which = f"{which} in range" if leg.has_every_lane else "those with no cost"
        said.append(f"{which} at {_rates(len(leg.tariff.rows))}")
        modes += [leg.tariff.rates.mode[row] for row in leg.tariff.rows]
    elif leg.has_every_lane:
        said.append(f"{which} at {leg.rate:g} per unit and {distance_unit}")
    if any(modes):
        said.append(f"by {_distinct(modes)}")
    return ", ".join(said)


def _rates(count: int) -> str:
    return "1 freight rate" if count == 1 else f"the cheapest of {count:,} freight rates"
