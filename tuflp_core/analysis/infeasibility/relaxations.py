"""The rules that can rule out every plan, each as dials that loosen it step by step."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.model import Network
from tuflp_core.text import number


@dataclass(frozen=True, eq=False)
class Dial:
    """A setting, or one cell of a table. Its `values` get looser, and the last sets no limit.

    `rule` names the setting or the column, and `action` says what a value asks of the planner.
    """

    rule: str
    table: str
    column: str
    row: int | None
    values: Sequence[Any]
    action: Callable[[Any], str]


def dials(network: Network) -> list[Dial]:
    """The rules that are easiest to change come first."""
    return [*_settings(network), *_statuses(network), *_capacities(network)]


def turned(network: Network, values: Mapping[Dial, Any]) -> Network:
    changes: dict[str, dict[str, Any]] = {}
    for dial, value in values.items():
        columns = changes.setdefault(dial.table, {})
        if dial.row is None:
            columns[dial.column] = value
        else:
            if dial.column not in columns:
                columns[dial.column] = list(getattr(getattr(network, dial.table), dial.column))
            columns[dial.column][dial.row] = value
    tables = {
        table: dataclasses.replace(getattr(network, table), **columns)
        for table, columns in changes.items()
    }
    return network.replace(**tables)


def round_numbers(above: float, reaching: float) -> list[float]:
    """Those of three digits, in order. From 0, the least is a billionth of `reaching`."""
    decades = range(math.floor(math.log10(above or reaching * 1e-9)) - 2, 31)
    numbers = []
    for value in (float(f"{digits}e{decade}") for decade in decades for digits in range(100, 1000)):
        if value > above:
            numbers.append(value)
            if value >= reaching:
                break
    return numbers


def _settings(network: Network) -> Iterator[Dial]:
    settings, count = network.settings, len(network.dcs)

    def dial(key: str, now: Any, values: Sequence[Any], action: Callable[[Any], str]) -> Dial:
        return Dial(f"{key} = {now}", "settings", key, None, values, action)

    if (most := settings.max_dcs) is not None and most < count:
        values = range(most + 1, count + 1)
        yield dial("max_dcs", most, values, lambda to: f"raise max_dcs from {most} to {to}")
    if least := settings.min_dcs:
        values = range(min(least - 1, count), -1, -1)
        yield dial("min_dcs", least, values, lambda to: f"lower min_dcs from {least} to {to}")
    if (limit := settings.max_distance) is not None:
        unit = settings.distance_unit
        yield dial(
            "max_distance",
            f"{number(limit)} {unit}",
            [*round_numbers(limit or 1e-3, 1e3 * (limit or 100)), None],
            lambda to: (
                f"raise max_distance from {number(limit)} to {number(to)} {unit}"
                if to
                else "remove max_distance"
            ),
        )
    if settings.single_source:
        yield dial("single_source", "true", [False], lambda _: "turn single_source off")
    legs = network.inbound_leg, network.outbound_leg, network.direct_leg
    if any(leg.rate is not None and not leg.has_every_lane for leg in legs):
        action = "allow unlisted lanes at rate × distance (unlisted_lanes = by_rate)"
        yield dial("unlisted_lanes", "forbidden", ["by_rate"], lambda _: action)


def _statuses(network: Network) -> Iterator[Dial]:
    def dial(table: str, status: str, row: int, action: str) -> Dial:
        return Dial(
            f"{table}.status = {status}", table, "status", row, ["candidate"], lambda _: action
        )

    for table, noun in (("dcs", "DC"), ("plants", "plant")):
        sites = getattr(network, table)
        for row in np.flatnonzero(sites.has_status("closed")).tolist():
            yield dial(table, "closed", row, f'let {noun} "{sites.ids[row]}" open')
    if network.settings.max_dcs is not None:
        for row in np.flatnonzero(network.dcs.has_status("open")).tolist():
            yield dial("dcs", "open", row, f'let DC "{network.dcs.ids[row]}" close')


def _capacities(network: Network) -> Iterator[Dial]:
    if not (demand := float(network.clients.demand.sum())):
        return
    places = {
        "dcs": [f'at DC "{dc}"' for dc in network.dcs.ids],
        "plants": [f'at plant "{plant}"' for plant in network.plants.ids],
    }
    if (supply := network.supply) is not None:
        places["supply"] = [
            f'for "{network.products[product]}" {places["plants"][plant]}'
            for plant, product in zip(supply.plant, supply.product, strict=True)
        ]
    additions = np.array(round_numbers(0, demand))

    def dial(table: str, row: int, now: float) -> Dial:
        def action(to: float) -> str:
            amount = f"{number(float(f'{to - now:.3g}'))} {network.settings.unit}".strip()
            return f"add {amount} of capacity {places[table][row]}"

        return Dial(f"{table}.capacity", table, "capacity", row, _Sums(now, additions), action)

    for table in places:
        capacity = getattr(network, table).capacity
        # A small addition to a large site is the least drastic.
        for row in np.argsort(-capacity, kind="stable").tolist():
            if capacity[row] < demand:
                yield dial(table, row, float(capacity[row]))


@dataclass(frozen=True, eq=False)
class _Sums(Sequence[float]):
    """`start` plus each addition, without a list of thousands for every site."""

    start: float
    additions: np.ndarray

    def __len__(self) -> int:
        return len(self.additions)

    def __getitem__(self, index: Any) -> Any:
        return self.start + self.additions[index].item()
