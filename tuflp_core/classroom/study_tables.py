"""The article's tables from a study's runs, and its claims beside what was measured."""

import math
from collections.abc import Iterator

import pandas as pd

from tuflp_core.classroom.experiment import NETWORK

SAME = 1e-4  # percent: what counts as optimal
CLAIM = ["claim", "measured", "interval_95", "verdict"]
OURS = "our GRASP"


def study_tables(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """A deviation table for each stall, times, cost_against_alpha, claims, and the runs.

    Deviations are mean percentages. Times are mean seconds.
    """
    done = runs[runs["cost"].notna()]
    classic, ours = (done[done["method"] == method] for method in ("classic", "grasp"))
    sizes = pd.Index(runs["size"].unique(), name="size")
    tables = {}
    for stall in sorted(classic["stall"].unique()):
        rows = classic[
            (classic["stall"] == stall) | (classic["alpha"] == 0)
        ]  # one plan at any stall
        groups = {f"α {alpha:g}": own for alpha, own in rows.groupby("alpha")} | {OURS: ours}
        columns = {
            f"{name} vs {against}": own.groupby("size")[f"above_{against.lower()}"].mean()
            for against in ("optimum", "LP")
            for name, own in groups.items()
        }
        tables[f"deviation_stall_{stall:g}"] = pd.DataFrame(columns, sizes).reset_index()
    groups = {f"α {a:g}, stall {s:g}": own for (a, s), own in classic.groupby(["alpha", "stall"])}
    names = {"grasp": OURS, "auto": "our proof", "milp": "MILP", "lp": "LP"}
    groups |= {name: done[done["method"] == method] for method, name in names.items()}
    seconds = {name: own.groupby("size")["seconds"].mean() for name, own in groups.items()}
    by_alpha = classic.groupby(["size", "alpha"], sort=False)["above_optimum"]
    curve = by_alpha.agg(above_optimum="mean", margin=_margin).reset_index()
    return tables | {
        "times": pd.DataFrame(seconds, sizes).reset_index(),
        "cost_against_alpha": curve.sort_values("alpha", kind="stable", ignore_index=True),
        "claims": pd.DataFrame(list(_claims(classic, done)), columns=CLAIM),
        "runs": runs,
    }


def _claims(classic: pd.DataFrame, done: pd.DataFrame) -> Iterator[list[str]]:
    """A case is a network, with the mean of its replicas: those are what is independent."""
    means = classic.groupby([*NETWORK, "alpha", "stall"], as_index=False)[
        ["above_optimum", "seconds"]
    ].mean()
    means = means.dropna(subset="above_optimum").set_index(NETWORK)
    by_alpha = means.pivot_table("above_optimum", NETWORK, "alpha").dropna()
    is_lowest = pd.Series([], dtype=bool)
    if 0.1 in by_alpha and len(by_alpha.columns) > 1:
        is_lowest = by_alpha[0.1] <= by_alpha.min(axis=1) + SAME
    yield _share("α = 0.1 gives the lowest cost on every network", is_lowest, 1)

    best = means[(means["alpha"] == 0.1) & (means["stall"] == 10)]["above_optimum"]
    yield _share("α = 0.1, stall 10 is optimal in 25% of cases", best <= SAME, 0.25)
    yield _share("α = 0.1, stall 10 is within 9% in 75% of cases", best <= 9, 0.75)
    yield _share("α = 0.1, stall 10 is within 2% in all cases", best <= 2, 1)

    by_stall = means[means["alpha"] > 0].pivot_table("above_optimum", [*NETWORK, "alpha"], "stall")
    by_stall = by_stall.reindex(columns=[10, 50]).dropna()
    yield _gain((by_stall[10] - by_stall[50]).groupby(NETWORK).mean())

    exact = done[done["method"] == "milp"].groupby(NETWORK)["seconds"].mean()
    lead = (exact - means.groupby(NETWORK)["seconds"].mean()).dropna()
    yield _share("GRASP is faster than the exact method in 27% of cases", lead > 0, 0.27)


def _share(claim: str, holds: pd.Series, claimed: float) -> list[str]:
    """With Wilson's interval. One exception is enough to refute "all"."""
    from scipy import stats

    if holds.empty:
        return [claim, "not tried", "", ""]
    count, cases = int(holds.sum()), len(holds)
    low, high = stats.binomtest(count, cases).proportion_ci(method="wilson")
    verdict = (
        "consistent" if low <= claimed <= high else "more here" if claimed < low else "fewer here"
    )
    if claimed == 1:
        verdict = "held" if count == cases else "did not hold"
    return [claim, f"{count} of {cases} networks", f"{low:.0%} to {high:.0%}", verdict]


def _gain(gains: pd.Series) -> list[str]:
    claim = "Stall 50 did not do as well as expected"
    if gains.empty:
        return [claim, "not tried", "", ""]
    mean, margin = gains.mean(), _margin(gains)
    interval = "" if math.isnan(margin) else f"{mean - margin:.1f} to {mean + margin:.1f}"
    verdict = "stall 50 is better" if mean > margin else "no clear gain"
    return [claim, f"{mean:.1f} points below stall 10", interval, verdict]


def _margin(values: pd.Series) -> float:
    """Half of Student's 95% interval for the mean."""
    from scipy import stats

    count = values.count()
    return float(stats.t.ppf(0.975, count - 1) * values.sem()) if count > 1 else math.nan
