"""Which of a network's figures matter most to its cost."""

import numpy as np
import pandas as pd

from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.scenarios import dc_options, plant_limits
from tuflp_core.analysis.scenarios.edits import Change, Edit
from tuflp_core.analysis.scenarios.targets import DEMAND, SITE_COLUMNS, TRANSPORT, priced_legs
from tuflp_core.analysis.sensitivity.margins import against, plan_of
from tuflp_core.model import InputError, Network, Result
from tuflp_core.model.schema import LEGS
from tuflp_core.solvers import Options

TORNADO_TARGETS = (
    DEMAND,
    *(f"{TRANSPORT}.{leg}" for leg in LEGS),
    *(target for target, spec in SITE_COLUMNS.items() if spec.is_scalable),
)


def tornado(
    result: Result,
    spread: float = 0.1,
    *,
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """Which figures matter most: the best plan with each one lower, and higher, by `spread`.

    There are two rows for each `target` of an `Edit` that the network has: demand, each leg's
    transport, and each column of numbers of the sites that bears on the cost. `times` is 1 −
    `spread` in one and 1 + `spread` in the other. A minimum throughput that would pass its DC's
    capacity meets it. The other columns are as in `dc_values`: `extra_cost`, `extra_spend`,
    `extra_unmet`, `within_gap`, `status`, `cost`, `spend`, `unmet`, `open_dcs` and `message`.

    `options` and `batch` are as there too. Raises `InputError` if the result has no plan, or unless
    `spread` is above 0 and at most 1.
    """
    if not 0 < spread <= 1:
        raise InputError(f"The spread is {spread!r}. Enter a share above 0 and up to 1.")
    network = plan_of(result).network
    targets = [target for target in TORNADO_TARGETS if _varies(network, target)]
    if network.routes is not None:  # a route has one cost for both legs
        targets.append(TRANSPORT)
    rows = [(target, 1 + side) for target in targets for side in (-spread, spread)]
    runs = against(result, [[_scaling(network, *row)] for row in rows], options, batch)
    return pd.DataFrame(rows, columns=["target", "times"]).join(runs)


def _scaling(network: Network, target: str, times: float) -> Change:
    if target in ("dcs.capacity", "dcs.min_throughput") and _varies(network, "dcs.min_throughput"):
        return dc_options.ScaledWithinCapacity(target.removeprefix("dcs."), times)
    return Edit(target, times=times)


def _varies(network: Network, target: str) -> bool:
    """Whether multiplying the target can change the cost: 0 and no limit stay as they are."""
    table, _, column = target.partition(".")
    if table == TRANSPORT:
        return column in priced_legs(network)
    if column in ("opening_cost", "closing_cost") and network.settings.write_off_periods is None:
        return False
    if target == "clients.load" and not network.rates:
        return False
    if target == "plants.unit_cost" and network.supply and network.supply.unit_cost.any():
        return True
    if target == "plants.capacity" and plant_limits.has_product_limits(network):
        return True
    if target == DEMAND:
        values = network.clients.demand
    elif table == "dcs":
        values = np.concatenate(dc_options.columns_of(network, column))
    else:
        values = getattr(getattr(network, table), column)
    return bool(((values > 0) & np.isfinite(values)).any())
