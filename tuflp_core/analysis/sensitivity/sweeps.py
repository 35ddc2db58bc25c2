"""One network solved over ranges of its settings."""

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.changes import describes_changes
from tuflp_core.analysis.results.service import kpis
from tuflp_core.analysis.runs.batch import Batch, refuse_too_many
from tuflp_core.analysis.runs.trials import run_trials
from tuflp_core.analysis.scenarios.edits import Edit, apply_edits
from tuflp_core.analysis.scenarios.targets import TARGETS, is_scalable, spec_of, targets_for
from tuflp_core.io.feedback.report import Report
from tuflp_core.io.recognition.settings import read_settings, setting_entries
from tuflp_core.model import InputError, Network, Settings, Solution
from tuflp_core.model.schema import SETTINGS, SITE_TABLES, TABLES
from tuflp_core.solvers import Options
from tuflp_core.text import suggestion

DC_COUNT = "dc_count"
FACTORS = {f"{target}_factor": target for target in TARGETS if is_scalable(target)}
KEYS = (DC_COUNT, *SETTINGS, *FACTORS)
NUMBER = r"\d+(?:\.\d+)? *%?"
RANGES = (
    rf"({NUMBER}) *\.\. *({NUMBER})(?: *: *({NUMBER}))?",
    rf"({NUMBER}):({NUMBER}):({NUMBER})",
)
CHANGE_LIMITS = ("max_openings", "max_closures", "max_changes")
LABELLED_SETTINGS = ("write_off_periods", *CHANGE_LIMITS, "service_distance", "service_share")
USUAL_COLUMNS = ("fixed_cost", "unit_cost", "capacity")
USUAL_POINTS = 15


