"""The article's tables from a study's runs, and its claims beside what was measured."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from tuflp_core.classroom.experiment import NETWORK_KEY

SAME = 1e-4  # percent: what counts as optimal
OURS = "our GRASP"
TIMED_METHODS = {"grasp": OURS, "auto": "our proof", "milp": "MILP", "lp": "LP"}


class _Claim(NamedTuple):
    """A row of the table of claims."""

    claim: str
    measured: str = "not tried"
    interval_95: str = ""
    verdict: str = ""


def study_tables(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The article's tables by name, from the table of `study`.

    - "deviation_stall_10", and so on for each stall: a row for each `size`, with the mean
      percentage above the optimum and above the LP, in columns such as "α 0.1 vs optimum" and
      "our GRASP vs LP".
    - "times": a row for each `size`, with the mean seconds of each setting and each other method.
    - "cost_against_alpha": `size`, `alpha`, the mean `above_optimum`, and its `margin`, which is
      half of the 95% interval.
    - "claims": each `claim` of the article, what was `measured`, its `interval_95` and a `verdict`.
    - "runs": the table that was given.
    """
    done = runs[runs["cost"].notna()]
    classic = done[done["method"] == "classic"]
    ours = done[done["method"] == "grasp"]
    sizes = pd.Index(runs["size"].unique(), name="size")
    tables = {}
    for stall in sorted(classic["stall"].unique()):
        # With α = 0 every iteration makes the same plan, so its runs stand for any stall.
        at_this_stall = classic[(classic["stall"] == stall) | (classic["alpha"] == 0)]
        tables[f"deviation_stall_{stall:g}"] = _deviations(at_this_stall, ours, sizes)
    return tables | {
        "times": _times(classic, done, sizes),
        "cost_against_alpha": _cost_against_alpha(classic),
        "claims": pd.DataFrame(list(_claims(classic, done))),
        "runs": runs,
    }


def _deviations(classic: pd.DataFrame, ours: pd.DataFrame, sizes: pd.Index) -> pd.DataFrame:
    groups = {f"α {alpha:g}": group for alpha, group in classic.groupby("alpha")}
    groups[OURS] = ours
    columns = {}
    for against, percent in (("optimum", "above_optimum"), ("LP", "above_lp")):
        for name, group in groups.items():
            columns[f"{name} vs {against}"] = group.groupby("size")[percent].mean()
    return pd.DataFrame(columns, sizes).reset_index()


def _times(classic: pd.DataFrame, done: pd.DataFrame, sizes: pd.Index) -> pd.DataFrame:
    groups = {}
    for (alpha, stall), group in classic.groupby(["alpha", "stall"]):
        groups[f"α {alpha:g}, stall {stall:g}"] = group
    for method, name in TIMED_METHODS.items():
        groups[name] = done[done["method"] == method]
    seconds = {name: group.groupby("size")["seconds"].mean() for name, group in groups.items()}
    return pd.DataFrame(seconds, sizes).reset_index()


def _cost_against_alpha(classic: pd.DataFrame) -> pd.DataFrame:
    by_alpha = classic.groupby(["size", "alpha"], sort=False)["above_optimum"]
    curve = by_alpha.agg(above_optimum="mean", margin=_margin).reset_index()
    return curve.sort_values("alpha", kind="stable", ignore_index=True)


def _claims(classic: pd.DataFrame, done: pd.DataFrame) -> Iterator[_Claim]:
    """A case is a network, with the mean of its replicas: those are what is independent."""
    by_setting = classic.groupby([*NETWORK_KEY, "alpha", "stall"], as_index=False)
    means = by_setting[["above_optimum", "seconds"]].mean()
    # A network with no proven optimum is no case.
    means = means.dropna(subset="above_optimum").set_index(NETWORK_KEY)

    by_alpha = means.pivot_table("above_optimum", index=NETWORK_KEY, columns="alpha").dropna()
    is_lowest = pd.Series([], dtype=bool)
    if 0.1 in by_alpha and len(by_alpha.columns) > 1:
        is_lowest = by_alpha[0.1] <= by_alpha.min(axis=1) + SAME
    yield _share_claim("α = 0.1 gives the lowest cost on every network", is_lowest, 1)

    above = means[(means["alpha"] == 0.1) & (means["stall"] == 10)]["above_optimum"]
    yield _share_claim("α = 0.1, stall 10 is optimal in 25% of cases", above <= SAME, 0.25)
    yield _share_claim("α = 0.1, stall 10 is within 9% in 75% of cases", above <= 9, 0.75)
    yield _share_claim("α = 0.1, stall 10 is within 2% in all cases", above <= 2, 1)

    randomised = means[means["alpha"] > 0]
    by_stall = randomised.pivot_table(
        "above_optimum", index=[*NETWORK_KEY, "alpha"], columns="stall"
    )
    by_stall = by_stall.reindex(columns=[10, 50]).dropna()
    yield _stall_claim((by_stall[10] - by_stall[50]).groupby(NETWORK_KEY).mean())

    exact_seconds = done[done["method"] == "milp"].groupby(NETWORK_KEY)["seconds"].mean()
    lead = (exact_seconds - means.groupby(NETWORK_KEY)["seconds"].mean()).dropna()
    yield _share_claim("GRASP is faster than the exact method in 27% of cases", lead > 0, 0.27)


def _share_claim(claim: str, holds: pd.Series, claimed_share: float) -> _Claim:
    """A claim that something `holds` on a share of the networks, with Wilson's interval."""
    from scipy import stats

    if holds.empty:
        return _Claim(claim)
    count, cases = int(holds.sum()), len(holds)
    low, high = stats.binomtest(count, cases).proportion_ci(method="wilson")
    if claimed_share == 1:  # one exception is enough to refute "all"
        verdict = "held" if count == cases else "did not hold"
    elif claimed_share < low:
        verdict = "more here"
    elif claimed_share > high:
        verdict = "fewer here"
    else:
        verdict = "consistent"
    return _Claim(claim, f"{count} of {cases} networks", f"{low:.0%} to {high:.0%}", verdict)


def _stall_claim(gains: pd.Series) -> _Claim:
    """`gains` has, for each network, the percentage points by which stall 50 beat stall 10."""
    claim = "Stall 50 did not do as well as expected"
    if gains.empty:
        return _Claim(claim)
    mean, margin = gains.mean(), _margin(gains)
    interval = "" if math.isnan(margin) else f"{mean - margin:.1f} to {mean + margin:.1f}"
    verdict = "stall 50 is better" if mean > margin else "no clear gain"
    return _Claim(claim, f"{mean:.1f} points below stall 10", interval, verdict)


def _margin(values: pd.Series) -> float:
    """Half of Student's 95% interval for the mean."""
    from scipy import stats

    count = values.count()
    return float(stats.t.ppf(0.975, count - 1) * values.sem()) if count > 1 else math.nan
