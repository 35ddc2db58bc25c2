"""What the curves come to, in plain sentences. An unproven plan is never called the best."""

import math
from typing import Any

import pandas as pd

from tuflp_core.analysis.comparisons.spend_wording import unmet_change
from tuflp_core.analysis.sensitivity.curve_points import BETWEEN_MOVES
from tuflp_core.model import Settings
from tuflp_core.text import counted, listing, number

MOST_MOVES_NAMED = 4


def service_sentence(table: pd.DataFrame, settings: Settings) -> str:
    """The two ends of a table of `service_curve`. Blank if it has no plan."""
    plans = table[table["spend"].notna()]
    if plans.empty:
        return ""
    free, last = table.iloc[0], plans.iloc[-1]
    within = f"{number(free['service_distance'])} {settings.distance_unit}"
    said = []
    if not math.isnan(free["spend"]):
        said.append(
            f"With no service rule, the {_best('plan', free)} delivers "
            f"{share_text(free['reached_share'])} of demand within {within}."
        )
    if last["service_share"] > 0 and not math.isnan(extra := last["extra_spend"]):
        amount = f"{_money(abs(extra), settings)} {'less' if extra < 0 else 'more'}"
        unmet = _with_unmet(last["unmet"] - free["unmet"], settings)
        said.append(f"Reaching {share_text(last['service_share'])} costs {amount} a period{unmet}.")
    impossible = table["service_share"][table["status"] == "infeasible"]
    if len(impossible):
        said.append(f"No plan reaches {share_text(impossible.min())}.")
    return " ".join([*said, *_unproven(table)])


def change_sentence(table: pd.DataFrame, settings: Settings) -> str:
    """What no change, one change and the most of them save, in a table of `change_curve`."""
    plans = table[table["spend"].notna()]
    said = []
    impossible = table["max_changes"][table["status"] == "infeasible"]
    if len(impossible) and len(plans):
        least = counted(int(impossible.max()) + 1, "change")
        said.append(f"The rules cannot be kept with fewer than {least}.")
    if len(plans) and plans["saving"].isna().all():
        said.append("Today's network has no cost, so there are no savings to show.")
    for row in plans[plans["saving"].notna()].to_dict("records"):
        outcome = _outcome(row, settings)
        if row["max_changes"] == 0:
            how = f"Re-routing, with the plan to {_moves(row)}," if row["moves"] else ""
            said.append(f"{how or 'Re-routing alone'} {outcome}.")
        elif row["max_changes"] == 1 and row["changes"] == 1:
            said.append(f"The {_best('single move', row)} is to {_moves(row)}.")
            said.append(f"With re-routing, that {outcome}.")
        elif row["max_changes"] == 1 and row["status"] == "optimal":
            said.append("No single opening or closure pays.")
        elif row["max_changes"] == plans["max_changes"].max():
            changes = counted(int(row["changes"]), "change")
            said.append(f"With {changes}, the plan {outcome}.")
    return " ".join([*said, *_unproven(table)])


def share_text(share: float) -> str:
    """Rounded down to a tenth of a percent, so that no plan is said to reach what it misses."""
    return f"{math.floor(round(1000 * share, 6)) / 10:g}%"


def _best(noun: str, row: Any) -> str:
    return f"best {noun}" if row["status"] == "optimal" else f"best {noun} found"


def _moves(row: Any) -> str:
    return listing(row["moves"].split(BETWEEN_MOVES), MOST_MOVES_NAMED)


def _outcome(row: Any, settings: Settings) -> str:
    saving = row["saving"]
    if saving < 0:
        words = f"costs {_money(-saving, settings)} more a period"
    else:
        words = f"saves {_money(saving, settings)} a period" if saving else "saves nothing"
    if row["one_off_cost"] > 0:
        words += f" for {_money(row['one_off_cost'], settings)} once"
    return words + _with_unmet(row["extra_unmet"], settings)


def _with_unmet(extra: float, settings: Settings) -> str:
    unmet = unmet_change(round(extra, 9), settings.unit)
    return f", with {unmet}" if unmet else ""


def _money(amount: float, settings: Settings) -> str:
    figure = f"{amount:,.0f}" if 1e3 <= amount < 1e18 else number(amount, 4)
    return f"{figure} {settings.currency}".rstrip()


def _unproven(table: pd.DataFrame) -> list[str]:
    count = int((table["status"] == "feasible").sum())
    return [f"Not proven optimal: {counted(count, 'point')}."] if count else []
