"""How a plan holds up when demand and rates turn out otherwise."""

import threading
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.analysis.batch import Batch, refuse_too_many
from tuflp_core.analysis.edits import Edit, apply_edits, priced_legs, with_demand
from tuflp_core.analysis.executors import Row
from tuflp_core.analysis.margins import plan_of
from tuflp_core.analysis.trials import same_sites, solved_row, table_of
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.solvers import Options


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Each is a share s, for a factor drawn uniformly from 1 − s to 1 + s.

    There is one factor for each `client`, one for the whole `market`, and one of `rates` a leg.
    """

    client: float = 0.3
    market: float = 0.1
    rates: float = 0.15

    def __post_init__(self) -> None:
        for name, share in vars(self).items():
            if not 0 <= share <= 1:
                raise InputError(f"The spread of {name} is {share!r}. Enter a share from 0 to 1.")

    def sample(self, network: Network, seed: int, number: int) -> Network:
        """The same seed and number give the same network."""
        rng = np.random.default_rng([seed, number])
        factors = 1 + self.client * rng.uniform(-1, 1, len(network.clients))
        factors *= 1 + self.market * rng.uniform(-1, 1)
        targets = [f"transport.{leg}" for leg in priced_legs(network)]
        targets = targets if network.routes is None else ["transport"]
        edits = [Edit(target, times=1 + self.rates * rng.uniform(-1, 1)) for target in targets]
        orders = network.orders
        return apply_edits(with_demand(network, orders.quantity * factors[orders.client]), edits)


@dataclass(frozen=True)
class _Sample:
    uncertainty: Uncertainty
    seed: int
    number: int
    open_dcs: tuple[str, ...]
    same_sites: tuple[Edit, ...]
    options: Options


def robustness(
    result: Result,
    samples: int = 200,
    uncertainty: Uncertainty | None = None,
    *,
    seed: int = 0,
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """A row for each sample: its own best plan, and the `plan_cost` of keeping the result's sites.

    `regret` is the difference. Both are NaN where those sites cannot serve the sample.
    """
    if samples < 1 or seed < 0:
        raise InputError("Take at least one sample, and a seed of 0 or more.")
    refuse_too_many(samples)
    plan = plan_of(result)
    rest = tuple(plan.open_dcs), tuple(same_sites(plan)), options or Options()
    tasks = [_Sample(uncertainty or Uncertainty(), seed, nth, *rest) for nth in range(samples)]
    table = table_of((batch or Batch()).run(_run_sample, plan.network, tasks), "plan_cost")
    regret = (table["plan_cost"] - table["cost"]).clip(lower=0)
    table["regret"] = regret.mask(regret <= 1e-9 * table["cost"], 0)
    return table.rename_axis("sample").reset_index()


def dc_frequency(samples: pd.DataFrame, plan: Solution) -> pd.DataFrame:
    """For each DC that is `chosen` or ever best, its `share` of the samples that have a plan."""
    solved = samples["open_dcs"][samples["cost"].notna()]
    ids = plan.network.dcs.ids
    counts = solved.explode().value_counts().reindex(ids, fill_value=0).to_numpy()
    table = pd.DataFrame({"dc": ids, "chosen": plan.is_open, "share": counts / max(len(solved), 1)})
    table = table[table["chosen"] | (table["share"] > 0)]
    return table.sort_values("share", ascending=False, kind="stable", ignore_index=True)


def regret_summary(samples: pd.DataFrame) -> dict[str, float]:
    """Counts of samples, and regret as a share of each one's best cost."""
    has_plan, is_served = samples["cost"].notna(), samples["plan_cost"].notna()
    share = (samples["regret"] / samples["cost"]).mask(samples["regret"] == 0, 0)
    return {
        "solved": int(has_plan.sum()),
        "infeasible": int((samples["status"] == "infeasible").sum()),
        "unproven": int((samples["status"] == "feasible").sum()),
        "not_served": int((has_plan & ~is_served).sum()),
        "still_best": int((samples["regret"] == 0).sum()),
        "mean_regret": float(share.mean()),
        "worst_regret": float(share.max()),
    }


def _run_sample(base: Network, sample: _Sample, stop: threading.Event | None) -> Row:
    network = sample.uncertainty.sample(base, sample.seed, sample.number)
    best = solved_row(network, sample.options, sample.open_dcs, stop)
    if best["status"] == "infeasible":
        return best
    kept = solved_row(apply_edits(network, sample.same_sites), sample.options, None, stop)
    return best | {"plan_cost": kept.get("cost")}
