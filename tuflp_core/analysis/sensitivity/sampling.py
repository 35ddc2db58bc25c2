"""How a plan holds up when demand and rates turn out otherwise."""

import threading
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.spend import Totals, extra
from tuflp_core.analysis.runs.batch import Batch, refuse_too_many
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.analysis.runs.trials import same_sites, solved_row, table_of
from tuflp_core.analysis.scenarios.edits import Change, apply_edits
from tuflp_core.analysis.sensitivity.margins import plan_of
from tuflp_core.analysis.sensitivity.uncertainty import Uncertainty
from tuflp_core.model import InputError, Network, Result, Solution
from tuflp_core.solvers import Options
from tuflp_core.text import counted

KEPT = {f"plan_{name}": name for name in ("cost", "spend", "penalty", "unmet")}
"""The columns for keeping the plan's sites, each with the name that the figure has in `kpis`."""


@dataclass(frozen=True)
class _Sample:
    """One run. Users' journals depend on the names of this class, its fields and `_run_sample`."""

    uncertainty: Uncertainty
    seed: int
    number: int
    open_dcs: tuple[str, ...]
    same_sites: tuple[Change, ...]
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
    """How the result's sites hold up in random futures: a row for each of the `samples`.

    Each is drawn by `uncertainty` from `seed`, and solved twice: freely, and with the plan's sites
    at their sizes. Every rule holds in both, so those sites cannot serve a sample in which they
    miss a minimum throughput or the service share.

    - `sample`: its number, from 0.
    - Its own best plan: `status`, `lower_bound`, `open_dcs`, `seconds`, `message`, and the figures
      of `kpis`.
    - With the plan's sites: `plan_cost`, `plan_spend`, `plan_penalty` and `plan_unmet`.
    - `regret`: `plan_cost` less `cost`, and never below 0. Its two sides are `extra_spend` and
      `extra_unmet`. These and the four above are NaN where those sites cannot serve the sample.
    - What was drawn, as in `Uncertainty.factors`. `attrs["about"]` says it in words.

    `options` are for each solve, and `batch` says how the solves are run. Raises `InputError` if
    the result has no plan, for a negative seed, or unless `samples` is from 1 to 10,000.
    """
    if samples < 1 or seed < 0:
        raise InputError("Take at least one sample, and a seed of 0 or more.")
    refuse_too_many(samples)
    plan = plan_of(result)
    uncertainty = uncertainty or Uncertainty()
    options = options or Options()
    batch = batch or Batch()
    # This comes before the runs, so that a wrong column of regions is one error and not many.
    about = describe_samples(plan.network, samples, uncertainty, seed)
    open_dcs = tuple(plan.open_dcs)
    keep_sites = tuple(same_sites(plan))
    tasks = [
        _Sample(uncertainty, seed, number, open_dcs, keep_sites, options)
        for number in range(samples)
    ]
    table = table_of(batch.run(_run_sample, plan.network, tasks), *KEPT)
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
    """What `robustness` draws, in words."""
    return f"{counted(samples, 'sample')} with seed {seed}. {uncertainty.describe(network)}"


def dc_frequency(samples: pd.DataFrame, plan: Solution) -> pd.DataFrame:
    """How often each DC is in the best plan, from the table of `robustness`, the commonest first.

    The columns are `dc`, whether it is `chosen` in `plan`, and its `share`, from 0 to 1, of the
    samples that have a plan. A DC that is neither chosen nor ever best is left out.
    """
    best_dcs = samples["open_dcs"][samples["cost"].notna()]
    ids = plan.network.dcs.ids
    counts = best_dcs.explode().value_counts().reindex(ids, fill_value=0).to_numpy()
    share = counts / max(len(best_dcs), 1)
    table = pd.DataFrame({"dc": ids, "chosen": plan.is_open, "share": share})
    table = table[table["chosen"] | (table["share"] > 0)]
    return table.sort_values("share", ascending=False, kind="stable", ignore_index=True)


def regret_summary(samples: pd.DataFrame) -> dict[str, float]:
    """The table of `robustness` in a few figures.

    - Counts of samples: `solved` have a plan, `unproven` one without a proof, and `infeasible` can
      have none. The plan's sites cannot serve those that are `not_served`, and are `still_best` in
      those with no regret.
    - `mean_regret`, `worst_regret`: as shares of each sample's best cost.
    - `short`: how many samples those sites leave with more demand unmet than the best do, by at
      most `worst_extra_unmet`.
    - `mean_extra_spend`, `worst_extra_spend`: in the other samples, as shares of their best spend.
    """
    has_plan = samples["cost"].notna()
    is_served = samples["plan_cost"].notna()
    # No regret is a share of 0, even of a cost of 0.
    share = (samples["regret"] / samples["cost"]).mask(samples["regret"] == 0, 0)
    spend_share = extra_spend_shares(samples)
    extra_unmet = samples.get("extra_unmet", pd.Series([0.0]))  # a stored table may lack it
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
        more = samples["regret"]
        whole = samples["cost"]
    else:
        more = samples["extra_spend"].where(samples["extra_unmet"] <= 0)
        whole = samples["spend"].where(samples["spend"] > 0, samples["cost"])
    return (more / whole).mask(more == 0, 0).dropna()


def _run_sample(base: Network, sample: _Sample, stop: threading.Event | None) -> Row:
    network = sample.uncertainty.sample(base, sample.seed, sample.number)
    best = solved_row(network, sample.options, sample.open_dcs, stop)
    if best["status"] == "infeasible":  # then so it is with the plan's sites
        return best
    with_same_sites = apply_edits(network, sample.same_sites)
    kept = solved_row(with_same_sites, sample.options, start=None, stop=stop)
    return best | {column: kept.get(name) for column, name in KEPT.items()}
