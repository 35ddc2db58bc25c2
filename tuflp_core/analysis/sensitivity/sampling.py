"""How a plan holds up when demand and rates turn out otherwise."""

import threading
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.spend import Totals, extra
from tuflp_core.analysis.runs.batch import Batch, refuse_too_many
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.runs.trials import same_sites, solved_row, table_of
from tuflp_core.analysis.scenarios.edits import Edit, apply_edits
from tuflp_core.analysis.sensitivity.margins import plan_of
from tuflp_core.analysis.sensitivity.uncertainty import Uncertainty
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.solvers import Options

KEPT = {f"plan_{name}": name for name in ("cost", "spend", "penalty", "unmet")}
"""The columns for keeping the plan's sites, each with the name that the figure has in `kpis`."""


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

    `regret` is the difference. Both are NaN where those sites cannot serve the sample. Its two
    sides are `extra_spend` and `extra_unmet`. The last columns are `Uncertainty.factors`, and
    `attrs["about"]` says in words what was drawn.
    """
    if samples < 1 or seed < 0:
        raise InputError("Take at least one sample, and a seed of 0 or more.")
    refuse_too_many(samples)
    plan, uncertainty = plan_of(result), uncertainty or Uncertainty()
    about = describe_samples(plan.network, samples, uncertainty, seed)
    rest = tuple(plan.open_dcs), tuple(same_sites(plan)), options or Options()
    tasks = [_Sample(uncertainty, seed, nth, *rest) for nth in range(samples)]
    table = table_of((batch or Batch()).run(_run_sample, plan.network, tasks), *KEPT)
    kept = table[[*KEPT, "demand"]].rename(columns=KEPT)
    extras = extra(Totals.of_kpis(kept), Totals.of_kpis(table))
    # Where the kept sites beat an unproven best, they are the best that is known.
    is_best = extras.cost <= 0
    table["regret"] = np.where(is_best, 0.0, extras.cost)
    table["extra_spend"] = np.where(is_best, 0.0, extras.spend)
    table["extra_unmet"] = np.where(is_best, 0.0, extras.unmet)
    drawn = pd.DataFrame([uncertainty.factors(plan.network, seed, nth) for nth in range(samples)])
    table = table.join(drawn).rename_axis("sample").reset_index()
    table.attrs["about"] = about
    return table


def describe_samples(network: Network, samples: int, uncertainty: Uncertainty, seed: int) -> str:
    count = "1 sample" if samples == 1 else f"{samples:,} samples"
    return f"{count} with seed {seed}. {uncertainty.describe(network)}"


def dc_frequency(samples: pd.DataFrame, plan: Solution) -> pd.DataFrame:
    """For each DC that is `chosen` or ever best, its `share` of the samples that have a plan."""
    solved = samples["open_dcs"][samples["cost"].notna()]
    ids = plan.network.dcs.ids
    counts = solved.explode().value_counts().reindex(ids, fill_value=0).to_numpy()
    table = pd.DataFrame({"dc": ids, "chosen": plan.is_open, "share": counts / max(len(solved), 1)})
    table = table[table["chosen"] | (table["share"] > 0)]
    return table.sort_values("share", ascending=False, kind="stable", ignore_index=True)


def regret_summary(samples: pd.DataFrame) -> dict[str, float]:
    """Counts of samples, and regret as a share of each one's best cost.

    `short` counts those where the plan's sites leave more demand unmet than the best do, by at
    most `worst_extra_unmet`. The extra spend is that of the others, as a share of their best spend.
    """
    has_plan, is_served = samples["cost"].notna(), samples["plan_cost"].notna()
    share = (samples["regret"] / samples["cost"]).mask(samples["regret"] == 0, 0)
    spend_share = extra_spend_shares(samples)
    extra_unmet = samples.get("extra_unmet", pd.Series([0.0]))
    return {
        "solved": int(has_plan.sum()),
        "infeasible": int((samples["status"] == "infeasible").sum()),
        "unproven": int((samples["status"] == "feasible").sum()),
        "not_served": int((has_plan & ~is_served).sum()),
        "still_best": int((samples["regret"] == 0).sum()),
        "mean_regret": float(share.mean()),
        "worst_regret": float(share.max()),
        "mean_extra_spend": float(spend_share.mean()),
        "worst_extra_spend": float(spend_share.max()),
        "short": int((extra_unmet > 0).sum()),
        "worst_extra_unmet": float(extra_unmet.max()),
    }


def extra_spend_shares(samples: pd.DataFrame) -> pd.Series:
    """For each sample where the plan's sites deliver as much as the best: their extra spend.

    It is a share of the best's spend, or of its cost where it spends nothing. A table that was
    stored without spend gives its regret.
    """
    if "extra_spend" not in samples:
        more, whole = samples["regret"], samples["cost"]
    else:
        more = samples["extra_spend"].where(samples["extra_unmet"] <= 0)
        whole = samples["spend"].where(samples["spend"] > 0, samples["cost"])
    return (more / whole).mask(more == 0, 0).dropna()


def _run_sample(base: Network, sample: _Sample, stop: threading.Event | None) -> Row:
    network = sample.uncertainty.sample(base, sample.seed, sample.number)
    best = solved_row(network, sample.options, sample.open_dcs, stop)
    if best["status"] == "infeasible":
        return best
    kept = solved_row(apply_edits(network, sample.same_sites), sample.options, None, stop)
    return best | {column: kept.get(name) for column, name in KEPT.items()}
