"""Whether `max_dcs` DCs can reach every order: a set cover, far smaller than the whole model."""

from typing import NamedTuple

import highspy
import numpy as np

from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.monitor import Halted

Status = highspy.HighsModelStatus
MOST_EXAMINED = 500  # of the orders that one set leaves out; the rest wait for the next set


class Cover(NamedTuple):
    """An open set that reaches every order, or None and `orders` that no set reaches all of."""

    is_open: Bools | None
    orders: Ints | None


def find_cover(instance: Instance, halt: Flag) -> Cover:
    """Capacities play no part. Orders join the model only once a set has left them out."""
    entry, reach, _ = instance.priced(instance.zero_prices())
    is_fed = entry < np.inf
    is_open = instance.is_forced[instance.dc_part]
    orders = np.zeros(0, np.int64)
    highs = _fewest_dcs_model(instance, halt)
    while True:
        missed = np.flatnonzero(np.isinf(reach[is_open & is_fed]).all(axis=0))
        if not len(missed):
            every_plant = np.ones(len(instance.plants), bool)
            return Cover(np.append(is_open, every_plant), orders)
        stride = 1 + len(missed) // MOST_EXAMINED
        missed = missed[::stride]
        can_serve = np.isfinite(reach[:, missed].T) & is_fed  # missed orders × DCs
        for row in _far_apart(can_serve):
            dcs = np.flatnonzero(can_serve[row]).astype(np.int32)
            highs.addRow(1, np.inf, len(dcs), dcs, np.ones(len(dcs)))
            orders = np.append(orders, missed[row])
        if (found := open_set_found(highs, halt)) is None:
            return Cover(None, orders)
        is_open = found


def interruptible_highs(halt: Flag, gap: float) -> highspy.Highs:
    """In this process, for a model that is small enough to notice `halt` soon."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", gap)
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(halt[0])))
    return highs


def open_set_found(highs: highspy.Highs, halt: Flag) -> Bools | None:
    """Run it. Gives which columns are 1, or None if the model has no solution."""
    highs.run()
    if highs.getModelStatus() == Status.kInfeasible:
        highs.setOptionValue("presolve", "off")  # presolve can be wrong about infeasibility
        highs.run()
    if highs.getModelStatus() == Status.kInfeasible:
        return None
    if halt[0] or highs.getModelStatus() != Status.kOptimal:
        raise Halted
    return np.array(highs.getSolution().col_value) > 0.5


def _fewest_dcs_model(instance: Instance, halt: Flag) -> highspy.Highs:
    """A 0-1 column for each DC, the row for `max_dcs`, and as yet no orders."""
    highs = interruptible_highs(halt, gap=1.0)  # any cover will do
    count, real = len(instance.dcs), instance.real_dcs
    dcs, ones = np.arange(count, dtype=np.int32), np.ones(count)
    highs.addVars(count, instance.is_forced[instance.dc_part].astype(float), ones)
    highs.changeColsCost(count, dcs, ones)
    highs.changeColsIntegrality(count, dcs, ones.astype(np.uint8))
    highs.addRow(-np.inf, instance.max_dcs, real, dcs[:real], ones[:real])
    return highs


def _far_apart(can_serve: Bools) -> list[int]:
    """Orders that share no DC, those with the fewest DCs first. Each needs a DC of its own."""
    is_taken = np.zeros(can_serve.shape[1], bool)
    rows = []
    for row in np.argsort(can_serve.sum(axis=1), kind="stable").tolist():
        if not (can_serve[row] & is_taken).any():
            is_taken |= can_serve[row]
            rows.append(row)
    return rows
