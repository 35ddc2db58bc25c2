"""Whether `max_dcs` DCs can reach every order: a set cover, far smaller than the whole model."""

from typing import NamedTuple

import highspy
import numpy as np

from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.monitor import Halted

Status = highspy.HighsModelStatus
MOST_EXAMINED = 500


class Cover(NamedTuple):
    """An open set that reaches every order, or None and `orders` that no set reaches all of."""

    is_open: Bools | None
    orders: Ints


def find_cover(instance: Instance, halt: Flag) -> Cover:
    """Capacities play no part. Orders join the model only once a set has left them out."""
    entry, reach, _ = instance.priced(np.zeros(len(instance.limits)))
    is_fed, real = entry < np.inf, instance.real_dcs
    is_open, orders = instance.is_forced[instance.dc_part], np.zeros(0, np.int64)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1.0)  # any cover will do
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(halt[0])))
    dcs, ones = np.arange(len(entry), dtype=np.int32), np.ones(len(entry))
    highs.addVars(len(dcs), is_open.astype(float), ones)
    highs.changeColsCost(len(dcs), dcs, ones)
    highs.changeColsIntegrality(len(dcs), dcs, ones.astype(np.uint8))
    highs.addRow(-np.inf, instance.max_dcs, real, dcs[:real], ones[:real])
    while len(missed := np.flatnonzero(np.isinf(reach[is_open & is_fed]).all(axis=0))):
        missed = missed[:: 1 + len(missed) // MOST_EXAMINED]
        ways = np.isfinite(reach[:, missed].T) & is_fed
        for row in _far_apart(ways):
            own = dcs[ways[row]]
            highs.addRow(1, np.inf, len(own), own, ones[own])
            orders = np.append(orders, missed[row])
        highs.run()
        if highs.getModelStatus() == Status.kInfeasible:
            highs.setOptionValue("presolve", "off")  # presolve can be wrong about infeasibility
            highs.run()
        if highs.getModelStatus() == Status.kInfeasible:
            return Cover(None, orders)
        if halt[0] or highs.getModelStatus() != Status.kOptimal:
            raise Halted
        is_open = np.array(highs.getSolution().col_value) > 0.5
    return Cover(np.append(is_open, np.ones(len(instance.plants), bool)), orders)


def _far_apart(ways: Bools) -> list[int]:
    """Orders that share no DC, those with the fewest DCs first."""
    is_taken, rows = np.zeros(ways.shape[1], bool), []
    for row in np.argsort(ways.sum(axis=1), kind="stable").tolist():
        if not (ways[row] & is_taken).any():
            is_taken |= ways[row]
            rows.append(row)
    return rows