def sweep(
    network: Network,
    over: Mapping[str, Sequence[Any]],
    *,
    options: Options | None = None,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """A row for each combination of the values, with a column for each key and the plan's figures.

    `over` has the values of each key. A key is a setting, "dc_count" (exactly so many DCs), or a
    factor such as "demand_factor". `options` are those of each solve, and `batch` runs them.
    Raises `InputError` for a key that does not fit the network, and for too many runs.

    With existing sites, one-off costs or limits on changes, a row also has the DCs that its plan
    `opens` and `closes`, and its `saving` and `payback_periods` against today at the same values.
    """
    if not over or not all(map(len, over.values())):
        raise InputError("There is nothing to sweep. Give a key, and at least one value for it.")
    refuse_too_many(math.prod(map(len, over.values())))
    points = list(itertools.product(*over.values()))
    changes = [_edits_at(dict(zip(over, point, strict=True))) for point in points]
    # A key that cannot apply is the user's to mend, so this may raise.
    ends = [apply_edits(network, edits) for edits in (changes[0], changes[-1])]
    against_today = any(map(describes_changes, (network, *ends)))
    keys = pd.DataFrame(points, columns=list(over))
    return keys.join(run_trials(network, changes, options, batch, against_today=against_today))


def spend_of(table: pd.DataFrame, settings: Settings) -> pd.Series:
    """A sweep's `spend`. For one that was stored without that column, it is worked out."""
    if "spend" in table:
        return table["spend"]
    price = pd.Series(table.get("unmet_cost", settings.unmet_cost), table.index, float)
    return table["cost"] - (price * table.get("unmet", 0)).fillna(0)


def _edits_at(point: Mapping[str, Any]) -> list[Edit]:
    return [edit for key, value in point.items() for edit in edits_for(key, value)]


def edits_for(key: str, value: Any) -> list[Edit]:
    _refuse_unknown(key)
    if key == DC_COUNT:
        return [Edit("min_dcs", to=value), Edit("max_dcs", to=value)]
    return [Edit(FACTORS[key], times=value) if key in FACTORS else Edit(key, to=value)]


def sweep_keys(network: Network) -> list[str]:
    """Those worth sweeping in this network, the usual ones first."""
    targets = targets_for(network)
    factors = [key for key, target in FACTORS.items() if target in targets]
    settings = [target for target in targets if target in SETTINGS]
    if network.settings.service_distance is None:
        settings.remove("service_share")
    factors = [key for key in factors if not _is_blank(network, FACTORS[key])]
    return list(dict.fromkeys([DC_COUNT, "max_distance", "co2_price", *factors, *settings]))


def _is_blank(network: Network, target: str) -> bool:
    """Whether a column that few networks fill has nothing to multiply."""
    table, _, column = target.partition(".")
    spec = spec_of(target)
    if spec is None or (table in SITE_TABLES and column in USUAL_COLUMNS):
        return False
    tables = [table, "sizes"] if table == "dcs" else [table]
    return not any(
        (rows := getattr(network, name)) and column in TABLES[name].columns and rows.has(column)
        for name in tables
    )


def sweep_values_text(values: Sequence[float]) -> str:
    """What `parse_sweep_values` reads back. A run of whole numbers becomes a range."""
    is_long_run = len(values) > 3 and set(np.diff(values)) == {1}
    if is_long_run and values[0] % 1 == 0:
        return f"{values[0]:.0f}..{values[-1]:.0f}"
    return ", ".join(f"{value:.15g}" for value in values)


def sweep_label(key: str, settings: Settings) -> str:
    """A key's name on screen."""
    if key in FACTORS:
        return f"{TARGETS[FACTORS[key]]} (factor)"
    if key in LABELLED_SETTINGS:
        return SETTINGS[key].label.format(distance=settings.distance_unit)
    longest = f"Longest delivery allowed ({settings.distance_unit})"
    labels = {DC_COUNT: "Number of DCs", "max_distance": longest, "co2_price": "CO2 price"}
    return labels.get(key, key if key in KEYS else "")


def parse_sweep_values(key: str, text: str) -> list[Any]:
    """From "1,2,5", "3..8", "0..1:0.25" or "0:1:0.25", or a mix.

    A setting takes what its table would. A share or a factor may be in percent: "80%..100%:5%".
    """
    _refuse_unknown(key)
    words = [word for part in text.split(",") for word in _spelt_out(part.strip())]
    return [_parsed(key, word) for word in words]


def _parsed(key: str, word: str) -> Any:
    """A key that is no setting is read as a setting of the same kind of number."""
    setting = key
    if key == DC_COUNT:
        setting = "max_dcs"
    elif key in FACTORS:
        setting = "outbound_rate"
        if re.fullmatch(NUMBER, word) and word.endswith("%"):
            return float(Decimal(word.rstrip("% ")) / 100)
    report = Report()
    entries = setting_entries([], {setting: word}, report)
    value = getattr(read_settings(entries, report), setting)
    if report.problems:
        why = report.problems[0].text.replace(setting, key)
    elif not word or (key in FACTORS and value is None):
        why = "Give numbers, such as 1,2,3."
    else:
        return value
    raise InputError(f'{key}: "{word}" cannot be used. {why}')


def usual_sweep_values(key: str, plan: Solution) -> list[float]:
    """A range that shows how this plan depends on the key. Empty if none suggests itself."""
    figures, network = kpis(plan), plan.network
    if key in (DC_COUNT, "min_dcs", "max_dcs"):
        most = int((~network.dcs.has_status("closed")).sum())
        centred = len(plan.open_dcs) - USUAL_POINTS // 2
        first = max(1, min(centred, most - USUAL_POINTS + 1))
        return list(range(first, min(first + USUAL_POINTS, most + 1)))
    if key in FACTORS:
        return [0.8, 0.9, 1, 1.1, 1.2]
    if key in CHANGE_LIMITS:
        return list(range(min(_changes_made(key, plan) + 3, USUAL_POINTS)))
    if key == "write_off_periods":
        return [1, 2, 3, 5, 7, 10]
    if key == "service_share":
        return [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1]
    if key == "max_distance":
        values = figures["longest_distance"] * np.linspace(0.3, 1.1, 9)
    elif key == "co2_price":
        # Prices at which this plan's emissions would cost these shares of its spend.
        shares = np.array([0, 0.05, 0.1, 0.25, 0.5, 1, 2, 4, 8])
        values = shares * plan.spend / (figures["co2_kg"] or math.nan)
    else:
        now = getattr(network.settings, key)
        if now is None or not SETTINGS[key].is_number:
            return []
        values = np.linspace(0.5, 1.5, 5) * now
    return sorted({float(f"{value:.2g}") for value in values if math.isfinite(value)})


def _changes_made(limit: str, plan: Solution) -> int:
    """As that limit counts them."""
    opened, closed = int(plan.dc_changes.opens.sum()), int(plan.dc_changes.closes.sum())
    return {"max_openings": opened, "max_closures": closed}.get(limit, opened + closed)


def _refuse_unknown(key: str) -> None:
    if key not in KEYS:
        hint = suggestion(key, KEYS) or " Use a setting, dc_count, or a factor: demand_factor."
        raise InputError(f'There is no "{key}" to sweep.{hint}')


def _spelt_out(part: str) -> list[str]:
    """Each number of a range. In decimals, so that steps of 0.1 reach their end exactly."""
    found = re.fullmatch(RANGES[0], part) or re.fullmatch(RANGES[1], part)
    if found is None:
        return [part]
    in_percent = {"%" in each for each in found.groups() if each}
    first, last, step = (Decimal((each or "1").rstrip("% ")) for each in found.groups())
    if not step or last < first or len(in_percent) > 1:
        raise InputError(f'"{part}" is no range. Write it like 3..8, 0..1:0.25 or 80%..100%:5%.')
    count = int((last - first) / step) + 1
    refuse_too_many(count)
    sign = "%" if True in in_percent else ""
    return [f"{float(first + nth * step):.15g}{sign}" for nth in range(count)]
