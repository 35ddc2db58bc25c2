"""Figures and results as the dashboard words them. All of it is plain text."""

import math
import re
from collections.abc import Sequence

from tuflp_core.analysis import spend_gap_text
from tuflp_core.model import OPTIMALITY_GAP, Network, Result
from tuflp_core.text import number

UNKNOWN = "–"
METHODS = {"auto": "Auto", "grasp": "GRASP", "classic": "Classic GRASP", "milp": "MILP"}
TABLES = {"dcs": "DCs", "client_products": "Client products", "plant_products": "Plant products"}
SETTINGS = {
    "inbound_rate": "Cost of moving one unit one km (or mile) from a plant to a DC.",
    "outbound_rate": "Cost of moving one unit one km (or mile) from a DC to a client.",
    "circuity": "Road distance ÷ straight distance.",
    "distance_unit": "For rates, and for distances from coordinates.",
    "unlisted_lanes": "Whether a lane that its table leaves out exists, at rate × distance.",
    "currency": "A label only.",
    "unit": "What demand is counted in. A label only.",
}
CONTROLS = {
    r" Give it with --.*NUMBER\.$": "",
    r"To use it: --table .*=TABLE.?$": "To use it, choose its table under Files.",
    r"name (the right|its encoding with) --encoding": 'choose one under "More about this file"',
    r"use --set distance_unit=(\w+)": r"choose \1 under Settings",
}
ENDINGS = {
    "proof": "ended with a proof",
    "iterations": "reached the iteration limit",
    "stall": "stopped improving",
    "time_limit": "reached the time limit",
    "target": "reached the target cost",
    "request": "was stopped",
    "fault": "lost its HiGHS process",
    "precision": "reached the limits of its arithmetic",
}


def title(network: Network) -> str:
    return named(network.name)


def named(name: str) -> str:
    return "Your network" if name in ("", "network") else name


def table_title(name: str) -> str:
    return TABLES.get(name, name.capitalize())


def table_noun(name: str) -> str:
    return TABLES.get(name, name)


def name_title(name: str) -> str:
    """A column or setting as a label: "fixed_cost" gives "Fixed cost"."""
    return name.replace("_", " ").capitalize()


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def size(network: Network) -> str:
    """Such as "4 plants · 20 DCs · 80 clients · demand 9,400 t"."""
    plants = [count(len(network.plants), "plant")] if network.plants else []
    sites = [count(len(network.dcs), "DC"), count(len(network.clients), "client")]
    demand = f"demand {figure(network.clients.demand.sum())} {network.settings.unit}".rstrip()
    return " · ".join([*plants, *sites, demand])


def place(where: str) -> str:
    """A file and a column stay as they are. A table that has no file gets its title."""
    return table_title(where) if where in ("plants", "dcs", "clients") else where


def without_flags(message: str) -> str:
    """The reader's advice, with the page's controls in place of the command line's flags."""
    for flag, control in CONTROLS.items():
        message = re.sub(flag, control, message)
    return message


def figure(value: float) -> str:
    """A cost or quantity. From ten million up, its decimals say nothing."""
    text = number(round(value) if 1e7 <= abs(value) < 1e18 else value)
    return f"{text}0" if re.search(r",\d{3}\.\d$", text) else text  # as cents are written


def share(fraction: float) -> str:
    """Such as "12.5%". It never rounds to 0% or 100%."""
    if 0 < fraction < 0.001:
        return "under 0.1%"
    return "over 99.9%" if 0.999 < fraction < 1 - 1e-9 else f"{fraction:,.1%}"


def emitted(kg: float) -> tuple[str, str]:
    """A figure and its unit."""
    if math.isnan(kg):
        return UNKNOWN, "needs distances"
    return (number(kg, 4), "kg") if kg < 1e3 else (number(round(kg / 1e3, 1), 4), "t")


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return "under 1 ms"
    if seconds < 0.9995:
        return f"{1000 * seconds:.0f} ms"
    return f"{seconds:.1f} s" if seconds < 100 else f"{seconds:,.0f} s"


def bound_label(penalty: float) -> str:
    """Less a plan's penalty, a bound holds only for the plans that deliver as much."""
    return "Bound, delivering as much" if penalty else "Lower bound"


def gap(share: float | None) -> str:
    if share is None or math.isnan(share):
        return UNKNOWN
    return "none" if share <= OPTIMALITY_GAP else spend_gap_text(share)


def search(result: Result) -> str:
    """Such as "GRASP stopped improving after 31 ms and 42 iterations."."""
    iterations = f" and {count(result.iterations, 'iteration')}" if result.iterations else ""
    ending = ENDINGS.get(result.stopped_by, "finished")
    return f"{METHODS[result.method]} {ending} after {duration(result.seconds)}{iterations}."


def rows(shown: int, total: int) -> str:
    return count(total, "row") if shown == total else f"{shown:,} of {count(total, 'row')} match"
