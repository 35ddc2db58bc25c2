"""Changes to what transport costs: a leg's rate, its listed costs, and the rows of `rates`."""

import dataclasses
from typing import Any

import numpy as np

from tuflp_core.analysis.scenarios.columns import NewValue, scaled
from tuflp_core.analysis.scenarios.picking import product_position
from tuflp_core.analysis.scenarios.targets import ALL_CHARGES, priced_legs
from tuflp_core.model import InputError, Network, Rates
from tuflp_core.model.arrays import Bools
from tuflp_core.model.schema.rates import CHARGES


def with_transport(network: Network, only: str, times: float) -> Network:
    """Of one leg, or of all if `only` is blank. Its rates and its listed costs all change."""
    legs = priced_legs(network)
    if only and only not in legs:
        raise InputError(f"The network has no separate {only} costs.")
    changed = [only] if only else [*legs, "routes"]
    tables: dict[str, Any] = {}
    settings: dict[str, Any] = {}
    for name in changed:
        if (table := getattr(network, name)) is not None:
            tables[name] = dataclasses.replace(table, unit_cost=table.unit_cost * times)
        if (rate := getattr(network.settings, f"{name}_rate", None)) is not None:
            settings[f"{name}_rate"] = rate * times
    if (rates := network.rates) is not None:
        tables["rates"] = _with_charges(rates, np.isin(rates.leg, changed), times)
    return network.replace(**tables, settings=dataclasses.replace(network.settings, **settings))


def with_rates(
    network: Network, target: str, is_picked: Bools, product: str, new: NewValue
) -> Network:
    """With one column of the picked rows changed, or all their charges.

    With a `product`, only the rows that name it.
    """
    rates = network.rates
    assert rates is not None
    if product:
        is_picked = is_picked & (rates.product == product_position(network, product))
        if not is_picked.any():
            raise InputError(f'None of those rates is for "{product}" alone.')
    if target == ALL_CHARGES:
        return network.replace(rates=_with_charges(rates, is_picked, new.times or 0.0))
    _, _, column = target.partition(".")
    values = getattr(rates, column)
    if column == "co2" and new.times is not None:  # a blank stands for the leg's setting
        of_leg = np.array([getattr(network.settings, f"co2_{leg}") for leg in rates.leg], float)
        values = np.where(is_picked & np.isnan(values), of_leg, values)
    changed = dataclasses.replace(rates, **{column: new.put_in(values, is_picked)})
    return network.replace(rates=changed)


def _with_charges(rates: Rates, is_picked: Bools, times: float) -> Rates:
    """The minimum changes with the others, so that every lane's cost changes by the same factor."""
    factors = np.where(is_picked, times, 1.0)
    charges: dict[str, Any] = {name: scaled(getattr(rates, name), factors) for name in CHARGES}
    return dataclasses.replace(rates, **charges)
